using System.Numerics;
using Straight.Calibration;
using Straight.Hough;
using Straight.Matching;
using Straight.Runtime;
using Straight.Shapes;
using Straight.Tracking;

namespace Straight;

/// <summary>
/// The entry point that the C# API, the C ABI and the command share. It owns the native memory, the settings and the
/// progress of a call, and routes each call to the parts that do the work. It serves one call at a time, and what it
/// returns is valid until the next. It allocates nothing managed once it has run with its number of threads.
/// </summary>
internal sealed class Engine
{
    // Working memory, which is freed when a call runs out of memory.
    private readonly Arena arena = new();

    // The tracks, which must outlive such a call.
    private readonly Arena trackArena = new();

    private readonly ProgressReporter progress = new();
    private readonly TrackSet tracks;
    private readonly ImageJobs imageJobs;
    private readonly TwoViewJobs twoViewJobs;
    private readonly DrawingJobs drawingJobs;
    private readonly Calibrator calibrator;
    private readonly QuadFinder quadFinder;
    private readonly HoughLineFinder houghLineFinder;
    private Settings settings;

    public Engine()
    {
        // Tracking and two-view matching share one matcher, and so its buffers.
        var matcher = new LineMatcher(arena, progress);
        tracks = new TrackSet(arena, trackArena, matcher);
        imageJobs = new ImageJobs(arena, progress, tracks);
        twoViewJobs = new TwoViewJobs(arena, progress, matcher);
        drawingJobs = new DrawingJobs(arena, progress);
        calibrator = new Calibrator(arena, progress);
        quadFinder = new QuadFinder(arena, progress);
        houghLineFinder = new HoughLineFinder(arena, progress);
    }

    /// <summary>The detection pipeline, whose clock the benchmarks read.</summary>
    public Pipeline Pipeline => imageJobs.Pipeline;

    /// <summary>Sets the options of later calls, and starts tracking afresh. It must precede the first call.</summary>
    public void Configure(in Settings chosen)
    {
        settings = chosen;
        tracks.Restart();
    }

    /// <summary>Frees all native memory. The next call allocates what it needs again.</summary>
    public void Release()
    {
        arena.Release();
        trackArena.Release();
    }

    /// <summary>Frees all native memory. The engine must not be used again.</summary>
    public void Close()
    {
        arena.Close();
        trackArena.Close();
    }

    /// <summary>Finds the segments of an image, ordered and described as the settings ask.</summary>
    public SegmentResult Detect(ImageView image, ImageView mask, ProgressCallback? callback) =>
        Finish(settings.Order == SegmentOrder.Structure
            ? imageJobs.DetectByStructure(image, mask, settings, callback)
            : imageJobs.Detect(image, mask, settings, callback));

    /// <summary>Computes descriptors for a caller's own lines.</summary>
    public SegmentResult Describe(
        ImageView image, ImageView mask, ReadOnlySpan<Segment> lines, ProgressCallback? callback) =>
        Finish(imageJobs.Describe(image, mask, lines, settings, callback));

    /// <summary>
    /// Finds, describes and identifies the segments of a frame. The tracks change only in <see cref="CommitFrame"/>,
    /// since copying the result to the user may still fail.
    /// </summary>
    public SegmentResult Track(ImageView frame, ImageView mask, ProgressCallback? callback) =>
        Finish(imageJobs.Track(frame, mask, settings, callback));

    /// <summary>Makes the frame of the last <see cref="Track"/> the one that the next is matched with.</summary>
    public void CommitFrame() => tracks.Commit();

    /// <summary>Forgets every track. Their ids are not used again.</summary>
    public void ResetTracks() => tracks.Reset();

    /// <summary>The correspondences between two described views, one to one and the most confident first.</summary>
    public ReadOnlySpan<SegmentPair> Match(
        in SegmentResult first, in SegmentResult second, ProgressCallback? callback) =>
        Finish(twoViewJobs.Match(first, second, callback));

    /// <summary>Matches two described views, and fits the homography from the first to the second.</summary>
    public Matrix3? Homography(in SegmentResult first, in SegmentResult second, ProgressCallback? callback) =>
        Finish(twoViewJobs.Homography(first, second, callback));

    /// <summary>Fits the homography from the first view to the second to a caller's correspondences.</summary>
    public Matrix3? Homography(
        ReadOnlySpan<Segment> first,
        ReadOnlySpan<Segment> second,
        ReadOnlySpan<SegmentPair> pairs,
        ProgressCallback? callback) =>
        Finish(twoViewJobs.Homography(first, second, pairs, callback));

