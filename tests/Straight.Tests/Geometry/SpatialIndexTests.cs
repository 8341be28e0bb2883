using System.Numerics;
using CsCheck;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Tests;

/// <summary>The k-d tree and the two grids, against brute force.</summary>
[TestClass]
public sealed class SpatialIndexTests
{
    private const float Size = 600;

    [TestMethod]
    [DataRow(0)]
    [DataRow(3)]
    [DataRow(65)]
    [DataRow(2000)]
    public void TheTreeFindsTheNearestNeighboursWithinItsBound(int count) => Gen.Int.ForAll(5, seed =>
    {
        var random = new Random(seed);
        Vector2[] points = [.. Enumerable.Range(0, count).Select(_ => random.Point(Size))];
        var tree = new KdTree(TestArena.Create());
        Array.ForEach(points, tree.Add);
        tree.Build();
        for (int query = 0; query < 30; query++)
        {
            Vector2 position = random.Point(1.2f * Size);
            float[] exact = [.. points.Select(point => Vector2.Distance(point, position)).Order().Take(8)];
            int[] found = tree.FindNearest(position, new int[8]).ToArray();
            float[] distances = [.. found.Select(index => Vector2.Distance(points[index], position))];
            Assert.HasCount(exact.Length, found.Distinct());
            CollectionAssert.AreEqual(distances.Order().ToArray(), distances);
            Assert.IsTrue(distances.Zip(exact).All(pair => pair.First <= (1.05f * pair.Second) + 1));
        }
    });

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(6)]
    public void TheSegmentGridListsEveryNearSegmentAndFewOthers(int distantLines) => Gen.Int.ForAll(10, seed =>
    {
        var random = new Random(seed);
        LineSegment[] lines = [.. Enumerable.Range(0, 400).Select(_ => random.Line(Size, 60))];
        for (int line = 0; line < distantLines; line++)
        {
            // Every other one is long, and runs out from among the rest.
            Vector2 far = random.Between(3e4, 3e5) * RandomShapes.Direction(random.Between(0, 2 * Math.PI));
            lines[line] = LineSegment.Between(line % 2 == 0 ? far + random.Point(50) : random.Point(Size), far);
        }

        float[] margins = [.. lines.Select(_ => random.Between(0, 6))];
        var grid = new SegmentGrid(TestArena.Create(), new ProgressReporter());
        grid.Build(new UniformGrid(lines, linesPerCell: 1, cellsPerLine: 32), lines, margins);
        int listed = 0;
        for (int query = 0; query < 200; query++)
        {
            Vector2 point = query < 10 * distantLines
                ? lines[query / 10].PointAt(random.Between(-1, 1) * lines[query / 10].HalfLength)
                : random.Point(Size);
            int cell = (grid.Cells.Row(point.Y) * grid.Cells.Columns) + grid.Cells.Column(point.X);
            (int start, int end) = grid.RangeOf(cell, cell);
            int[] found = grid.Entries[start..end].ToArray();
            int[] near = [.. Indices(lines).Where(line => RandomShapes.Distance(lines[line], point) < margins[line])];
            CollectionAssert.IsSubsetOf(near, found);
            CollectionAssert.AreEqual(found.Distinct().Order().ToArray(), found);
            listed += found.Length;
        }

        Assert.IsLessThan(200 * lines.Length / 20, listed);
    });

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheDirectionalGridFindsEveryNearSegmentWithinTwentyDegrees(bool eitherWay) => Gen.Int.ForAll(10, seed =>
    {
        const float reach = 8;
        var random = new Random(seed);
        var arena = TestArena.Create();
        LineSegment[] lines = [.. Enumerable.Range(0, 300).Select(_ => random.Line(Size, 150))];
        var grid = new DirectionalGrid(arena);
        grid.Reset(new Vector2(Size), lines.Sum(line => 2 * line.HalfLength), 40, eitherWay);
        foreach (int index in Indices(lines))
        {
            grid.Add(index, lines[index].Start, lines[index].End, reach);
        }

        var buffer = new DirectionalGrid.QueryBuffer(arena);
        int expected = 0;
        for (int query = 0; query < 100; query++)
        {
            LineSegment asked = random.Line(Size, 40);
            int[] near = [.. Indices(lines).Where(line => IsNearAnEnd(lines[line], asked))];
            int[] found = grid.AtEnds(asked.Start, asked.End, buffer).ToArray();
            CollectionAssert.IsSubsetOf(near, found);
            CollectionAssert.AllItemsAreUnique(found);
            Assert.IsLessThan(lines.Length / 10, found.Length);
            expected += near.Length;
        }

        Assert.IsGreaterThan(20, expected);

        bool IsNearAnEnd(LineSegment line, LineSegment asked)
        {
            float cosine = Vector2.Dot(line.Direction, asked.Direction);
            float distance = Math.Min(RandomShapes.Distance(line, asked.Start), RandomShapes.Distance(line, asked.End));
            return distance < reach && (eitherWay ? Math.Abs(cosine) : cosine) > Math.Cos(19.9 * Math.PI / 180);
        }
    });

    [TestMethod]
    public void ThePreconditionsOfUnsafeCodeAreCheckedInThisBuild() => Assert.ThrowsExactly<AssertFailedException>(
        () => new DirectionalGrid(TestArena.Create()).Add(0, Vector2.Zero, Vector2.One, 1));

    private static IEnumerable<int> Indices(LineSegment[] lines) => Enumerable.Range(0, lines.Length);
}
