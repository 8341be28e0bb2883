using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Probe;

/// <summary>
/// Lets probe.py reach what the public ABI leaves out: single refinements, the time of each stage, and managed
/// allocation.
/// </summary>
internal static unsafe class Probe
{
    private static readonly Pipeline Pipeline = new();

    /// <summary>In the order of their bits.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_refinements")]
    public static nint RefinementNames() =>
        Marshal.StringToCoTaskMemUTF8(
        string.Join(' ', Enum.GetValues<Refinements>().Where(value => BitOperations.IsPow2((int)value))));

    [UnmanagedCallersOnly(EntryPoint = "probe_stages")]
    public static nint StageNames() => Marshal.StringToCoTaskMemUTF8(string.Join(' ', Enum.GetNames<Stage>()));

    /// <summary>The managed bytes that a detector allocates, on all threads, when it sees an image again.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_allocated")]
    public static int Allocated(nint pixels, int width, int height, int mode, int threads)
    {
        Pipeline.Configure(new Settings(new DetectorOptions { Mode = (DetectionMode)mode, Threads = threads }));
        var image = ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0);
        for (int warmUp = 0; warmUp < 3; warmUp++)
        {
            Pipeline.Run(image, default, null);
        }

        long before = GC.GetTotalAllocatedBytes(precise: true);
        Pipeline.Run(image, default, null);
        return (int)(GC.GetTotalAllocatedBytes(precise: true) - before);
    }

    [UnmanagedCallersOnly(EntryPoint = "probe_detect")]
    public static int Detect(
        nint pixels, int width, int height, int mode, int without, Segment* segments, int capacity, double* seconds)
    {
        Pipeline.Configure(new Settings(
            new DetectorOptions { Mode = (DetectionMode)mode, MaxSegments = capacity }, (Refinements)without));
        ReadOnlySpan<Segment> found =
            Pipeline.Run(ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0), default, null);
        found.CopyTo(new Span<Segment>(segments, capacity));
        Pipeline.Clock.Seconds.CopyTo(new Span<double>(seconds, Pipeline.Clock.Seconds.Length));
        return found.Length;
    }
}