    /// <summary>Detects segments and calibrates from them. A known focal length and centre are in pixels.</summary>
    public CameraResult EstimateCamera(
        ImageView image, ImageView mask, double? focal, Vector2? centre, ProgressCallback? callback)
    {
        var size = new Vector2(image.Width, image.Height);
        Calibrator.Validate(size, focal, centre);
        Settings cameraSettings = Calibrator.WithDefaults(settings, size);
        ReadOnlySpan<Segment> segments = imageJobs.Detect(image, mask, cameraSettings, callback).Segments;
        var request = new CameraRequest(size, focal, centre)
        {
            FocalPrior = settings.FocalPrior,
            IsPinhole = !settings.EstimatesLens,
        };
        BytePlane gray = segments.IsEmpty ? default : Pipeline.Gray;
        CameraParameters parameters = calibrator.Estimate(segments, gray, request);
        return Finish(new CameraResult(parameters, segments, calibrator.Directions));
    }

    /// <summary>Detects segments and finds the quadrilaterals that they outline, the best first.</summary>
    public ReadOnlySpan<Quadrilateral> FindQuadrilaterals(ImageView image, ImageView mask, ProgressCallback? callback)
    {
        Settings quadSettings = QuadFinder.WithDefaults(settings, new Vector2(image.Width, image.Height));
        ReadOnlySpan<Segment> segments = imageJobs.Detect(image, mask, quadSettings, callback).Segments;
        return Finish(segments.IsEmpty ? [] : quadFinder.Find(segments, Pipeline.Planes, settings, !mask.IsEmpty));
    }

    /// <summary>Finds the lines that the pixels of a binary edge map form, those with the most pixels first.</summary>
    public ReadOnlySpan<Segment> HoughLines(ImageView edges, RunLimits limits, ProgressCallback? callback)
    {
        progress.Begin(callback);
        return Finish(houghLineFinder.Find(edges, limits));
    }

    /// <summary>Builds the graph of some segments, and returns the connector that holds its points and edges.</summary>
    public Connector Connect(ReadOnlySpan<Segment> segments, ProgressCallback? callback) =>
        Finish(drawingJobs.Connect(segments, callback));

    /// <summary>Finds the faces of a graph, and returns the finder that holds them.</summary>
    public FaceFinder FindFaces(
        ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges, ProgressCallback? callback) =>
        Finish(drawingJobs.FindFaces(points, edges, callback));

    /// <summary>The bytes of a DXF file of some segments: in millimetres, or in pixels at 0 dpi.</summary>
    public ReadOnlySpan<byte> ToDxf(
        ReadOnlySpan<Segment> segments, int imageHeight, double dpiX, double dpiY, ProgressCallback? callback = null) =>
        Finish(drawingJobs.ToDxf(segments, imageHeight, dpiX, dpiY, callback));

    /// <summary>Detects the strokes of a drawing, and traces it. A resolution of (0, 0) is unknown.</summary>
    public DrawingResult Vectorize(
        ImageView image, ImageView mask, double dpiX, double dpiY, ProgressCallback? callback)
    {
        Sheet sheet = Sheet.Of(image.Width, image.Height, dpiX, dpiY).WithSquarePixels();
        SheetStrokes found = imageJobs.DetectOnSheet(image, mask, sheet, settings, callback);
        return Finish(drawingJobs.Trace(found, sheet, settings));
    }

    /// <summary>The bytes of a DXF file of a drawing.</summary>
    public ReadOnlySpan<byte> ToDxf(scoped in DrawingView drawing, ProgressCallback? callback) =>
        Finish(drawingJobs.ToDxf(drawing, callback));

    /// <summary>The bytes of an SVG file of a drawing.</summary>
    public ReadOnlySpan<byte> ToSvg(scoped in DrawingView drawing, ProgressCallback? callback) =>
        Finish(drawingJobs.ToSvg(drawing, callback));

    /// <summary>
    /// The polylines of one page of a DXF file. Unlike other results they are copied into new managed arrays, so that
    /// another thread can write them.
    /// </summary>
    public PagePolylines CopyPolylines(ReadOnlySpan<Segment> segments, ProgressCallback? callback) =>
        Finish(drawingJobs.CopyPolylines(segments, callback));

    /// <summary>Ends the progress report that a job has begun, and passes its result on.</summary>
    private T Finish<T>(T result)
        where T : allows ref struct
    {
        progress.Finish();
        return result;
    }
}
