using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Straight.Shapes;

namespace Straight;

/// <summary>
/// Finds line segments in images, by the connectivity-enforcing Hough transform of Guerreiro and Aguiar, and builds
/// descriptors, cameras, quadrilaterals and drawings on them. Positions are in pixels. A detector keeps its buffers
/// between calls, so reuse it for a sequence. It serves one call at a time, so give each thread its own.
/// </summary>
public sealed class Detector : IDisposable
{
    /// <summary>Creates a detector.</summary>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range; the message names it.</exception>
    public Detector(DetectorOptions? options = null)
    {
        Options = options ?? new DetectorOptions();
        Guard = new GuardedEngine(Options, nameof(Detector));
    }

    /// <summary>The options that the detector was created with.</summary>
    public DetectorOptions Options { get; }

    /// <summary>The engine, for the command and the tests, which need more than the public methods.</summary>
    internal GuardedEngine Guard { get; }

    /// <summary>Finds the segments of an image, in the <see cref="DetectorOptions.Order"/> of the options.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <returns>A new array, which is empty if there are no segments.</returns>
    /// <exception cref="ArgumentException">
    /// The mask has the wrong size or format, or a sample that it keeps is NaN or infinite.
    /// </exception>
    /// <exception cref="InvalidOperationException">Another call is using this detector.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="progress"/> returned false.</exception>
    /// <exception cref="OutOfMemoryException">Memory ran out. The detector is still usable.</exception>
    public Segment[] Detect(ImageView image, ImageView mask = default, ProgressCallback? progress = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        return call.Engine.Detect(image, mask, progress).Segments.ToArray();
    }

