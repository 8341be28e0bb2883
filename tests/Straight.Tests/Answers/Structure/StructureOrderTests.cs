using System.Numerics;
using Straight.Runtime;
using Straight.Structure;

namespace Straight.Tests;

/// <summary>The order by structure in the public API, and the ranker's cancellation.</summary>
[TestClass]
public sealed class StructureOrderTests
{
    private static readonly Canvas Scene = Canvas.Clutter(700, 300, seed: 1);
    private static readonly DetectorOptions ByStructure = new() { Order = SegmentOrder.Structure };

    [TestMethod]
    public void TheSameSegmentsComeInFallingConfidence()
    {
        using var detector = new Detector(ByStructure);
        SegmentSet found = detector.DetectSet(Scene.View);
        float[] confidences = found.Confidences.ToArray();
        Assert.HasCount(found.Segments.Length, confidences);
        CollectionAssert.AreEqual(confidences.OrderDescending().ToArray(), confidences);
        CollectionAssert.AreEquivalent(Scene.Detect(), found.Segments.ToArray());
        CollectionAssert.AreNotEqual(Scene.Detect(), found.Segments.ToArray());
        CollectionAssert.AreEqual(found.Segments[..5].ToArray(), Scene.Detect(ByStructure with { MaxSegments = 5 }));

        using var byScore = new Detector();
        Assert.IsTrue(byScore.DetectSet(Scene.View, into: found).Confidences.IsEmpty);
    }

    // It runs alone, so that no collection that another test starts can disturb the count.
    [TestMethod]
    [DoNotParallelize]
    public void AReusedDetectorAllocatesNothingManaged()
    {
        using var detector = new Detector(ByStructure with { MinLength = 10, Describe = true });
        ImageView image = Scene.View;
        SegmentSet found = detector.DetectSet(image);
        long before = GC.GetAllocatedBytesForCurrentThread();
        detector.DetectSet(image, into: found);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.AreEqual(0, allocated);
        Assert.IsFalse(found.Confidences.IsEmpty);
    }

    [TestMethod]
    public void RankingStopsOnceTheCallIsCancelled()
    {
        Segment[] segments = Scene.Detect();
        var progress = new ProgressReporter();
        var ranker = new StructureRanker(TestArena.Create(), progress);
        ranker.SetScene(segments, new Vector2(Scene.Width, Scene.Height), DetectionMode.Edges);
        Assert.ThrowsExactly<OperationCanceledException>(() => progress.Begin(_ => false));
        Assert.ThrowsExactly<OperationCanceledException>(() => ranker.Rank(segments, int.MaxValue));
    }

    [TestMethod]
    public void AnUndefinedOrderIsNamed()
    {
        var error = Assert.Throws<ArgumentException>(() => new Detector(new() { Order = (SegmentOrder)2 }));
        Assert.Contains("order", error.Message);
    }
}
