using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// Replaces the piece between two lines by the arc that is tangent to both, where that fits the points about as well as
/// a free arc does, or clearly better than a chamfer. The arc passes through the point that is nearest to the lines'
/// corner, which fixes its radius. Lengths are in pixels.
/// </summary>
internal static class Fillets
{
    // The sine of the least angle between the two lines.
    private const float MinSine = 0.12f;

    // A fillet's root mean square error may exceed that of a free arc by this, and must be this share of a chamfer's.
    private const float MaxLoss = 0.22f;
    private const float MaxChamferErrorShare = 0.75f;

    // A longer chamfer would have been fitted as an arc if it were one.
    private const float MaxChamferLength = 24;

    /// <summary>Changes three joined pieces of a path, if the middle one is a fillet.</summary>
    public static void TryMake(ref Piece before, ref Piece middle, ref Piece after, ReadOnlySpan<PathPoint> path)
    {
        bool mayBeFillet = middle.IsArc ? Math.Abs(middle.Bulge) < 1 : middle.Length < MaxChamferLength;
        if (!mayBeFillet
            || before.IsArc
            || after.IsArc
            || before.CrossingWith(after, middle.Middle, MinSine) is not { } corner)
        {
            return;
        }

        // The centre lies on the bisector, as far from the arc's apex as from either line.
        ReadOnlySpan<PathPoint> points = path[middle.First..(middle.Last + 1)];
        Vector2 back = LineSegment.Between(corner, before.Middle).Direction;
        Vector2 ahead = LineSegment.Between(corner, after.Middle).Direction;
        Vector2 bisector = (back + ahead) / Vectors.Length(back + ahead);
        float sine = Math.Abs(Vectors.Cross(bisector, back));
        float apex = Vectors.Dot((middle.IsArc ? middle.Project(corner) : Nearest(points, corner)) - corner, bisector);
        float distance = apex / (1 - sine);
        Piece fillet = middle;
        fillet.Circle = new Circle(corner + (distance * bisector), distance * sine);
        fillet.Start = before.Project(fillet.Circle.Centre);
        fillet.Middle = corner + (apex * bisector);
        fillet.End = after.Project(fillet.Circle.Centre);

        float reach = Vectors.Length(fillet.Start - corner);
        bool hasRoom = reach < Vectors.Length(before.Start - corner) && reach < Vectors.Length(after.End - corner);
        float maxError = middle.IsArc ? Error(middle, points) + MaxLoss : MaxChamferErrorShare * Error(middle, points);
        if (fillet.IsArc && hasRoom && Error(fillet, points) < maxError)
        {
            middle = fillet;
            before.End = fillet.Start;
            after.Start = fillet.End;
        }
    }

    private static Vector2 Nearest(ReadOnlySpan<PathPoint> points, Vector2 target)
    {
        Vector2 nearest = points[0].Position;
        foreach (PathPoint point in points)
        {
            bool isNearer = Vectors.LengthSquared(point.Position - target) < Vectors.LengthSquared(nearest - target);
            nearest = isNearer ? point.Position : nearest;
        }

        return nearest;
    }

    /// <summary>The weighted root mean square distance of some points from a piece.</summary>
    private static float Error(in Piece piece, ReadOnlySpan<PathPoint> points)
    {
        float sum = 0;
        float weight = 0;
        foreach (PathPoint point in points)
        {
            float distance = piece.DistanceTo(point.Position);
            sum += point.Weight * distance * distance;
            weight += point.Weight;
        }

        return MathF.Sqrt(sum / weight);
    }
}
