using System.Numerics;
using CsCheck;
using Straight.Geometry;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Tests;

/// <summary>
/// The graph of some segments, against the intersection of all pairs, and on small figures in random poses. An expected
/// graph is given as the path of each segment: the points that it passes, from its first end to its second.
/// </summary>
[TestClass]
public sealed class ConnectorTests
{
    // In pixels. Random segments keep this far from every case in which an end might snap, or two junctions merge.
    private const float Clearance = 8;

    [TestMethod]
    public void RandomSegmentsAreCutWhereAllPairsIntersect() => Gen.Int.ForAll(20, seed =>
    {
        var random = new Random(seed);
        List<LineSegment> lines = [];
        while (lines.Count < 60)
        {
            LineSegment line = random.Line(size: 1000, maxHalfLength: 300);
            if (IsUnambiguous(line, lines))
            {
                lines.Add(line);
            }
        }

        Vector2[][] paths = [.. lines.Select(line => BruteForcePath(line, lines))];
        Assert.IsGreaterThan(20, paths.Sum(path => path.Length - 2) / 2, "The scene must have many crossings.");
        AssertGraph([.. lines.Select(line => Stroke(line.Start, line.End))], paths);
    });

    [TestMethod]
    [DataRow(0f)]
    [DataRow(2.5f)]
    [DataRow(-2.5f)]
    public void EndsThatFallShortOrOvershootMeetInTheirCorner(float gap) => AssertInAnyPose(
        [Stroke(new(gap, 0), new(50, 0)), Stroke(new(0, 40), new(0, gap))],
        [[new(0, 0), new(50, 0)], [new(0, 40), new(0, 0)]]);

    [TestMethod]
    [DataRow(1f, 0f)]
    [DataRow(1f, 2.5f)]
    [DataRow(1f, -2.5f)]
    [DataRow(6f, 7.5f)]
    public void AnEndWithinReachOfALineCutsItInATJunction(float width, float gap) => AssertInAnyPose(
        [Stroke(new(-50, 0), new(50, 0), width), Stroke(new(10, gap), new(10, 40), width)],
        [[new(-50, 0), new(10, 0), new(50, 0)], [new(10, 0), new(10, 40)]]);

    [TestMethod]
    [DataRow(1f, 3.5f)]
    [DataRow(6f, 8.5f)]
    public void AnEndBeyondTwoPixelsAndHalfOfBothWidthsStaysFree(float width, float gap) => AssertInAnyPose(
        [Stroke(new(-50, 0), new(50, 0), width), Stroke(new(10, gap), new(10, 40), width)],
        [[new(-50, 0), new(50, 0)], [new(10, gap), new(10, 40)]]);

    [TestMethod]
    public void AnEndThatOvershootsFarLeavesACrossingAndAFreeEnd() => AssertInAnyPose(
        [Stroke(new(-50, 0), new(50, 0)), Stroke(new(10, -3.5f), new(10, 40))],
        [[new(-50, 0), new(10, 0), new(50, 0)], [new(10, -3.5f), new(10, 0), new(10, 40)]]);

    [TestMethod]
    public void CollinearSegmentsMeetHalfwayAcrossASmallGap() => AssertInAnyPose(
        [Stroke(new(-50, 0), new(-1, 0)), Stroke(new(50, 0), new(1, 0))],
        [[new(-50, 0), new(0, 0)], [new(50, 0), new(0, 0)]]);

    [TestMethod]
    public void ParallelSegmentsSideBySideDoNotMeet() => AssertInAnyPose(
        [Stroke(new(0, 0), new(50, 0)), Stroke(new(0, 2), new(50, 2))],
        [[new(0, 0), new(50, 0)], [new(0, 2), new(50, 2)]]);

    [TestMethod]
    public void ThreeLinesThatNearlyMeetShareTheirLeastSquaresPoint()
    {
        // The pairs cross at (0, 0), (0.6, 0) and (0, 0.6). With the squared lengths for weights, the point (t, t) has
        // the cost 2 * 80^2 * t^2 + 2 * 30.6^2 * (2t - 0.6)^2 / 2.
        const float diagonalWeight = 2 * 30.6f * 30.6f;
        var best = new Vector2(0.3f * diagonalWeight / ((80 * 80) + diagonalWeight));
        AssertInAnyPose(
            [Stroke(new(-40, 0), new(40, 0)), Stroke(new(0, -40), new(0, 40)), Stroke(new(0.6f, 0), new(-30, 30.6f))],
            [[new(-40, 0), best, new(40, 0)], [new(0, -40), best, new(0, 40)], [best, new(-30, 30.6f)]]);
    }

    [TestMethod]
    public void ALineThatContinuesALongerOneBesideItStepsOverAtItsEnd() => AssertInAnyPose(
        [Stroke(new(-90, 0), new(0, 0), width: 3), Stroke(new(0, 2), new(50, 2), width: 3)],
        [[new(-90, 0), new(0, 0)], [new(0, 0), new(4, 2), new(50, 2)]]);

    [TestMethod]
    public void SegmentsThatOverlapALittleMeetInTheMiddleOfTheOverlap() => AssertInAnyPose(
        [Stroke(new(-50, 0), new(4, 0)), Stroke(new(-4, 0), new(60, 0))],
        [[new(-50, 0), new(0, 0)], [new(0, 0), new(60, 0)]]);

