using System.Runtime.InteropServices;
using System.Text;
using Straight.Shapes;

namespace Straight;

/// <summary>
/// The centre lines, arcs, circles and filled areas that <see cref="Detector.Vectorize"/> has traced. Its files are in
/// millimetres if the resolution was given, and else in pixels.
/// </summary>
public sealed class Drawing
{
    private readonly List<Polyline> polylines = [];
    private readonly List<Vertex> vertices = [];
    private readonly List<Segment> segments = [];
    private Sheet sheet;
    private Graph? graph;

    /// <summary>The number of its entities: lines, polylines and circles.</summary>
    public int Count => polylines.Count;

    /// <summary>The entities' pieces in the image's pixels, with each arc cut into short bent segments.</summary>
    public ReadOnlySpan<Segment> Segments => CollectionsMarshal.AsSpan(segments);

    /// <summary>The graph of <see cref="Segments"/>. It is built when it is first asked for.</summary>
    public Graph Graph
    {
        get
        {
            if (graph is null)
            {
                using var detector = new Detector();
                graph = detector.Connect(Segments);
            }

            return graph;
        }
    }

    private DrawingView View => new(CollectionsMarshal.AsSpan(polylines), CollectionsMarshal.AsSpan(vertices), sheet);

    /// <summary>The text of a DXF file, with a layer for each kind of line.</summary>
    /// <param name="progress">Receives progress, and can cancel.</param>
    public string ToDxf(ProgressCallback? progress = null)
    {
        using var detector = new Detector();
        using GuardedEngine.Call call = detector.Guard.Enter();
        return Encoding.UTF8.GetString(call.Engine.ToDxf(View, progress));
    }

    /// <summary>The text of an SVG file, with paths of lines and true arcs, and a group for each layer.</summary>
    /// <param name="progress">Receives progress, and can cancel.</param>
    public string ToSvg(ProgressCallback? progress = null)
    {
        using var detector = new Detector();
        using GuardedEngine.Call call = detector.Guard.Enter();
        return Encoding.UTF8.GetString(call.Engine.ToSvg(View, progress));
    }

    /// <summary>Replaces the contents, and returns this. If memory runs out, nothing has changed.</summary>
    internal Drawing CopyFrom(in DrawingResult result)
    {
        polylines.EnsureCapacity(result.View.Polylines.Length);
        vertices.EnsureCapacity(result.View.Vertices.Length);
        segments.EnsureCapacity(result.Segments.Length);
        polylines.Clear();
        polylines.AddRange(result.View.Polylines);
        vertices.Clear();
        vertices.AddRange(result.View.Vertices);
        segments.Clear();
        segments.AddRange(result.Segments);
        sheet = result.View.Sheet;
        graph = null;
        return this;
    }
}
