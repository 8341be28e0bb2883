using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Makes the input of <see cref="StrokeNetwork"/>, a strip: the image around a <see cref="SmoothedPath"/>, straightened
/// into 16 samples for each step, which is one row of the path. Their spacing grows with the stroke's width, and their
/// intensities are normalized by the local background and contrast, so that most strokes look alike.
/// <see cref="StripFeatures"/> go with them. The strip is all that the network sees, in training and in use, so any
/// change here needs new weights.
/// </summary>
internal sealed class StripSampler(Arena arena)
{
    /// <summary>The steps of a group, which share one background, one contrast and their features.</summary>
    public const int GroupSteps = 4;

    // Samples are spaced in units. A stroke is this many wide, unless that would make a unit smaller than a pixel.
    private const float UnitsPerWidth = 3.5f;

    // The largest unit of the inner samples and of the outer ones, in columns of the levels that they are read from.
    // With larger units, they would not fit into the 16 pixels that a RowInterpolator loads.
    private const float MaxInnerUnit = 2;
    private const float MaxOuterUnit = 1.4f;

    // Background and contrast are weighted means over all groups. A weight falls to this share with each group of
    // distance.
    private const float Decay = 0.77f;

    // A group weighs as much as its ridge is high, plus this share of the contrast at the start. That part counts as a
    // ridge of half that contrast, so the means stay defined in a long gap.
    private const float BaseWeightShare = 0.02f;

    // The local contrast is at least this share of the contrast at the start, and at least one gray level.
    private const float MinContrastShare = 0.25f;

    // The lanes of a vector of weighted sums. It is a vector so that one instruction adds or decays all three.
    private const int WeightLane = 0;
    private const int BackgroundLane = 1;
    private const int HeightLane = 2;

    // Half of the outer samples lie on each side.
    private const short OuterSamplesPerSide = 4;

    private const float GrayLevelsPerSubLevel = 1f / InputQuantizer.SubLevels;

    private readonly NativeList<StepGroup> groups = new(arena);
    private readonly NativeList<byte> strip = new(arena);

    /// <summary>In units from the path: the first eight samples of a step, which show the stroke.</summary>
    private static Vector256<float> InnerOffsets =>
        Vector256.Create(-3.5f, -2.5f, -1.5f, -0.5f, 0.5f, 1.5f, 2.5f, 3.5f);

    /// <summary>The other eight show its surroundings. They lie further apart, so a coarser level gives them.</summary>
    private static Vector256<float> OuterOffsets => Vector256.Create(-15, -11, -7.75f, -5.25f, 5.25f, 7.75f, 11, 15);

    /// <summary>The strip of a path, which is valid until the next call.</summary>
    /// <param name="start">The stroke's level and width.</param>
    /// <param name="levels">The levels of its channel, the finest first.</param>
    /// <param name="columns">Its centre line: the column of each step, and of one more.</param>
    /// <param name="firstRow">The row of the first step, which must be even.</param>
    /// <param name="startContrast">In gray levels: its contrast at the start.</param>
    public ReadOnlySpan<byte> Sample(
        in FollowerStart start,
        ReadOnlySpan<PyramidLevel> levels,
        ReadOnlySpan<float> columns,
        int firstRow,
        float startContrast)
    {
        // A slanted stroke needs as many columns for one pixel of its width as it has length for one row.
        float columnsPerPixel = start.Rows.Line.StepLength;
        float unit = Math.Min(Math.Max(columnsPerPixel, start.Width / UnitsPerWidth), MaxInnerUnit);
        OrientedLevel level = start.Level;
        var coarser = new OrientedLevel(PyramidLevel.AtScale(levels, 2 * start.Scale), level.Transposed, level.Sign);
        int steps = columns.Length - 1;
        groups.Count = 0;
        Span<StepGroup> sampled = groups.Extend(steps / GroupSteps);
        ReadDownwards(level, coarser, columns, firstRow, unit, startContrast, sampled);

        strip.Count = 0;
        Span<byte> bytes = strip.Extend(steps / 2 * StrokeNetwork.PairSize);
        var features = new StripFeatures(start, unit, startContrast, levels[0].Noise);
        Span<StepPair> pairs = MemoryMarshal.Cast<byte, StepPair>(bytes);
        NormalizeUpwards(sampled, columns, firstRow, features, level.Sign, startContrast, pairs);
        return bytes;
    }

