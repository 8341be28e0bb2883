using CsCheck;
using Straight.Judge;
using Straight.Strokes;

namespace Straight.Tests;

/// <summary>The parts of the judge of strokes that are written by hand.</summary>
[TestClass]
public sealed class StrokeTests
{
    [TestMethod]
    [DataRow(1, 0, 1)]
    [DataRow(6, 0, 2)]
    [DataRow(6, 8, 1)]
    public void ALineBearsAShortDoubtAndALongerOneOnlyIfAskedTo(int doubted, int bridged, int count)
    {
        List<Run> runs = RunsOf([.. Steps(5, -4), .. Steps(30, 4), .. Steps(doubted, -4), .. Steps(20, 4), .. Steps(9, -4)], bridged);
        Assert.HasCount(count, runs);
        Assert.AreEqual((5, 54 + doubted), (runs[0].From, runs[^1].To));
    }

    [TestMethod]
    public void AFaintOrABriefBeliefIsNoLineAndASurerOneScoresHigher()
    {
        Assert.IsEmpty(RunsOf(Steps(200, 0.1f), 0));
        Assert.IsEmpty(RunsOf(Steps(1, 9), 0));
        Assert.IsGreaterThan(RunsOf(Steps(50, 2), 0)[0].Surplus, RunsOf(Steps(50, 4), 0)[0].Surplus);
    }

    [TestMethod]
    public void ALayerIsTheConvolutionOfItsWeights() => Gen.Int.ForAll(20, static seed =>
    {
        const int channels = Layer.Channels, spacing = 2, count = 6;
        var random = new Random(seed);
        short[] input = [.. Enumerable.Range(0, (count + (2 * spacing)) * channels).Select(_ => (short)random.Next(2000))];
        short[] numbers = [.. new short[2 * channels], .. Enumerable.Range(0, 3 * channels * channels).Select(_ => (short)random.Next(-3000, 3000))];
        short[] output = Applied(numbers, input, spacing, count);
        for (int at = 0; at < output.Length; at++)
        {
            (int place, int channel) = Math.DivRem(at, channels);
            int sum = Enumerable.Range(0, 3 * channels).Sum(read =>
                input[((place + (read / channels * spacing)) * channels) + (read % channels)] * numbers[(2 * (((1 + (read / 2)) * channels) + channel)) + (read % 2)]);
            Assert.AreEqual(Math.Clamp(sum >> 12, 0, short.MaxValue / 2), output[at]);
        }
    });

    [TestMethod]
    public void ASectionGivesWidthAndContrastAndNoticesATwin()
    {
        Section single = Section.Of([0, 0, 0, 0, 0, 90, 90, 90, 0, 0, 0, 0, 0], 1, 4);
        Assert.AreEqual((3, 90, 0), (single.Width, single.Contrast, single.Twin));
        Assert.AreEqual(3, Section.Of([0, 0, 0, 0, 0, 0, 90, 20, 20, 90, 0, 0, 0], 1, 4).Twin);
    }

    private static unsafe short[] Applied(short[] numbers, short[] input, int spacing, int count)
    {
        short[] output = new short[count * Layer.Channels];
        fixed (short* weights = numbers, source = input, target = output)
        {
            new Layer((int*)weights, Layer.Channels, spacing).Apply(source + (spacing * Layer.Channels), target, count);
        }

        return output;
    }

    private static float[] Steps(int count, float odds) => [.. Enumerable.Repeat(odds, count)];

    private static List<Run> RunsOf(float[] odds, int bridged)
    {
        List<Run> runs = [];
        foreach (Run run in new Runs(odds, bridged))
        {
            runs.Add(run);
        }

        return runs;
    }
}
