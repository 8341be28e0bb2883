namespace Straight.Judge;

/// <summary>How gaps are judged. Distances are in rows.</summary>
/// <param name="Allowed">The longest gap that max_gap allows.</param>
/// <param name="Noise">The noise of a row's height.</param>
/// <param name="IsFlawless">Whether the ink is so even that a gap in it must be meant.</param>
internal readonly record struct GapRule(float Allowed, float Noise, bool IsFlawless);

/// <summary>The marks of a trail that make one stroke.</summary>
/// <param name="First">The place of its first mark.</param>
/// <param name="Last">The place of its last.</param>
/// <param name="IsDashed">Whether it has true gaps.</param>
internal readonly record struct MarkRun(int First, int Last, bool IsDashed)
{
    // A worn or faint stroke survives a blemish of one row and this share of its length...
    private const float BlemishShare = 0.02f;

    // ...up to this many rows.
    private const int LongestWear = 14;

    // In rows: the longest blemish of a flawless stroke, as a scanner drops out of a hairline.
    private const int LongestDropout = 2;

    // Noise as high as the stroke would hide this many rows more.
    private const int NoiseBlemish = 12;

    // A covered row costs a quarter of what a row of ridge pays, and a crossing this much at most.
    private const int DearestCover = 8;

    // A missing row costs this much, so that letters cannot pay for the gaps between them.
    private const int MissingCost = 5;

    // The marks beyond this many that have not paid are another stroke. Else each run could weigh the whole trail.
    private const int MostUnpaid = 16;

    // The contrast that marks are held to follows this many rows.
    private const int Memory = 24;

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
    public static float LongestBlemish(float length, float noise, bool isFlawless = false) =>
        1 + float.MinNative(BlemishShare * length, isFlawless ? LongestDropout : LongestWear) + (NoiseBlemish * noise);

    private MarkRun Grown(ReadOnlySpan<Mark> marks, int way, in GapRule rule)
    {
        MarkRun best = this;
        float balance = 0, contrast = marks[way > 0 ? Last : First].Contrast;
        bool isDashed = IsDashed;
        for (int next = (way > 0 ? Last : First) + way; next >= 0 && next < marks.Length; next += way)
        {
            if (Math.Abs(next - (way > 0 ? best.Last : best.First)) > MostUnpaid)
            {
                break;
            }

            int lower = way > 0 ? next : next + 1;
            Gap gap = marks[lower].Before;
            bool isAllowed = gap.Bare <= rule.Allowed && marks[lower].IsTidy && marks[lower - 1].IsTidy;
            if (gap.Bare > 0 && (isAllowed || gap.IsInPattern))
            {
                // A gap in which the line has only faded is inked.
                isDashed |= 2 * gap.Missing > gap.Bare && contrast > 5 * rule.Noise;
            }
            else
            {
                float length = Math.Max(marks[best.Last].To - marks[best.First].From, marks[next].Length);
                if (gap.Missing > LongestBlemish(length, rule.Noise / contrast, rule.IsFlawless))
                {
                    break;
                }

                balance -= Math.Min(gap.Unseen / 4f, DearestCover) + (gap.Missing * (rule.IsFlawless ? MissingCost : 1));
            }

            balance += marks[next].Length * Math.Min(1, marks[next].Contrast / contrast);
            if (balance > 0)
            {
                best = way > 0 ? new MarkRun(First, next, isDashed) : new MarkRun(next, Last, isDashed);
                contrast += (marks[next].Contrast - contrast) * Math.Min(1, (float)marks[next].Length / Memory);
                balance = 0;
            }
        }

        return best;
    }
}
