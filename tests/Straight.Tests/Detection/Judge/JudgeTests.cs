using CsCheck;
using Straight.Geometry;
using Straight.Judge;

namespace Straight.Tests;

/// <summary>
/// The judge's tests of shape, gaps and halos, on synthetic paths and profiles whose true answer is known. Lengths are
/// in pixels.
/// </summary>
[TestClass]
public sealed class JudgeTests
{
    private const int PathLength = 200;
    private const int Middle = PathLength / 2;

    [TestMethod]
    public void NoiseAndATiltCutNothing() =>
        Gen.Select(Gen.Double[0, 0.4], Gen.Double[-0.01, 0.01], Gen.Int).ForAll(100, draw =>
        {
            (double noise, double slope, int seed) = draw;
            ShapeVerdict verdict = SelectShape(along => slope * along, noise, seed: seed);
            Assert.AreEqual(Reason.OneLine, verdict.Reason);
        });

    [TestMethod]
    [DataRow(40, 1.5, 0.02)]
    [DataRow(100, 4, 0.3)]
    [DataRow(170, -2, 0.1)]
    public void AStepIsCutWhereItIs(int position, double height, double noise)
    {
        ShapeVerdict verdict = SelectShape(along => along < position ? 0 : height, noise);
        Assert.AreEqual(Reason.Step, verdict.Reason);
        Assert.AreEqual(position, verdict.CutAt, 1.5);
    }

    [TestMethod]
    [DataRow(60, 0.05)]
    [DataRow(100, -0.1)]
    public void ACornerIsCutWhereItsLinesMeet(int position, double slopeChange)
    {
        ShapeVerdict verdict = SelectShape(along => slopeChange * Math.Max(0, along - position), noise: 0.05);
        Assert.AreEqual(Reason.Corner, verdict.Reason);
        Assert.AreEqual(position, verdict.CutAt, 2);
    }

    [TestMethod]
    [DataRow(3f, false)]
    [DataRow(8f, true)]
    public void AWavyStrokeFromACoarseLevelIsOneLineOnlyIfItIsWide(float width, bool isOneLine)
    {
        const int length = 600;
        var samples = new PathSample[length / 2];
        for (int index = 0; index < samples.Length; index++)
        {
            // The waves are 5 px high in the middle, and die away towards both ends.
            float along = (2 * index) + 1;
            float height = 5 * MathF.Pow(MathF.Sin(MathF.PI * along / length), 2);
            samples[index] = new PathSample(along, height * MathF.Cos(MathF.Tau * along / 100));
        }

        var path = new SampledPath(samples, scale: 2, new ParabolaMoments[samples.Length + 1]);
        ShapeVerdict verdict = new ShapeSelector(maxBend: 0.03f, gridSlope: 0.3f, width).Select(path, 0, length);
        Assert.AreEqual(isOneLine ? Reason.OneLine : Reason.Wander, verdict.Reason);
    }

    [TestMethod]
    public void AnArcIsOneLineWithinMaxBendAndElseACurve()
    {
        const double sagitta = 5;
        Assert.AreEqual(Reason.OneLine, SelectShape(Arc, noise: 0.1, maxBend: 0.03f).Reason);

        ShapeVerdict verdict = SelectShape(Arc, noise: 0.1, maxBend: 0);
        double sagittaOfChord = sagitta / verdict.Chords / verdict.Chords;
        Assert.AreEqual(Reason.Curve, verdict.Reason);
        Assert.IsLessThanOrEqualTo(1.5, sagittaOfChord);

        static double Arc(double along) => sagitta * (along - Middle) * (along - Middle) / (Middle * Middle);
    }

    [TestMethod]
    [DataRow(150, 200)]
    [DataRow(170, 60)]
    [DataRow(185, 25)]
    public void AStrokeIsCutWhereItLeavesItsStraightPartForAFillet(int position, int radius)
    {
        ShapeVerdict verdict = SelectShape(Fillet, noise: 0.05, maxBend: 0.03f, strokeWidth: 8);
        Assert.AreEqual(Reason.Corner, verdict.Reason);
        Assert.AreEqual(position, verdict.CutAt, 8);

        double Fillet(double along) => Math.Pow(Math.Max(0, along - position), 2) / (2 * radius);
    }

