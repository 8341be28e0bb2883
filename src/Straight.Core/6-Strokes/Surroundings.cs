using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>Reads what lies in and around a ridge, to tell a stroke from the things that pass for one.</summary>
internal sealed class Surroundings(Arena arena)
{
    // Ink fills at most this share of a stroke's surroundings...
    private const float DensestInk = 0.6f;

    // ...and this share of one side.
    private const float DensestSide = 0.7f;

    // In pixels: what the blurred flanks of a ridge take of its width.
    private const float Flanks = 2.7f;

    // A tint has dots beside more than this share of the rows of one of its columns.
    private const float LeastTint = 0.2f;

    // No more than this share of a stroke's rows differs from the row a little further on, by this share of its contrast.
    private const float MostOdd = 0.3f;

    // In pixels. A narrower stroke has no inside to be odd.
    private const float NarrowestRiddled = 3.5f;

    private readonly NativeList<float> strip = new(arena);

    /// <summary>Whether it has the level of much of its surroundings: it is the paper between two things.</summary>
    public static bool IsGround(in Sheet sheet, in Stretch stretch, in Section section)
    {
        const int stations = 4, samples = 8;
        float spacing = ((3 * section.Width) + (14f / sheet.Level.Scale)) / samples, inked = section.Top - (section.Contrast / 2);
        int left = 0, right = 0;
        for (int station = 0; station < stations; station++)
        {
            // Staggered, so that no period of a pattern can hide from the samples. The ends often lie in crossings.
            float stagger = (station + 0.5f) / stations;
            int y = stretch.From + (int)(stretch.Count * stagger);
            float x = stretch.Line.At(y) + section.Centre;
            for (int sample = 0; sample < samples; sample++)
            {
                float distance = (section.Width / 2) + ((sample + stagger) * spacing);
                left += sheet.Nearest(x - distance, y) > inked ? 1 : 0;
                right += sheet.Nearest(x + distance, y) > inked ? 1 : 0;
            }
        }

        // Ink may be dense around a rule among letters, or beside the outline of a hatching. It is rare in the picture.
        bool isRare = inked > sheet.Sign * sheet.Level.Median;
        return left + right > 2 * stations * samples * (isRare ? DensestInk : DensestInk / 2)
            || Math.Max(left, right) > (isRare ? DensestSide : DensestInk) * stations * samples;
    }

    /// <summary>
    /// Whether the finest level shows detail within a wide ridge: letters, whose section changes from row to row, or a
    /// bolder line all along, to which the ridge is only a ground.
    /// </summary>
    /// <param name="sheet">Where the ridge was measured.</param>
    /// <param name="finestLevel">The finest level of its channel.</param>
    /// <param name="stations">Places along the ridge.</param>
    /// <param name="slope">Its columns for each row.</param>
    /// <param name="section">The mean section at those places.</param>
    public static bool IsRiddled(
        in Sheet sheet, in Level finestLevel, ReadOnlySpan<(float X, int Y)> stations, float slope, in Section section)
    {
        int zoom = sheet.Level.Scale / finestLevel.Scale, odd = 0, ruled = 0;
        float width = section.Width * zoom;
        if (width < NarrowestRiddled * MathF.Sqrt(1 + (slope * slope)) || section.Contrast < finestLevel.PlainContrast)
        {
            return false;
        }

        var finest = new Sheet(finestLevel, sheet.Transposed, sheet.Sign);
        int lag = 2 + (int)(width / 4);
        float spacing = Math.Min(width / 6, (width - Flanks) / 4), side = (width / 2) + 1;
        float play = (MostOdd * section.Contrast) + (5 * finestLevel.Noise);
        foreach ((float column, int row) in stations)
        {
            (float x, int y) = (((column + section.Centre + 0.5f) * zoom) - 0.5f, (row * zoom) + (zoom / 2));
            float least = float.MaxValue, most = float.MinValue;
            for (int sample = -2; sample <= 2; sample++)
            {
                float at = x + (sample * spacing), change = finest.Between(at + (slope * lag), y + lag) - finest.Between(at, y);
                (least, most) = (float.MinNative(least, change), float.MaxNative(most, change));
            }

            odd += most - least > play ? 1 : 0;
            bool isRuled = false;
            for (float at = x - side; at <= x + side && !isRuled; at++)
            {
                isRuled = finest.Nearest(at, y) > section.Top + section.Contrast;
            }

            ruled += isRuled ? 1 : 0;
        }

        return odd > MostOdd * stations.Length || 4 * ruled > 3 * stations.Length;
    }

    /// <summary>
    /// Whether a pale ridge of a coarse level is the beat of a fine screen: the finest level is far rougher than its noise
    /// could be, and rougher than the ridge is high.
    /// </summary>
    public static bool IsMoire(in Level level, in Level finest, in Section section) =>
        finest.Noise * finest.Scale > level.Noise * level.Scale * 2 && section.Contrast < 2 * finest.Noise;

    /// <summary>Whether one of its sides is the image's margin, all along.</summary>
    public static bool IsOnBorder(in Sheet sheet, ReadOnlySpan<(float X, int Y)> stations, in Section section)
    {
        float side = Section.GroundBeside(section.Width), middle = stations[stations.Length / 2].X;
        return middle < side || middle > sheet.LastColumn - side;
    }

    /// <summary>Judges a broken stroke by a strip along it, which is read at some places in its marks.</summary>
    public Reason OfDashes(
        in Sheet sheet, ReadOnlySpan<(float X, int Y)> stations, in Section section, float dashLength, float period)
    {
        bool isDotted = dashLength < (2 * section.Width) + 1;
        int halfWidth = (int)Section.GroundBeside(section.Width) + 1;
        int reach = (int)Math.Min(StripJudge.LongestReach, Math.Max((2.5f * section.Width) + 5, isDotted ? period : 0));
        halfWidth = Math.Min(halfWidth, reach - 1);
        Strip marked = Read(sheet, stations, section, reach);
        Reason reason = StripJudge.Of(marked, halfWidth, sheet.Level.Noise / section.Contrast);
        if (reason != Reason.OneLine || !isDotted)
        {
            return reason;
        }

        // The dots of a tint have others beside them, in step or between their own rows.
        Span<(float X, int Y)> spread = stackalloc (float, int)[stations.Length];
        float slope = (stations[^1].X - stations[0].X) / (stations[^1].Y - stations[0].Y);
        for (int i = 0; i < stations.Length; i++)
        {
            // Steps of 3/8 of the period fall evenly, however many stations a dot has.
            int y = Math.Min(stations[i].Y + (int)(period * (3 * i % 8) / 8), sheet.LastRow);
            spread[i] = (stations[i].X + (slope * (y - stations[i].Y)), y);
        }

        return StripJudge.BrokenBeside(Read(sheet, spread, section, reach), halfWidth) > LeastTint ? Reason.Halftone : reason;
    }

    private Strip Read(in Sheet sheet, ReadOnlySpan<(float X, int Y)> stations, in Section section, int reach)
    {
        strip.Count = 0;
        float ground = section.Top - section.Contrast, perContrast = 1 / section.Contrast;
        Span<float> levels = stackalloc float[(2 * reach) + 3];
        foreach ((float x, int y) in stations)
        {
            // Blurred, or a hairline would change its section as it passes from one column to the next.
            Span<float> row = strip.Extend((2 * reach) + 1);
            sheet.ReadRow(x + section.Centre - reach - 1, y, levels);
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = (((levels[column] + (2 * levels[column + 1]) + levels[column + 2]) / 4) - ground) * perContrast;
            }
        }

        return new Strip(strip.Span, reach);
    }
}