    /// <summary>
    /// As <see cref="Detect"/>, but into a list that is reused, so that nothing is allocated once it is long enough.
    /// </summary>
    /// <param name="segments">Receives the segments, replacing its contents. It is unchanged if the call fails.</param>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    public void DetectInto(
        List<Segment> segments, ImageView image, ImageView mask = default, ProgressCallback? progress = null)
    {
        ArgumentNullException.ThrowIfNull(segments);
        using GuardedEngine.Call call = Guard.Enter();
        ReadOnlySpan<Segment> found = call.Engine.Detect(image, mask, progress).Segments;

        // Allocating comes first, so that running out of memory leaves the list unchanged.
        segments.EnsureCapacity(found.Length);
        segments.Clear();
        segments.AddRange(found);
    }

    /// <summary>
    /// As <see cref="Detect"/>, with descriptors if <see cref="DetectorOptions.Describe"/> is set, and with confidences
    /// if the order is <see cref="SegmentOrder.Structure"/>.
    /// </summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    public SegmentSet DetectSet(
        ImageView image, ImageView mask = default, ProgressCallback? progress = null, SegmentSet? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        SegmentResult result = call.Engine.Detect(image, mask, progress);
        return (into ?? new SegmentSet()).CopyFrom(result);
    }

    /// <summary>
    /// Computes descriptors for lines from any source. The lines are returned as they are, and the order of a line's
    /// ends does not matter.
    /// </summary>
    /// <param name="image">The pixels.</param>
    /// <param name="lines">The lines. If one leaves the image, the part inside is described.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    /// <exception cref="ArgumentException">A line is not finite, has no length, or lies outside the image.</exception>
    public SegmentSet Describe(
        ImageView image, ReadOnlySpan<Segment> lines, ProgressCallback? progress = null, SegmentSet? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        SegmentResult result = call.Engine.Describe(image, mask: default, lines, progress);
        return (into ?? new SegmentSet()).CopyFrom(result);
    }

    /// <summary>Computes descriptors as a detection with a mask does. Masked samples may be NaN.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size.</param>
    /// <param name="lines">The lines.</param>
    /// <returns>A new result.</returns>
    public SegmentSet Describe(ImageView image, ImageView mask, ReadOnlySpan<Segment> lines)
    {
        using GuardedEngine.Call call = Guard.Enter();
        SegmentResult result = call.Engine.Describe(image, mask, lines, callback: null);
        return new SegmentSet().CopyFrom(result);
    }

    /// <summary>Calibrates the camera from one photograph that shows vertical and horizontal lines.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="focal">The focal length in pixels, if it is known.</param>
    /// <param name="centre">The principal point in pixels, if it is known.</param>
    /// <param name="mask">An 8-bit gray image of the same size; lines are used where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    /// <exception cref="ArgumentException">The focal length or the centre does not suit the image.</exception>
    public Camera EstimateCamera(
        ImageView image,
        double? focal = null,
        Vector2? centre = null,
        ImageView mask = default,
        ProgressCallback? progress = null,
        Camera? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        CameraResult result = call.Engine.EstimateCamera(image, mask, focal, centre, progress);
        return (into ?? new Camera()).CopyFrom(result);
    }

    /// <summary>
    /// Finds the outlines of pages, cards, screens and boards, or in strokes mode of frames and grids.
    /// </summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; lines are used where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A list to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns>The best first, in <paramref name="into"/> or else in a new list.</returns>
    public List<Quadrilateral> FindQuadrilaterals(
        ImageView image, ImageView mask = default, ProgressCallback? progress = null, List<Quadrilateral>? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        ReadOnlySpan<Quadrilateral> found = call.Engine.FindQuadrilaterals(image, mask, progress);
        into ??= [];
        into.Clear();
        into.AddRange(found);
        return into;
    }

    /// <summary>Builds a graph: joins ends that nearly meet, and splits segments where they touch or cross.</summary>
    /// <param name="segments">Edges or strokes, from any source.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    /// <exception cref="ArgumentException">
    /// A line is not finite or has no length, or the lines cross more than 4,000,000 times.
    /// </exception>
    public Graph Connect(ReadOnlySpan<Segment> segments, ProgressCallback? progress = null, Graph? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        Connector result = call.Engine.Connect(segments, progress);
        return (into ?? new Graph()).CopyFrom(result);
    }

    /// <summary>Finds the regions that the edges of a graph enclose.</summary>
    /// <param name="graph">A result of <see cref="Connect"/>.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    public Faces FindFaces(Graph graph, ProgressCallback? progress = null, Faces? into = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        using GuardedEngine.Call call = Guard.Enter();
        FaceFinder result = call.Engine.FindFaces(graph.Points, graph.Edges, progress);
        return (into ?? new Faces()).CopyFrom(result);
    }

    /// <summary>Writes segments as a DXF file, with closed corners, polylines, arcs and circles.</summary>
    /// <param name="stream">Receives the file.</param>
    /// <param name="segments">As for <see cref="Connect"/>.</param>
    /// <param name="imageHeight">In pixels. The origin is the image's bottom left corner.</param>
    /// <param name="dpiX">Horizontal pixels per inch. The file is in millimetres, or in pixels if this is 0.</param>
    /// <param name="dpiY">Vertical pixels per inch, if that differs.</param>
    public void WriteDxf(
        Stream stream, ReadOnlySpan<Segment> segments, int imageHeight, double dpiX = 0, double? dpiY = null) =>
        WriteDxf(stream, segments, imageHeight, progress: null, dpiX, dpiY);

    /// <summary>Writes segments as a DXF file, with a callback that can cancel.</summary>
    /// <param name="stream">Receives the file. Nothing is written if the call is cancelled or refused.</param>
    /// <param name="segments">As for <see cref="Connect"/>.</param>
    /// <param name="imageHeight">In pixels. The origin is the image's bottom left corner.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="dpiX">Horizontal pixels per inch. The file is in millimetres, or in pixels if this is 0.</param>
    /// <param name="dpiY">Vertical pixels per inch, if that differs.</param>
    /// <exception cref="OperationCanceledException"><paramref name="progress"/> returned false.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The required callback tells the two overloads apart.")]
    public void WriteDxf(
        Stream stream,
        ReadOnlySpan<Segment> segments,
        int imageHeight,
        ProgressCallback? progress,
        double dpiX = 0,
        double? dpiY = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using GuardedEngine.Call call = Guard.Enter();
        stream.Write(call.Engine.ToDxf(segments, imageHeight, dpiX, dpiY ?? dpiX, progress));
    }

    /// <summary>
    /// Traces a drawing into centre lines, arcs, circles and the outlines of filled areas. The mode is always strokes.
    /// </summary>
    /// <param name="image">The pixels.</param>
    /// <param name="dpiX">Horizontal pixels per inch. The files are in millimetres, or in pixels if this is 0.</param>
    /// <param name="dpiY">Vertical pixels per inch, if that differs.</param>
    /// <param name="mask">An 8-bit gray image of the same size; ink is traced where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    /// <exception cref="ArgumentException">The resolution is impossible.</exception>
    public Drawing Vectorize(
        ImageView image,
        double dpiX = 0,
        double? dpiY = null,
        ImageView mask = default,
        ProgressCallback? progress = null,
        Drawing? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        DrawingResult result = call.Engine.Vectorize(image, mask, dpiX, dpiY ?? dpiX, progress);
        return (into ?? new Drawing()).CopyFrom(result);
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose() => Guard.Close();
}
