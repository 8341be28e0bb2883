using Straight.Strokes;

namespace Straight.Tests;

/// <summary>The cross-section of a stroke, on profiles whose shapes are plain to see.</summary>
[TestClass]
public sealed class CrossSectionTests
{
    [TestMethod]
    public void ABoxHasItsWidthAndContrastAndNoTwin()
    {
        float[] profile = [0, 0, 0, 0, 0, 90, 90, 90, 0, 0, 0, 0, 0];
        CrossSection section = CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4);
        Assert.AreEqual(new CrossSection(Centre: 0, Width: 3, Contrast: 90, TwinOffset: 0), section);
    }

    [TestMethod]
    public void ASecondPeakCloseByIsATwin()
    {
        float[] profile = [0, 0, 0, 0, 0, 0, 90, 20, 20, 90, 0, 0, 0];
        Assert.AreEqual(3, CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4).TwinOffset);
    }

    [TestMethod]
    public void AHalfAsHighTwinIsFoundOnEitherSideOfASharpLine()
    {
        float[] profile = [0, 0, 0, 0, 0, 0, 90, 0, 0, 45, 45, 0, 0];
        Assert.AreEqual(3, CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4).TwinOffset);
        Array.Reverse(profile);
        Assert.AreEqual(-3, CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4).TwinOffset);
    }

    [TestMethod]
    public void BolderInkFurtherOutDoesNotHideATwin()
    {
        float[] profile = [0, 0, 0, 0, 0, 0, 90, 10, 90, 0, 0, 0, 200];
        Assert.AreEqual(2, CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4).TwinOffset);
    }

    [TestMethod]
    public void AShadedAreaCloseByIsNoTwin()
    {
        float[] profile = [0, 0, 0, 0, 0, 0, 90, 10, 10, 70, 70, 70, 70];
        Assert.AreEqual(0, CrossSection.Measure(profile, peakRadius: 1, backgroundRadius: 4).TwinOffset);
    }
}
