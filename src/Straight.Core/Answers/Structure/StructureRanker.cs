using System.Numerics;
using Straight.Runtime;

namespace Straight.Structure;

/// <summary>
/// Orders segments by the probability that each is a main line of the scene, which the <see cref="StructureNetwork"/>
/// computes from their <see cref="StructureFeatures"/>. It reads no pixel, and its time is linear in the segments.
/// </summary>
internal sealed class StructureRanker(Arena arena, ProgressReporter progress)
{
    private readonly StructureFeatures features = new(arena, progress);
    private readonly NativeList<RankedSegment> ranked = new(arena);
    private readonly RadixSort<RankedSegment> sorter = new(arena);
    private readonly NativeList<Segment> keptSegments = new(arena);
    private readonly NativeList<float> keptConfidences = new(arena);

    /// <inheritdoc cref="StructureFeatures.SetScene"/>
    public void SetScene(ReadOnlySpan<Segment> segments, Vector2 imageSize, DetectionMode mode) =>
        features.SetScene(segments, imageSize, mode);

    /// <summary>
    /// The most probable of some segments of the scene's image, with their confidences. Those of equal confidence keep
    /// their order. The result is valid until the next call.
    /// </summary>
    public SegmentResult Rank(scoped ReadOnlySpan<Segment> segments, int maxCount)
    {
        Span<float> values = stackalloc float[StructureFeatures.Count];
        ranked.Count = 0;
        progress.BeginPhase(segments.Length);
        foreach (ref readonly Segment segment in segments)
        {
            progress.Step();
            features.Describe(segment, values);
            ranked.Add(new RankedSegment(segment, StructureNetwork.Probability(values)));
        }

        sorter.SortDescending<RankedSegment>(ranked.Span);
        keptSegments.Count = 0;
        keptConfidences.Count = 0;
        foreach (RankedSegment item in ranked.Span[..Math.Min(ranked.Count, maxCount)])
        {
            keptSegments.Add(item.Segment);
            keptConfidences.Add(item.Confidence);
        }

        return new SegmentResult(keptSegments.Span) { HasConfidences = true, Confidences = keptConfidences.Span };
    }

    /// <summary>A segment, and the confidence that it is sorted by.</summary>
    private readonly record struct RankedSegment(Segment Segment, float Confidence) : ISortKey<RankedSegment>
    {
        public static float KeyOf(in RankedSegment item) => item.Confidence;
    }
}
