using System.Runtime.CompilerServices;
using CsCheck;
using Straight.Runtime;

namespace Straight.Tests;

[TestClass]
public sealed class DetectorTests
{
    private static readonly Canvas Scene = Canvas.Clutter(700, 300, 1);

    [TestMethod]
    [DataRow(Preset.Default, DetectionMode.Edges)]
    [DataRow(Preset.Default, DetectionMode.Strokes)]
    [DataRow(Preset.Paper, DetectionMode.Edges)]
    public void ResultsAreTheSameOnAnyNumberOfThreads(Preset preset, DetectionMode mode)
    {
        var options = new DetectorOptions { Preset = preset, Mode = mode };
        Segment[] alone = Scene.Detect(options);
        Assert.IsNotEmpty(alone);
        CollectionAssert.AreEqual(alone.OrderByDescending(segment => segment.Score).ToArray(), alone);
        foreach (int threads in new[] { 0, 2, 3, 12 })
        {
            CollectionAssert.AreEqual(alone, Scene.Detect(options with { Threads = threads }));
        }
    }

    [TestMethod]
    public void AReusedDetectorEqualsAFreshOneAfterAnySizes()
    {
        using var reused = new Detector();
        Gen.Select(Gen.Int[0, 700], Gen.Int[0, 120]).ForAll(40, size =>
        {
            Canvas canvas = Canvas.Clutter(size.Item1, size.Item2, size.Item1);
            CollectionAssert.AreEqual(canvas.Detect(), reused.Detect(canvas.View));
        });
    }

    [TestMethod]
    [DataRow(DetectionMode.Edges)]
    [DataRow(DetectionMode.Strokes)]
    public void AReusedDetectorAllocatesNothingManaged(DetectionMode mode)
    {
        using var detector = new Detector(new() { Mode = mode, AngleRange = new(170, 120) });
        ImageView image = Scene.View;
        List<Segment> segments = [];
        detector.DetectInto(segments, image, mask: image);
        long before = GC.GetAllocatedBytesForCurrentThread();
        detector.DetectInto(segments, image, mask: image);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.AreEqual(0, allocated);
        Assert.IsNotEmpty(segments);
    }

    [TestMethod]
    public void ResultsOutliveTheNextCallAndTheDetector()
    {
        var detector = new Detector();
        Segment[] first = detector.Detect(Scene.View);
        detector.Detect(Canvas.Clutter(300, 200, 2).View);
        detector.Dispose();
        CollectionAssert.AreEqual(Scene.Detect(), first);
        Assert.ThrowsExactly<ObjectDisposedException>(() => detector.Detect(Scene.View));
    }

    [TestMethod]
    public void AnArenaIsNotFinalizedWhileItIsBeingReleased()
    {
        var releases = new StrongBox<int>();
        ReleaseAndForget(releases);
        Assert.AreEqual(1, releases.Value);
    }

    [TestMethod]
    public void ProgressCanCancelOrThrowAndTheDetectorGoesOn()
    {
        using var detector = new Detector(new() { Threads = 2 });
        Assert.ThrowsExactly<OperationCanceledException>(() => detector.Detect(Scene.View, progress: _ => false));
        Assert.ThrowsExactly<InvalidOperationException>(() => detector.Detect(Scene.View, progress: _ => detector.Detect(Scene.View).Length > 0));
        List<double> fractions = [];
        CollectionAssert.AreEqual(Scene.Detect(), detector.Detect(Scene.View, progress: fraction =>
        {
            fractions.Add(fraction);
            return true;
        }));
        Assert.AreEqual((0, 1), (fractions[0], fractions[^1]));
    }

    [TestMethod]
    public void ANegativeStrideReadsTheBottomRowFirst()
    {
        byte[] flipped = [.. Scene.Pixels.Chunk(Scene.Width).Reverse().SelectMany(row => row)];
        using var detector = new Detector();
        CollectionAssert.AreEqual(Scene.Detect(), detector.Detect(new ImageView(flipped, Scene.Width, Scene.Height, stride: -Scene.Width)));
    }

    [TestMethod]
    [DataRow(11, 10, 0L, "needs 110 bytes")]
    [DataRow(10, 10, 9L, "stride")]
    [DataRow(10, 10, long.MinValue, "stride")]
    [DataRow(-1, 10, 0L, "negative")]
    [DataRow(65_536, 1, 0L, "too large")]
    [DataRow(65_535, 65_535, 0L, "too large")]
    public void AnImpossibleViewNamesTheCause(int width, int height, long stride, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<ArgumentException>(() => _ = new ImageView(new byte[100], width, height, stride: stride).Width).Message);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReleaseAndForget(StrongBox<int> releases)
    {
        var arena = new Arena();
        _ = new CollectingBlock(arena, releases);
        arena.Release();
    }

    /// <summary>Forces a collection in the middle of its first release, and reports how many releases that saw.</summary>
    private sealed class CollectingBlock(Arena arena, StrongBox<int> seen) : NativeBlock(arena)
    {
        private int releases;

        public override void Release()
        {
            if (Interlocked.Increment(ref releases) == 1)
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
                seen.Value = releases;
            }
        }
    }
}