    [TestMethod]
    public void LongLinesAreCutWhereTheyCrossAtTwoDegrees() => AssertInAnyPose(
        [Stroke(new(-150, 0), new(150, 0)), Stroke(new(-150, -5), new(150, 5))],
        [[new(-150, 0), new(0, 0), new(150, 0)], [new(-150, -5), new(0, 0), new(150, 5)]]);

    [TestMethod]
    public void TheHashOffersFewPairsAlsoWithDistantLines() => Gen.Int.ForAll(5, seed =>
    {
        // Two sheets lie far apart, with a stray line further out and another that runs all the way there.
        const int count = 4000;
        var random = new Random(seed);
        List<LineSegment> lines =
            [.. Enumerable.Range(0, count).Select(_ => random.Line(size: 2000, maxHalfLength: 8))];
        for (int line = 0; line < count; line += 2)
        {
            lines[line] = lines[line] with { Middle = lines[line].Middle + new Vector2(3e5f) };
        }

        Vector2 far = new Vector2(1e6f) + random.Point(3e6f);
        lines.Add(LineSegment.Between(far, far + new Vector2(12, 0)));
        lines.Add(LineSegment.Between(Vector2.Zero, far));
        StrokeArc[] arcs = [.. lines.Select(line => new StrokeArc(line, Stroke(line.Start, line.End)))];
        var hash = new StrokeHash(TestArena.Create());
        hash.Reset(arcs);
        int pairs = Enumerable.Range(0, arcs.Length).Sum(line => hash.Add(line, arcs[line]).Length);
        Assert.IsLessThan(10 * count, pairs);
    });

    private static Segment Stroke(Vector2 start, Vector2 end, float width = 1) =>
        new(start.X, start.Y, end.X, end.Y, Score: 1, width);

    /// <summary>Where two segments intersect, by Cramer's rule on their ends in double precision.</summary>
    private static Vector2? Intersection(LineSegment one, LineSegment other)
    {
        Vector2 first = one.End - one.Start;
        Vector2 second = other.End - other.Start;
        Vector2 between = other.Start - one.Start;
        double share = Determinant(between, second) / Determinant(first, second);
        double otherShare = Determinant(between, first) / Determinant(first, second);
        return share is > 0 and < 1 && otherShare is > 0 and < 1 ? one.Start + ((float)share * first) : null;

        static double Determinant(Vector2 a, Vector2 b) => ((double)a.X * b.Y) - ((double)a.Y * b.X);
    }

    private static Vector2[] BruteForcePath(LineSegment line, List<LineSegment> lines)
    {
        IEnumerable<Vector2> crossings = lines.Select(other => Intersection(line, other)).OfType<Vector2>();
        return [line.Start, .. crossings.OrderBy(point => Vector2.Distance(point, line.Start)), line.End];
    }

    /// <summary>Whether a new segment clearly crosses or clearly misses each other, away from any third.</summary>
    private static bool IsUnambiguous(LineSegment line, List<LineSegment> lines) => lines.All(other =>
    {
        if (HasEndNear(line, other) || HasEndNear(other, line))
        {
            return false;
        }

        return Intersection(line, other) is not { } crossing
            || (Math.Abs(Vectors.Cross(line.Direction, other.Direction)) > 0.3
                && lines.Count(third => RandomShapes.Distance(third, crossing) < Clearance) == 1);
    });

    private static bool HasEndNear(LineSegment line, LineSegment other) =>
        Math.Min(RandomShapes.Distance(other, line.Start), RandomShapes.Distance(other, line.End)) < Clearance;

    /// <summary>Checks a figure after random rotations and shifts.</summary>
    private static void AssertInAnyPose(Segment[] segments, Vector2[][] paths) => Gen.Int.ForAll(20, seed =>
    {
        var random = new Random(seed);
        Matrix3x2 motion =
            Matrix3x2.CreateRotation(random.Between(0, 2 * Math.PI)) * Matrix3x2.CreateTranslation(random.Point(500));
        AssertGraph(
            [.. segments.Select(s => Stroke(Moved(new(s.X1, s.Y1)), Moved(new(s.X2, s.Y2)), s.Width))],
            [.. paths.Select(path => path.Select(Moved).ToArray())]);

        Vector2 Moved(Vector2 point) => Vector2.Transform(point, motion);
    });

    /// <summary>Each segment's edges must follow its path, and paths must share the points where they meet.</summary>
    private static void AssertGraph(Segment[] segments, Vector2[][] paths)
    {
        const float tolerance = 0.01f;
        var connector = new Connector(TestArena.Create(), new ProgressReporter());
        connector.Connect([.. segments.Select(segment => LineSegment.From(segment))], segments);
        Vector2[] points = connector.Points.ToArray();
        GraphEdge[] expected =
        [
            .. paths.SelectMany((path, segment) =>
                path.Zip(path.Skip(1), (from, to) => new GraphEdge(IndexOf(from), IndexOf(to), segment))),
        ];
        CollectionAssert.AreEqual(expected, connector.Edges.ToArray());
        Assert.HasCount(paths.SelectMany(path => path).Select(IndexOf).Distinct().Count(), points);

        int IndexOf(Vector2 position)
        {
            int index = Array.FindIndex(points, point => Vector2.Distance(point, position) < tolerance);
            Assert.AreNotEqual(-1, index, $"The graph has no point at {position}.");
            return index;
        }
    }
}
