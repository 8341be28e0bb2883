using System.Numerics;
using Straight.Geometry;

namespace Straight.Judge;

/// <summary>
/// The judge's second question, along a stroke: is it the same ink all along? Neighbours change what lies beside a
/// line, but not its own level. Letters and texture change that too.
/// </summary>
internal static class InkJudge
{
    // Levels are compared over this many rows, which blur does not tie together.
    private const int Lag = 3;

    // Light and ink are about constant over this many rows.
    private const int Stretch = 48;

    // Lettering fades in more than this share of its rows, and has this share of its height in clutter.
    private const float LetterShare = 0.1f;

    // In rows. Lettering fades at least this often.
    private const int LongestLetter = 40;

    // Noise alone changes a level by this multiple of its deviation.
    private const float NoiseChange = 0.8f;

    // A word is at most this many times as long as its small letters are high.
    private const int LongestWord = 20;

    // Ink is flawless if its level changes by less than this share of its height.
    private const float FlawlessShare = 0.1f;

    // A margin is open to one side for more than this share of its length.
    private const float MostOneSided = 0.5f;

    // What makes up the spread that a stroke's height is tested against. First, the clutter beside it.
    private const float ClutterWeight = 0.6f;

    // The changes of its own level.
    private const float UnevenWeight = 2;

    // In gray levels: the spread of a flawless image.
    private const float LeastSpread = 2;

    // A share of its height, so that contrast cannot make up for length.
    private const float RelativeSpread = 0.15f;

    // A ridge is texture if its clutter and its changes together pass this share of its height.
    private const float MostTexture = 0.6f;

    // Each untidy gap offers chance a way to continue the stroke, and so do this many bare rows of a tidy one.
    private const int RowsPerChance = 25;

    // In gray levels. Grain and ripples are ridges of up to this height too, so a paler stroke must be even.
    private const float Pale = 27;

    // It must be this many times as high as its changes.
    private const int HeightPerChange = 6;

    // The ink of a stroke has plainly changed if it becomes this many times as much.
    private const float PlainChange = 2.5f;

    // In rows. Such a change is sudden, and lasts this long on both sides; a crossing or an arrow does not.
    private const int Lasting = 20;

    /// <summary>Whether the longest mark is so even that a gap cannot be wear.</summary>
    public static bool IsFlawless(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, float noise)
    {
        float height = 0;
        foreach (Mark mark in marks)
        {
            height += mark.Height;
        }

        return Unevenness(marks, rows, noise) < FlawlessShare * height / Mark.Rows(marks);
    }

    /// <summary>The test of a stroke, as for an edge. 0 for a margin, for a ridge of texture, or if it is hopeless.</summary>
    public static float Evidence(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, float noise, float exposure, bool isDashed)
    {
        float count = Mark.Rows(marks), height = 0, clutter = 0, chances = 0;
        float oneSided = -marks[0].Before.OneSided, covered = -marks[0].Before.Covered;
        foreach (Mark mark in marks)
        {
            height += mark.Height / count;
            clutter += mark.Clutter / count;
            oneSided += mark.Before.OneSided;
            covered += mark.Before.Covered;
            chances += mark.Before.Bare == 0 || mark.IsTidy ? (float)mark.Before.Bare / RowsPerChance : 1;
        }

        // Rows were picked for being high, which noise alone does to about its own size.
        float contrast = Math.Max(0, height - noise), samples = (count + Math.Min(covered, count)) / 2;
        var spread = new Vector4(noise, ClutterWeight * clutter, 0, RelativeSpread * contrast);
        float floor = LeastSpread * exposure * LeastSpread * exposure;

        // Most trails would fail even if their ink were even, which spares measuring that.
        if (oneSided > MostOneSided * (count + oneSided)
            || Chance.Evidence(contrast, spread.LengthSquared() + floor, samples) - chances <= Piece.LeastEvidence)
        {
            return 0;
        }

        float unevenness = Unevenness(marks, rows, noise);
        if (height < Math.Min((HeightPerChange * unevenness) + (2 * LeastSpread * exposure), Pale * exposure))
        {
            return 0;
        }

        spread.Z = isDashed ? 0 : UnevenWeight * unevenness;

        // Length cannot make a line of a ridge that is mostly texture.
        bool isRough = spread.Z > RelativeSpread * contrast && 4 * spread.Y > spread.Z;
        if (!isDashed && count > Stretch && isRough && new Vector2(spread.Y, spread.Z).Length() > MostTexture * contrast)
        {
            return 0;
        }

        return Chance.Evidence(contrast, spread.LengthSquared() + floor, samples) - chances;
    }

