using CsCheck;
using Straight.Directions;
using Straight.Edges;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Tests.Oracle;

namespace Straight.Tests;

[TestClass]
public sealed unsafe class DenseStageTests
{
    private static readonly DetectorOptions Paper = new() { Preset = Preset.Paper };

    [TestMethod]
    public void HistogramsEqualTheLiteralOnesWithThePapersConstants() => CompareHistograms(Canvas.Clutter(660, 52, 1, noise: 8), 15, 32, 7, 0.5);

    [TestMethod]
    public void HistogramsEqualTheLiteralOnesWithAnyOptions() =>
        Gen.Select(Gen.Int[20, 70], Gen.Int[1, 40], Gen.Int[2, 8], Gen.Int[4, 24], Gen.Int[1, 7]).ForAll(16, draw =>
            CompareHistograms(Canvas.Clutter(draw.Item1, 30, draw.Item1, noise: 20), draw.Item2, 4 * draw.Item3, draw.Item4 / 2.0, draw.Item5 / 10.0));

    [TestMethod]
    public void EveryWindowKeepsItsVotes()
    {
        var arena = new Arena();
        var window = new HistogramWindow(arena);
        for (int bins = 8; bins <= 32; bins += 4)
        {
            for (double radius = 2; radius <= HistogramWindow.MaxRadius; radius += 0.5)
            {
                window.Prepare(new Settings(Paper with { Bins = bins, WindowRadius = radius }));
                Assert.IsGreaterThanOrEqualTo(2, window.VoteWeight, $"{bins} bins, radius {radius}");
            }
        }

        arena.Release();
    }

    [TestMethod]
    public void OrientationIsTheGradientsToWithinOneUnit()
    {
        using var rig = new Rig(new Canvas(90, 40, 128).Noise(60, 1), Paper);
        var gradients = new Gradients(rig.Arena);
        gradients.Fill(rig.Frame, new Tile(0, 0, 90, 40));
        BytePlane image = rig.Frame.Image;
        foreach ((int x, int y) in Pixels(image))
        {
            int alongX = image.Row(y - 1)[x] - image.Row(y + 1)[x], alongY = image.Row(y)[x + 1] - image.Row(y)[x - 1];
            double expected = (Math.Atan2(alongY, alongX) * 128 / Math.PI) + 16, magnitude = Math.Min(255, double.Hypot(alongX, alongY));
            Assert.AreEqual(0, magnitude == 0 ? 0 : Math.IEEERemainder(gradients.Orientation(y)[x] - expected, 256), 1);
            Assert.AreEqual(magnitude, gradients.Strength(y)[x], 2 + (0.1 * magnitude));
        }
    }

    [TestMethod]
    public void SmoothingIsTheBinomialKernel()
    {
        using var rig = new Rig(new Canvas(77, 9, 128).Noise(90, 2), Paper);
        BytePlane source = rig.Frame.Image, target = rig.PlaneOf(new Canvas(77, 9, 0));
        foreach ((int x, int y) in Pixels(target))
        {
            Smoothing.SmoothRow(source, target, y);
            int sum = Enumerable.Range(0, 9).Sum(i => (1 + (i % 3 % 2)) * (1 + (i / 3 % 2)) * source.Row(y + (i / 3) - 1)[x + (i % 3) - 1]);
            Assert.AreEqual((sum + 8) / 16, target.Row(y)[x]);
        }
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(3)]
    [DataRow(16)]
    public void ReductionIsTheMeanOfEachBlock(int scale)
    {
        using var rig = new Rig(new Canvas((70 * scale) + 1, 2 * scale, 200).Noise(90, 3), Paper);
        BytePlane source = rig.Frame.Image, target = rig.PlaneOf(new Canvas(70, 2, 0));
        foreach ((int x, int y) in Pixels(target))
        {
            Reduction.ReduceRow(source, scale, target, y);
            Assert.AreEqual(Enumerable.Range(0, scale * scale).Average(i => source.Row((y * scale) + (i / scale))[(x * scale) + (i % scale)]), target.Row(y)[x], 0.5);
        }
    }

    [TestMethod]
    [DataRow(2.0)]
    [DataRow(20.0)]
    public void NoiseIsMeasuredAmongEdges(double sigma)
    {
        using var rig = new Rig(Canvas.Clutter(400, 300, 4, sigma), Paper);
        Assert.AreEqual(sigma, NoiseEstimate.Of(rig.Frame.Image, default, 1).Sigma, 0.15 * sigma);
    }

    [TestMethod]
    [DataRow(1.0, 1)]
    [DataRow(2.0, 1)]
    [DataRow(8.0, 2)]
    public void ScaleFollowsTheSoftnessOfEdges(double blur, int expected)
    {
        using var rig = new Rig(new Canvas(900, 700, 60).Bar(Canvas.Through(450, 500, 10, 600), 0, 300, 200, blur).Noise(2, 5), Paper);
        Assert.AreEqual(expected, ScaleEstimate.Of(rig.Frame.Image));
    }

    [TestMethod]
    public void SharpRepeatingPatternsAreNotReduced()
    {
        foreach (int size in new[] { 1, 2, 3, 4, 5, 6, 8, 16 })
        {
            using var stripes = new Rig(new Canvas(700, 660, 0).Paint((x, y) => (int)((x + (0.3 * y)) / size) % 2 - 0.5, 255), Paper);
            using var checkers = new Rig(new Canvas(700, 660, 0).Paint((x, y) => ((x / size) + (y / size)) % 2 - 0.5, 255), Paper);
            Assert.AreEqual((1, 1), (ScaleEstimate.Of(stripes.Frame.Image), ScaleEstimate.Of(checkers.Frame.Image)), $"{size} px");
        }
    }

    private static IEnumerable<(int X, int Y)> Pixels(BytePlane plane) => Enumerable.Range(0, plane.Width * plane.Height).Select(i => (i % plane.Width, i / plane.Width));

    private static void CompareHistograms(Canvas canvas, int threshold, int bins, double radius, double prominence)
    {
        using var rig = new Rig(canvas, Paper with { EdgeThreshold = threshold, Bins = bins, WindowRadius = radius, Prominence = prominence });
        var window = new HistogramWindow(rig.Arena);
        window.Prepare(rig.Frame.Settings);
        var literal = new LiteralHistograms(canvas, threshold, bins, radius, prominence);
        int prominent = 0;
        foreach ((int x, int y) in Pixels(rig.Frame.Image))
        {
            bool[] expected = literal.Prominent(x, y, window.VoteWeight);
            prominent += expected.Count(bin => bin);
            CollectionAssert.AreEqual(expected, Enumerable.Range(0, 2 * bins).Select(bin => rig.IsProminent(x, y, bin / (bins / 4), bin % (bins / 4))).ToArray(), $"at {x}, {y}");
        }

        Assert.IsGreaterThan(0, prominent);
    }
}
