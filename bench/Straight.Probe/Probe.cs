using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Extraction;
using Straight.Judge;
using Straight.Runtime;
using Straight.Shapes;
using Straight.Strokes;

namespace Straight.Probe;

/// <summary>
/// C functions that let bench/probe.py and training/dataset.py reach what the public ABI leaves out: single
/// refinements, the time of each stage, managed allocation, the reason for each decision, and the inputs of the two
/// networks. Images are 8-bit gray, with no padding between rows. All calls share one engine and check no argument, so
/// they must come from one thread at a time, and an exception ends the process.
/// </summary>
internal static unsafe class Probe
{
    // Allocation is the least of this many calls, since the first ones make buffers, and the thread pool grows at any
    // time.
    private const int MaxAllocationTrials = 16;

    // The resolution of the DXF drawing whose allocation is measured. Any will do.
    private const int DotsPerInch = 300;

    private static readonly Engine Engine = new();

    /// <summary>The names of the single refinements, in the order of their bits.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_refinements")]
    public static nint RefinementNames() =>
        NameList(Enum.GetValues<Refinements>().Where(value => BitOperations.IsPow2((int)value)));

    [UnmanagedCallersOnly(EntryPoint = "probe_stages")]
    public static nint StageNames() => NameList(Enum.GetValues<Stage>());

    [UnmanagedCallersOnly(EntryPoint = "probe_deeds")]
    public static nint DecisionNames() => NameList(Enum.GetValues<Decision>());

    [UnmanagedCallersOnly(EntryPoint = "probe_reasons")]
    public static nint ReasonNames() => NameList(Enum.GetValues<Reason>());

    /// <summary>The managed bytes that detection and its answers allocate, on an image seen before.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_allocated")]
    public static int AllocatedBytes(nint pixels, int width, int height, int mode, int threads)
    {
        // Only Detect heeds the order, so the other answers are as they are by default.
        var options = new DetectorOptions { Mode = (DetectionMode)mode, Threads = threads };
        Engine.Configure(new Settings(options with { Order = SegmentOrder.Structure }));
        ImageView image = GrayImage(pixels, width, height);
        long minBytes = long.MaxValue;
        for (int trial = 0; trial < MaxAllocationTrials && minBytes > 0; trial++)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            ComputeAnswers(image);
            minBytes = Math.Min(minBytes, GC.GetTotalAllocatedBytes(precise: true) - before);
        }