    [TestMethod]
    [DataRow(400, 2, false)]
    [DataRow(70, 4, true)]
    public void AStrokeMayWaveSlowlyButNotQuickly(int period, double amplitude, bool isCut)
    {
        ShapeVerdict verdict = SelectShape(Wave, noise: 0.1, maxBend: 0.03f, strokeWidth: 2);
        Assert.AreEqual(isCut, verdict.Reason != Reason.OneLine);

        double Wave(double along) => amplitude * Math.Sin(2 * Math.PI * (along - Middle) / period);
    }

    [TestMethod]
    public void TheSamplesOfASteepPartAreNoOutliers()
    {
        // Towards both ends of this parabola, neighbouring samples differ by up to 4 pixels.
        PathSample[] samples = [.. Enumerable.Range(0, 40).Select(SampleAt)];
        var path = new SampledPath(samples, scale: 1, new ParabolaMoments[samples.Length + 1]);
        Assert.IsGreaterThanOrEqualTo(38, path.Count);

        static PathSample SampleAt(int index) => new(4 * index, (index - 20) * (index - 20) / 10f);
    }

    [TestMethod]
    public void AnIsolatedOutlierCutsNothing()
    {
        ShapeVerdict verdict = SelectShape(along => along == 70 ? 3 : 0, noise: 0.02);
        Assert.AreEqual(Reason.OneLine, verdict.Reason);
    }

    [TestMethod]
    public void AnEdgeContinuesThroughNoiseButNotThroughAGap()
    {
        float[] noisy = [50, 50, 10, 50, 50, 45, 60, 50];
        float[] interrupted = [50, 50, 0, 0, 0, 0, 50, 50];
        Assert.AreEqual(8, GapTest.EdgeExtent(noisy, edgeContrast: 50, noise: 12, minWindow: 3, minShare: 0.3f));
        Assert.AreEqual(2, GapTest.EdgeExtent(interrupted, edgeContrast: 50, noise: 1, minWindow: 3, minShare: 0.3f));
    }

    [TestMethod]
    [DataRow(15, true)]
    [DataRow(0, false)]
    public void AHaloOvershootsOnBothSidesOfItsEdgeAndALedgeOnOne(int farOvershoot, bool isHalo)
    {
        int[] profile = [.. Enumerable.Range(-HaloTest.Radius, (2 * HaloTest.Radius) + 1).Select(IntensityAt)];
        Assert.AreEqual(isHalo, HaloTest.IsHalo(profile, white: 255));

        // The proposal is the faint rise at 0, and the strong edge falls at 3.
        int IntensityAt(int offset) => offset switch
        {
            < 0 => 200,
            < 3 => 215,
            < 6 => 50 - farOvershoot,
            _ => 50,
        };
    }

    /// <summary>Judges a path with one sample for each pixel, and with noise of a standard deviation.</summary>
    private static ShapeVerdict SelectShape(
        Func<double, double> offsetAt, double noise, float maxBend = 0.004f, int seed = 1, float strokeWidth = 0)
    {
        var random = new Random(seed);
        var samples = new PathSample[PathLength];
        for (int index = 0; index < samples.Length; index++)
        {
            // The sum of three uniform numbers is nearly Gaussian, with a mean of 1.5 and a standard deviation of 0.5.
            double sum = random.NextDouble() + random.NextDouble() + random.NextDouble();
            samples[index] = new PathSample(index + 0.5f, (float)(offsetAt(index) + (noise * 2 * (sum - 1.5))));
        }

        var path = new SampledPath(samples, scale: 1, new ParabolaMoments[PathLength + 1]);
        return new ShapeSelector(maxBend, gridSlope: 0.3f, strokeWidth).Select(path, 0, PathLength);
    }
}
