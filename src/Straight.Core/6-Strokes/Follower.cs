using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>Follows a ridge both ways from where the search found it, and records its trail and its marks.</summary>
internal sealed class Follower(Arena arena)
{
    // A row is a ridge at this share of the stroke's contrast, if that is over the noise.
    private const float RidgeShare = 1f / 3;

    // A row that is no ridge is covered if its ink has this share of the contrast.
    private const float CoverShare = 0.5f;

    // Two levels are one if they differ by less than this share of the contrast.
    private const float LikeShare = 0.15f;

    // A trail has credit for this many poor marks at most. Each good one earns it one, and it starts with one.
    private const int MostCredit = 6;

    // In rows: the longest cover, which a beam or a shallow crossing makes.
    private const int LongestCover = 200;

    // After so many bare rows, the heading may be a pixel or two off.
    private const int BlindRows = 6;

    // A row's pixels are asked for this many rows before they are read.
    private const int FetchedAhead = 8;

    private readonly NativeList<InkRow> rows = new(arena);
    private readonly NativeList<Mark> marks = new(arena);

    /// <summary>Indexed by row, and valid within <see cref="Extent"/>.</summary>
    public ReadOnlySpan<InkRow> Rows => rows.Span;

    /// <summary>The rows that were read.</summary>
    public (int First, int Last) Extent { get; private set; }

    /// <summary>The marks from top to bottom, and the place of the one that the trail started in, or -1.</summary>
    public Span<Mark> Follow(
        scoped in Sheet sheet, scoped in RowReader reader, scoped in Stretch start, Patience patience, out int first)
    {
        (rows.Count, marks.Count, first) = (0, 0, -1);
        rows.Extend(sheet.LastRow + 1);
        if (Heading.At(sheet, reader, start) is not { } heading)
        {
            return [];
        }

        // Upwards first; those marks then change places and hand their gaps on, to read downwards.
        int top = Walk(sheet, reader, heading, -1, patience);
        Span<Mark> upper = marks.Span;
        upper.Reverse();
        for (int index = upper.Length - 1; index >= 0; index--)
        {
            upper[index].Before = index > 0 ? upper[index - 1].Before : default;
        }

        if (upper.Length > 0 && upper[^1].To == heading.Row)
        {
            first = upper.Length - 1;
            Extent = (top, Walk(sheet, reader, heading, +1, patience));
        }

        return marks.Span;
    }

    /// <summary>The place of the highest ridge within two columns.</summary>
    private static float Reacquire(in Sheet sheet, in RowReader reader, int y, float expected, float ridge)
    {
        float x = expected;
        for (int shift = -2; shift <= 2; shift++)
        {
            float other = float.ClampNative(expected + shift, 0, sheet.LastColumn), beside = reader.Read(other, y).Ridge;
            (x, ridge) = beside > ridge ? (other, beside) : (x, ridge);
        }

        return x;
    }

    /// <summary>Whether a mark is reason to go on: long for its gap, or free of neighbours.</summary>
    private static bool IsPromising(in Mark mark) =>
        mark.IsTidy || mark.Length >= (mark.Before.Bare == 0 ? 1 : 2) + (2 * mark.Before.Missing) + (mark.Before.Covered / 3f);

