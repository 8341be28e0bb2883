using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Writes drawings as an SVG file for plotters and laser cutters: paths of lines and circular arcs without transforms,
/// in a group for each layer. The origin is the first page's top left corner, and a user unit is a millimetre if the
/// resolution is known, and else a pixel.
/// </summary>
internal sealed class SvgWriter(Arena arena, ProgressReporter progress)
{
    // In pixels: the width of a line that has none, which would not be drawn at all.
    private const float DefaultWidth = 1;

    // An arc of a greater bulge, about a third of a turn, is written in parts. SVG finds the centre from the ends and
    // the radius, which rounding upsets for a half turn and for nearly a whole one.
    private const double MaxBulge = 0.6;
    private const int PartsOfLongArc = 3;

    private readonly TextBuffer text = new(arena);
    private PageFrame page;

    public static ReadOnlySpan<byte> Tail => "</svg>\n"u8;

    /// <summary>A whole file for one drawing. Like every result, it is valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(scoped in DrawingView drawing)
    {
        var frame = PageFrame.Of(drawing.Sheet);
        Head(frame.IsMetric, frame.Width, frame.Height);
        AddPage(drawing, frame, number: 1);
        return text.Add(Tail).Bytes;
    }

    /// <summary>What comes before the pages of a file of some size in its units.</summary>
    public ReadOnlySpan<byte> Head(bool isMetric, double width, double height)
    {
        ReadOnlySpan<byte> unit = isMetric ? "mm"u8 : ""u8;
        text.Clear();
        text.Add("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\""u8);
        text.Add(" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\""u8);
        text.Add(" width=\""u8).Add(width).Add(unit).Add("\" height=\""u8).Add(height).Add(unit);
        return text.Add("\" viewBox=\"0 0 "u8).Add(width).Add(" "u8).Add(height).Add("\">\n"u8).Bytes;
    }

    /// <summary>The groups of one page, whose number counts from 1.</summary>
    public ReadOnlySpan<byte> Page(scoped in DrawingView drawing, PageFrame frame, int number)
    {
        text.Clear();
        AddPage(drawing, frame, number);
        return text.Bytes;
    }

    private void AddPage(scoped in DrawingView drawing, PageFrame frame, int number)
    {
        page = frame;
        progress.BeginPhase(drawing.Vertices.Length);
        foreach (DrawingLayer layer in DrawingLayers.All)
        {
            bool hasGroup = false;
            int next = 0;
            while (next < drawing.Polylines.Length)
            {
                if (DrawingLayers.Of(drawing.Polylines[next]) != layer)
                {
                    next++;
                    continue;
                }

                if (!hasGroup)
                {
                    BeginGroup(layer, number);
                    hasGroup = true;
                }

                next = AddPath(drawing, next);
            }

            text.Add(hasGroup ? "  </g>\n"u8 : ""u8);
        }
    }

    /// <summary>Begins a group that Inkscape, and the plotters' programs that follow it, take for a layer.</summary>
    private void BeginGroup(DrawingLayer layer, int pageNumber)
    {
        ReadOnlySpan<byte> name = DrawingLayers.NameOf(layer);
        text.Add("  <g id=\""u8).Add(name);
        if (pageNumber > 1)
        {
            text.Add("-"u8).Add(pageNumber);
        }

        text.Add("\" inkscape:groupmode=\"layer\" inkscape:label=\""u8).Add(name);
        text.Add("\" fill=\"none\" stroke=\"black\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"u8);
    }

    /// <summary>Adds an entity, with the further outlines of its area. Returns the index of the next.</summary>
    private int AddPath(scoped in DrawingView drawing, int index)
    {
        Polyline first = drawing.Polylines[index];
        text.Add("    <path d=\""u8);
        AddSubpath(first, drawing.VerticesOf(first));
        int next = index + 1;
        while (next < drawing.Polylines.Length && IsOfSameArea(first, drawing.Polylines[next]))
        {
            text.Add(" "u8);
            AddSubpath(drawing.Polylines[next], drawing.VerticesOf(drawing.Polylines[next]));
            next++;
        }

        if (first.Area > 0)
        {
            text.Add("\" fill=\"black\" fill-rule=\"evenodd\" stroke=\"none"u8);
        }
        else
        {
            AddPen(first);
        }

        text.Add("\"/>\n"u8);
        return next;

        static bool IsOfSameArea(in Polyline one, in Polyline other) =>
            one.Area > 0 && one.Area == other.Area && DrawingLayers.Of(one) == DrawingLayers.Of(other);
    }

    /// <summary>Ends the attribute before it, and leaves its own last one open.</summary>
    private void AddPen(in Polyline polyline)
    {
        double width = (polyline.Width > 0 ? polyline.Width : DefaultWidth) * page.UnitsPerPixel;
        text.Add("\" stroke-width=\""u8).Add(width);
        if (DashSequence.PatternOf(polyline) is not { } pattern)
        {
            return;
        }

        double period = pattern.Period * page.UnitsPerPixel;

        // Plain dashes are inked for the share that was measured.
        ReadOnlySpan<double> shares = pattern.Kind == DashKind.Dashed && polyline.IsDashed
            ? stackalloc double[] { polyline.Fill, 1 - polyline.Fill }
            : DashSequence.SharesOf(pattern.Kind);
        text.Add("\" stroke-dasharray=\""u8);
        for (int index = 0; index < shares.Length; index += 2)
        {
            // The round caps make a dash longer by the pen's width, so that much goes to the gap after it.
            double dash = shares[index] * period;
            double caps = Math.Min(dash, width);
            text.Add(index > 0 ? " "u8 : ""u8).Add(dash - caps).Add(" "u8).Add((shares[index + 1] * period) + caps);
        }
    }

    private void AddSubpath(in Polyline polyline, scoped ReadOnlySpan<Vertex> own)
    {
        text.Add("M"u8);
        AddPoint(BulgeArc.Of(polyline, own, 0).Start);
        for (int index = 0; index < BulgeArc.CountIn(polyline); index++)
        {
            progress.Step();
            AddPiece(BulgeArc.Of(polyline, own, index));
        }

        text.Add(polyline.IsClosed || polyline.IsCircle ? " Z"u8 : ""u8);
    }

    private void AddPiece(in BulgeArc arc)
    {
        if (arc.Bulge == 0)
        {
            text.Add(" L"u8);
            AddPoint(arc.End);
            return;
        }

        int parts = Math.Abs(arc.Bulge) > MaxBulge ? PartsOfLongArc : 1;
        for (int part = 1; part <= parts; part++)
        {
            // After the radii come the ellipse's rotation, the flag of a long arc, and that of a clockwise one.
            text.Add(" A "u8).Add(arc.Radius * page.UnitsPerColumn).Add(" "u8).Add(arc.Radius * page.UnitsPerRow);
            text.Add(arc.Bulge > 0 ? " 0 0 1"u8 : " 0 0 0"u8);
            AddPoint(arc.PointAt((double)part / parts));
        }
    }

    private void AddPoint(Vector2 point) => text.Add(" "u8).Add(page.Across(point)).Add(" "u8).Add(page.Down(point));
}
