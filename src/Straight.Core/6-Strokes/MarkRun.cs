namespace Straight.Strokes;

/// <summary>How gaps are judged. Distances are in rows.</summary>
/// <param name="Width">The stroke's width.</param>
/// <param name="Allowed">The longest gap that max_gap allows.</param>
/// <param name="Noise">The noise of a row's height.</param>
internal readonly record struct GapRule(float Width, float Allowed, float Noise);

/// <summary>The marks of a trail that make one stroke.</summary>
/// <param name="First">The place of its first mark.</param>
/// <param name="Last">The place of its last.</param>
/// <param name="IsDashed">Whether it has true gaps.</param>
internal readonly record struct MarkRun(int First, int Last, bool IsDashed)
{
    // A stroke survives a blemish of one row and this share of its length, up to a limit. Noise earns it more.
    private const float BlemishShare = 0.02f, MostBlemish = 14, NoiseBlemish = 12;

    // What a covered row costs against a row of ridge, and the most that a crossing can cost.
    private const float CoverCost = 0.5f, DearestCover = 8;

    /// <summary>
    /// Grows from one mark. Each end goes where the marks have paid best for the gaps that lead to them.
    /// </summary>
    public static MarkRun Around(ReadOnlySpan<Mark> marks, int start, in GapRule rule)
    {
        // The upper end again, since a longer stroke survives more.
        MarkRun run = new MarkRun(start, start, false).Grown(marks, -1, rule).Grown(marks, +1, rule);
        return run.Last > start ? run.Grown(marks, -1, rule) : run;
    }

    /// <summary>The missing rows that a solid stroke survives. Its noise is given as a share of its contrast.</summary>
    public static float LongestBlemish(float length, float noise) =>
        1 + float.MinNative(BlemishShare * length, MostBlemish) + (NoiseBlemish * noise);

    private MarkRun Grown(ReadOnlySpan<Mark> marks, int way, in GapRule rule)
    {
        MarkRun best = this;
        float balance = 0, contrast = marks[way > 0 ? Last : First].Contrast;
        bool isDashed = IsDashed;
        for (int next = (way > 0 ? Last : First) + way; next >= 0 && next < marks.Length; next += way)
        {
            int lower = way > 0 ? next : next + 1;
            Gap gap = marks[lower].Before;
            float cost = Math.Min(CoverCost * gap.Covered, DearestCover);
            bool isAllowed = gap.Bare <= rule.Allowed && Rhythm.IsTidy(marks[lower]) && Rhythm.IsTidy(marks[lower - 1]);
            if (gap.Bare > 0 && (isAllowed || Rhythm.Bridges(marks, lower, rule.Width)))
            {
                // A gap in which the line has only faded is inked.
                isDashed |= gap.Missing > 0.6f * gap.Bare && contrast > 5 * rule.Noise;
                cost = 0;
            }
            else
            {
                float length = Math.Max(marks[best.Last].To - marks[best.First].From, marks[next].Length);
                if (gap.Missing > LongestBlemish(length, rule.Noise / contrast))
                {
                    break;
                }

                cost += gap.Missing;
            }

            balance += (marks[next].Length * Math.Min(1, marks[next].Contrast / contrast)) - cost;
            if (balance > 0)
            {
                best = way > 0 ? new MarkRun(First, next, isDashed) : new MarkRun(next, Last, isDashed);
                contrast += (marks[next].Contrast - contrast) * Math.Min(1, marks[next].Length / 24f);
                balance = 0;
            }
        }

        return best;
    }
}
