using Straight.Directions;
using Straight.Results;
using Straight.Runtime;

namespace Straight.Tests;

/// <summary>For each refinement, a scene that comes out right with it and wrong without it.</summary>
[TestClass]
public sealed class RefinementTests
{
    private static readonly Segment Side = Canvas.Through(150.3, 120.4, 17, 200);

    [TestMethod]
    public void ScaleFromContentKeepsASoftLargeEdgeWhole()
    {
        Segment side = Canvas.Through(600, 700, 8, 900);
        Needs(Refinements.ScaleFromContent, new Canvas(1200, 1000, 90).Bar(side, 0, 400, 140, blur: 14).Noise(3, 1), found => found.Holds(side, 1, 12));
    }

    [TestMethod]
    public void SmoothingFindsAnEdgeInHeavyNoise() => Assert.IsGreaterThan(FoundInNoise(Refinements.Smoothing) + 4, FoundInNoise(Refinements.None));

    [TestMethod]
    public void ThresholdFromNoiseFindsADimEdge() => Needs(Refinements.ThresholdFromNoise, Bar(10, 17).Noise(0.5, 3), found => found.Holds(Side, 0.5, 3));

    [TestMethod]
    public void ThinningLeavesOneCandidateMatchAcrossAnEdge()
    {
        Canvas canvas = new Canvas(100, 60, 50).Paint((x, y) => 30.3 - y, 200, blur: 3);
        using Rig thin = new(canvas, new()), thick = new(canvas, new() { Preset = Preset.Paper });
        Assert.AreEqual(1, Enumerable.Range(0, 60).Count(y => thin.IsProminent(50, y, 0, 4)));
        Assert.IsGreaterThan(2, Enumerable.Range(0, 60).Count(y => thick.IsProminent(50, y, 0, 4)));
    }

    [TestMethod]
    public void GradientAgreementKeepsOnlyTheBinsNearTheGradient()
    {
        Canvas canvas = new Canvas(100, 60, 0).Paint((x, y) => 30.3 - y, 255, blur: 12);
        using Rig agreeing = new(canvas, new()), literal = new(canvas, new() { Preset = Preset.Paper });
        Assert.IsTrue(Enumerable.Range(0, 60).Any(y => literal.IsProminent(50, y, 1, 3)));
        Assert.IsFalse(Enumerable.Range(0, 60).Any(y => agreeing.IsProminent(50, y, 1, 3)));
        Assert.IsTrue(Enumerable.Range(0, 60).Any(y => agreeing.IsProminent(50, y, 0, 3)));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void StrongestFirstOrdersTheSeeds(bool refined)
    {
        using var rig = new Rig(Canvas.Clutter(200, 150, 4), new());
        rig.Frame.Settings = new Settings(new(), refined ? Refinements.None : Refinements.StrongestFirst);
        PackedSeed[] seeds = [.. new SeedQueue(rig.Arena, rig.Frame, rig.Stage).Order(2, new Tile(0, 0, 200, 150))];
        Assert.IsGreaterThan(10, seeds.Length);
        CollectionAssert.AreEqual(seeds.OrderBy(seed => refined ? -seed.Strength : 0).ThenBy(seed => (seed.Y, seed.X)).ToArray(), seeds);
    }

    [TestMethod]
    [DataRow(1.0)]
    [DataRow(4.0)]
    public void SubpixelFitPlacesAnEdgeToHundredths(double blur)
    {
        Segment side = Canvas.Through(150, 120.3, 0, 200);
        Needs(Refinements.SubpixelFit, new Canvas(300, 240, 60).Bar(side, 0, 60, 180, blur), found => found.Holds(side, 0.05, 2));
    }

    [TestMethod]
    public void ExtensionCarriesAnEdgeThroughTexture() => Needs(Refinements.Extension | Refinements.Joining, Bar(100, 150).Noise(25, 6), found => found.Holds(Side, 1, 5));

    [TestMethod]
    [DataRow(30)]
    [DataRow(170)]
    public void BridgingCarriesABoldOrFaintStrokeOverAShallowCrossing(int ink) => Needs(
        Refinements.Bridging,
        new Canvas(300, 240, 230).Paint((x, y) => 20 - x, 0).Bar(Side, -2.5, 0, ink).Stroke(Canvas.Through(150, 120, 32, 200), 2.5, ink),
        found => found.Holds(Side, 0.8, 3));

    [TestMethod]
    public void TheAlignedSidesOfTwoWindowsStayApart()
    {
        Segment one = Canvas.Through(60, 80.2, 0, 50), other = Canvas.Through(116, 80.2, 0, 50);
        Segment[] found = new Canvas(180, 120, 180).Bar(one, -30, 0, 70).Bar(other, -30, 0, 70).Detect();
        Assert.IsTrue(found.Holds(one, 0.2, 1) && found.Holds(other, 0.2, 1));
    }

    [TestMethod]
    public void SubpixelEndsReachTheCorners()
    {
        Segment side = Canvas.Through(150.5, 120, 0, 200);
        Needs(Refinements.SubpixelEnds, new Canvas(300, 240, 60).Bar(side, 0, 60, 180), found => found.Holds(side, 0.1, 0.25));
    }

    [TestMethod]
    public void ValidationLeavesNothingInNoise() => Needs(Refinements.Validation, new Canvas(300, 240, 128).Noise(25, 7), found => found.Length == 0);

    [TestMethod]
    public void WideRemovalLeavesOneSegmentForEachSide() => Needs(Refinements.WideRemoval, Bar(60, 180).Noise(8, 8), found => found.Length == 4);

    [TestMethod]
    public void JoiningMendsPiecesThatMeetAndNoOthers()
    {
        using var rig = new Rig(new Canvas(300, 100, 0), new());
        Segment[] pieces = [new(10, 50, 110, 50, 30, 2), new(111, 50.2f, 170, 50.2f, 20, 2), new(176, 50, 220, 50, 9, 2), new(9, 50, 0, 50, 5, 2)];
        Assert.AreEqual(3, new Joining(rig.Arena, rig.Frame, new ProgressReporter()).Join(pieces));
        Assert.IsTrue(pieces[0].Matches(new Segment(10, 50, 170, 50.2f, 0, 0), 0.1, 0.1));
        Assert.IsGreaterThan(50, pieces[0].Score);
    }

    private static int FoundInNoise(Refinements without) => Enumerable.Range(0, 20).Count(seed => Bar(100, 140).Noise(22, seed).Detect(without: without).Holds(Side, 1, 8));

    private static Canvas Bar(int ground, int ink) => new Canvas(300, 240, ground).Bar(Side, 0, 60, ink);

    private static void Needs(Refinements refinement, Canvas canvas, Func<Segment[], bool> isRight)
    {
        Assert.IsTrue(isRight(canvas.Detect()), "wrong with the refinement");
        Assert.IsFalse(isRight(canvas.Detect(without: refinement)), "right without the refinement");
    }
}