    /// <summary>Adds marks in the order met, each with the gap that led to it, and returns the last row read.</summary>
    private int Walk(in Sheet sheet, in RowReader reader, Heading heading, int way, in Patience patience)
    {
        Span<InkRow> trail = rows.Span;
        int y = way > 0 ? heading.Row + 1 : heading.Row, credit = 1, inked = Mark.Rows(marks.Span);
        float noise = reader.Noise, lastColumn = sheet.LastColumn + 0.5f;
        bool isInMark = way > 0, mayBeDashed = false;
        Mark mark = isInMark ? marks.Span[^1] : default;
        marks.Count -= isInMark ? 1 : 0;
        Gap gap = default;
        for (; (uint)y < (uint)trail.Length; y += way)
        {
            float x = heading.At(y);
            if (!(x >= -1 && x <= lastColumn + 0.5f))
            {
                break;
            }

            reader.Fetch(x, y + (FetchedAhead * way));
            Reading reading = reader.Read(x, y);
            float threshold = float.MaxNative(RidgeShare * heading.Contrast, noise);
            if (gap.Bare >= BlindRows && mayBeDashed && float.MaxNative(reading.Core, reading.Beside) - heading.Ground > threshold)
            {
                x = Reacquire(sheet, reader, y, x, reading.Ridge);
                reading = reader.Read(x, y);
            }

            float clutter = Math.Abs(reading.Beside - heading.Beside);
            (float X, float Mass) ink = reading.Ridge > threshold ? reader.Weigh(x, y, reading) : default;
            if (ink.Mass > RidgeShare * heading.Mass)
            {
                if (!isInMark)
                {
                    (mark, gap, isInMark) = (new Mark(y, y, 0, 0, gap), default, true);
                }

                (mark.From, mark.To) = (Math.Min(mark.From, y), Math.Max(mark.To, y));
                mark.Height += reading.Ridge;
                mark.Clutter += clutter;
                float bolder = (reading.Core - heading.Core) / heading.Contrast;
                trail[y] = new InkRow(ink.X, reading.Core, reading.Ridge, ink.Mass, 1 + bolder, clutter);
                heading.Take(y, reading, ink);
                inked++;
                continue;
            }

            if (isInMark)
            {
                marks.Add(mark);
                heading.Steer();
                credit = Math.Min(MostCredit, credit + (IsPromising(mark) ? 1 + (mark.Length / 16) : mark.Before.Bare == 0 ? 0 : -1));
                (isInMark, mayBeDashed) = (false, mark.IsTidy || credit > MostCredit / 2);
            }

            float cover = reading.Core - heading.Ground;
            trail[y] = new InkRow(x, reading.Core, reading.Ridge, 0, cover / heading.Contrast, clutter);
            if (cover > float.MaxNative(threshold, CoverShare * heading.Contrast))
            {
                gap.Covered++;
                float likeness = LikeShare * heading.Contrast;
                bool standsOut = float.MaxNative(Math.Abs(reading.Left - reading.Core), Math.Abs(reading.Right - reading.Core)) > 2 * likeness;
                gap.Held += standsOut && Math.Abs(reading.Core - heading.Core) < likeness ? 1 : 0;
                gap.OneSided += reading.Core - float.MinNative(reading.Left, reading.Right) > CoverShare * heading.Contrast ? 1 : 0;
            }
            else
            {
                gap.Bare++;
                gap.Missing += float.ClampNative(1 - (reading.Ridge / threshold), 0, 1);
                gap.Clutter += float.MinNative(clutter, Math.Abs(reading.Beside - heading.Ground));
            }

            // Only a tidy gap can be one between dashes.
            bool isHopeless = gap.Missing > MarkRun.LongestBlemish(2 * inked, noise / heading.Contrast)
                && !(mayBeDashed && gap.IsTidyWith(BlindRows, heading.Contrast, 0));
            if (isHopeless || credit < 0 || gap.Bare > patience.LongestGap
                || gap.Unseen - gap.OneSided > patience.WidestCrossing + (inked / 4)
                || gap.Unseen > patience.LongestGap + (2 * inked) || gap.Covered > LongestCover)
            {
                return y;
            }
        }

        if (isInMark)
        {
            marks.Add(mark);
        }

        return y - way;
    }
}

/// <summary>How far a follower goes without seeing its stroke, in rows.</summary>
/// <param name="LongestGap">Over bare ground.</param>
/// <param name="WidestCrossing">Through ink that lies on both sides.</param>
internal readonly record struct Patience(int LongestGap, int WidestCrossing);
