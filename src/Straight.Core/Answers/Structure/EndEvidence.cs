using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;
using static Straight.Structure.SceneBlock;

namespace Straight.Structure;

/// <summary>
/// Sums up the junctions at one end of a segment: corners, T-junctions, and how many other segments end there. Each is
/// a degree from 0 to 1 that falls with the distance, so a near miss still counts for something. Lengths are in units.
/// </summary>
internal struct EndEvidence
{
    // The sine of the least angle of a junction, about 20 degrees.
    private const float MinJunctionSine = 0.35f;

    // The greatest distances from the end: of another end that is counted, of one that makes a corner, and of a line
    // that makes a T-junction.
    private const float EndsRadius = 15;
    private const float CornerRadius = 10;
    private const float TeeRadius = 8;

    // The other line of a corner, and of a T-junction, counts in full from this length on.
    private const float FullCornerLength = 40;
    private const float FullTeeLength = 80;

    private Vector256<float> corner;
    private Vector256<float> outlineCorner;
    private Vector256<float> alignedCorner;
    private Vector256<float> tee;
    private Vector256<float> ends;

    /// <summary>Writes the features of a segment's two ends.</summary>
    /// <param name="features">Receives them.</param>
    /// <param name="start">The evidence at its start.</param>
    /// <param name="end">The evidence at its end.</param>
    /// <param name="areDirected">Whether a segment's direction tells its brighter side.</param>
    public static void Write(Span<float> features, in EndEvidence start, in EndEvidence end, bool areDirected)
    {
        WritePair(features, Feature.LesserCorner, Greatest(start.corner), Greatest(end.corner));
        WritePair(
            features,
            Feature.LesserOutlineCorner,
            Greatest(areDirected ? start.outlineCorner : start.corner),
            Greatest(areDirected ? end.outlineCorner : end.corner));
        WritePair(features, Feature.LesserAlignedCorner, Greatest(start.alignedCorner), Greatest(end.alignedCorner));
        WritePair(features, Feature.LesserTee, Greatest(start.tee), Greatest(end.tee));
        WritePair(
            features,
            Feature.LesserEnds,
            PortableMath.FastLog(1 + Simd.Sum(start.ends)),
            PortableMath.FastLog(1 + Simd.Sum(end.ends)));
    }

    /// <summary>Writes the lesser and then the greater of two ends' values, so that their order is lost.</summary>
    public static void WritePair(Span<float> features, Feature lesser, float one, float other)
    {
        features[(int)lesser] = Math.Min(one, other);
        features[(int)lesser + 1] = Math.Max(one, other);
    }

    /// <param name="others">Eight neighbours.</param>
    /// <param name="alignments">Their <see cref="SceneLine.Alignment"/>.</param>
    /// <param name="endX">The X of that end, which is the segment's half length with either sign.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Neighbours others, Vector256<float> alignments, float endX)
    {
        // The end in each neighbour's own frame, and how far it lies beyond that one's nearer end.
        Vector256<float> dx = Vector256.Create(endX) - others.X;
        Vector256<float> along = (dx * others.Cosine) - (others.Y * others.Sine);
        Vector256<float> across = Vector256.Abs((dx * others.Sine) + (others.Y * others.Cosine));
        Vector256<float> beyond = Vector256.Abs(along) - others.HalfLength;
        if (!Any(IsBelow(Vector256.MaxNative(across, beyond), EndsRadius) & others.IsOther))
        {
            return;
        }

        Vector256<float> toEnd = Vector256.Sqrt((beyond * beyond) + (across * across));
        Vector256<float> toSegment = Vector256.ConditionalSelect(IsAbove(beyond, 0), toEnd, across);
        Vector256<float> isAtAngle = IsAbove(Vector256.Abs(others.Sine), MinJunctionSine);
        ends += Nearness(toEnd, EndsRadius) & others.IsOther;
        tee = Vector256.MaxNative(
            tee, (Nearness(toSegment, TeeRadius) * others.WeightByLength(FullTeeLength)) & isAtAngle);

        // Around a region of one brightness, each edge starts where the one before has ended.
        Vector256<float> isHeadToTail = IsBelow(along * endX, 0);
        Vector256<float> meeting = Nearness(toEnd, CornerRadius) * others.WeightByLength(FullCornerLength);
        meeting &= isAtAngle;
        corner = Vector256.MaxNative(corner, meeting);
        outlineCorner = Vector256.MaxNative(outlineCorner, meeting & isHeadToTail);
        alignedCorner = Vector256.MaxNative(alignedCorner, meeting * alignments);
    }
}
