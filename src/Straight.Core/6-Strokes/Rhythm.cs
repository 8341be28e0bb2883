namespace Straight.Strokes;

/// <summary>
/// Tells the marks of a dashed or dotted line from chance and from letters: they repeat, and nothing stands beside
/// them.
/// </summary>
internal static class Rhythm
{
    // A pattern, such as a dash and two dots, has up to this many marks.
    private const int Period = 3;

    // The sides of a tidy mark and its gap stray from the ground by this share of its contrast at most.
    private const float MostClutter = 0.25f;

    /// <summary>Whether the last mark is reason to go on: long for its gap, or like one just before.</summary>
    public static bool IsPromising(ReadOnlySpan<Mark> marks)
    {
        Mark last = marks[^1];
        bool repeats = false;
        foreach (Mark earlier in marks[Math.Max(0, marks.Length - 1 - Period)..^1])
        {
            repeats |= AreAlike(last.Before.Bare, earlier.Before.Bare) && AreAlike(last.Length, earlier.Length);
        }

        // In a fine grid, crossings leave little of a line, but nothing of it is missing.
        int shortest = last.Before.Bare == 0 ? 1 : 2;
        return last.Length >= shortest + last.Before.Missing + (last.Before.Covered / 3f)
            || (IsTidy(last) && (repeats || last.Length > 2));
    }

    public static bool IsTidy(in Mark mark) =>
        mark.Clutter + mark.Before.Clutter <= MostClutter * mark.Contrast
            * (mark.Length + mark.Before.Bare + mark.Before.Covered);

    /// <summary>
    /// Whether the gap before a mark belongs to a pattern, or lies within one and is little longer, as where a line
    /// crosses it.
    /// </summary>
    public static bool Bridges(ReadOnlySpan<Mark> marks, int index, float width)
    {
        if (IsRegular(marks, index, width))
        {
            return true;
        }

        int above = 0, below = 0;
        for (int step = 1; step <= Period + 1; step++)
        {
            above = above == 0 && IsRegular(marks, index - step, width) ? marks[index - step].Before.Bare : above;
            below = below == 0 && IsRegular(marks, index + step, width) ? marks[index + step].Before.Bare : below;
        }

        return above > 0 && below > 0 && marks[index].Before.Bare <= (2 * Math.Max(above, below)) + 3;
    }

    private static bool IsRegular(ReadOnlySpan<Mark> marks, int index, float width)
    {
        if (index < 1 || index >= marks.Length || marks[index].Before.Bare == 0 || !IsTidy(marks[index]))
        {
            return false;
        }

        int gap = marks[index].Before.Bare, likeGaps = 0, longest = 0, repeatedMarks = 0;
        float faintest = float.MaxValue;
        int first = Math.Max(1, index - Period - 1), last = Math.Min(marks.Length - 1, index + Period + 1);
        for (int other = first; other <= last; other++)
        {
            if (other != index && AreAlike(gap, marks[other].Before.Bare) && IsTidy(marks[other]))
            {
                likeGaps++;
                int inner = other > index ? other - 1 : other;
                longest = Math.Max(longest, marks[inner].Length);
                faintest = Math.Min(faintest, marks[inner].Contrast);
                repeatedMarks += Recurs(marks, inner) ? 1 : 0;
            }
        }

        // Short marks are alike by chance more often. Those at the ends of a line may be cut short, but not drawn out.
        int needed = longest >= 6 ? 2 : 3;
        return likeGaps >= needed && repeatedMarks >= needed && gap <= Math.Max((1.5f * longest) + 6, (6 * width) + 4)
            && Math.Min(marks[index].Contrast, marks[index - 1].Contrast) > 0.4f * faintest
            && Fits(marks, index, longest) && Fits(marks, index - 1, longest);
    }

    private static bool Fits(ReadOnlySpan<Mark> marks, int index, int longest) =>
        marks[index].Length <= (1.5f * longest) + 2 || Recurs(marks, index);

    private static bool Recurs(ReadOnlySpan<Mark> marks, int index)
    {
        bool recurs = false;
        for (int other = Math.Max(0, index - Period); other <= Math.Min(marks.Length - 1, index + Period); other++)
        {
            recurs |= other != index && AreAlike(marks[index].Length, marks[other].Length);
        }

        return recurs;
    }

    private static bool AreAlike(int one, int other) =>
        Math.Min(one, other) > 0 && Math.Abs(one - other) <= 1 + (0.2f * Math.Max(one, other));
}
