using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>The bounding box of centre lines in a file's units, from the first page's top left corner.</summary>
internal readonly record struct Extents(double Left, double Top, double Right, double Bottom)
{
    /// <summary>The box of nothing, which any point replaces.</summary>
    public static Extents Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public bool IsEmpty => Left > Right;

    /// <summary>This box, grown to hold the entities of a page.</summary>
    public Extents With(scoped in DrawingView drawing, in PageFrame page)
    {
        Extents grown = this;
        foreach (Polyline polyline in drawing.Polylines)
        {
            for (int index = 0; index < BulgeArc.CountIn(polyline); index++)
            {
                grown = grown.With(BulgeArc.Of(polyline, drawing.VerticesOf(polyline), index), page);
            }
        }

        return grown;
    }

    /// <summary>An arc reaches furthest at its ends, or where it runs along an axis.</summary>
    private Extents With(in BulgeArc arc, in PageFrame page)
    {
        Extents grown = With(arc.Start, page).With(arc.End, page);
        if (arc.Bulge == 0)
        {
            return grown;
        }

        // Its direction turns evenly, and is that of the chord in the middle.
        Vector2 chord = arc.End - arc.Start;
        double turn = arc.Turn;
        double firstDirection = PortableMath.Atan2(chord.Y, chord.X) - (turn / 2);
        const double quarterTurn = Math.PI / 2;
        double least = Math.Min(firstDirection, firstDirection + turn);
        for (double axis = Math.Ceiling(least / quarterTurn); axis * quarterTurn < least + Math.Abs(turn); axis++)
        {
            grown = grown.With(arc.PointAt(((axis * quarterTurn) - firstDirection) / turn), page);
        }

        return grown;
    }

    private Extents With(Vector2 point, in PageFrame page)
    {
        double x = page.Across(point);
        double y = page.Down(point);
        return new Extents(Math.Min(Left, x), Math.Min(Top, y), Math.Max(Right, x), Math.Max(Bottom, y));
    }
}