    /// <summary>
    /// Whether a seemingly solid stroke is the feet or the heads of letters: it stands among other ink, and keeps
    /// fading. Neighbours only ever add to the ink of a rule.
    /// </summary>
    public static bool IsLettering(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, float noise)
    {
        float height = 0, clutter = 0;
        foreach (Mark mark in marks)
        {
            (height, clutter) = (height + mark.Height, clutter + mark.Clutter);
        }

        float depth = (height / Mark.Rows(marks) / 3) + (3 * noise);
        int from = marks[0].From, to = marks[^1].To, dips = 0, fades = 0, wasFaded = 0;
        for (int first = from, end; first < to; first = end)
        {
            end = StretchEnd(first, to);
            float faded = PalerLevel(rows[first..end]) - depth;
            foreach (ref readonly InkRow row in rows[first..end])
            {
                int isFaded = row.Core < faded ? 1 : 0;
                (dips, fades, wasFaded) = (dips + isFaded, fades + (isFaded & ~wasFaded), isFaded);
            }
        }

        // A line that is drawn over in part fades only once or twice.
        return dips > LetterShare * (to - from) && fades * LongestLetter > to - from && clutter > LetterShare * height;
    }

    /// <summary>
    /// Whether a short, wide stroke is a word in small print: its ink comes and goes with the letters. Width is in rows.
    /// </summary>
    public static bool IsWord(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, float width, float noise)
    {
        int from = marks[0].From, to = marks[^1].To, pairs = 0, changes = 0;
        for (int y = from + Lag; y + (2 * Lag) <= to && width > Lag && to - from < LongestWord * width; y++)
        {
            (float one, float other) = (rows[y].Mass, rows[y + Lag].Mass);
            if (one * other * rows[y - 1].Mass * rows[y + Lag + 1].Mass > 0)
            {
                pairs++;
                changes += Math.Abs(one - other) > (RelativeSpread * Math.Max(one, other)) + (width * noise) ? 1 : 0;
            }
        }

        return 3 * changes > pairs;
    }

    /// <summary>
    /// The last row of a stroke before its ink plainly changes, going from a row towards a limit. Else the limit.
    /// </summary>
    public static int LastAlike(ReadOnlySpan<InkRow> rows, int start, int limit, int otherLimit)
    {
        int way = Math.Sign(limit - start);
        for (int y = start; way * (limit - y) > Lasting; y += way)
        {
            float before = rows[y].Mass, after = rows[y + (way * (Lag + 1))].Mass;
            if (way * (y - otherLimit) >= Lasting && before > 0 && after > 0
                && !AreAlike(before, after)
                && HaveOneGround(rows[y - (way * Lag)], rows[y + (way * (Lag + Lag + 1))])
                && Keeps(rows, y, -way) && Keeps(rows, y + (way * (Lag + 1)), way))
            {
                return y + (way * Lag / 2);
            }
        }

        return limit;
    }

    /// <summary>Whether two amounts of ink may be one stroke's.</summary>
    public static bool AreAlike(float one, float other) => float.MaxNative(one, other) <= PlainChange * float.MinNative(one, other);

    /// <summary>Shading beside a stroke hides some of its ink, and changes nothing of it.</summary>
    private static bool HaveOneGround(in InkRow one, in InkRow other) =>
        2 * Math.Abs(one.Core - one.Ridge - (other.Core - other.Ridge)) < Math.Min(one.Ridge, other.Ridge);

    /// <summary>Whether most rows from one on have about its ink.</summary>
    private static bool Keeps(ReadOnlySpan<InkRow> rows, int from, int way)
    {
        int alike = 0;
        for (int step = 0; step < Lasting - Lag; step++)
        {
            alike += 4 * Math.Abs(rows[from + (way * step)].Mass - rows[from].Mass) < rows[from].Mass ? 1 : 0;
        }

        return 4 * alike >= 3 * (Lasting - Lag);
    }

    /// <summary>
    /// The mean change of the stroke's level among its paler rows, beyond what noise explains. The bolder rows may have
    /// other ink on them.
    /// </summary>
    private static float Unevenness(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, float noise)
    {
        float allChanges = 0, allPairs = 0;
        for (int from = marks[0].From, to; from < marks[^1].To; from = to)
        {
            to = StretchEnd(from, marks[^1].To);
            float paler = PalerLevel(rows[from..to]), changes = 0, pairs = 0;

            // A mark fades in its first and last rows.
            for (int y = from + 1; y + Lag < to; y++)
            {
                float counts = rows[y - 1].Presence * rows[y].Presence * rows[y + Lag].Presence * rows[y + Lag + 1].Presence;
                changes += counts * Math.Abs(float.MinNative(rows[y].Core, paler) - float.MinNative(rows[y + Lag].Core, paler));
                pairs += counts;
            }

            (allChanges, allPairs) = (allChanges + changes, allPairs + pairs);
        }

        // The paler rows hold about a third of all changes.
        return Math.Max(0, (3 * allChanges / Math.Max(allPairs, 1)) - (NoiseChange * noise));
    }

    private static int StretchEnd(int first, int last) => last - first < 3 * Stretch / 2 ? last : first + Stretch;

    /// <summary>A level that about a third of the rows of ridge lie under.</summary>
    private static float PalerLevel(ReadOnlySpan<InkRow> rows)
    {
        float count = float.Epsilon, sum = 0, spread = 0;
        foreach (ref readonly InkRow row in rows)
        {
            (count, sum) = (count + row.Presence, sum + (row.Presence * row.Core));
        }

        float mean = sum / count;
        foreach (ref readonly InkRow row in rows)
        {
            spread += row.Presence * Math.Abs(row.Core - mean);
        }

        return (sum - (spread / 2)) / count;
    }
}
