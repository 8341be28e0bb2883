using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// The point where two strokes meet, and the geometric test that finds it. They meet where their arcs cross, if neither
/// ends too far before that, which covers crossings, T-junctions and corners. Strokes that are nearly parallel meet if
/// one's end lies at the other's. Lengths are in pixels.
/// </summary>
/// <param name="Position">The point.</param>
/// <param name="AlongFirst">Its signed distance from the first stroke's midpoint, along that stroke.</param>
/// <param name="AlongSecond">The same for the second stroke.</param>
/// <param name="Reach">The distance within which an end of either stroke is meant to lie at the point.</param>
internal readonly record struct Junction(Vector2 Position, float AlongFirst, float AlongSecond, float Reach)
{
    // How far an end may lie from where it is meant to be, beyond half of both strokes' widths. A greater value closes
    // wider gaps, including some that were drawn on purpose.
    private const float EndTolerance = 2;

    // The sine of about 14 degrees. At a smaller angle the crossing is ill-conditioned, and it counts only if it lies
    // so many reaches within one of the strokes.
    private const float MinClearSine = 0.25f;
    private const float MinShallowDepth = 2;

    // The sine of about 4 degrees. At a smaller angle, strokes cross only if they part by a reach on both sides.
    private const float MinCrossingSine = MinClearSine / 4;

    // At a slant, one stroke's ink hides more of the other's end. So the reach is divided by the sine of the angle, but
    // by no less than this.
    private const float MinReachSine = 0.5f;

    // Newton's method for the crossing of two arcs takes at most so many steps. It has converged once its points on
    // the two lie this near each other. Arcs that pass each other without crossing never get there.
    private const int MaxArcIterations = 8;
    private const float MaxArcResidual = 0.1f;

    // The sine of about 44 degrees: strokes that turn by less may meet end to end, as the parts of a line or a curve.
    private const float MaxEndToEndSine = 0.7f;

    // As a share of the reach: how far beside each other two such ends may lie.
    private const float MaxEndToEndOffset = 0.5f;

    /// <summary>How far beyond the reach an end may lie, as it may in a corner of bent strokes.</summary>
    public float Slack { get; init; }

    /// <summary>How far apart the ends of two straight strokes may lie, and still meet.</summary>
    public static float ReachOf(in StrokeArc first, in StrokeArc second) =>
        EndTolerance + ((first.Width + second.Width) / 2);

    /// <summary>Two strokes can meet only if they come within the sum of their margins of each other.</summary>
    public static float MarginOf(in StrokeArc arc) => (1.5f * EndTolerance) + arc.Width + arc.Slack;

    /// <summary>Finds where two strokes meet. False if they do not.</summary>
    public static bool TryFind(in StrokeArc first, in StrokeArc second, out Junction junction) =>
        TryFindCrossing(first, second, out junction) || TryFindEndToEnd(first, second, out junction);

    /// <summary>
    /// The junction of two strokes that do not cross, from a position on each. It lies halfway, but on the line of the
    /// stroke with the greater weight if that is ruled.
    /// </summary>
    public static Junction Between(
        in StrokeArc first, float alongFirst, in StrokeArc second, float alongSecond, float reach)
    {
        Vector2 middle = (first.PointAt(alongFirst) + second.PointAt(alongSecond)) / 2;
        StrokeArc heavier = first.Weight > second.Weight ? first : second;
        return new Junction(heavier.IsRuled ? heavier.FootOf(middle) : middle, alongFirst, alongSecond, reach);
    }

    private static bool TryFindCrossing(in StrokeArc first, in StrokeArc second, out Junction junction)
    {
        junction = default;
        if (!TryIntersect(first, second, out float alongFirst, out float alongSecond))
        {
            return false;
        }

        LineSegment firstTangent = first.TangentAt(alongFirst);
        LineSegment secondTangent = second.TangentAt(alongSecond);
        float sine = Math.Abs(Vectors.Cross(firstTangent.Direction, secondTangent.Direction));
        float reach = ReachOf(first, second);
        float slantedReach = reach / Math.Max(sine, MinReachSine);

        // How far the crossing lies within each stroke, from its nearer end. It is negative beyond the end.
        float firstDepth = first.Line.HalfLength - Math.Abs(alongFirst);
        float secondDepth = second.Line.HalfLength - Math.Abs(alongSecond);
        float minDepth = Math.Min(firstDepth, secondDepth);
        float maxDepth = Math.Max(firstDepth, secondDepth);
        bool isWellConditioned = sine > MinClearSine
            || (sine > MinCrossingSine && maxDepth > MinShallowDepth * slantedReach)
            || sine * minDepth > reach;

        // In a corner, where both strokes end, bent ones may miss by their slack too.
        float cornerReach = Math.Max(slantedReach, reach + first.Slack + second.Slack);
        float endReach = maxDepth < cornerReach ? cornerReach : slantedReach;
        junction = new Junction(firstTangent.Middle, alongFirst, alongSecond, slantedReach)
        {
            Slack = endReach - slantedReach,
        };
        return isWellConditioned && minDepth > -endReach;
    }

    /// <summary>Newton's method: each step intersects two tangents, beginning with the straight lines.</summary>
    private static bool TryIntersect(
        in StrokeArc first, in StrokeArc second, out float alongFirst, out float alongSecond)
    {
        alongFirst = first.Line.CrossingWith(second.Line);
        alongSecond = second.Line.CrossingWith(first.Line);
        if (first.Bend == 0 && second.Bend == 0)
        {
            return float.IsFinite(alongFirst + alongSecond);
        }

        for (int step = 0; step < MaxArcIterations && float.IsFinite(alongFirst + alongSecond); step++)
        {
            LineSegment firstTangent = first.TangentAt(alongFirst);
            LineSegment secondTangent = second.TangentAt(alongSecond);
            float residual = Vectors.Length(firstTangent.Middle - secondTangent.Middle);
            if (step > 0 && residual < MaxArcResidual)
            {
                return true;
            }

            // A step along a tangent is projected onto the straight line, along which positions are measured.
            alongFirst += firstTangent.CrossingWith(secondTangent)
                * Vectors.Dot(firstTangent.Direction, first.Line.Direction);
            alongSecond += secondTangent.CrossingWith(firstTangent)
                * Vectors.Dot(secondTangent.Direction, second.Line.Direction);
        }

        return false;
    }

    private static bool TryFindEndToEnd(in StrokeArc first, in StrokeArc second, out Junction junction)
    {
        junction = default;
        Vector2 direction = first.Line.Direction;
        if (Math.Abs(Vectors.Cross(direction, second.Line.Direction)) >= MaxEndToEndSine)
        {
            return false;
        }

        // The two ends that face each other. A sign is 1 for a stroke's end, and -1 for its start.
        float firstSign = float.CopySign(1, first.AlongOf(second.Line.Middle));
        float secondSign = -firstSign * float.CopySign(1, Vectors.Dot(direction, second.Line.Direction));
        float alongFirst = firstSign * first.Line.HalfLength;
        float alongSecond = secondSign * second.Line.HalfLength;
        Vector2 gap = second.PointAt(alongSecond) - first.PointAt(alongFirst);
        float reach = ReachOf(first, second);
        bool meets = Math.Abs(Vectors.Dot(gap, direction)) < reach
            && Math.Abs(Vectors.Cross(direction, gap)) < MaxEndToEndOffset * reach;
        if (meets)
        {
            junction = Between(first, alongFirst, second, alongSecond, reach);
        }

        return meets;
    }
}
