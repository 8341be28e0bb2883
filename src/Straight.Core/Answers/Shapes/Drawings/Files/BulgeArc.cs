using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// The circular arc from one vertex of a polyline to the next, given by its <see cref="Vertex.Bulge"/>. A positive
/// bulge runs clockwise on screen. Lengths are in pixels, and angles in radians.
/// </summary>
internal readonly record struct BulgeArc(Vector2 Start, Vector2 End, float Bulge)
{
    public double Chord => Vectors.Length(End - Start);

    /// <summary>It is infinite or NaN without a bulge.</summary>
    public double Radius => Chord * (1 + ((double)Bulge * Bulge)) / (4 * Math.Abs(Bulge));

    /// <summary>The angle by which its direction turns, which has the sign of the bulge.</summary>
    public double Turn => 4 * PortableMath.Atan2(Bulge, 1);

    /// <summary>The number of arcs and straight pieces of an entity. A circle counts as two halves.</summary>
    public static int CountIn(in Polyline polyline)
    {
        if (polyline.IsCircle)
        {
            return 2;
        }

        return polyline.IsClosed ? polyline.Count : polyline.Count - 1;
    }

    /// <summary>One of the <see cref="CountIn"/> pieces of an entity, whose own vertices are given.</summary>
    public static BulgeArc Of(in Polyline polyline, ReadOnlySpan<Vertex> own, int index)
    {
        if (polyline.IsCircle)
        {
            var toStart = new Vector2(index == 0 ? polyline.Radius : -polyline.Radius, 0);
            return new BulgeArc(own[0].Position + toStart, own[0].Position - toStart, Bulge: 1);
        }

        return new BulgeArc(own[index].Position, own[(index + 1) % own.Length].Position, own[index].Bulge);
    }

    /// <summary>The point at a share of its length, from 0 to 1.</summary>
    public Vector2 PointAt(double share)
    {
        if (share == 0 || share == 1)
        {
            return share == 0 ? Start : End;
        }

        Vector2 chord = End - Start;
        if (Bulge == 0)
        {
            return Start + ((float)share * chord);
        }

        // The chord to the point is the whole chord, scaled and turned. This needs no centre, which may be far away.
        double halfTurn = Turn / 2;
        double scale = PortableMath.SinCos(share * halfTurn).Sin / PortableMath.SinCos(halfTurn).Sin;
        (double sin, double cos) = PortableMath.SinCos((share - 1) * halfTurn);
        return Start + ((float)(scale * cos) * chord) + ((float)(scale * sin) * Vectors.RightOf(chord));
    }
}
