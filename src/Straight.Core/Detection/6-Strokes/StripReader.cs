using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Samples the image across a route, in units of the stroke's width and contrast. It is all that the judge sees, in
/// training and in use, so a change here needs new weights.
/// </summary>
internal sealed class StripReader(Arena arena)
{
    // A stroke is this many units wide, unless that would make a unit smaller than a pixel.
    private const float UnitsPerWidth = 3.5f;

    // Ground and contrast are means over the steps around, each with this share of the weight of the one before.
    private const float Reach = 15f / 16;

    // As shares of the contrast at the start: the weight of a step without a ridge, and the least local contrast.
    private const float LeastWeight = 0.02f, LeastContrast = 0.25f;

    private readonly NativeList<Step> steps = new(arena);
    private readonly NativeList<short> strip = new(arena);

    // In units. The outer samples lie further apart, so they are taken from the next coarser level.
    private static Vector256<float> Inner => Vector256.Create(-3.5f, -2.5f, -1.5f, -0.5f, 0.5f, 1.5f, 2.5f, 3.5f);

    private static Vector256<float> Outer => Vector256.Create(-15, -11, -7.75f, -5.25f, 5.25f, 7.75f, 11, 15);

    /// <summary>The strip, which is valid until the next call.</summary>
    public ReadOnlySpan<short> Read(in Start start, ReadOnlySpan<Level> levels, Route route, float contrast)
    {
        float width = start.Width / start.Stretch.Line.StepLength, unit = Math.Max(1, width / UnitsPerWidth);
        steps.Count = strip.Count = 0;
        Span<Step> all = steps.Extend(route.Steps);
        Sample(start.Sheet, Level.At(levels, 2 * start.Sheet.Level.Scale), route, unit, contrast, all);

        Level level = start.Sheet.Level;
        int sign = start.Sheet.Sign;
        Span<short> numbers = strip.Extend(all.Length / 2 * StepJudge.PairSize);
        Vector128<float> ahead = default;
        for (int step = all.Length - 2; step >= 0; step -= 2)
        {
            ahead = (ahead * (Reach * Reach)) + all[step].Own + all[step + 1].Own;
            Vector128<float> means = ahead + all[step].Before;
            means /= means[0];
            (float ground, float height) = (means[1], float.MaxNative(means[2], LeastContrast * contrast));
            float gain = 1 / height;
            Span<short> pair = numbers.Slice(step / 2 * StepJudge.PairSize, StepJudge.PairSize);
            var grounds = Vector256.Create(ground);
            Graded((all[step].Inner - grounds) * gain, (all[step].Outer - grounds) * gain).CopyTo(pair);
            Graded((all[step + 1].Inner - grounds) * gain, (all[step + 1].Outer - grounds) * gain).CopyTo(pair[StepJudge.Samples..]);

            // Six ratios as their logarithms, the ground against the paper, and the way of the ink or else the border.
            (float x, int y) = (route.Columns[step], route.FirstRow + step);
            bool isOutside = y < 0 || y > start.Sheet.LastRow || x < -1 || x > start.Sheet.LastColumn + 1;
            Vector256<float> ratios = Vector256.Create(
                height / (32 * level.Exposure), 16 * level.Noise * gain, 16 * levels[0].Noise * gain, unit * level.Scale,
                width * width / (4 * unit * unit), height * height / (contrast * contrast), 1, 1);
            Vector256<float> facts = (Logarithms(ratios) * 0.5f)
                + Vector256.Create(0, 0, 0, 0, 0, 0, (ground - (sign * level.Median)) * gain, isOutside ? 2 : 0.25f * sign);
            Graded(facts, facts).GetLower().CopyTo(pair[(2 * StepJudge.Samples)..]);
        }

        return numbers;
    }

    /// <summary>Reads at right angles to the route, and sums up the steps passed.</summary>
    private static void Sample(in Sheet sheet, in Level coarser, Route route, float unit, float contrast, Span<Step> steps)
    {
        ReadOnlySpan<float> columns = route.Columns;
        (BytePlane fine, BytePlane coarse) = (sheet.Level.Image, coarser.Image);
        float zoom = (float)sheet.Level.Scale / coarser.Scale, sign = sheet.Sign;
        Vector128<float> passed = default;
        for (int step = 0; step < steps.Length; step++)
        {
            float slope = columns[step + 1] - columns[step], toRight = unit / MathF.Sqrt(1 + (slope * slope));
            (float x, float y, float dx, float dy) = sheet.Transposed
                ? (route.FirstRow + step, columns[step], -slope * toRight, toRight)
                : (columns[step], (float)(route.FirstRow + step), toRight, -slope * toRight);
            Vector256<float> inner = fine.Interpolate(Vector256.Create(x) + (Inner * dx), Vector256.Create(y) + (Inner * dy)) * sign;

            // What lies further out is read for two steps at once, as the coarser level has one row for both.
            (x, y) = (((x + 0.5f) * zoom) - 0.5f, ((y + 0.5f) * zoom) - 0.5f);
            steps[step].Outer = step % 2 == 1 ? steps[step - 1].Outer
                : coarse.Interpolate(Vector256.Create(x) + (Outer * (dx * zoom)), Vector256.Create(y) + (Outer * (dy * zoom))) * sign;
            float ground = float.MaxNative(float.MinNative(inner[0], inner[1]), float.MinNative(inner[6], inner[7]));
            float ridge = float.MaxNative(((inner[3] + inner[4]) / 2) - ground, 0), weight = ridge + (LeastWeight * contrast);
            var own = Vector128.Create(weight, weight * ground, (ridge * ridge) + (LeastWeight * contrast * contrast / 2), 0);
            (steps[step].Inner, steps[step].Own, steps[step].Before) = (inner, own, passed);
            passed = (passed + own) * Reach;
        }
    }

    /// <summary>To base 2, and straight between the powers: the system's logarithm does not round alike everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Logarithms(Vector256<float> values) =>
        Vector256.ConvertToSingle(values.AsInt32() - Vector256<float>.One.AsInt32()) * (1f / (1 << 23));

    /// <summary>Large values are squeezed, so that black print beside a pale line still has some shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Graded(Vector256<float> one, Vector256<float> other)
    {
        return Vector256.Narrow(Whole(one), Whole(other)) * (Layer.One / Layer.Grades);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<int> Whole(Vector256<float> values) => Vector256.ConvertToInt32Native(
            values * sbyte.MaxValue / (Vector256.Abs(values) + Vector256.Create((float)sbyte.MaxValue / Layer.Grades)));
    }

    /// <summary>The levels across one step. Its weight, weighted ground and weighted height, and those of the steps before.</summary>
    private struct Step
    {
        public Vector256<float> Inner, Outer;
        public Vector128<float> Own, Before;
    }
}
