using System.Numerics;
using CsCheck;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Tests;

/// <summary>The steps of tracing, against flood filling and against shapes of a known form.</summary>
[TestClass]
public sealed class TracingTests
{
    private const int Side = 40;

    [TestMethod]
    public void BlobsAreThePartsThatAFloodFillFinds() => Gen.Int.ForAll(40, seed =>
    {
        InkMap map = RandomInk(new Random(seed));
        var blobs = new Blobs(TestArena.Create());
        blobs.Label(map, Marks.Ink);
        int[] areas = [.. blobs.All.ToArray().Select(blob => blob.Area)];
        CollectionAssert.AreEqual(PartSizes(map, pixel => map.Has(pixel, Marks.Ink), withDiagonals: true), areas);
    });

    [TestMethod]
    public void ThinningKeepsThePartsAndTheHoles() => Gen.Int.ForAll(40, seed =>
    {
        InkMap map = RandomInk(new Random(seed));
        int skeletonCount = new Thinning(TestArena.Create(), new ProgressReporter()).Thin(map).Length;
        Assert.IsLessThan(map.InkPixels.Length, skeletonCount);
        Assert.HasCount(
            PartSizes(map, pixel => map.Has(pixel, Marks.Ink), withDiagonals: true).Count,
            PartSizes(map, pixel => map.Has(pixel, Marks.Skeleton), withDiagonals: true));
        Assert.HasCount(
            PartSizes(map, pixel => !map.Has(pixel, Marks.Ink), withDiagonals: false).Count,
            PartSizes(map, pixel => !map.Has(pixel, Marks.Skeleton), withDiagonals: false));
    });

    [TestMethod]
    public void ALineAnArcAndALineAreThreePieces() => Gen.Int.ForAll(40, seed =>
    {
        var random = new Random(seed);
        float radius = random.Between(15, 80);
        Matrix3x2 pose = Matrix3x2.CreateRotation(random.Between(0, 7)) * Matrix3x2.CreateTranslation(900, 700);
        PathPoint[] points = [.. Enumerable.Range(-100, 200 + (int)(radius * Math.PI / 2))
            .Select(along => Vector2.Transform(AroundBend(along, radius), pose))
            .Select(point => point + new Vector2(random.Between(-0.1, 0.1), random.Between(-0.1, 0.1)))
            .Select(point => new PathPoint(point, Width: 2, IsMeasured: true))];

        Piece[] pieces = new PieceFitter(TestArena.Create(), new ProgressReporter()).Fit(points, width: 2).ToArray();
        Assert.AreEqual("False True False", string.Join(' ', pieces.Select(piece => piece.IsArc)));
        Assert.AreEqual(radius, pieces[1].Circle.Radius, 0.1 * radius);
    });

    /// <summary>The point at some length of a path that runs along x, turns a quarter, and runs along y.</summary>
    private static Vector2 AroundBend(float along, float radius)
    {
        float turned = Math.Clamp(along / radius, 0, MathF.PI / 2);
        var onArc = new Vector2(radius * MathF.Sin(turned), radius * (1 - MathF.Cos(turned)));
        return onArc + ((along - (turned * radius)) * RandomShapes.Direction(turned));
    }

    private static InkMap RandomInk(Random random)
    {
        var map = new InkMap(TestArena.Create());
        map.Reset(Side, Side);
        double share = random.Between(0.3, 0.85);
        for (int index = 0; index < Side * Side; index++)
        {
            map.Marks[map.OffsetOf(index % Side, index / Side)] = random.NextDouble() < share ? Marks.Ink : Marks.None;
        }

        map.FinishInk();
        return map;
    }

    /// <summary>The sizes of the connected parts of some pixels, within the image and a frame around it.</summary>
    private static List<int> PartSizes(InkMap map, Func<int, bool> isMember, bool withDiagonals)
    {
        int stride = map.Stride;
        int[] steps = [1, -1, stride, -stride, stride + 1, stride - 1, 1 - stride, -1 - stride];
        var unvisited = new SortedSet<int>(Enumerable.Range(0, (Side + 2) * (Side + 2))
            .Select(index => map.OffsetOf((index % (Side + 2)) - 1, (index / (Side + 2)) - 1))
            .Where(isMember));
        List<int> sizes = [];
        while (unvisited.Count > 0)
        {
            List<int> part = [unvisited.Min];
            unvisited.Remove(part[0]);
            for (int index = 0; index < part.Count; index++)
            {
                int pixel = part[index];
                part.AddRange(steps.Take(withDiagonals ? 8 : 4).Select(step => pixel + step).Where(unvisited.Remove));
            }

            sizes.Add(part.Count);
        }

        return sizes;
    }
}
