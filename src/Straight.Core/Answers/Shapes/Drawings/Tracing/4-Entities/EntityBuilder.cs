using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Turns traced paths and dashed lines into the entities of a drawing. Each piece is verified against the ink once
/// more, and a path is cut where one fails, and where its width changes. The widths are then rounded to the drawing's
/// pens, which decide the layers. Lengths are in pixels.
/// </summary>
internal sealed class EntityBuilder(Arena arena, ProgressReporter progress)
{
    // A piece is tested at points this far apart, and fails if more than a number and a share of them are off the ink.
    private const float TestSpacing = 2;
    private const float MaxOffInk = 1;
    private const float MaxOffInkShare = 0.05f;

    // It also fails unless this share of them is near clear ink. So a line that is too faint goes as a whole.
    private const float MinClearShare = 0.75f;

    // A piece must be this long for its width to count as a change of pen.
    private const float MinLengthOfPen = 12;

    // A pen is a thin one if the widest is wider by this factor, and it is nearer to the narrowest than to that.
    private const float MinOutlineRatio = 1.35f;

    private const int PathsPerPoll = 256;

    private readonly Connector connector = new(arena, progress);
    private readonly PolylineBuilder dashChains = new(arena, progress);
    private readonly NativeList<LineSegment> lineBuffer = new(arena);
    private readonly NativeList<Polyline> polylines = new(arena);
    private readonly NativeList<Vertex> vertices = new(arena);
    private Pens pens;

    public ReadOnlySpan<Vertex> Vertices => vertices.Span;

    /// <summary>The entities. They last until the next call.</summary>
    public ReadOnlySpan<Polyline> Build(
        TracedPaths paths, DashedLines dashed, TextFinder text, scoped in Settings settings, InkMap sheet)
    {
        polylines.Count = 0;
        vertices.Count = 0;
        pens = default;
        for (int index = 0; index < paths.All.Length; index++)
        {
            if (index % PathsPerPoll == 0)
            {
                progress.PollAndThrow();
            }

            TracedPath path = paths.All[index];
            DrawingLayer layer = path.Area > 0 ? DrawingLayer.Filled : DrawingLayer.Outlines;
            bool isLong = path.Area > 0 || paths.LengthOf(path) >= settings.MinLength;
            if (isLong && (settings.KeepsText || !text.IsText(path.Blob)))
            {
                AddPath(path, paths.PiecesOf(path), text.IsText(path.Blob) ? DrawingLayer.Text : layer, sheet);
            }
        }

        AddDashed(dashed);
        ApplyPens();
        return polylines.Span;
    }

    private static bool IsOnInk(in Piece piece, InkMap sheet)
    {
        // An arc is sampled through the projections of points on its two half chords.
        int count = (int)(piece.Length / (2 * TestSpacing)) + 1;
        int offCount = 0;
        int clearCount = 0;
        foreach (Vector2 end in (ReadOnlySpan<Vector2>)[piece.Start, piece.End])
        {
            Vector2 middle = piece.IsArc ? piece.Middle : (piece.Start + piece.End) / 2;
            for (int step = 0; step < count; step++)
            {
                Vector2 point = middle + ((step + 0.5f) / count * (end - middle));
                point = piece.IsArc ? piece.Project(point) : point;
                bool isClear = sheet.IsNear(point, Marks.Clear);
                clearCount += isClear ? 1 : 0;
                offCount += isClear || sheet.IsNear(point, Marks.Ink) ? 0 : 1;
            }
        }

        return offCount <= MaxOffInk + (MaxOffInkShare * 2 * count) && clearCount >= MinClearShare * 2 * count;
    }

