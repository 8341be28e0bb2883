using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>The ends and the straight parts of a followed stroke.</summary>
internal static unsafe class TrailShape
{
    private const int FadingRows = 3, Windows = 12;

    // Shares of the contrast: above the first a row is ink, and below the second it is ground.
    private const float Covered = 0.5f, Bare = 0.2f;

    /// <summary>
    /// Where the ridge falls to half its height or, if it runs into another stroke, the middle of that.
    /// </summary>
    public static float End(TrailRow* rows, in Mark mark, int way, int limit, int widestCrossing)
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
            return end + (way * (covered + 1) / 2f);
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
    public static float Fill(TrailRow* rows, ReadOnlySpan<Mark> marks)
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

    /// <summary>The line through the trusted centres of some rows.</summary>
    public static SteepLine Fit(TrailRow* rows, int from, int to)
    {
        float slope = (rows[to].X - rows[from].X) / Math.Max(1, to - from);
        var moments = default(Moments);
        for (int y = from; y <= to; y++)
        {
            moments.Add(rows[y].Weight, y - from, rows[y].X - rows[from].X - (slope * (y - from)));
        }

        (double shift, double turn) = moments.Solve();
        return new SteepLine((float)(rows[from].X + shift - ((slope + turn) * from)), (float)(slope + turn), 0);
    }

    /// <summary>
    /// The row in which the trail lies furthest from the chord of its ends, and how far to the right; averaged, against
    /// noise.
    /// </summary>
    public static (int Row, float Sag) Sag(TrailRow* rows, int from, int to)
    {
        int window = Math.Max(4, (to - from) / Windows);
        (float firstRow, float firstX) = Mean(rows, from, Math.Min(to, from + window - 1));
        (float lastRow, float lastX) = Mean(rows, Math.Max(from, to - window + 1), to);
        (int Row, float Sag) furthest = default;
        for (int y = from + window; y + window <= to - window + 1; y += window / 2)
        {
            (float row, float x) = Mean(rows, y, y + window - 1);
            float sag = x - firstX - ((lastX - firstX) * (row - firstRow) / (lastRow - firstRow));
            furthest = Math.Abs(sag) > Math.Abs(furthest.Sag) ? ((int)row, sag) : furthest;
        }

        return furthest;
    }

    /// <summary>Beyond a crossing stroke the ground returns. Beyond the edge of the paper it does not.</summary>
    private static bool IsGroundAfter(TrailRow* rows, int row, int way, int limit)
    {
        for (int step = 0; step < FadingRows && row != limit; step++)
        {
            row += way;
            if (rows[row].Cover < Bare)
            {
                return true;
            }
        }

        return false;
    }

    private static (float Row, float X) Mean(TrailRow* rows, int from, int to)
    {
        float sum = 0;
        for (int y = from; y <= to; y++)
        {
            sum += rows[y].X;
        }

        return ((from + to) / 2f, sum / (to - from + 1));
    }
}
