namespace Straight.Judge;

/// <summary>Finds the gaps of a dashed or dotted line: they repeat, and so do the dashes between them.</summary>
internal static class Rhythm
{
    // A pattern, such as a dash and two dots, has up to this many dashes.
    private const int Period = 3;

    // In rows. Shorter dashes are alike by chance more often, so they must repeat once more.
    private const int ShortDash = 6;

    // A gap is at most this many times as long as the longest dash, or else six widths, give or take a few rows.
    private const float GapPerDash = 1.5f;

    // Lengths are alike if they differ by a row and this share.
    private const float Likeness = 0.2f;

    /// <summary>Sets <see cref="Gap.IsInPattern"/>.</summary>
    /// <param name="marks">All marks of a trail.</param>
    /// <param name="width">The stroke's width, in rows.</param>
    /// <param name="scratch">Room for as many dashes as there are marks.</param>
    public static void FindPatterns(Span<Mark> marks, float width, Span<Dash> scratch)
    {
        Span<Dash> dashes = Gather(marks, scratch);
        for (int index = 1; index < dashes.Length; index++)
        {
            dashes[index].IsRegular = IsRegular(dashes, index, width);
        }

        for (int index = 1; index < dashes.Length; index++)
        {
            // Where a line crosses a pattern, or it turns out of step, a gap may be somewhat longer.
            int above = NearestRegularGap(dashes, index, -1), below = NearestRegularGap(dashes, index, +1);
            Gap gap = marks[dashes[index].FirstMark].Before;
            gap.IsInPattern = dashes[index].IsRegular
                || (above > 0 && below > 0 && gap.Bare <= (2 * Math.Max(above, below)) + 3);
            marks[dashes[index].FirstMark].Before = gap;
        }
    }

    /// <summary>Marks that only a crossing parts are one dash.</summary>
    private static Span<Dash> Gather(ReadOnlySpan<Mark> marks, Span<Dash> dashes)
    {
        int count = 0;
        for (int index = 0; index < marks.Length; index++)
        {
            Mark mark = marks[index];
            if (index == 0 || mark.Before.Bare > 0)
            {
                dashes[count++] = new Dash(index, mark.Length, mark.Before, mark.Contrast, mark.IsTidy);
            }
            else
            {
                dashes[count - 1].Length += mark.Before.Covered + mark.Length;
            }
        }

        return dashes[..count];
    }

    private static int NearestRegularGap(ReadOnlySpan<Dash> dashes, int index, int way)
    {
        for (int other = index + way; other > 0 && other < dashes.Length && Math.Abs(other - index) <= Period + 1; other += way)
        {
            if (dashes[other].IsRegular)
            {
                return dashes[other].Before.Bare;
            }
        }

        return 0;
    }

    private static bool IsRegular(ReadOnlySpan<Dash> dashes, int index, float width)
    {
        Gap gap = dashes[index].Before;
        int likeGaps = 0, longest = 0, repeated = 0;
        float faintest = float.MaxValue;
        int first = Math.Max(1, index - Period - 1), last = Math.Min(dashes.Length - 1, index + Period + 1);
        for (int other = first; other <= last && (dashes[index].IsTidy || gap.Covered > 0); other++)
        {
            if (other != index && dashes[other].IsTidy && AreAlike(gap, dashes[other].Before))
            {
                int inner = other > index ? other - 1 : other;
                likeGaps++;
                longest = Math.Max(longest, dashes[inner].Length);
                faintest = Math.Min(faintest, dashes[inner].Contrast);
                repeated += Recurs(dashes, inner) ? 1 : 0;
            }
        }

        int needed = longest >= ShortDash ? 2 : 3;
        return likeGaps >= needed && repeated >= needed && gap.Bare <= Math.Max(GapPerDash * longest, 6 * width) + 5
            && 3 * Math.Min(dashes[index].Contrast, dashes[index - 1].Contrast) > faintest
            && Fits(dashes, index, longest) && Fits(dashes, index - 1, longest);
    }

    /// <summary>The dashes at the ends of a line may be cut short, but not drawn out.</summary>
    private static bool Fits(ReadOnlySpan<Dash> dashes, int index, int longest) =>
        dashes[index].Length <= (GapPerDash * longest) + 2 || Recurs(dashes, index);

    private static bool Recurs(ReadOnlySpan<Dash> dashes, int index)
    {
        bool recurs = false;
        for (int other = Math.Max(0, index - Period); other <= Math.Min(dashes.Length - 1, index + Period); other++)
        {
            recurs |= other != index && AreAlike(dashes[index].Length, dashes[other].Length);
        }

        return recurs;
    }

    /// <summary>A line that crosses a gap may hide a part of the gap, or of a dash.</summary>
    private static bool AreAlike(Gap one, Gap other) =>
        AreAlike(one.Bare, other.Bare) || AreAlike(one.Length, other.Length);

    private static bool AreAlike(int one, int other) => Math.Abs(one - other) <= 1 + (Likeness * Math.Max(one, other));

    /// <summary>Some marks without a bare row between them.</summary>
    internal record struct Dash(int FirstMark, int Length, Gap Before, float Contrast, bool IsTidy)
    {
        public bool IsRegular { get; set; }
    }
}
