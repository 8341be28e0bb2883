using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight;

/// <summary>
/// The jobs of the <see cref="Engine"/> that turn a caller's segments into a drawing, in up to three steps: a graph of
/// junctions, polylines and circles along its edges, and a DXF file of those. Each job begins the progress report, and
/// the engine finishes it.
/// </summary>
internal sealed class DrawingJobs(Arena arena, ProgressReporter progress)
{
    private readonly Connector connector = new(arena, progress);
    private readonly FaceFinder faceFinder = new(arena, progress);
    private readonly PolylineBuilder polylineBuilder = new(arena, progress);
    private readonly DxfWriter dxfWriter = new(arena, progress);
    private readonly NativeList<LineSegment> lineBuffer = new(arena);
    private readonly NativeList<Segment> drawableSegments = new(arena);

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

    /// <inheritdoc cref="Engine.ToDxf"/>
    public ReadOnlySpan<byte> ToDxf(
        ReadOnlySpan<Segment> segments, int imageHeight, double dpiX, double dpiY, ProgressCallback? callback)
    {
        DxfWriter.Validate(imageHeight, dpiX, dpiY);
        progress.Begin(callback);
        ReadOnlySpan<Polyline> polylines = BuildPolylines(segments);
        return dxfWriter.Write(polylines, polylineBuilder.Vertices, imageHeight, dpiX, dpiY);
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
