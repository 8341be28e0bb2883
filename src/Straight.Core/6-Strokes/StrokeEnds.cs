using Straight.Judge;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>Where a followed stroke ends, and how much of it is inked.</summary>
internal static class StrokeEnds
{
    // Blur spreads an end over this many rows.
    private const int FadingRows = 3;

    // A row with this share of the contrast is ink, and one with less than half of that is ground.
    private const float Covered = 0.5f;

    /// <summary>
    /// Where the ridge falls to half its height or, if it runs into another stroke, the middle of that.
    /// </summary>
    public static float End(in Sheet sheet, ReadOnlySpan<InkRow> rows, in Mark mark, int way, int limit, int widestCrossing)
    {
        int end = way > 0 ? mark.To : mark.From, covered = 0;
        while (end + (way * covered) != limit && rows[end + (way * (covered + 1))].Cover > Covered)
        {
            covered++;
        }

        if (end == limit)
        {
            return end + (way * 0.5f);
        }

        if (covered > 0 && covered <= widestCrossing && IsGroundAfter(rows, end + (way * covered), way, limit))
        {
            // An arrowhead or a dot on the end is no wider than it is long, and is part of the stroke.
            int middle = end + (way * (covered + 1) / 2);
            float ink = rows[middle].Core - (mark.Contrast / 2);
            bool isCrossing = covered <= FadingRows
                || Math.Max(sheet.Nearest(rows[middle].X - covered, middle), sheet.Nearest(rows[middle].X + covered, middle)) > ink;
            return end + (way * (isCrossing ? (covered + 1) / 2f : covered));
        }

        float half = 0;
        for (int back = 0; back < Math.Min(mark.Length, 2 * FadingRows); back++)
        {
            half = Math.Max(half, rows[end - (way * back)].Ridge / 2);
        }

        while (rows[end].Ridge < half)
        {
            end -= way;
        }

        float fall = rows[end].Ridge - rows[end + way].Ridge;
        return end + (way * Math.Min(1, (rows[end].Ridge - half) / Math.Max(fall, 1e-3f)));
    }

    /// <summary>The mean height of all rows over that of the marks' tops, which blur does not change.</summary>
    public static float Fill(ReadOnlySpan<InkRow> rows, ReadOnlySpan<Mark> marks)
    {
        float inked = 0, count = 0;
        foreach (Mark mark in marks)
        {
            int first = count == 0 ? mark.From : mark.From - mark.Before.Bare - mark.Before.Covered;
            float sum = 0, top = 0;
            for (int y = first; y <= mark.To; y++)
            {
                float height = Math.Max(rows[y].Ridge, 0);
                (sum, top) = (sum + height, Math.Max(top, height));
            }

            // The highest row of a long mark is noise.
            inked += (sum / Math.Min(top, (1 + (2f / mark.Length)) * mark.Contrast))
                + (count == 0 ? 0 : mark.Before.Covered);
            count += mark.To - first + 1;
        }

        return Math.Min(1, inked / count);
    }

    /// <summary>Beyond a crossing stroke the ground returns. Beyond the edge of the paper it does not.</summary>
    private static bool IsGroundAfter(ReadOnlySpan<InkRow> rows, int row, int way, int limit)
    {
        for (int step = 0; step < FadingRows && row != limit; step++)
        {
            row += way;
            if (rows[row].Cover < Covered / 2)
            {
                return true;
            }
        }

        return false;
    }
}
