using System.Runtime.InteropServices;

namespace Straight.Native;

/// <summary>The bodies of the functions of straight.h, which documents them. These detect.</summary>
internal static unsafe partial class Api
{
    private static readonly byte* VersionText = (byte*)Marshal.StringToCoTaskMemUTF8(LibraryInfo.Version);
    private static readonly byte* CpuLevelText = (byte*)Marshal.StringToCoTaskMemUTF8(LibraryInfo.CpuLevel);

    public static byte* Version() => VersionText;

    public static byte* CpuLevel() => CpuLevelText;

    public static byte* LastError() => Native.LastError.Message;

    public static void OptionsInit(AbiOptions* options, nuint structSize) => Marshalling.WriteDefaults(options, structSize);

    public static void CheckSize(long width, long height) => ImageView.CheckSize(width, height);

    public static void Detect(AbiImage* image, AbiImage* mask, AbiOptions* options, AbiSegments** segments)
    {
        Marshalling.ClearOutput(segments, "segments");
        using var call = new OneCall(options);
        *segments = call.Worker.Detect(image, mask);
    }

    public static void DetectorCreate(AbiOptions* options, void** detector)
    {
        Marshalling.ClearOutput(detector, "detector");
        *detector = NativeDetector.Create(Marshalling.Read(options)).Handle;
    }

    public static void DetectorSetProgress(void* detector, delegate* unmanaged<double, void*, int> progress, void* userData) =>
        NativeDetector.Of(detector).SetProgress(progress, userData);

    public static void DetectorDetect(void* detector, AbiImage* image, AbiImage* mask, AbiSegments** segments)
    {
        Marshalling.ClearOutput(segments, "segments");
        *segments = NativeDetector.Of(detector).Detect(image, mask);
    }

    public static void DetectorDestroy(void* detector)
    {
        if (detector is not null)
        {
            NativeDetector.Of(detector).Destroy();
        }
    }

    public static void SegmentsFree(AbiSegments* segments) => NativeMemory.Free(segments);
}
