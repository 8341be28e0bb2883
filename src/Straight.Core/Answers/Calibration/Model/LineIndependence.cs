using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Calibration;

/// <summary>
/// Weighs each segment by the inverse of its number of close parallel neighbours, itself included. Hair, needles,
/// stripes and the two edges of one pole give many segments but one observation, and their weights add up to about 1.
/// The chords that follow each other around one curve count as neighbours too. Lengths are in
/// halves of the image's diagonal.
/// </summary>
internal sealed class LineIndependence(Arena arena)
{
    // The sine of the greatest angle between neighbours, about 8 degrees.
    private const float MaxSine = 0.14f;

    // The greatest distance between neighbours, sideways and from end to end. A greater one counts a facade's windows
    // as fewer observations, and a smaller one counts a tuft of grass as more.
    private const float MaxDistance = 0.05f;

    // Two long arcs are chords of one curve if their ends are this near, and the sine of their turn is this low.
    private const float MaxChordGap = 0.015f;
    private const float MaxChordSine = 0.55f;

    // Only this many of the longest segments are compared with each other, which bounds the time.
    private const int MaxCompared = 1000;

    // The segments' fields as separate arrays, each padded by one vector.
    private readonly NativeList<float> middleXs = new(arena);
    private readonly NativeList<float> middleYs = new(arena);
    private readonly NativeList<float> directionXs = new(arena);
    private readonly NativeList<float> directionYs = new(arena);
    private readonly NativeList<float> halfLengths = new(arena);

    /// <summary>Sets <see cref="ArcSamples.Independence"/> of arcs that come longest first.</summary>
    public void Weigh(Span<ArcSamples> arcs)
    {
        int count = Math.Min(arcs.Length, MaxCompared);
        Store(arcs[..count]);
        ReadOnlySpan<ArcSamples> longArcs = DistortionSearch.LongArcs(arcs);
        for (int index = 0; index < arcs.Length; index++)
        {
            int chords = index < longArcs.Length ? CountNextChords(arcs[index], longArcs) : 0;
            float independence = index < count ? 1f / Math.Max(1, CountNeighbours(index, count) + chords) : 0;
            arcs[index] = arcs[index] with { Independence = independence };
        }
    }

    /// <summary>How many arcs continue one at its ends, with too sharp a turn to be its parallel neighbours.</summary>
    private static int CountNextChords(in ArcSamples own, ReadOnlySpan<ArcSamples> arcs)
    {
        int count = 0;
        foreach (ref readonly ArcSamples other in arcs)
        {
            float sine = Math.Abs(Vectors.Cross(own.End - own.Start, other.End - other.Start));
            float lengths = own.Length * other.Length;
            if (sine > MaxSine * lengths && sine < MaxChordSine * lengths && Continues(own, other))
            {
                count++;
            }
        }

        return count;
    }

    private static bool Continues(in ArcSamples one, in ArcSamples other)
    {
        bool runAlike = Vectors.Dot(one.End - one.Start, other.End - other.Start) > 0;
        Vector2 gapAfter = (runAlike ? other.Start : other.End) - one.End;
        Vector2 gapBefore = (runAlike ? other.End : other.Start) - one.Start;
        return Math.Min(Vectors.LengthSquared(gapAfter), Vectors.LengthSquared(gapBefore)) < MaxChordGap * MaxChordGap;
    }

    private void Store(ReadOnlySpan<ArcSamples> arcs)
    {
        // The padding is NaN, which is near to nothing.
        int padded = arcs.Length + Vector<float>.Count;
        middleXs.Assign(padded, float.NaN);
        middleYs.Assign(padded, float.NaN);
        directionXs.Assign(padded, float.NaN);
        directionYs.Assign(padded, float.NaN);
        halfLengths.Assign(padded, float.NaN);
        for (int index = 0; index < arcs.Length; index++)
        {
            var chord = LineSegment.Between(arcs[index].Start, arcs[index].End);
            middleXs.Span[index] = chord.Middle.X;
            middleYs.Span[index] = chord.Middle.Y;
            directionXs.Span[index] = chord.Direction.X;
            directionYs.Span[index] = chord.Direction.Y;
            halfLengths.Span[index] = chord.HalfLength;
        }
    }

    private int CountNeighbours(int own, int count)
    {
        ReadOnlySpan<float> xs = middleXs.Span;
        ReadOnlySpan<float> ys = middleYs.Span;
        ReadOnlySpan<float> unitXs = directionXs.Span;
        ReadOnlySpan<float> unitYs = directionYs.Span;
        ReadOnlySpan<float> halves = halfLengths.Span;
        var x = new Vector<float>(xs[own]);
        var y = new Vector<float>(ys[own]);
        var unitX = new Vector<float>(unitXs[own]);
        var unitY = new Vector<float>(unitYs[own]);
        var reach = new Vector<float>(halves[own] + MaxDistance);

        // A much shorter segment does not repeat a long one, so it is not counted against that.
        var minHalfLength = new Vector<float>(halves[own] / 2);
        int neighbours = 0;
        for (int first = 0; first < count; first += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(xs[first..]) - x;
            Vector<float> dy = new Vector<float>(ys[first..]) - y;
            var half = new Vector<float>(halves[first..]);
            Vector<float> sine =
                (new Vector<float>(unitXs[first..]) * unitY) - (new Vector<float>(unitYs[first..]) * unitX);
            Vector<int> isNeighbour = Vector.LessThan(Vector.Abs(sine), new Vector<float>(MaxSine))
                & Vector.LessThan(Vector.Abs((dy * unitX) - (dx * unitY)), new Vector<float>(MaxDistance))
                & Vector.LessThan(Vector.Abs((dx * unitX) + (dy * unitY)), reach + half)
                & Vector.GreaterThan(half, minHalfLength);
            neighbours += BitOperations.PopCount(Simd.MoveMask(isNeighbour));
        }

        return neighbours;
    }
}
