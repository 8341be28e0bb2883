using System.Numerics;
using CsCheck;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Strokes;

namespace Straight.Tests;

/// <summary>
/// The follower's traces, and what is measured from them, against rendered strokes whose centre lines are known in
/// closed form. No network takes part. Tolerances are in columns unless they say otherwise.
/// </summary>
[TestClass]
public sealed class StrokeFollowerTests
{
    private const int MiddleColumn = StrokeScene.Columns / 2;
    private const int MiddleRow = StrokeScene.Rows / 2;
    private const int LastRow = StrokeScene.Rows - 1;
    private const int MaxGap = 32;

    // In gray levels.
    private const float Noise = 2;

    // How far the centroid of one row may lie from the drawn centre, in that noise.
    private const double Tolerance = 0.25;

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(1.0)]
    public void AStraightStrokeIsTracedToItsEndsFromARoughStart(double maxSlope) => Gen.Int.ForAll(20, seed =>
    {
        const int firstRow = 70;
        const int lastRow = 230;
        var random = new Random(seed);
        double slope = random.Between(-maxSlope, maxSlope);
        float width = random.Between(2, 7);
        Func<int, double> centre = Line(MiddleColumn + random.NextDouble(), slope);
        using var scene = new StrokeScene(sign: (2 * random.Next(2)) - 1, Noise, seed);
        scene.Draw(centre, width, y => y is >= firstRow and <= lastRow);
        OrientedLevel level = scene.Finish();
        double roughColumn = centre(MiddleRow) + random.Between(-0.4, 0.4);
        double roughSlope = slope + random.Between(-0.03, 0.03);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(level, roughColumn, roughSlope, width));

        AssertRidges(follower, centre, firstRow, lastRow);
        Assert.IsTrue(TracedRows(follower).All(y => y is >= firstRow and <= lastRow || follower.Trace[y].IsBare));
        Assert.IsInRange(firstRow - MaxGap - 1, firstRow - 1, follower.FirstRow);
        Assert.IsInRange(lastRow + 1, lastRow + MaxGap + 1, follower.LastRow);

        // The ink ends on the outer edges of its rows, also if the network were to end the run a row early.
        var run = new StrokeRun(firstRow + random.Next(2), lastRow - random.Next(2), 1);
        var line = new Parabola(MiddleRow, centre(MiddleRow), slope, Quadratic: 0, SquaredError: 0);
        Assert.AreEqual(firstRow - 0.5, StrokeEndLocator.Locate(level, follower, run, line, -1), 0.2);
        Assert.AreEqual(lastRow + 0.5, StrokeEndLocator.Locate(level, follower, run, line, +1), 0.2);
        Assert.AreEqual(1, StrokeFill.Measure(follower.Trace[firstRow..(lastRow + 1)]));
    });

    [TestMethod]
    [DataRow(12, 6)]
    [DataRow(8, 8)]
    [DataRow(3, 3)]
    [DataRow(20, 16)]
    public void ADashedStrokeIsTracedThroughItsGapsAndHasItsFill(int dash, int gap) => Gen.Int.ForAll(10, seed =>
    {
        var random = new Random(seed);
        double slope = random.Between(-0.5, 0.5);
        Func<int, double> centre = Line(MiddleColumn + random.NextDouble(), slope);
        using var scene = new StrokeScene(noise: Noise, seed: seed);
        scene.Draw(centre, 4, IsInked);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), centre(MiddleRow), slope, 4));

        // Patience may end a walk in a gap. With a line there, the network would have the trace extended like this.
        follower.Extend(-1, StrokeScene.Rows, isOnLine: false);
        follower.Extend(+1, StrokeScene.Rows, isOnLine: false);
        Assert.AreEqual((0, LastRow), (follower.FirstRow, follower.LastRow));
        foreach (int y in TracedRows(follower))
        {
            Assert.IsTrue(IsInked(y) ? follower.Trace[y].IsRidge : follower.Trace[y].IsBare, $"Row {y}.");
            Assert.AreEqual(centre(y), follower.Trace[y].X, Tolerance, $"Row {y}.");
        }

        double inkedShare = (double)TracedRows(follower).Count(IsInked) / StrokeScene.Rows;
        Assert.AreEqual(inkedShare, StrokeFill.Measure(follower.Trace), 0.05);

        bool IsInked(int y) => y % (dash + gap) < dash;
    });

    [TestMethod]
    [DataRow(MaxGap, true)]
    [DataRow(MaxGap + 1, false)]
    public void ItCrossesTheLongestGapAndNoLongerOne(int gap, bool isCrossed)
    {
        using var scene = new StrokeScene();
        scene.Draw(_ => MiddleColumn, 3, y => y < 200 || y >= 200 + gap);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0, 3));
        follower.Extend(+1, StrokeScene.Rows, isOnLine: false);
        Assert.AreEqual(isCrossed ? LastRow : 200 + MaxGap, follower.LastRow);
        Assert.IsTrue(follower.IsFinished(+1));
    }

    [TestMethod]
    public void RowsUnderAHorizontalStrokeAreCoveredAndAnEndOnOneLiesInItsMiddle()
    {
        Func<int, double> centre = Line(MiddleColumn, 0.3);
        using var scene = new StrokeScene(noise: Noise);
        scene.Draw(centre, 3, y => y < 240);
        scene.DrawAcross(y => y is (>= 60 and < 66) or (>= 240 and < 246));
        OrientedLevel level = scene.Finish();
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(level, MiddleColumn, 0.3, 3));

        AssertRidges(follower, centre, 0, 59);
        AssertRidges(follower, centre, 66, 239);
        for (int y = 60; y < 66; y++)
        {
            Assert.IsTrue(follower.Trace[y].IsCovered, $"Row {y}.");
            Assert.AreEqual(centre(y), follower.Trace[y].X, Tolerance, $"Row {y}.");
        }

        var line = new Parabola(MiddleRow, centre(MiddleRow), Slope: 0.3, Quadratic: 0, SquaredError: 0);
        Assert.AreEqual(242.5, StrokeEndLocator.Locate(level, follower, new StrokeRun(0, 244, 1), line, +1), 0.01);
    }

    [TestMethod]
    public void AStrokeThatCrossesAtASlantDoesNotLeadItAway() => Gen.Int.ForAll(20, static seed =>
    {
        const int crossingRow = 220;
        var random = new Random(seed);
        double slope = random.Between(-0.3, 0.3);
        double otherSlope = slope + (random.Between(0.25, 1) * ((2 * random.Next(2)) - 1));
        Func<int, double> centre = Line(MiddleColumn + random.NextDouble(), slope);
        using var scene = new StrokeScene(noise: Noise, seed: seed);
        scene.Draw(centre, 3);
        scene.Draw(y => centre(crossingRow) + (otherSlope * (y - crossingRow)), 3);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), centre(MiddleRow), slope, 3));

        AssertRidges(follower, centre, 0, crossingRow - 25);
        AssertRidges(follower, centre, crossingRow + 25, LastRow);
        AssertPath(scene, follower, centre);
    });

    [TestMethod]
    [DataRow(+5)]
    [DataRow(-3)]
    public void ASteadyTraceFollowsAGentleBow(int sagitta)
    {
        using var scene = new StrokeScene(noise: Noise);
        scene.Draw(Centre, 3);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0, 3));
        AssertRidges(follower, Centre, 0, LastRow);
        AssertPath(scene, follower, Centre);

        double Centre(int y) => MiddleColumn + (sagitta * Math.Pow((double)(y - MiddleRow) / MiddleRow, 2));
    }

    [TestMethod]
    [DataRow(80)]
    [DataRow(150)]
    public void ASteadyTraceLosesACircleAndSaysSoAndAnAgileOneFollowsIt(int radius)
    {
        // The arc ends where it runs at 37 degrees to the columns.
        int reach = radius * 3 / 5;
        using var scene = new StrokeScene(noise: Noise);
        scene.Draw(Centre, 3, y => Math.Abs(y - MiddleRow) <= reach);
        FollowerStart start = StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0, 3);

        StrokeFollower steady = Follow(scene, start);
        Assert.IsTrue(TracedRows(steady).Any(y => Math.Abs(y - MiddleRow) < reach && steady.Trace[y].IsLostInCurve));
        AssertRidges(Follow(scene, start, isAgile: true), Centre, MiddleRow - reach, MiddleRow + reach);

        double Centre(int y) => MiddleColumn + radius - Math.Sqrt((radius * radius) - Math.Pow(y - MiddleRow, 2));
    }

    [TestMethod]
    public void AfterASuddenLossOfContrastItGoesOnIfToldThatALineIsThere()
    {
        using var scene = new StrokeScene();
        scene.Draw(_ => MiddleColumn, 3, y => y < 170);
        scene.Draw(_ => MiddleColumn, 3, y => y >= 170, contrast: 15);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0, 3));
        int stopRow = follower.LastRow;
        Assert.IsInRange(170, 170 + MaxGap, stopRow);
        Assert.IsFalse(follower.Trace[stopRow].IsRidge);
        Assert.IsTrue(follower.Extend(+1, minRows: 1, isOnLine: true));
        AssertRidges(follower, _ => MiddleColumn, stopRow + 1, LastRow);
    }

    [TestMethod]
    public void ATraceFinishesWhereItsStrokeLeavesByASide()
    {
        Func<int, double> centre = Line(30, 0.5);
        using var scene = new StrokeScene();
        scene.Draw(centre, 3);
        StrokeFollower follower = Follow(scene, StrokeScene.StartAt(scene.Finish(), 30, 0.5, 3));

        // The centre line passes column 0 in row 90, and its ink is whole from row 96 on.
        Assert.IsInRange(86, 90, follower.FirstRow);
        Assert.IsTrue(follower.IsFinished(-1));
        AssertRidges(follower, centre, 96, LastRow);
    }

    [TestMethod]
    public void ItSoonGivesUpOnAStrokeThatHasBeenVisited()
    {
        using var scene = new StrokeScene();
        scene.Draw(_ => MiddleColumn, 3);
        FollowerStart start = StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0, 3);
        VisitedMask visited = EmptyMask(scene);
        for (int y = 0; y < MiddleRow; y++)
        {
            visited.Mark(MiddleColumn, y, 1, radius: 1.5f, VisitedMask.DirectionBit(0));
        }

        var follower = new StrokeFollower(scene.Arena, visited);
        Assert.IsTrue(follower.Begin(start, isAgile: false, MaxGap));
        Assert.IsInRange(start.Rows.From - 50, start.Rows.From, follower.FirstRow);
        Assert.AreEqual(LastRow, follower.LastRow);
    }

    [TestMethod]
    public void PlainBackgroundStartsNoTrace()
    {
        using var scene = new StrokeScene();
        FollowerStart start = StrokeScene.StartAt(scene.Finish(), MiddleColumn, 0.3, 3);
        Assert.IsFalse(new StrokeFollower(scene.Arena, EmptyMask(scene)).Begin(start, isAgile: false, MaxGap));
    }

    [TestMethod]
    public void NoisyBackgroundSeldomStartsATraceAndThatIsShort()
    {
        // Noise can stand twice its standard deviation high in a few rows. It is for the network to reject those.
        const int trials = 150;
        using var scene = new StrokeScene(noise: Noise);
        OrientedLevel level = scene.Finish();
        var follower = new StrokeFollower(scene.Arena, EmptyMask(scene));
        int started = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            if (follower.Begin(StrokeScene.StartAt(level, 25 + trial, 0, 3), isAgile: false, MaxGap))
            {
                started++;
                Assert.IsLessThan(StrokeScene.Rows / 3, follower.LastRow - follower.FirstRow);
            }
        }

        Assert.IsLessThan(trials / 10, started);
    }

    /// <summary>The centre line that passes a column in the middle row.</summary>
    private static Func<int, double> Line(double column, double slope) => y => column + (slope * (y - MiddleRow));

    private static VisitedMask EmptyMask(StrokeScene scene)
    {
        var mask = new VisitedMask(scene.Arena);
        mask.Clear(new Vector2(StrokeScene.Columns, StrokeScene.Rows), false);
        return mask;
    }

    private static StrokeFollower Follow(StrokeScene scene, in FollowerStart start, bool isAgile = false)
    {
        var follower = new StrokeFollower(scene.Arena, EmptyMask(scene));
        Assert.IsTrue(follower.Begin(start, isAgile, MaxGap));
        return follower;
    }

    private static IEnumerable<int> TracedRows(StrokeFollower follower) =>
        Enumerable.Range(follower.FirstRow, follower.LastRow - follower.FirstRow + 1);

    /// <summary>Asserts that all these rows were traced, are ridges, and lie on the centre line.</summary>
    private static void AssertRidges(StrokeFollower follower, Func<int, double> centre, int firstRow, int lastRow)
    {
        Assert.IsLessThanOrEqualTo(firstRow, follower.FirstRow);
        Assert.IsGreaterThanOrEqualTo(lastRow, follower.LastRow);
        for (int y = firstRow; y <= lastRow; y++)
        {
            Assert.IsTrue(follower.Trace[y].IsRidge, $"Row {y}.");
            Assert.AreEqual(centre(y), follower.Trace[y].X, Tolerance, $"Row {y}.");
        }
    }

    /// <summary>Asserts that the smoothed trace lies on the centre line in all its rows.</summary>
    private static void AssertPath(StrokeScene scene, StrokeFollower follower, Func<int, double> centre)
    {
        var path = new SmoothedPath(scene.Arena);
        path.Fit(follower.Trace, follower.FirstRow, follower.LastRow, isAgile: false);
        foreach (int y in TracedRows(follower))
        {
            Assert.AreEqual(centre(y), path.Columns[y - path.FirstRow], Tolerance, $"Row {y} of the path.");
        }
    }
}
