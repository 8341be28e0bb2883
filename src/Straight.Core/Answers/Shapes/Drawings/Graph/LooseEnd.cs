using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// A way to attach an end that no <see cref="Junction"/> has taken, and the test that finds it. The pieces of a
/// freehand line end beside each other or overlap, and a stroke may run on in the ink of another. This test is more
/// lenient than that of junctions, so it serves only ends that would stay free. Lengths are in pixels.
/// </summary>
/// <param name="Other">The index of the stroke that the end is attached to.</param>
/// <param name="Cost">The distance that is bridged, as a share of the greatest that is allowed.</param>
/// <param name="Junction">Where they meet. The first stroke is the end's own.</param>
/// <param name="TakesOtherEnd">Whether the nearer end of the other stroke moves there too.</param>
internal readonly record struct LooseEnd(int Other, float Cost, Junction Junction, bool TakesOtherEnd)
{
    // The cosine of about 45 degrees. A stroke continues another if it turns by less.
    private const float MinOnwardCosine = 0.7f;

    // Straight strokes that overlap by more than so many reaches are two lines, and neither is shortened.
    private const float MaxRuledOverlap = 4;

    // Where a wavy line has been cut, its two pieces end side by side, within about 18 degrees of each other, and each
    // may miss the ink. Slack then adds up to so many widths to the distance between them, and elsewhere only one.
    private const float MinCutCosine = 0.95f;
    private const float MaxCutSlackWidths = 2;

    /// <summary>Stands for no way. Every way costs less.</summary>
    public static LooseEnd None => new(Other: -1, Cost: 1, Junction: default, TakesOtherEnd: false);

    /// <summary>The way from one end of a stroke to another stroke, or <see cref="None"/>.</summary>
    /// <param name="arc">The stroke.</param>
    /// <param name="sign">-1 for its start, and 1 for its end.</param>
    /// <param name="other">The other stroke.</param>
    /// <param name="otherIndex">Its index.</param>
    /// <param name="shared">Their junction, if they have one.</param>
    public static LooseEnd Find(in StrokeArc arc, float sign, in StrokeArc other, int otherIndex, Junction? shared)
    {
        float along = sign * arc.Line.HalfLength;
        LineSegment tip = arc.TangentAt(along);
        float otherHalf = other.Line.HalfLength;
        float alongOther = Math.Clamp(other.AlongOf(tip.Middle), -otherHalf, otherHalf);
        LineSegment nearest = other.TangentAt(alongOther);
        Vector2 gap = nearest.Middle - tip.Middle;
        float reach = Junction.ReachOf(arc, other);
        float slack = arc.Slack + other.Slack;
        float cosine = sign * Vectors.Dot(tip.Direction, nearest.Direction);

        // The end of the other stroke that faces this one, and the length by which the two overlap.
        float facing = -float.CopySign(otherHalf, cosine);
        float overlap = Math.Abs(alongOther - facing);

        // To the side, the narrower pen sets the limit. Ahead, there may be a gap as between any two ends.
        float minWidth = Math.Min(arc.Width, other.Width);
        bool isCut = overlap < minWidth && Math.Abs(cosine) > MinCutCosine;
        float maxAside = minWidth + Math.Min(slack, (isCut ? MaxCutSlackWidths : 1) * minWidth);
        float aside = Math.Abs(Vectors.Cross(nearest.Direction, gap)) / maxAside;
        float ahead = Math.Abs(Vectors.Dot(nearest.Direction, gap)) / (reach + slack);
        float cost = Math.Max(aside, ahead);
        if (!(cost < 1))
        {
            return None;
        }

        float alongOwn = arc.AlongOf(other.PointAt(facing));
        bool isOnward = Math.Abs(cosine) > MinOnwardCosine && Math.Abs(alongOther + facing) > reach;
        bool mayShorten = overlap < MaxRuledOverlap * reach || !(arc.IsRuled && other.IsRuled);
        if (isOnward && mayShorten && sign * alongOwn > -arc.Line.HalfLength)
        {
            // The other continues this stroke, so they meet where they cross, or else in the middle of their overlap.
            Junction junction = shared ?? Junction.Between(
                arc, (along + alongOwn) / 2, other, (alongOther + facing) / 2, reach);
            bool isInOverlap = sign * junction.AlongFirst > 0 && facing * junction.AlongSecond > 0;

            // Arcs may part between their ends, and then enclose something.
            Vector2 parting = arc.FootOf(junction.Position) - other.FootOf(junction.Position);
            if (isInOverlap && Vectors.Length(parting) < maxAside)
            {
                return new LooseEnd(otherIndex, cost / 2, junction, TakesOtherEnd: true);
            }
        }

        // Otherwise only an end that lies beside the other stroke is attached, there.
        var touch = new Junction(nearest.Middle, along, alongOther, reach);
        bool isBeside = Math.Abs(alongOther) < otherHalf || Vectors.Length(gap) < maxAside;
        return isBeside ? new LooseEnd(otherIndex, (1 + cost) / 2, touch, TakesOtherEnd: false) : None;
    }
}
