using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight;

/// <summary>
/// The jobs of the <see cref="Engine"/> that make drawings. A caller's segments take up to three steps: a graph of
/// junctions, polylines and circles along its edges, and a file of those. An image's strokes are traced against its
/// pixels instead. Each job but that one begins the progress report, and the engine finishes it.
/// </summary>
internal sealed class DrawingJobs(Arena arena, ProgressReporter progress)
{
    private readonly Connector connector = new(arena, progress);
    private readonly FaceFinder faceFinder = new(arena, progress);
    private readonly PolylineBuilder polylineBuilder = new(arena, progress);
    private readonly DxfWriter dxfWriter = new(arena, progress);
    private readonly SvgWriter svgWriter = new(arena, progress);
    private readonly Vectorizer vectorizer = new(arena, progress);
    private readonly PieceCutter pieceCutter = new(arena, progress);
    private readonly NativeList<LineSegment> lineBuffer = new(arena);
    private readonly NativeList<Segment> drawableSegments = new(arena);

    // The planes that are being traced. They are passed by reference, and must last as long as the result.
    private BytePlane gray;
    private BytePlane mask;

    /// <inheritdoc cref="Engine.Connect"/>
    public Connector Connect(ReadOnlySpan<Segment> segments, ProgressCallback? callback)
    {
        progress.Begin(callback);
        connector.Connect(LineInput.ToLineSegments(segments, lineBuffer), segments);
        return connector;
    }

    /// <inheritdoc cref="Engine.FindFaces"/>
    public FaceFinder FindFaces(ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges, ProgressCallback? callback)
    {
        progress.Begin(callback);
        faceFinder.Find(points, edges);
        return faceFinder;
    }

    /// <summary>The second half of <see cref="Engine.Vectorize"/>.</summary>
    public DrawingResult Trace(scoped in SheetStrokes found, Sheet sheet, scoped in Settings settings)
    {
        if (found.Gray.Width == 0)
        {
            return new DrawingResult(new DrawingView([], [], sheet), []);
        }

        gray = found.Gray;
        mask = found.Mask;
        ReadOnlySpan<Polyline> polylines =
            vectorizer.Trace(found.Strokes, gray, mask, settings);
        var view = new DrawingView(polylines, vectorizer.Vertices, sheet);
        return new DrawingResult(view, pieceCutter.Cut(view));
    }

    /// <summary>The bytes of a DXF file of a drawing.</summary>
    public ReadOnlySpan<byte> ToDxf(scoped in DrawingView drawing, ProgressCallback? callback)
    {
        progress.Begin(callback);
        return dxfWriter.Write(drawing);
    }

    /// <inheritdoc cref="Engine.ToSvg"/>
    public ReadOnlySpan<byte> ToSvg(scoped in DrawingView drawing, ProgressCallback? callback)
    {
        progress.Begin(callback);
        return svgWriter.Write(drawing);
    }

    /// <summary>The bytes of a DXF file of some segments.</summary>
    public ReadOnlySpan<byte> ToDxf(
        ReadOnlySpan<Segment> segments, int imageHeight, double dpiX, double dpiY, ProgressCallback? callback)
    {
        var sheet = Sheet.Of(width: 0, imageHeight, dpiX, dpiY);
        progress.Begin(callback);
        ReadOnlySpan<Polyline> polylines = BuildPolylines(segments);
        return dxfWriter.Write(new DrawingView(polylines, polylineBuilder.Vertices, sheet));
    }

    /// <inheritdoc cref="Engine.CopyPolylines"/>
    public PagePolylines CopyPolylines(ReadOnlySpan<Segment> segments, ProgressCallback? callback)
    {
        progress.Begin(callback);
        ReadOnlySpan<Polyline> polylines = BuildPolylines(segments);
        return new PagePolylines(polylines.ToArray(), polylineBuilder.Vertices.ToArray());
    }

    private ReadOnlySpan<Polyline> BuildPolylines(ReadOnlySpan<Segment> segments)
    {
        // A caller's segments may hold a width, a fill or a bend that no line can have. These copies do not.
        drawableSegments.Count = 0;
        foreach (Segment segment in segments)
        {
            drawableSegments.Add(PolylineBuilder.Drawable(segment));
        }

        ReadOnlySpan<LineSegment> lines = LineInput.ToLineSegments(segments, lineBuffer);
        connector.Connect(lines, drawableSegments.Span);
        return polylineBuilder.Find(connector, lines, drawableSegments.Span);
    }
}
