using System.Runtime.InteropServices;
using DNNE;

namespace Straight.Native;

/// <summary>The functions of straight.h, which documents them. No exception may leave one.</summary>
internal static unsafe partial class Exports
{
#if HOST_ENTRY
    // host/entry.c owns the public names.
    private const string Prefix = "straight_managed_";
#else
    private const string Prefix = "straight_";
#endif

    private static readonly byte* VersionText = (byte*)Marshal.StringToCoTaskMemUTF8(LibraryInfo.Version);
    private static readonly byte* CpuLevelText = (byte*)Marshal.StringToCoTaskMemUTF8(LibraryInfo.CpuLevel);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "version")]
    [C99DeclCode("#include <straight.h>")]
    [return: C99Type("const char*")]
    public static byte* Version() => VersionText;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "cpu_level")]
    [return: C99Type("const char*")]
    public static byte* CpuLevel() => CpuLevelText;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "last_error")]
    [return: C99Type("const char*")]
    public static byte* LastErrorMessage() => LastError.Message;

    [UnmanagedCallersOnly(EntryPoint = Prefix + "options_init")]
    [return: C99Type("straight_status")]
    public static int OptionsInit(
        [C99Type("straight_options*")] AbiOptions* options,
        [C99Type("size_t")] nuint structSize)
    {
        try
        {
            Marshalling.WriteDefaults(options, structSize);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "check_size")]
    [return: C99Type("straight_status")]
    public static int CheckSize(
        [C99Type("int64_t")] long width,
        [C99Type("int64_t")] long height)
    {
        try
        {
            ImageView.CheckSize(width, height);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detect")]
    [return: C99Type("straight_status")]
    public static int Detect(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Marshalling.ClearOutput(segments, "segments");
            using var call = new OneCall(options);
            *segments = call.Worker.Detect(image, mask);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_create")]
    [return: C99Type("straight_status")]
    public static int DetectorCreate(
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_detector**")] void** detector)
    {
        try
        {
            Marshalling.ClearOutput(detector, "detector");
            *detector = NativeDetector.Create(Marshalling.Read(options)).Handle;
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_set_progress")]
    [return: C99Type("straight_status")]
    public static int DetectorSetProgress(
        [C99Type("straight_detector*")] void* detector,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData)
    {
        try
        {
            NativeDetector.Of(detector).SetProgress(progress, userData);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_detect")]
    [return: C99Type("straight_status")]
    public static int DetectorDetect(
        [C99Type("straight_detector*")] void* detector,
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Marshalling.ClearOutput(segments, "segments");
            *segments = NativeDetector.Of(detector).Detect(image, mask);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_destroy")]
    [return: C99Type("straight_status")]
    public static int DetectorDestroy([C99Type("straight_detector*")] void* detector)
    {
        try
        {
            if (detector is not null)
            {
                NativeDetector.Of(detector).Destroy();
            }

            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "segments_free")]
    public static void SegmentsFree([C99Type("straight_segments*")] AbiSegments* segments) =>
        NativeMemory.Free(segments);
}
