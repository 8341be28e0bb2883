using System.Numerics;
using Straight.Calibration;
using Straight.Shapes;

namespace Straight.Wasm;

/// <summary>
/// What JavaScript can ask of the engine. Each job reads a <see cref="Call"/>, and writes to <see cref="Outputs"/>. All
/// but tracking share one engine, and so its buffers. A result that has methods in JavaScript keeps the bytes of the
/// engine's own structs, and passes them back. So only a tracker holds anything here between calls.
/// </summary>
internal static class Jobs
{
    private static readonly Engine Shared = new();

    // A tracker's number is its index. That of a closed one is null, and is used again.
    private static readonly List<Engine?> Trackers = [];

    public static void Run(string job, in Call call)
    {
        Action<Call> run = job switch
        {
            "detect" => Detect,
            "openTracker" => OpenTracker,
            "track" => Track,
            "resetTracker" => ResetTracker,
            "closeTracker" => CloseTracker,
            "match" => Match,
            "homography" => Homography,
            "homographyOfPairs" => HomographyOfPairs,
            "estimateCamera" => EstimateCamera,
            "upright" => Upright,
            "undistort" => Undistort,
            "distort" => Distort,
            "quadrilaterals" => FindQuadrilaterals,
            "flattening" => Flatten,
            "vectorize" => Vectorize,
            "dxf" => WriteDxf,
            "svg" => WriteSvg,
            "dxfOfSegments" => WriteDxfOfSegments,
            "connect" => Connect,
            "faces" => FindFaces,
            _ => throw new InvalidOperationException($"there is no job '{job}'"),
        };
        run(call);
    }

    private static Engine EngineFor(in Call call)
    {
        Shared.Configure(new Settings(call.Options));
        return Shared;
    }

    private static SegmentResult ViewOf(Input segments, Input descriptors, double isDescribed) =>
        new(Inputs.Items<Segment>(segments))
        {
            IsDescribed = isDescribed != 0,
            Descriptors = Inputs.Items<Descriptor>(descriptors),
        };

    private static DrawingView GivenDrawing() => new(
        Inputs.Items<Polyline>(Input.Polylines),
        Inputs.Items<Vertex>(Input.Vertices),
        Inputs.Value<Sheet>(Input.Sheet));

    private static void Detect(Call call) =>
        Outputs.Segments(EngineFor(call).Detect(call.Image, call.Mask, call.Progress));

    private static void OpenTracker(Call call)
    {
        var settings = new Settings(call.Options);
        var tracker = new Engine();
        tracker.Configure(settings);
        if (!Trackers.Contains(null))
        {
            Trackers.Add(null);
        }

        int number = Trackers.IndexOf(null);
        Trackers[number] = tracker;
        Outputs.Value("number", number);
    }

    /// <summary>Its own number is the tracker's.</summary>
    private static void Track(Call call)
    {
        Engine tracker = Trackers[(int)call.AfterImage(0)!]!;
        Outputs.Segments(tracker.Track(call.Image, call.Mask, call.Progress));
        tracker.CommitFrame();
    }

    private static void ResetTracker(Call call) => Trackers[(int)call.Numbers[0]]!.ResetTracks();

    private static void CloseTracker(Call call)
    {
        Trackers[(int)call.Numbers[0]]!.Close();
        Trackers[(int)call.Numbers[0]] = null;
    }

    /// <summary>Here and in <see cref="Homography"/>, two numbers tell whether each view has descriptors.</summary>
    private static void Match(Call call)
    {
        SegmentResult first = ViewOf(Input.FirstSegments, Input.FirstDescriptors, call.Numbers[0]);
        SegmentResult second = ViewOf(Input.SecondSegments, Input.SecondDescriptors, call.Numbers[1]);
        Outputs.Items("pairs", Shared.Match(first, second, call.Progress));
    }

    private static void Homography(Call call)
    {
        SegmentResult first = ViewOf(Input.FirstSegments, Input.FirstDescriptors, call.Numbers[0]);
        SegmentResult second = ViewOf(Input.SecondSegments, Input.SecondDescriptors, call.Numbers[1]);
        Outputs.IfKnown("matrix", Shared.Homography(first, second, call.Progress));
    }

    private static void HomographyOfPairs(Call call)
    {
        Span<Segment> first = Inputs.Items<Segment>(Input.FirstSegments);
        Span<Segment> second = Inputs.Items<Segment>(Input.SecondSegments);
        Span<SegmentPair> pairs = Inputs.Items<SegmentPair>(Input.Pairs);
        Outputs.IfKnown("matrix", Shared.Homography(first, second, pairs, call.Progress));
    }

