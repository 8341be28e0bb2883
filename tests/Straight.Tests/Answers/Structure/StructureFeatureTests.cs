using System.Numerics;
using Straight.Runtime;
using Straight.Structure;

namespace Straight.Tests;

/// <summary>The features of segments in scenes whose right values are known. A pixel of 640 by 480 is a unit.</summary>
[TestClass]
public sealed class StructureFeatureTests
{
    // The error of PortableMath.FastLog.
    private const float Tolerance = 0.01f;

    private static readonly Segment Own = new(200, 200, 300, 200, Score: 50, Width: 2.7f);

    [TestMethod]
    public void ASegmentIsNoNeighbourOfItself()
    {
        // As a second detection may give it, with other ends and a lower score.
        float[] features = Describe(Own with { X1 = 204, Y2 = 200.3f, Score = 45 }, [Own]);
        for (Feature feature = Feature.BetterTwin; feature <= Feature.GreaterEnds; feature++)
        {
            float expected = feature == Feature.Rank ? MathF.Log(5) : 0;
            Assert.AreEqual(expected, features[(int)feature], Tolerance, $"{feature}");
        }
    }

    [TestMethod]
    [DataRow(300, 205, 300, 300, "GreaterCorner", 0.5f)]
    [DataRow(300, 205, 300, 300, "LesserCorner", 0f)]
    [DataRow(300, 200, 300, 220, "GreaterCorner", 0.5f)]
    [DataRow(300, 200, 300, 300, "GreaterOutlineCorner", 1f)]
    [DataRow(300, 300, 300, 200, "GreaterOutlineCorner", 0f)]
    [DataRow(200, 300, 200, 200, "GreaterOutlineCorner", 1f)]
    [DataRow(302, 100, 302, 300, "GreaterTee", 0.75f)]
    [DataRow(302, 100, 302, 300, "GreaterCorner", 0f)]
    [DataRow(325, 200, 400, 200, "GreaterContinuation", 0.5f)]
    [DataRow(325, 210, 400, 210, "GreaterContinuation", 0f)]
    [DataRow(300, 205, 200, 205, "BetterTwin", 0.875f)]
    [DataRow(300, 205, 200, 205, "WorseTwin", 0f)]
    [DataRow(250, 205, 400, 205, "BetterParallels", 0.25f)]
    [DataRow(150, 205, 350, 205, "LongerParallel", 0.25f)]
    [DataRow(200, 240, 300, 240, "Siblings", 0.405f)]
    [DataRow(220, 240, 320, 240, "Siblings", 0f)]
    public void OneBetterNeighbourGivesItsClosedForm(int x1, int y1, int x2, int y2, string feature, float expected)
    {
        var other = new Segment(x1, y1, x2, y2, Score: 60, Width: 2.7f);
        Assert.AreEqual(expected, Describe(Own, [other, Own])[(int)Enum.Parse<Feature>(feature)], Tolerance);
    }

    [TestMethod]
    public void NoFeatureDependsOnTheResolution()
    {
        Segment[] scene = Canvas.Clutter(640, 480, seed: 1).Detect();
        Segment[] enlarged = [.. scene.Select(Enlarged)];
        Assert.IsGreaterThan(20, scene.Length);
        foreach (Segment segment in scene.Take(20))
        {
            float[] expected = Describe(segment, scene);
            float[] features = Describe(Enlarged(segment), enlarged, scale: 4);
            for (int feature = 0; feature < features.Length; feature++)
            {
                Assert.AreEqual(expected[feature], features[feature], Tolerance, $"{(Feature)feature}");
            }
        }

        static Segment Enlarged(Segment segment) => new(
            (4 * segment.X1) + 1.5f,
            (4 * segment.Y1) + 1.5f,
            (4 * segment.X2) + 1.5f,
            (4 * segment.Y2) + 1.5f,
            4 * segment.Score,
            4 * segment.Width);
    }

    private static float[] Describe(Segment segment, Segment[] scene, float scale = 1)
    {
        var describer = new StructureFeatures(TestArena.Create(), new ProgressReporter());
        describer.SetScene(scene, scale * new Vector2(640, 480), DetectionMode.Edges);
        float[] features = new float[StructureFeatures.Count];
        Array.Fill(features, float.NaN);
        describer.Describe(segment, features);
        Assert.IsTrue(features.All(float.IsFinite), "Every feature is written.");
        return features;
    }
}