        return (int)minBytes;
    }

    /// <summary>
    /// Detects without the refinements whose bits are set. It writes the segments, up to a capacity, and the seconds of
    /// each <see cref="Stage"/>, and returns the number of segments.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_detect")]
    public static int Detect(
        nint pixels, int width, int height, int mode, int without, Segment* segments, int capacity, double* seconds)
    {
        var options = new DetectorOptions { Mode = (DetectionMode)mode, MaxSegments = capacity };
        Engine.Configure(new Settings(options, (Refinements)without));
        ReadOnlySpan<Segment> found = Engine.Detect(GrayImage(pixels, width, height), default, null).Segments;
        found.CopyTo(new Span<Segment>(segments, capacity));
        Engine.Pipeline.Clock.Seconds.CopyTo(new Span<double>(seconds, Engine.Pipeline.Clock.Seconds.Length));
        return found.Length;
    }

    /// <summary>
    /// Detects on one thread. For each cut, join and drop, the callback gets the <see cref="Decision"/>, the
    /// <see cref="Reason"/>, and x and y of both ends.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_explain")]
    public static void Explain(
        nint pixels,
        int width,
        int height,
        int mode,
        delegate* unmanaged<int, int, float, float, float, float, void> callback)
    {
        Engine.Configure(new Settings(new DetectorOptions { Mode = (DetectionMode)mode }));
        DecisionLog.Listener = (decision, reason, start, end) =>
            callback((int)decision, (int)reason, start.X, start.Y, end.X, end.Y);
        DecisionLog.IsEnabled = true;
        Engine.Detect(GrayImage(pixels, width, height), default, null);
        DecisionLog.IsEnabled = false;
        DecisionLog.Listener = null;
    }

    /// <summary>
    /// Records the training examples of the stroke network in a generated image, and returns the number of strips.
    /// <see cref="StripRecorder"/> describes the arrays.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_examples")]
    public static int RecordStrips(
        nint pixels,
        int width,
        int height,
        TrueLine* lines,
        int lineCount,
        byte* strips,
        StepLabel* labels,
        float* predictions,
        int* blockCounts,
        int maxSteps)
    {
        TrueLine[] truth = new Span<TrueLine>(lines, lineCount).ToArray();
        var recorder = new StripRecorder(truth, strips, labels, predictions, blockCounts, maxSteps);
        CascadeThresholds.AreLenient = true;
        DetectStrokes(GrayImage(pixels, width, height), recorder.Record);
        CascadeThresholds.AreLenient = false;
        return recorder.StripCount;
    }

    /// <summary>
    /// Records the training examples of the ridge classifier in a generated image: the patch of each ridge and its
    /// <see cref="RidgeLabel"/>, up to some number. It returns how many it wrote.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_patches")]
    public static int RecordPatches(
        nint pixels,
        int width,
        int height,
        TrueLine* lines,
        int lineCount,
        byte* patches,
        RidgeLabel* labels,
        int maxCount)
    {
        int count = 0;
        RidgePatch.Listener = (in ridge, patch) =>
        {
            if (count < maxCount)
            {
                patch.CopyTo(new Span<byte>(patches + (count * patch.Length), patch.Length));
                labels[count] = RidgeLabel.Of(ridge, new Span<TrueLine>(lines, lineCount));
                count++;
            }
        };

        // The strokes are not needed, so every trace is rejected at once.
        DetectStrokes(
            GrayImage(pixels, width, height), (in _, _, logOdds) => logOdds.Fill(-StripRecorder.CertainLogOdds));
        RidgePatch.Listener = null;
        return count;
    }

    /// <summary>Replaces the networks' weights in this process by those of a file's bytes.</summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_use_weights")]
    public static void UseWeights(byte* bytes, int count) => JudgeWeights.Replace(new Span<byte>(bytes, count));

    /// <summary>
    /// Detects strokes. For each run of the stroke network, the callback gets the number of steps, their positions in
    /// input pixels, their strip and their log-odds. The arrays are valid only during the callback.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_proposals")]
    public static void ReportJudgedPaths(
        nint pixels, int width, int height, delegate* unmanaged<int, Vector2*, byte*, float*, void> callback)
    {
        DetectStrokes(GrayImage(pixels, width, height), Report);

        void Report(in JudgedPath path, ReadOnlySpan<byte> strip, Span<float> logOdds)
        {
            var positions = new Vector2[logOdds.Length];
            for (int step = 0; step < positions.Length; step++)
            {
                positions[step] = path.PositionAt(step);
            }

            fixed (Vector2* pinnedPositions = positions)
            fixed (byte* pinnedStrip = strip)
            fixed (float* pinnedLogOdds = logOdds)
            {
                callback(positions.Length, pinnedPositions, pinnedStrip, pinnedLogOdds);
            }
        }
    }

    /// <summary>The names of some values as one C string, with spaces between them. It is never freed.</summary>
    private static nint NameList<T>(IEnumerable<T> values)
        where T : struct, Enum => Marshal.StringToCoTaskMemUTF8(string.Join(' ', values));

    private static ImageView GrayImage(nint pixels, int width, int height) =>
        ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0);

    /// <summary>Detects on one thread, with a listener on the stroke network.</summary>
    private static void DetectStrokes(ImageView image, JudgeListener listener)
    {
        Engine.Configure(new Settings(new DetectorOptions { Mode = DetectionMode.Strokes }));
        JudgedPath.Listener = listener;
        Engine.Detect(image, default, null);
        JudgedPath.Listener = null;
    }

    /// <summary>Tracks, describes, matches and draws an image's lines; finds all other answers in it.</summary>
    private static void ComputeAnswers(ImageView image)
    {
        Engine.Detect(image, default, null);
        SegmentResult found = Engine.Describe(image, default, Engine.Track(image, default, null).Segments, null);
        Engine.CommitFrame();
        Engine.Homography(found, found, null);
        Engine.ToDxf(found.Segments, image.Height, DotsPerInch, DotsPerInch);
        Engine.EstimateCamera(image, default, null, null, null);
        Engine.FindQuadrilaterals(image, default, null);

        // Unequal resolutions make it resample the image.
        DrawingView drawing = Engine.Vectorize(image, default, DotsPerInch, DotsPerInch / 2.0, null).View;
        Engine.ToDxf(drawing, null);
        Engine.ToSvg(drawing, null);
    }
}
