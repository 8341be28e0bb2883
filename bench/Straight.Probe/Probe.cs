using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Judge;
using Straight.Runtime;

namespace Straight.Probe;

/// <summary>
/// Lets probe.py reach what the public ABI leaves out: single refinements, the time of each stage, managed
/// allocation, and the reason for each decision.
/// </summary>
internal static unsafe class Probe
{
    private static readonly Engine Engine = new();

    /// <summary>In the order of their bits.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_refinements")]
    public static nint RefinementNames() =>
        Marshal.StringToCoTaskMemUTF8(
        string.Join(' ', Enum.GetValues<Refinements>().Where(value => BitOperations.IsPow2((int)value))));

    [UnmanagedCallersOnly(EntryPoint = "probe_stages")]
    public static nint StageNames() => Marshal.StringToCoTaskMemUTF8(string.Join(' ', Enum.GetNames<Stage>()));

    [UnmanagedCallersOnly(EntryPoint = "probe_deeds")]
    public static nint DeedNames() => Marshal.StringToCoTaskMemUTF8(string.Join(' ', Enum.GetNames<Deed>()));

    [UnmanagedCallersOnly(EntryPoint = "probe_reasons")]
    public static nint ReasonNames() => Marshal.StringToCoTaskMemUTF8(string.Join(' ', Enum.GetNames<Reason>()));

    /// <summary>The managed bytes that tracking, describing and matching allocate on an image seen before.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_allocated")]
    public static int Allocated(nint pixels, int width, int height, int mode, int threads)
    {
        Engine.Configure(new Settings(new DetectorOptions { Mode = (DetectionMode)mode, Threads = threads }));
        var image = ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0);

        // The least of several calls, since the first ones make buffers, and the thread pool grows whenever it likes.
        long least = long.MaxValue;
        for (int call = 0; call < 16 && least > 0; call++)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            UseAll(image);
            least = Math.Min(least, GC.GetTotalAllocatedBytes(precise: true) - before);
        }

        return (int)least;
    }

    [UnmanagedCallersOnly(EntryPoint = "probe_detect")]
    public static int Detect(
        nint pixels, int width, int height, int mode, int without, Segment* segments, int capacity, double* seconds)
    {
        Engine.Configure(new Settings(
            new DetectorOptions { Mode = (DetectionMode)mode, MaxSegments = capacity }, (Refinements)without));
        ReadOnlySpan<Segment> found =
            Engine.Detect(ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0), default, null).Segments;
        found.CopyTo(new Span<Segment>(segments, capacity));
        Engine.Pipeline.Clock.Seconds.CopyTo(new Span<double>(seconds, Engine.Pipeline.Clock.Seconds.Length));
        return found.Length;
    }

    /// <summary>Detects on one thread, and tells each cut, join and drop: its deed, its reason and its two ends.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_explain")]
    public static void Explain(
        nint pixels, int width, int height, int mode, delegate* unmanaged<int, int, float, float, float, float, void> hear)
    {
        Engine.Configure(new Settings(new DetectorOptions { Mode = (DetectionMode)mode }));
        Journal.Listener = (deed, reason, start, end) => hear((int)deed, (int)reason, start.X, start.Y, end.X, end.Y);
        Journal.IsOpen = true;
        Engine.Detect(ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0), default, null);
        (Journal.IsOpen, Journal.Listener) = (false, null);
    }

    private static void UseAll(ImageView image)
    {
        Found found = Engine.Describe(image, default, Engine.Track(image, default, null).Segments, null);
        Engine.CommitFrame();
        Engine.Homography(found, found, null);
    }
}