    /// <summary>Its own numbers are the focal length, and the x and y of the principal point.</summary>
    private static void EstimateCamera(Call call)
    {
        Vector2? centre = call.AfterImage(1) is { } x ? new Vector2((float)x, (float)call.AfterImage(2)!) : null;
        CameraResult result =
            EngineFor(call).EstimateCamera(call.Image, call.Mask, call.AfterImage(0), centre, call.Progress);
        CameraParameters camera = result.Parameters;
        Outputs.Value("camera", camera);
        Outputs.Items("segments", result.Segments);
        Outputs.Items("directions", result.Directions);
        Outputs.Items<Geometry.Vector3d>("vanishingPoints", camera.VanishingPoints[..camera.PointCount]);
        Outputs.Value("matrix", camera.Matrix);
        Outputs.Value("distortion", camera.Distortion);
        Outputs.IfKnown("horizon", camera.Horizon);
        Outputs.IfKnown("focal", camera.Focal);
        Outputs.IfKnown("focalError", camera.FocalError);
        Outputs.IfKnown("rotation", camera.Rotation);
        Outputs.IfKnown("level", camera.Level);
    }

    /// <summary>Its numbers are the strength, and whether to crop.</summary>
    private static void Upright(Call call)
    {
        ref CameraParameters camera = ref Inputs.Value<CameraParameters>(Input.Camera);
        Outputs.IfKnown("matrix", camera.Upright(call.Numbers[0], call.Numbers[1] != 0));
    }

    private static void Undistort(Call call)
    {
        ref CameraParameters camera = ref Inputs.Value<CameraParameters>(Input.Camera);
        Span<double> points = Inputs.Items<double>(Input.Points);
        for (int index = 0; index + 1 < points.Length; index += 2)
        {
            (points[index], points[index + 1]) = camera.Undistort(points[index], points[index + 1]);
        }

        Outputs.Items<double>("points", points);
    }

    private static void Distort(Call call)
    {
        ref CameraParameters camera = ref Inputs.Value<CameraParameters>(Input.Camera);
        Span<double> points = Inputs.Items<double>(Input.Points);
        for (int index = 0; index + 1 < points.Length; index += 2)
        {
            Vector2 distorted = camera.Distort(new Vector2((float)points[index], (float)points[index + 1]));
            points[index] = distorted.X;
            points[index + 1] = distorted.Y;
        }

        Outputs.Items<double>("points", points);
    }

    private static void FindQuadrilaterals(Call call) =>
        Outputs.Items("quadrilaterals", EngineFor(call).FindQuadrilaterals(call.Image, call.Mask, call.Progress));

    /// <summary>Its numbers are the image's width and height.</summary>
    private static void Flatten(Call call)
    {
        Flattening flattening =
            Inputs.Value<Quadrilateral>(Input.Quadrilateral).Flattening((int)call.Numbers[0], (int)call.Numbers[1]);
        Outputs.Value("matrix", flattening.Homography);
        Outputs.Items("size", [flattening.Width, flattening.Height]);
    }

    /// <summary>Its own numbers are the resolutions in x and in y, which are 0 if unknown.</summary>
    private static void Vectorize(Call call)
    {
        double dpiX = call.AfterImage(0) ?? double.NaN;
        double dpiY = call.AfterImage(1) ?? double.NaN;
        DrawingResult result = EngineFor(call).Vectorize(call.Image, call.Mask, dpiX, dpiY, call.Progress);
        Outputs.Value("count", result.View.Polylines.Length);
        Outputs.Items("segments", result.Segments);
        Outputs.Items("polylines", result.View.Polylines);
        Outputs.Items("vertices", result.View.Vertices);
        Outputs.Value("sheet", result.View.Sheet);
    }

    private static void WriteDxf(Call call) => Outputs.Items("text", Shared.ToDxf(GivenDrawing(), call.Progress));

    private static void WriteSvg(Call call) => Outputs.Items("text", Shared.ToSvg(GivenDrawing(), call.Progress));

    /// <summary>Its numbers are the image's height, and the resolutions in x and in y.</summary>
    private static void WriteDxfOfSegments(Call call)
    {
        Span<Segment> segments = Inputs.Items<Segment>(Input.FirstSegments);
        int height = (int)call.Numbers[0];
        Outputs.Items("text", Shared.ToDxf(segments, height, call.Numbers[1], call.Numbers[2], call.Progress));
    }

    private static void Connect(Call call)
    {
        Connector connector = Shared.Connect(Inputs.Items<Segment>(Input.FirstSegments), call.Progress);
        Outputs.Items("points", connector.Points);
        Outputs.Items("edges", connector.Edges);
    }

    private static void FindFaces(Call call)
    {
        Span<Vector2> points = Inputs.Items<Vector2>(Input.Points);
        FaceFinder finder = Shared.FindFaces(points, Inputs.Items<GraphEdge>(Input.Edges), call.Progress);
        Outputs.Items("starts", finder.Starts);
        Outputs.Items("points", finder.Points);
    }
}
