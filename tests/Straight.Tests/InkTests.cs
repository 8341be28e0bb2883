using Straight.Judge;
using Straight.Pixels;
using Straight.Strokes;

namespace Straight.Tests;

/// <summary>The judge's questions about a stroke, on made-up marks, rows and strips.</summary>
[TestClass]
public sealed class InkTests
{
    [TestMethod]
    [DataRow(new[] { 12, 6, 12, 6, 13, 6, 12, 5, 12, 6, 12 }, true)]
    [DataRow(new[] { 20, 5, 3, 5, 20, 5, 3, 5, 20, 5, 3, 5, 20 }, true)]
    [DataRow(new[] { 9, 4, 25, 14, 14, 8, 40, 22, 6 }, false)]
    public void MarksAreOneDashedStrokeIfTheirRhythmRepeats(int[] lengths, bool isOne)
    {
        Mark[] marks = Marks(lengths);
        Rhythm.FindPatterns(marks, 2, new Rhythm.Dash[marks.Length]);
        MarkRun run = MarkRun.Around(marks, 2, new GapRule(1, 1, IsFlawless: true));
        Assert.AreEqual(isOne ? new MarkRun(0, marks.Length - 1, true) : new MarkRun(2, 2, false), run);
    }

    [TestMethod]
    [DataRow(false, 1)]
    [DataRow(true, 0)]
    public void AGapIsWearOnlyInInkThatIsWornAnyway(bool isFlawless, int last) =>
        Assert.AreEqual(last, MarkRun.Around(Marks([300, 6, 100]), 0, new GapRule(1, 1, isFlawless)).Last);

    [TestMethod]
    public void AStrokeEndsAtALastingChangeOfInkButNotAtAnArrowhead()
    {
        Assert.AreEqual(100, InkJudge.LastAlike(Rows(y => (100, y < 100 ? 800 : 150)), 30, 199, 0), 3);
        Assert.AreEqual(199, InkJudge.LastAlike(Rows(y => (100, y is > 100 and < 110 ? 800 : 150)), 30, 199, 0));
    }

    [TestMethod]
    [DataRow(30, true)]
    [DataRow(170, false)]
    public void LettersFadeWhereNeighboursOnlyAddInk(int other, bool isLettering)
    {
        Mark[] marks = [new(0, 199, 200 * 100, 200 * 30, default)];
        Assert.AreEqual(isLettering, InkJudge.IsLettering(marks, Rows(y => (y % 7 == 0 ? other : 100, 200)), 1));
    }

    [TestMethod]
    public void APaleLineThatIsDrawnOverInPartIsNoLettering()
    {
        Mark[] marks = [new(0, 95, 96 * 100, 96 * 30, default)];
        Assert.IsFalse(InkJudge.IsLettering(marks, Rows(y => (y is > 12 and < 84 ? 200 : 60, 200)), 1));
    }

    [TestMethod]
    public void EvidenceGrowsWithLengthAndAnUnevenPaleRidgeHasNone()
    {
        InkRow[] even = Rows(_ => (20, 40));
        Assert.IsGreaterThan(3 * Evidence(even, 50), Evidence(even, 200));
        Assert.AreEqual(0, Evidence(Rows(y => (y % 6 < 3 ? 12 : 28, 40)), 200));

        static float Evidence(InkRow[] rows, int count) => InkJudge.Evidence([new(0, count - 1, count * 20, 0, default)], rows, 1, 1, false);
    }

    [TestMethod]
    [DataRow(0, false)]
    [DataRow(3, true)]
    public void DashesHaveOneSectionAndFiguresDoNot(int wobble, bool isText)
    {
        const int reach = 8, columns = (2 * reach) + 1;
        float[] levels = [.. Enumerable.Range(0, 20 * columns)
            .Select(at => Math.Abs((at % columns) - reach - (wobble * ((at / columns % 3) - 1))) <= 1 ? 1f : 0)];
        Assert.AreEqual(isText ? Reason.Text : Reason.OneLine, StripJudge.Of(new Strip(levels, reach), 4, 0.01f));
    }

    [TestMethod]
    public void ASectionGivesWidthAndContrastAndNoticesATwin()
    {
        Section single = Section.Of([0, 0, 0, 0, 0, 90, 90, 90, 0, 0, 0, 0, 0], 1, 4);
        Assert.AreEqual((3, 90, 0), (single.Width, single.Contrast, single.Twin));
        Assert.AreEqual(3, Section.Of([0, 0, 0, 0, 0, 0, 90, 20, 20, 90, 0, 0, 0], 1, 4).Twin);
    }

    /// <summary>From the lengths of marks and gaps in turn.</summary>
    private static Mark[] Marks(int[] lengths) => [.. Enumerable.Range(0, (lengths.Length + 1) / 2).Select(number =>
    {
        (int from, int length, int gap) = (lengths.Take(2 * number).Sum(), lengths[2 * number], number > 0 ? lengths[(2 * number) - 1] : 0);
        return new Mark(from, from + length - 1, 100 * length, 0, new Gap(gap, gap, 0, 0, 0));
    })];

    private static InkRow[] Rows(Func<int, (float Level, float Mass)> row) =>
        [.. Enumerable.Range(0, 200).Select(row).Select(ink => new InkRow(0, ink.Level, ink.Level, ink.Mass, 1, 0))];
}