    private void AddPath(in TracedPath path, ReadOnlySpan<Piece> pieces, DrawingLayer layer, InkMap sheet)
    {
        var style = new Polyline(vertices.Count, Count: 1, IsClosed: true, path.Width, Fill: 1)
        {
            Layer = layer,
            Area = path.Area,
        };
        if (path.IsCircle)
        {
            Circle circle = pieces[0].Circle;
            polylines.Add(style with { Radius = circle.Radius });
            vertices.Add(new Vertex(circle.Centre, Bulge: 0, Segment: -1));
            pens.Add(layer == DrawingLayer.Text ? 0 : path.Width, 2 * MathF.PI * circle.Radius);
            return;
        }

        // The outline of an area must stay closed, and one of fewer than three straight pieces has no area.
        if (path.Area > 0)
        {
            bool hasArea = pieces.Length > 2 || (pieces.Length == 2 && (pieces[0].IsArc || pieces[1].IsArc));
            AddRun(hasArea ? pieces : [], style, isClosed: true);
            return;
        }

        int first = 0;
        float width = 0;
        for (int index = 0; index < pieces.Length; index++)
        {
            bool isOnInk = IsOnInk(pieces[index], sheet);
            float ownWidth = pieces[index].Length > MinLengthOfPen ? pieces[index].Width : 0;
            if (!isOnInk || !ChainLinker.AreAlike(width, ownWidth))
            {
                AddRun(pieces[first..index], style, isClosed: false);
                first = isOnInk ? index : index + 1;
                width = 0;
            }

            width = width == 0 ? ownWidth : width;
        }

        AddRun(pieces[first..], style, isClosed: path.IsClosed && first == 0);
    }

    /// <summary>Adds some consecutive pieces as one polyline, unless they have no length.</summary>
    private void AddRun(ReadOnlySpan<Piece> pieces, in Polyline style, bool isClosed)
    {
        int first = vertices.Count;
        float measuredLength = 0;
        float widthSum = 0;
        foreach (ref readonly Piece piece in pieces)
        {
            if (piece.Start != piece.End)
            {
                vertices.Add(new Vertex(piece.Start, piece.Bulge, Segment: -1));
                measuredLength += piece.Width > 0 ? piece.Length : 0;
                widthSum += piece.Length * piece.Width;
            }
        }

        if (vertices.Count == first)
        {
            return;
        }

        if (!isClosed)
        {
            vertices.Add(new Vertex(pieces[^1].End, Bulge: 0, Segment: -1));
        }

        float width = measuredLength > 0 ? widthSum / measuredLength : style.Width;
        polylines.Add(style with { First = first, Count = vertices.Count - first, IsClosed = isClosed, Width = width });
        pens.Add(style.Layer == DrawingLayer.Text ? 0 : width, measuredLength);
    }

    /// <summary>Chains the dashed lines at their corners, and gives each chain the pattern of its first.</summary>
    private void AddDashed(DashedLines dashed)
    {
        ReadOnlySpan<LineSegment> lines = LineInput.ToLineSegments(dashed.Segments, lineBuffer);
        connector.Connect(lines, dashed.Segments);
        foreach (Polyline chain in dashChains.Find(connector, lines, dashed.Segments))
        {
            ReadOnlySpan<Vertex> own = dashChains.Vertices.Slice(chain.First, chain.Count);
            DashPattern pattern = dashed.Patterns[own[0].Segment];
            polylines.Add(chain with { First = vertices.Count, Layer = DrawingLayer.Dashed, Dashes = pattern });
            own.CopyTo(vertices.Extend(own.Length));
            pens.Add(chain.Width, dashed.Segments[own[0].Segment].Length);
        }
    }

    private void ApplyPens()
    {
        pens.Choose();
        float maxThin = pens.Widest > MinOutlineRatio * pens.Narrowest
            ? Math.Min(MathF.Sqrt(pens.Narrowest * pens.Widest), MinOutlineRatio * pens.Narrowest + 1)
            : 0;
        foreach (ref Polyline polyline in polylines.Span)
        {
            if (polyline.Area == 0)
            {
                float pen = pens.Nearest(polyline.Width);
                bool isThin = polyline.Layer == DrawingLayer.Outlines && pen < maxThin;
                polyline = polyline with { Width = pen, Layer = isThin ? DrawingLayer.Thin : polyline.Layer };
            }
        }
    }
}
