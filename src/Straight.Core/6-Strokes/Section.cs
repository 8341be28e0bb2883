using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>The mean profile across a stroke, reduced to its shape. Distances are in columns of its sheet.</summary>
/// <param name="Centre">The middle of the stroke, from the line that it was measured along.</param>
/// <param name="Width">Its width at half its height.</param>
/// <param name="Top">The level of its ink.</param>
/// <param name="Contrast">Its height over the higher of its sides.</param>
/// <param name="IsHalo">Whether it is the overshoot that sharpening leaves beside an edge or another stroke.</param>
internal readonly unsafe record struct Section(float Centre, float Width, float Top, float Contrast, bool IsHalo)
{
    private const int LongestReach = 40;

    // A halo is this much lower over one side than over the other; beside a thin stroke, it may reach the second share.
    private const float HaloShare = 0.3f, FringeShare = 0.45f;

    /// <summary>
    /// Measures the stroke within <paramref name="near"/> columns of a line, whose ground begins within
    /// <paramref name="far"/>.
    /// </summary>
    public static Section Of(in Sheet sheet, ReadOnlySpan<(float X, int Y)> stations, float near, float far)
    {
        int ground = Math.Min(LongestReach - 1, (int)(far + 0.5f)), reach = Math.Min(LongestReach, (2 * ground) - 1);
        float* profile = stackalloc float[(2 * LongestReach) + 1];
        profile += LongestReach;
        foreach ((float x, int y) in stations)
        {
            Accumulate(sheet, x, y, reach, (float)sheet.Sign / stations.Length, profile);
        }

        int peak = 0;
        for (int distance = 1; distance <= Math.Min(near, ground - 1); distance++)
        {
            peak = profile[distance] > profile[peak] ? distance : peak;
            peak = profile[-distance] > profile[peak] ? -distance : peak;
        }

        Flank left = Flank.Of(profile, peak, -1, ground, reach), right = Flank.Of(profile, peak, +1, ground, reach);
        (Flank high, Flank low) = left.Ground > right.Ground ? (left, right) : (right, left);
        float contrast = profile[peak] - high.Ground;
        bool isBesideStroke = low.Beyond - low.Ground > 0.5f * (high.Ground - low.Ground);
        bool isHalo = contrast < (isBesideStroke ? FringeShare : HaloShare) * (profile[peak] - low.Ground);
        return new Section((left.Half + right.Half) / 2, right.Half - left.Half, profile[peak], contrast, isHalo);
    }

    private static void Accumulate(in Sheet sheet, float x, int y, int reach, float weight, float* profile)
    {
        int column = (int)MathF.Floor(x), lastColumn = sheet.LastColumn;
        float next = weight * (x - column), own = weight - next;
        byte* row = sheet.Pixel(0, y);
        nint step = sheet.ColumnStep;
        int offset = -reach;
        if (column >= reach && column + reach < lastColumn)
        {
            for (byte* pixel = row + ((column - reach) * step); offset + 3 <= reach; offset += 4, pixel += 4 * step)
            {
                Vector128<float> levels = Four(pixel, step), following = Four(pixel + step, step);
                (Vector128.Load(profile + offset) + ((own * levels) + (next * following))).Store(profile + offset);
            }
        }

        float previous = row[Math.Clamp(column + offset, 0, lastColumn) * step];
        for (; offset <= reach; offset++)
        {
            float value = row[Math.Min(Math.Max(column + offset + 1, 0), lastColumn) * step];
            profile[offset] += (own * previous) + (next * value);
            previous = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(byte* pixel, nint step) =>
        Vector128.ConvertToSingle(Vector128.Create(pixel[0], pixel[step], pixel[2 * step], (int)pixel[3 * step]));

    /// <summary>
    /// One side: the level of its ground, where it passes half its height, and the highest level beyond the ground.
    /// </summary>
    private readonly record struct Flank(float Ground, float Half, float Beyond)
    {
        public static Flank Of(float* profile, int peak, int way, int ground, int reach)
        {
            // The lowest point in range, or further out for as long as a blurred flank keeps falling.
            int foot = peak + way, at = foot;
            for (; way * at <= reach; at += way)
            {
                bool falls = profile[at] < profile[foot]
                    - (way * at <= ground ? 0 : 0.08f * (profile[peak] - profile[foot]));
                foot = falls && (way * at <= ground || foot == at - way) ? at : foot;
            }

            float beyond = profile[foot], half = (profile[peak] + profile[foot]) / 2;
            for (at = foot; way * at <= reach; at += way)
            {
                beyond = Math.Max(beyond, profile[at]);
            }

            for (at = peak; at + way != foot && profile[at + way] > half;)
            {
                at += way;
            }

            return new Flank(profile[foot],
                at + (way * (profile[at] - half) / Math.Max(profile[at] - profile[at + way], 1e-3f)), beyond);
        }
    }
}
