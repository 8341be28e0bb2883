using Straight.Runtime;

namespace Straight.Results;

/// <summary>The cross-section of a drawn line, found from one of its edges.</summary>
/// <param name="Side">+1 for light ink, which lies on the edge's brighter side, and -1 for dark ink.</param>
/// <param name="Centre">The distance from the edge to the centre line, towards the brighter side.</param>
/// <param name="Width">The width at half the contrast.</param>
/// <param name="Ink">The brightness of the ink.</param>
/// <param name="Ground">The brightness beside it.</param>
internal readonly record struct StrokeSection(int Side, float Centre, float Width, float Ink, float Ground)
{
    private const float Widest = 16.5f;

    // The section is sampled every half pixel, this many samples each way.
    private const int Reach = 44;
    private const int Stations = 9, SurroundingSamples = 145;

    // How far the ground is looked for, in pixels: around a small panel, and over the page.
    private const int Nearby = 24, FarAround = 96;

    /// <summary>The stroke that an edge borders, if any.</summary>
    public static StrokeSection? Beside(in Segment edge, in BytePlane gray)
    {
        // Medians along the edge ignore what crosses it.
        Span<float> section = stackalloc float[(2 * Reach) + 1], stations = stackalloc float[Stations];
        for (int i = 0; i < section.Length; i++)
        {
            for (int station = 0; station < Stations; station++)
            {
                stations[station] = Brightness(edge, gray, (station + 0.5f) / Stations, (i - Reach) / 2f);
            }

            section[i] = Median(stations);
        }

        StrokeSection? dark = OnSide(section, -1), light = OnSide(section, +1);
        if ((dark ?? light) is not { } stroke)
        {
            return null;
        }

        // The gap between two strokes looks like a stroke too, but it has the colour of the surroundings.
        float surroundings = Surroundings(edge, gray, FarAround);
        if (dark is not null && light is not null)
        {
            return stroke.StandsOutFrom(surroundings) ? dark : light;
        }

        return stroke.StandsOutFrom(surroundings) || stroke.StandsOutFrom(Surroundings(edge, gray, Nearby)) ? stroke : null;
    }

    /// <summary>The width without the blur of about a pixel that sampling adds.</summary>
    public float DrawnWidth => MathF.Sqrt(Math.Max(1, (Width * Width) - 1));

    /// <summary>1 for the ink's brightness and 0 for the ground's.</summary>
    public float Inkiness(float brightness) => (brightness - Ground) / (Ink - Ground);

    private static StrokeSection? OnSide(ReadOnlySpan<float> section, int side)
    {
        // Turned so that the ink is high, and lies above the middle.
        Span<float> rise = stackalloc float[section.Length];
        for (int i = 0; i < rise.Length; i++)
        {
            rise[i] = side * section[Reach + (side * (i - Reach))];
        }

        int top = Reach - 1;
        for (int i = Reach; i <= Reach + 5; i++)
        {
            top = rise[i] > rise[top] ? i : top;
        }

        float ground = rise[Reach];
        for (int i = Reach - 6; i < Reach; i++)
        {
            ground = Math.Min(ground, rise[i]);
        }

        float half = (rise[top] + ground) / 2;
        if (rise[top] - ground < 2 || Crossing(rise, top, -1, half) is not { } near || Crossing(rise, top, +1, half) is not { } far || far - near > 2 * Widest)
        {
            return null;
        }

        return new StrokeSection(side, side * (((near + far) / 2) - Reach) / 2, (far - near) / 2, side * rise[top], side * ground);
    }

    private static float? Crossing(ReadOnlySpan<float> values, int start, int way, float level)
    {
        for (int i = start; i + way >= 0 && i + way < values.Length; i += way)
        {
            if (values[i + way] < level)
            {
                return i + (way * (values[i] - level) / (values[i] - values[i + way]));
            }
        }

        return null;
    }

    private static float Surroundings(in Segment edge, in BytePlane gray, int reach)
    {
        // Unevenly spaced, so that hatching cannot fall in step with them.
        const float goldenRatio = 0.618034f;
        Span<float> samples = stackalloc float[SurroundingSamples];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = Brightness(edge, gray, (i + 0.5f) / samples.Length, reach * ((2 * (i * goldenRatio % 1)) - 1));
        }

        return Median(samples);
    }

    private static float Brightness(in Segment edge, in BytePlane gray, float share, float leftward)
    {
        float dx = edge.X2 - edge.X1, dy = edge.Y2 - edge.Y1, across = leftward / edge.Length;
        return gray.Interpolate(edge.X1 + (share * dx) + (across * dy), edge.Y1 + (share * dy) - (across * dx));
    }

    // By insertion, because the framework's sort allocates under NativeAOT.
    private static float Median(Span<float> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            float value = values[i];
            int place = i;
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
            }

            values[place] = value;
        }

        return values[values.Length / 2];
    }

    private bool StandsOutFrom(float surroundings) => Math.Abs(Ink - surroundings) > Math.Abs(Ground - surroundings);
}
