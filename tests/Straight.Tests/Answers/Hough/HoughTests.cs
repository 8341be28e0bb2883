using Straight.Hough;
using Straight.Runtime;

namespace Straight.Tests;

/// <summary>The sweep against brute force, and the whole search on maps of noise with asserts on.</summary>
[TestClass]
public sealed class HoughTests
{
    private const int SlopeDivisions = 4;

    [TestMethod]
    public void TheSweepKeepsTheFullestRunFromEachPixel()
    {
        var random = new Random(1);
        var arena = new Arena();
        var progress = new ProgressReporter();
        var sweep = new RunSweep(arena, progress);
        int total = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            var map = EdgeMap.Read(Noise(random), new NativeList<PixelState>(arena), progress);
            var limits = new RunLimits(random.Next(12), random.Next(1, 10), random.Next(4));
            List<Run> expected = FullestRuns(map, limits);
            expected.AddRange(FullestRuns(map.Facing(isSteep: true), limits));
            Run[] found = sweep.Find(map, limits, SlopeDivisions).ToArray();
            CollectionAssert.AreEquivalent(expected, found, $"trial {trial}");
            CollectionAssert.AreEqual(found.OrderByDescending(run => run.Count).ToArray(), found);
            total += found.Length;
        }

        Assert.IsGreaterThan(1000, total);
        GC.KeepAlive(arena);
    }

    [TestMethod]
    public void LinesEndOnPixelsAndShareNone()
    {
        var random = new Random(2);
        var engine = new Engine();
        int[] values = [int.MinValue, -1, 0, 1, 2, 3, 5, 10, 20, int.MaxValue];
        int total = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            ImageView edges = Noise(random);
            var arena = new Arena();
            var map = EdgeMap.Read(edges, new NativeList<PixelState>(arena), new ProgressReporter());
            int[] chosen = random.GetItems(values, 3);
            var ends = new HashSet<(float, float)>();
            foreach (Segment line in engine.HoughLines(edges, new RunLimits(chosen[0], chosen[1], chosen[2]), null))
            {
                float steps = Math.Max(Math.Abs(line.X2 - line.X1), Math.Abs(line.Y2 - line.Y1));
                Assert.IsGreaterThanOrEqualTo(Math.Max(chosen[1], 1), steps, $"trial {trial}");
                Assert.IsTrue(map.IsFree((int)line.X1, (int)line.Y1) && map.IsFree((int)line.X2, (int)line.Y2));
                Assert.IsTrue(ends.Add((line.X1, line.Y1)) && ends.Add((line.X2, line.Y2)), $"trial {trial}");
                total++;
            }

            arena.Release();
        }

        Assert.IsGreaterThan(1000, total);
        engine.Release();
    }

    [TestMethod]
    public void TheSearchAllocatesNothingManaged()
    {
        byte[] pixels = [.. Enumerable.Range(0, 100 * 100).Select(index => (byte)(index % 7 % 2))];
        var edges = new ImageView(pixels, 100, 100);
        var limits = new RunLimits(MinVotes: 10, MinLength: 5, MaxGap: 2);
        var engine = new Engine();
        engine.HoughLines(edges, limits, null);
        long before = GC.GetAllocatedBytesForCurrentThread();
        int count = engine.HoughLines(edges, limits, null).Length;
        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.IsGreaterThan(0, count);
        engine.Release();
    }

    /// <summary>A map of 1 to 39 px a side, of any density up to all white.</summary>
    private static ImageView Noise(Random random)
    {
        int width = random.Next(1, 40);
        int height = random.Next(1, 40);
        double density = 1.1 * random.NextDouble();
        byte[] pixels = new byte[width * height];
        for (int index = 0; index < pixels.Length; index++)
        {
            pixels[index] = (byte)(random.NextDouble() < density ? random.Next(1, 256) : 0);
        }

        return new ImageView(pixels, width, height);
    }

    /// <summary>Walks every line through every pixel, and keeps the fullest run that starts there.</summary>
    private static List<Run> FullestRuns(EdgeMap map, RunLimits limits)
    {
        var fullest = new List<Run>();
        for (int pixel = 0; pixel < map.Steps * map.Breadth; pixel++)
        {
            (int across, int first) = Math.DivRem(pixel, map.Steps);
            Run best = default;
            for (int division = -SlopeDivisions; division <= SlopeDivisions && map.IsFree(first, across); division++)
            {
                float slope = RunSweep.SlopeOf(division, SlopeDivisions);
                var line = new Run(map.IsTransposed, slope, across - Run.Rise(slope, first), first, first, Count: 0);
                Run run = RunFrom(map, line, limits);
                best = run.Count > best.Count ? run : best;
            }

            if (best.Count > 0)
            {
                fullest.Add(best);
            }
        }

        return fullest;
    }

    /// <summary>The run from a line's first step, or an empty one if none that meets the limits starts there.</summary>
    private static Run RunFrom(EdgeMap map, Run run, RunLimits limits)
    {
        int votes = 0;
        for (int step = 0; step < map.Steps; step++)
        {
            if (!map.IsFree(step, run.AcrossAt(step)))
            {
                continue;
            }

            votes++;
            if (step < run.First && run.First - step - 1 <= limits.MaxGap)
            {
                return default;
            }

            if (step >= run.First && step - run.Last - 1 <= limits.MaxGap)
            {
                run = run with { Last = step, Count = run.Count + 1 };
            }
        }

        return votes >= limits.MinVotes && run.Last - run.First >= limits.MinLength ? run : default;
    }
}