    /// <summary>Reads the samples of each group, and gives it the weighted sums of the groups above it.</summary>
    private static void ReadDownwards(
        in OrientedLevel level,
        in OrientedLevel coarser,
        ReadOnlySpan<float> columns,
        int firstRow,
        float unit,
        float startContrast,
        Span<StepGroup> groups)
    {
        // The zoom is 0.5, or 1 if the pyramid has no coarser level and the stroke's own stands in.
        float zoom = (float)level.Level.Scale / coarser.Level.Scale;
        int rowShift = zoom < 1 ? 1 : 0;
        Vector256<float> innerOffsets = InnerOffsets * unit;
        Vector256<float> outerOffsets = OuterOffsets * Math.Min(unit * zoom, MaxOuterUnit);
        var inner = new RowInterpolator(level, innerOffsets, innerOffsets[0]);
        var outerLeft = new RowInterpolator(coarser, outerOffsets, outerOffsets[0]);
        var outerRight = new RowInterpolator(coarser, outerOffsets, outerOffsets[OuterSamplesPerSide]);

        Vector128<short> signs = Vector128.Create((short)level.Sign);
        Vector128<float> above = default;
        for (int index = 0; index < groups.Length; index++)
        {
            int step = GroupSteps * index;
            int y = firstRow + step;

            // The coarser level has one row for two steps, so a pair of steps shares its outer samples.
            float upperX = CoarserColumn(columns[step], columns[step + 1], zoom);
            float lowerX = CoarserColumn(columns[step + 2], columns[step + 3], zoom);
            Vector128<short> upperOuter = ReadOuter(outerLeft, outerRight, upperX, y >> rowShift);
            Vector128<short> lowerOuter = ReadOuter(outerLeft, outerRight, lowerX, (y + 2) >> rowShift);
            Vector128<short> first = inner.At(columns[step], y);
            Vector128<short> second = inner.At(columns[step + 1], y + 1);
            Vector128<short> third = inner.At(columns[step + 2], y + 2);
            Vector128<short> fourth = inner.At(columns[step + 3], y + 3);
            Vector128<short> upperMeans = ((first + second) >> 1) * signs;
            Vector128<short> lowerMeans = ((third + fourth) >> 1) * signs;
            Vector128<float> own = WeightedSums(upperMeans, lowerMeans, startContrast);

            ref StepGroup group = ref groups[index];
            group.First = Vector256.Create(first, upperOuter);
            group.Second = Vector256.Create(second, upperOuter);
            group.Third = Vector256.Create(third, lowerOuter);
            group.Fourth = Vector256.Create(fourth, lowerOuter);
            group.OwnSums = own;
            group.SumsAbove = above;
            above = (above + own) * Decay;
        }
    }

    /// <summary>Completes each group's means with the groups below it, and quantizes its samples by them.</summary>
    private static void NormalizeUpwards(
        ReadOnlySpan<StepGroup> groups,
        ReadOnlySpan<float> columns,
        int firstRow,
        in StripFeatures features,
        int sign,
        float startContrast,
        Span<StepPair> pairs)
    {
        float minContrast = float.MaxNative(MinContrastShare * startContrast, 1);
        Vector128<float> ownAndBelow = default;
        for (int index = groups.Length - 1; index >= 0; index--)
        {
            ref readonly StepGroup group = ref groups[index];
            ownAndBelow = (ownAndBelow * Decay) + group.OwnSums;
            Vector128<float> sums = ownAndBelow + group.SumsAbove;
            Vector128<float> means = sums / sums[WeightLane];
            float background = sign * means[BackgroundLane];
            float contrast = float.MaxNative(means[HeightLane], minContrast);

            int contrastFeatures = features.Contrast(contrast);
            int contextFeatures = features.Context(columns, firstRow, GroupSteps * index, background, contrast);
            var quantizer = new InputQuantizer(background, contrast, sign);
            pairs[2 * index] = new StepPair(
                quantizer.Quantize(group.First),
                quantizer.Quantize(group.Second),
                contrastFeatures,
                features.Size,
                contextFeatures);
            pairs[(2 * index) + 1] = new StepPair(
                quantizer.Quantize(group.Third),
                quantizer.Quantize(group.Fourth),
                contrastFeatures,
                features.Size,
                contextFeatures);
        }
    }

    /// <summary>The mean of two columns, in the coarser level. Both levels have pixel centres at integers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float CoarserColumn(float one, float other, float zoom) => ((one + other + 1) * zoom * 0.5f) - 0.5f;

    /// <summary>The outer samples span more than one load, so each side has an interpolator of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> ReadOuter(in RowInterpolator left, in RowInterpolator right, float x, int y)
    {
        Vector128<short> isLeft = Vector128.LessThan(Vector128<short>.Indices, Vector128.Create(OuterSamplesPerSide));
        return Vector128.ConditionalSelect(isLeft, left.At(x, y), right.At(x, y));
    }

    /// <summary>A group's weight, and its background and its ridge's height times that weight.</summary>
    /// <param name="upper">The mean inner samples of its first two steps, signed so that ink is high.</param>
    /// <param name="lower">Those of its last two steps.</param>
    /// <param name="startContrast">In gray levels.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> WeightedSums(Vector128<short> upper, Vector128<short> lower, float startContrast)
    {
        // As in RowSampler, the background is the higher of the two sides, each the lower of its outermost two samples.
        Vector128<short> means = (upper + lower) >> 1;
        float left = float.MinNative(means[0], means[1]);
        float right = float.MinNative(means[6], means[7]);
        float background = float.MaxNative(left, right) * GrayLevelsPerSubLevel;

        // The ink is that of the two middle samples, in the higher pair of steps, so that a dot has its full height.
        Vector128<short> highest = Vector128.Max(upper, lower);
        float ink = (highest[3] + highest[4]) * (0.5f * GrayLevelsPerSubLevel);
        float height = float.MaxNative(ink - background, 0);

        float baseWeight = BaseWeightShare * startContrast;
        float weight = height + baseWeight;
        return Vector128.Create(weight, weight * background, (height * height) + (baseWeight * startContrast / 2), 0);
    }

    /// <summary>Four steps before they are normalized.</summary>
    private struct StepGroup
    {
        // The 16 intensities of each step, the inner ones first, in fractions of a gray level.
        public Vector256<short> First;
        public Vector256<short> Second;
        public Vector256<short> Third;
        public Vector256<short> Fourth;

        /// <summary>See <see cref="WeightedSums"/>.</summary>
        public Vector128<float> OwnSums;

        /// <summary>The same sums over all groups above it, with their decayed weights.</summary>
        public Vector128<float> SumsAbove;
    }

    /// <summary>Two steps as the network reads them: 16 samples each, and then three times four features.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4, Size = StrokeNetwork.PairSize)]
    private readonly record struct StepPair(
        Vector128<byte> First, Vector128<byte> Second, int ContrastFeatures, int SizeFeatures, int ContextFeatures);
}
