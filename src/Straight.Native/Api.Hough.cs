using Straight.Hough;

namespace Straight.Native;

/// <summary>The function of straight.h that finds the lines of an edge map.</summary>
internal static unsafe partial class Api
{
    public static void HoughLines(
        AbiImage* edges,
        int threshold,
        int minLength,
        int maxGap,
        delegate* unmanaged<double, void*, int> progress,
        void* userData,
        AbiSegments** segments)
    {
        AbiChecks.ClearOutput(segments, "segments");
        ImageView edgeView = InputMarshalling.ReadImage(edges, "edges");
        using var temporary = new TemporaryDetector(options: null, progress, userData);
        NativeDetector detector = temporary.Detector;
        var limits = new RunLimits(threshold, minLength, maxGap);
        ReadOnlySpan<Segment> found = detector.Engine.HoughLines(edgeView, limits, detector.Callback);
        *segments = ResultMarshalling.ToSegments(new SegmentResult(found));
    }
}
