using CsCheck;
using Straight.Geometry;

namespace Straight.Tests;

/// <summary>Selection against sorting.</summary>
[TestClass]
public sealed class StatisticsTests
{
    [TestMethod]
    public void AQuantileIsTheValueOfItsRank() => Gen.Int.ForAll(300, seed =>
    {
        var random = new Random(seed);
        float[] values = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => (float)random.Next(12))];
        float share = random.NextSingle();
        float expected = values.Order().ElementAt((int)(share * values.Length));
        Assert.AreEqual(expected, Statistics.Quantile(values, share));
    });
}
