using System.Numerics;
using System.Text;

namespace Straight.Tests;

/// <summary>
/// The homography, the camera, quadrilaterals, the graph and DXF through the public C# API, on one bright rectangle.
/// </summary>
[TestClass]
public sealed class AnswerApiTests
{
    // The rectangle measures 120 x 50 px, and is rotated by 20 degrees.
    private static readonly Canvas Rectangle =
        new Canvas(200, 200, 30).Bar(Canvas.Through(100, 80, degrees: 20, length: 120), from: 0, to: 50, ink: 200);

    [TestMethod]
    public void AnswersComeFromCSharpAndReusedOnesLeaveNoGarbage()
    {
        ImageView image = Rectangle.View;
        using var detector = new Detector(new DetectorOptions { Describe = true });
        using var matcher = new Matcher();
        SegmentSet found = detector.DetectSet(image);

        var point = new Vector2(7, 9);
        Matrix3 identity = matcher.Homography(found, found)!.Value;
        Assert.AreEqual(0, Vector2.Distance(identity.Map(point), point), 0.01);

        Camera camera = detector.EstimateCamera(image, focal: 300);
        Assert.AreEqual(300, camera.Focal);
        Assert.AreEqual(new Vector2(3, 4), camera.Undistort(new Vector2(3, 4)));
        Assert.AreEqual(camera.Upright, camera.ComputeUpright());
        Assert.ThrowsExactly<ArgumentException>(() => camera.ComputeUpright(strength: double.NaN));

        List<Quadrilateral> quadrilaterals = detector.FindQuadrilaterals(image);
        Assert.AreEqual(120f / 50, quadrilaterals.Single().Aspect, 0.05f);
        Flattening flat = quadrilaterals[0].Flattening(image.Width, image.Height);
        Assert.AreEqual((120, 50), (flat.Width, flat.Height));
        Assert.AreEqual(0, Vector2.Distance(flat.Homography.Map(quadrilaterals[0].TopLeft), new Vector2(-0.5f)), 0.01);
        Assert.ThrowsExactly<ArgumentException>(() => quadrilaterals[0].Flattening(-1, 5));

        Graph graph = detector.Connect(found.Segments);
        Assert.AreEqual((4, 4), (graph.Points.Length, graph.Edges.Length));
        Faces faces = detector.FindFaces(graph);
        Assert.AreEqual((1, 4), (faces.Count, faces[0].Length));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => _ = faces[1].Length);

        using var dxf = new MemoryStream();
        detector.WriteDxf(dxf, found.Segments, Rectangle.Height, dpiX: 300);
        Assert.Contains("LWPOLYLINE", Encoding.ASCII.GetString(dxf.ToArray()));

        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        detector.EstimateCamera(image, into: camera);
        detector.FindQuadrilaterals(image, into: quadrilaterals);
        quadrilaterals[0].Flattening(image.Width, image.Height);
        detector.Connect(found.Segments, into: graph);
        detector.FindFaces(graph, into: faces);
        matcher.Homography(found, found);
        Assert.AreEqual(allocatedBefore, GC.GetAllocatedBytesForCurrentThread());
    }
}
