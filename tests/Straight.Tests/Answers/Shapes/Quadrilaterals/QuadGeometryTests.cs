using System.Numerics;
using CsCheck;
using Straight.Geometry;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Tests;

/// <summary>The overlap of quadrilaterals and the pyramid of appearance, against counting and summing pixels.</summary>
[TestClass]
public sealed class QuadGeometryTests
{
    [TestMethod]
    public void TheSharedAreaIsThatOfThePointsInBoth() => Gen.Int.ForAll(30, seed =>
    {
        var random = new Random(seed);
        QuadHypothesis one = RandomQuad(random);
        QuadHypothesis other = RandomQuad(random);
        int count = Enumerable.Range(0, 200 * 200)
            .Select(index => new Vector2(index % 200, index / 200))
            .Count(point => Contains(one, point) && Contains(other, point));
        Assert.AreEqual(count, QuadComparison.SharedArea(one, other), 40);
    });

    [TestMethod]
    public void ACellHoldsTheMeanAndTheGreatestOfItsPixels() => Gen.Int.ForAll(20, seed =>
    {
        var random = new Random(seed);
        Arena arena = TestArena.Create();
        BytePlane gray = BytePlane.Reserve(new NativeBuffer<byte>(arena), random.Next(40, 150), random.Next(40, 150));
        Randomize(gray, random);
        var pyramid = new AppearancePyramid(arena, new ProgressReporter());
        pyramid.Build(gray, redness: default, yellowness: default);

        const int cellSize = 8;
        AppearanceLevel level = pyramid.WithCellsUpTo(cellSize + 3);
        int column = random.Next(level.Width);
        int row = random.Next(level.Height);
        int left = cellSize * column;
        int top = cellSize * row;
        int[] pixels = [.. Enumerable.Range(0, cellSize * cellSize)
            .Select(index => (int)gray[left + (index % cellSize), top + (index / cellSize)])];
        uint cell = level.CellsOfRow(row)[column];
        Assert.AreEqual(pixels.Average(), cell & 0xFF, 1.5);
        Assert.AreEqual(pixels.Max(), (int)(cell >> 8) & 0xFF);
        Assert.AreEqual(0x8080U, cell >> 16);
    });

    private static unsafe void Randomize(BytePlane plane, Random random)
    {
        for (int y = 0; y < plane.Height; y++)
        {
            random.NextBytes(new Span<byte>(plane.Row(y), plane.Width));
        }
    }

    /// <summary>Four points of a circle in rising order of angle, which is clockwise on screen.</summary>
    private static QuadHypothesis RandomQuad(Random random)
    {
        var centre = new Vector2(random.Between(60, 140), random.Between(60, 140));
        float radius = random.Between(20, 58);
        float turn = random.Between(0, 7);
        QuadHypothesis quad = default;
        for (int corner = 0; corner < 4; corner++)
        {
            double angle = turn + (corner * Math.PI / 2) + random.Between(-0.5, 0.5);
            quad.Corners[corner] = centre + (radius * RandomShapes.Direction(angle));
        }

        return quad;
    }

    private static bool Contains(QuadHypothesis quad, Vector2 point) => Enumerable.Range(0, 4)
        .All(side => Vectors.Dot(point - quad.Chord(side).Middle, quad.Chord(side).Normal) > 0);
}
