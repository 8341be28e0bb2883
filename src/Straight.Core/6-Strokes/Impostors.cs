using Straight.Geometry;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>Ridges that are no strokes.</summary>
internal static class Impostors
{
    private const int Stations = 5, SamplesEachSide = 8;

    // Around a stroke, less than this share is as inked as it is.
    private const float MostInkAround = 0.42f;

    // Within a stroke, no more than this share is paler or bolder than these multiples of its contrast, if the noise
    // lets one tell.
    private const float MostOdd = 0.15f, Palest = 0.39f, Boldest = 1.6f, PlainContrast = 5;

    /// <summary>Whether it has the level of most of its surroundings: the paper between two lines.</summary>
    public static bool IsGap(in Sheet sheet, in Stretch stretch, in Section section)
    {
        float spacing = ((3 * section.Width) + (14f / sheet.Level.Scale)) / SamplesEachSide,
            inked = section.Top - (section.Contrast / 2);
        int count = 0;
        for (int station = 0; station < Stations; station++)
        {
            // Staggered, so that no period of a pattern can hide from the samples.
            int y = stretch.From + ((stretch.Count - 1) * station / (Stations - 1));
            float x = stretch.Line.At(y) + section.Centre, stagger = (station + 0.5f) / Stations;
            for (int sample = -SamplesEachSide; sample < SamplesEachSide; sample++)
            {
                count += sheet.Nearest(x + ((sample + stagger) * spacing), y) > inked ? 1 : 0;
            }
        }

        return count > MostInkAround * Stations * 2 * SamplesEachSide;
    }

    /// <summary>
    /// Whether the finest level shows both ground and bolder ink within its marks, as in a row of letters.
    /// </summary>
    public static bool IsRiddled(
        in Sheet finest, ReadOnlySpan<(float X, int Y)> stations, float width, in Section section)
    {
        if (width < 3.5f || section.Contrast < PlainContrast * finest.Level.Noise)
        {
            return false;
        }

        float side = (0.7f * width) + 1, spacing = Math.Min(0.17f * width, (width - 2) / 4);
        int odd = 0;
        foreach ((float x, int y) in stations)
        {
            (int left, int right) = (finest.Nearest(x - side, y), finest.Nearest(x + side, y));
            float least = Math.Min(left, right) + (Palest * section.Contrast),
                most = Math.Max(left, right) + (Boldest * section.Contrast);
            for (int sample = -2; sample <= 2; sample++)
            {
                int level = finest.Nearest(x + (sample * spacing), y);
                odd += level < least || level > most ? 1 : 0;
            }
        }

        return odd > MostOdd * 5 * stations.Length;
    }
}
