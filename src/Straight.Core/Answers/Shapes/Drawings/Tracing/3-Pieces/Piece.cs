using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// A straight line or a circular arc that has been fitted to some points of a path. Lengths are in pixels.
/// </summary>
internal struct Piece
{
    /// <summary>The indices of its first and last point in the path. The last is the next piece's first.</summary>
    public int First;

    /// <inheritdoc cref="First"/>
    public int Last;

    /// <summary>The line that it lies on, if it is straight. Only its point and its direction matter.</summary>
    public LineSegment Line;

    /// <summary>The circle that it lies on. A straight piece has a radius of 0.</summary>
    public Circle Circle;

    public Vector2 Start;

    /// <summary>A point about halfway along it, which tells how an arc runs from its start to its end.</summary>
    public Vector2 Middle;

    public Vector2 End;

    /// <summary>The mean of its measured widths, or 0 if it has none.</summary>
    public float Width;

    public readonly bool IsArc => Circle.Radius > 0;

    /// <summary>About its length.</summary>
    public readonly float Length => Vectors.Length(Middle - Start) + Vectors.Length(End - Middle);

    /// <summary>The <see cref="Vertex.Bulge"/> of the arc through its three points.</summary>
    public readonly float Bulge
    {
        get
        {
            Vector2 before = Middle - Start;
            Vector2 after = End - Middle;
            float divisor = (Vectors.Length(before) * Vectors.Length(after)) + Vectors.Dot(before, after);
            return IsArc && divisor > 0 ? Vectors.Cross(before, after) / divisor : 0;
        }
    }

    /// <summary>The nearest point of its line or circle.</summary>
    public readonly Vector2 Project(Vector2 point)
    {
        if (!IsArc)
        {
            return Line.PointAt(Vectors.Dot(point - Line.Middle, Line.Direction));
        }

        float distance = Vectors.Length(point - Circle.Centre);
        return distance > 0 ? Circle.Centre + (Circle.Radius / distance * (point - Circle.Centre)) : point;
    }

    /// <summary>The distance of a point from its line or circle.</summary>
    public readonly float DistanceTo(Vector2 point) => IsArc
        ? Math.Abs(Vectors.Length(point - Circle.Centre) - Circle.Radius)
        : Math.Abs(Vectors.Cross(Line.Direction, point - Line.Middle));

    /// <summary>Its tangent at the projection of a point, in either direction.</summary>
    public readonly LineSegment TangentNear(Vector2 point)
    {
        Vector2 foot = Project(point);
        return new LineSegment(foot, IsArc ? Vectors.RightOf(foot - Circle.Centre) / Circle.Radius : Line.Direction, 0);
    }

    /// <summary>
    /// Where its line or circle crosses another's near a point, by Newton's method on their tangents. Null if they meet
    /// at an angle whose sine is under a limit, or do not meet there.
    /// </summary>
    public readonly Vector2? CrossingWith(in Piece other, Vector2 near, float minSine)
    {
        const int steps = 4;
        const float tolerance = 0.05f;
        for (int step = 0; step < (IsArc || other.IsArc ? steps : 1); step++)
        {
            LineSegment own = TangentNear(near);
            LineSegment others = other.TangentNear(near);
            if (!(Math.Abs(Vectors.Cross(own.Direction, others.Direction)) > minSine))
            {
                return null;
            }

            near = own.PointAt(own.CrossingWith(others));
        }

        return DistanceTo(near) + other.DistanceTo(near) < tolerance ? near : null;
    }
}
