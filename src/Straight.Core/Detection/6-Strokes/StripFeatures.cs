using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Judge;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>
/// The twelve features that go with the samples of a strip. The strip is straightened, and normalized by the stroke's
/// width and contrast, so these tell the network what that hides: the true size, contrast and noise, and the path's
/// shape. They come in three sets of four bytes, each packed into an integer. The quantizer takes values from -4 to 4,
/// and the constants here only scale the features to that range. A change to any of them needs new weights.
/// </summary>
internal readonly struct StripFeatures
{
    // In gray levels: the contrast whose logarithmic feature is 0, in a well-exposed image.
    private const float ReferenceContrast = 32;

    // The ratio of contrast to noise whose logarithmic feature is 0.
    private const float ReferenceContrastToNoise = 16;

    // In sample units: the width whose logarithmic feature is 0.
    private const float ReferenceWidth = 2;

    // The border feature has this value on the left or right border, and falls by 1 for each so many columns inside.
    private const float BorderFeature = 2;
    private const float BorderFalloff = 4;
    private const float MaxBorderFeature = 3;

    // In columns: the distance from the border that stands for any row above or below the level.
    private const float DistanceOutside = -2;

    // In steps. The path's turn is its slope this far ahead less its slope this far back.
    private const int TurnRadius = 8;

    // The features of slope and turn, for each column of sideways movement within one group of steps.
    private const float SlopeGain = 0.5f;
    private const float TurnGain = 2;

    private const int GroupSteps = StripSampler.GroupSteps;

    private readonly float exposure;
    private readonly float noise;
    private readonly float finestNoise;
    private readonly float median;
    private readonly float startContrast;
    private readonly int sign;
    private readonly int lastRow;
    private readonly int lastColumn;

    /// <param name="start">The stroke's level, width and slope.</param>
    /// <param name="unit">In columns: the unit in which the samples are spaced.</param>
    /// <param name="startContrast">In gray levels: the stroke's contrast at its start.</param>
    /// <param name="finestNoise">In gray levels: the noise of the channel's finest level.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StripFeatures(in FollowerStart start, float unit, float startContrast, float finestNoise)
    {
        PyramidLevel source = start.Level.Level;
        exposure = source.Exposure;
        noise = source.Noise;
        median = source.Median;
        this.finestNoise = finestNoise;
        this.startContrast = startContrast;
        sign = start.Level.Sign;
        lastRow = start.Level.LastRow;
        lastColumn = start.Level.LastColumn;

        // The logarithms are to base 4. So a square doubles a feature, and the polarity becomes 0.5 or -0.5.
        float unitInInputPixels = unit * source.Scale / start.Rows.Line.StepLength;
        float squaredWidth = start.Width * start.Width / (ReferenceWidth * ReferenceWidth * unit * unit);
        float polarity = sign > 0 ? 2 : 0.5f;
        Size = QuantizeLogarithms(Vector128.Create(unitInInputPixels, squaredWidth, source.Scale, polarity));
    }

    /// <summary>For the whole strip: the sample unit, the stroke's width, the level's scale and the polarity.</summary>
    public int Size { get; }

    /// <summary>
    /// A local contrast in gray levels, compared with the exposure, with the noise of its own and of the finest level,
    /// and with the contrast at the start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Contrast(float contrast)
    {
        float inverse = 1 / contrast;
        return QuantizeLogarithms(Vector128.Create(
            contrast / (ReferenceContrast * exposure),
            ReferenceContrastToNoise * noise * inverse,
            ReferenceContrastToNoise * finestNoise * inverse,
            contrast * contrast / (startContrast * startContrast)));
    }

    /// <summary>
    /// For one group of steps: how much darker or lighter its background is than the image's median, how near it lies
    /// to the image's border, and the path's slope and turn.
    /// </summary>
    /// <param name="columns">The column of each step of the strip, and of one more.</param>
    /// <param name="firstRow">The row of its first step.</param>
    /// <param name="step">The group's first step.</param>
    /// <param name="background">In gray levels, without the level's sign.</param>
    /// <param name="contrast">In gray levels.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Context(ReadOnlySpan<float> columns, int firstRow, int step, float background, float contrast)
    {
        float relativeBackground = sign * (background - median) * (1 / contrast);

        int middle = step + (GroupSteps / 2);
        float x = columns[middle];
        bool isRowOutside = (uint)(firstRow + middle) > (uint)lastRow;
        float toBorder = isRowOutside ? DistanceOutside : float.MinNative(x, lastColumn - x);
        float border = float.ClampNative(BorderFeature - (toBorder / BorderFalloff), 0, MaxBorderFeature);

        int back = Math.Max(0, step - TurnRadius);
        int ahead = Math.Min(columns.Length - 1 - GroupSteps, step + TurnRadius);
        float slope = SlopeGain * SidewaysMovement(columns, step);
        float turn = TurnGain * (SidewaysMovement(columns, ahead) - SidewaysMovement(columns, back));
        return InputQuantizer.QuantizeFeatures(Vector128.Create(relativeBackground, border, slope, turn));
    }

    /// <summary>In columns, within the group that begins at a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SidewaysMovement(ReadOnlySpan<float> columns, int step) =>
        columns[step + GroupSteps] - columns[step];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int QuantizeLogarithms(Vector128<float> ratios) =>
        InputQuantizer.QuantizeFeatures(InputQuantizer.Logarithms(ratios));
}
