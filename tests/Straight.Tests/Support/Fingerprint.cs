using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Straight.Tests;

/// <summary>
/// Hashes the results of every mode and every answer on seeded scenes, with one line of text for each result. Two
/// processes that give the same lines have computed the same bytes.
/// </summary>
internal sealed class Fingerprint
{
    // The map sizes end within a vector, at the end of one and just after one, at each width.
    private static readonly DetectorOptions[] Modes =
    [
        new(),
        new() { Preset = Preset.Fast },
        new() { Polarity = Polarity.Any, MapSize = 19, AngleRange = new(100, 80) },
        new() { Scale = 3, MapSize = 3 },
        new() { Mode = DetectionMode.Strokes },
        new() { Mode = DetectionMode.Strokes, MapSize = 32, Threads = 2 },
        new() { Preset = Preset.Paper },
        new() { Preset = Preset.Paper, MapSize = 7, Bins = 20 },
        new() { Preset = Preset.Paper, MapSize = 17, WindowRadius = 12, RemovalAngle = 1 },
        new() { Preset = Preset.Paper, MapSize = 32 },
    ];

    private readonly List<string> lines = [];

    public static List<string> Compute()
    {
        var fingerprint = new Fingerprint();

        // The widths end just before a vector, just after one and within one. The last spans two regions and two tiles.
        foreach ((int width, int height) in new[] { (127, 131), (257, 150), (741, 97) })
        {
            fingerprint.AddDetections(width, height);
        }

        fingerprint.AddMatches();
        fingerprint.AddCamera();
        fingerprint.AddShapes();
        return fingerprint.lines;
    }

    /// <summary>Clutter with thin black and white lines across it, so that it has both edges and strokes.</summary>
    private static Canvas Drawing(int width, int height)
    {
        var random = new Random(width);
        Canvas canvas = Canvas.Clutter(width, height, seed: width);
        for (int stroke = 0; stroke < 8; stroke++)
        {
            Segment axis = Canvas.Through(random.Next(width), random.Next(height), random.Next(180), 300);
            canvas.Stroke(axis, thickness: random.Next(1, 5), ink: 255 * (stroke % 2));
        }

        return canvas;
    }

    private void AddDetections(int width, int height)
    {
        byte[] gray = Drawing(width, height).Pixels;
        for (int mode = 0; mode < Modes.Length; mode++)
        {
            using var detector = new Detector(Modes[mode]);
            Add($"mode {mode}, width {width}", detector.Detect(new ImageView(gray, width, height)));
        }

        using var ranking = new Detector(new() { Order = SegmentOrder.Structure });
        Add($"confidences, width {width}", ranking.DetectSet(new ImageView(gray, width, height)).Confidences);

        // The channels are three different images: the drawing, other clutter, and the drawing in reverse order.
        using var colourDetector = new Detector();
        byte[] other = Canvas.Clutter(width, height, seed: 1).Pixels;
        byte[] rgb = [.. gray.SelectMany((value, at) => new[] { value, other[at], gray[^(at + 1)] })];
        Add($"RGB, width {width}", colourDetector.Detect(new ImageView(rgb, width, height, PixelFormat.Rgb8)));
        byte[] rgba = [.. gray.SelectMany((value, at) => new[] { other[at], value, value, gray[^(at + 1)] })];
        Add($"RGBA, width {width}", colourDetector.Detect(new ImageView(rgba, width, height, PixelFormat.Rgba8)));
    }

    private void AddMatches()
    {
        const int width = 400;
        const int height = 300;

        // The second frame starts 7 rows and 5 columns further into the same pixels.
        const int shift = (7 * width) + 5;
        byte[] pixels = Drawing(width, height + 8).Pixels;
        using var tracker = new Tracker();
        using var matcher = new Matcher();
        SegmentSet first = tracker.Track(new ImageView(pixels, width, height));
        SegmentSet second = tracker.Track(new ImageView(pixels.AsSpan(shift), width, height));
        Add("descriptors", second.Descriptors);
        Add("ids", second.Ids);
        Add("pairs", matcher.Match(first, second).ToArray());
        Add("homography", [matcher.Homography(first, second)!.Value]);
    }

    private void AddCamera()
    {
        // Lines from three vanishing points, whose directions are orthogonal at a focal length of 400 pixels.
        var random = new Random(1);
        var canvas = new Canvas(400, 300, 200);
        (double X, double Y)[] vanishingPoints = [(-212, 250), (612, 250), (200, -1450)];
        for (int line = 0; line < 45; line++)
        {
            (double towardsX, double towardsY) = vanishingPoints[line % 3];
            int x = random.Next(canvas.Width);
            int y = random.Next(canvas.Height);
            double degrees = double.RadiansToDegrees(Math.Atan2(towardsY - y, towardsX - x));
            canvas.Stroke(Canvas.Through(x, y, degrees, 120), thickness: 5, ink: 40);
        }

        using var detector = new Detector();
        Camera camera = detector.EstimateCamera(canvas.View);
        Add("vanishing points", camera.VanishingPoints);
        Add("directions", camera.Directions);
        Add("camera", [camera.Matrix, camera.Rotation!.Value, camera.Upright!.Value]);
        Add("corrections", [camera.Level!.Value, camera.ComputeUpright(0.5, crop: false)!.Value]);
        Add("distortion", camera.Distortion);
    }

    private void AddShapes()
    {
        Canvas canvas = new Canvas(330, 200, 30)
            .Bar(Canvas.Through(100, 110, 20, 120), 0, 50, 200)
            .Paint((x, y) => 50 - double.Hypot(x - 250, y - 100), 220)
            .Noise(2, seed: 1);
        using var detector = new Detector();
        Add("quadrilaterals", detector.FindQuadrilaterals(canvas.View).ToArray());

        Segment[] segments = detector.Detect(canvas.View);
        Graph graph = detector.Connect(segments);
        Add("junctions", graph.Points);
        Add("edges", graph.Edges);

        using var dxf = new MemoryStream();
        detector.WriteDxf(dxf, segments, canvas.Height);
        Add("DXF", dxf.ToArray());
    }

    private void Add<T>(string name, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        Assert.IsFalse(items.IsEmpty, $"An empty result would agree with any other: {name}.");
        lines.Add($"{name}: {items.Length} {Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(items)))}");
    }
}
