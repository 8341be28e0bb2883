using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Measures a stroke of known width in single rows of an oriented level, at a predicted column. It compares the mean of
/// the stroke's middle columns with two background pixels on each side, and finds the centroid of the ink between them.
/// It reads whole pixels without bounds checks, relying on the level's margins.
/// </summary>
internal readonly unsafe struct RowSampler
{
    // The background pixels lie this many stroke widths from the middle, plus this many columns, rounded down. Further
    // out they escape more of the blur, but meet more neighbours.
    private const float BackgroundDistancePerWidth = 0.6f;
    private const float BackgroundDistanceOffset = 1.7f;

    // In columns. A level's filled margins are MarginRows wide on every side, and reads go up to three columns further
    // out than this.
    private const int MaxBackgroundDistance = BytePlane.MarginRows - 4;

    // The stroke's intensity is the mean of at least this many columns.
    private const int MinCoreColumns = 2;

    // The variance of a row's background, as a multiple of one pixel's.
    private const float BackgroundVariance = 0.45f;

    // Ink is counted from this share of the row's height over the background, so that the background's own noise does
    // not pull the centroid.
    private const float InkThresholdShare = 0.15f;

    private readonly OrientedLevel level;
    private readonly int coreColumns;

    // Turns the sum of the core's pixels into their mean, signed so that ink is high.
    private readonly float coreWeight;

    // In columns, from the stroke's middle to a point between the two background pixels of each side.
    private readonly float toLeft;
    private readonly float toRight;

    // In columns, from the first background pixel of each side to the outermost column that may hold the stroke's ink.
    private readonly int leftInset = 2;
    private readonly int rightInset = 1;

    /// <param name="level">Where the stroke lies. The pixels of a row must be adjacent in memory.</param>
    /// <param name="width">The stroke's width in columns, and at least 0.5.</param>
    /// <param name="twinOffset">The columns to a similar line beside it, or 0 if there is none.</param>
    public RowSampler(in OrientedLevel level, float width, int twinOffset = 0)
    {
        Debug.Assert(level.ColumnStep == 1, "A transposed level needs its transposed copy.");
        this.level = level;
        int distance = (int)((BackgroundDistancePerWidth * width) + BackgroundDistanceOffset);
        distance = Math.Min(MaxBackgroundDistance, distance);
        coreColumns = Math.Clamp((int)(width - 0.5f), MinCoreColumns, distance);
        coreWeight = (float)level.Sign / coreColumns;
        toLeft = -distance - 0.5f;
        toRight = distance + 0.5f;

        // Towards a near twin, the background is the valley halfway, and its inner pixel may hold ink too.
        bool isTwinNear = Math.Abs(twinOffset) < 2 * distance;
        if (isTwinNear && twinOffset < 0)
        {
            toLeft = twinOffset / 2f;
            leftInset = 1;
        }
        else if (isTwinNear && twinOffset > 0)
        {
            toRight = twinOffset / 2f;
            rightInset = 0;
        }
    }

    /// <summary>In gray levels: the standard deviation that noise gives <see cref="RowSample.Height"/>.</summary>
    public float Noise => level.Level.Noise * MathF.Sqrt((1f / coreColumns) + BackgroundVariance);

    /// <summary>Asks the cache for a pixel that will be read soon. It may lie anywhere outside the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(float x, int y) => Simd.Prefetch(level.Pixel(Floor(x), y));

    /// <summary>The intensities at and beside a column of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowSample Read(float x, int y)
    {
        AssertReadable(x, y);
        int sum = 0;
        byte* core = level.Pixel(Floor(x + 1 - (0.5f * coreColumns)), y);
        for (int column = 0; column < coreColumns; column++, core++)
        {
            sum += *core;
        }

        int sign = level.Sign;
        byte* leftPair = level.Pixel(Floor(x + toLeft), y);
        byte* rightPair = level.Pixel(Floor(x + toRight), y);
        float outerLeft = sign * leftPair[0];
        float innerLeft = sign * leftPair[1];
        float innerRight = sign * rightPair[0];
        float outerRight = sign * rightPair[1];

        // Each side takes the lower of its two pixels, so that a neighbour or a wobble does not hide the background.
        return new RowSample(
            Intensity: sum * coreWeight,
            LeftBackground: float.MinNative(innerLeft, outerLeft),
            RightBackground: float.MinNative(innerRight, outerRight),
            Surround: float.MaxNative(float.MaxNative(innerLeft, outerLeft), float.MaxNative(innerRight, outerRight)));
    }

    /// <summary>The ink between the background pixels, given what <see cref="Read"/> found at the same point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowInk MeasureInk(float x, int y, in RowSample sample)
    {
        AssertReadable(x, y);
        int firstColumn = Floor(x + toLeft) + leftInset;
        int lastOffset = Floor(x + toRight) - rightInset - firstColumn;
        float threshold = sample.Background + (InkThresholdShare * sample.Height);
        float sign = level.Sign;

        // Eight columns are summed at a time, and a mask clears the lanes past the last column.
        Vector256<float> masses = default;
        Vector256<float> moments = default;
        Vector256<float> offsets = Vector256<float>.Indices;
        for (int offset = 0; offset <= lastOffset; offset += Vector256<float>.Count)
        {
            Vector128<short> pixels = Simd.LoadEightWidened(level.Pixel(firstColumn + offset, y));
            Vector256<float> intensities = SimdConvert.ToSingle(SimdConvert.Widen(pixels));
            Vector256<float> isInside = Vector256.LessThanOrEqual(offsets, Vector256.Create((float)lastOffset));
            Vector256<float> ink = Vector256.MaxNative((intensities * sign) - Vector256.Create(threshold), default);
            ink &= isInside;
            masses += ink;
            moments += ink * offsets;
            offsets += Vector256.Create((float)Vector256<float>.Count);
        }

        float mass = Simd.Sum(masses);
        float moment = Simd.Sum(moments);
        return new RowInk(mass > 0 ? firstColumn + (moment / mass) : x, mass);
    }

    /// <summary>Rounds down by truncation, which is fast. The shift makes that right within the left margin.</summary>
    private static int Floor(float x) =>
        float.ConvertToIntegerNative<int>(x + BytePlane.MarginRows) - BytePlane.MarginRows;

    [Conditional("DEBUG")]
    private void AssertReadable(float x, int y)
    {
        Debug.Assert(y >= 0 && y <= level.LastRow, "The row must lie within the level.");
        Debug.Assert(
            x >= -BytePlane.MarginRows && x <= level.LastColumn + BytePlane.MarginRows,
            "The column must lie within the level or its filled margins.");
    }
}

/// <summary>What one row shows where a stroke is expected, in gray levels, signed so that ink is high.</summary>
/// <param name="Intensity">The mean of the stroke's middle columns.</param>
/// <param name="LeftBackground">The lower of the two background pixels on its left.</param>
/// <param name="RightBackground">The lower of the two on its right.</param>
/// <param name="Surround">The highest of all four, which shows any ink that stands close by.</param>
internal readonly record struct RowSample(float Intensity, float LeftBackground, float RightBackground, float Surround)
{
    /// <summary>The higher side's, so that a step edge has no height.</summary>
    public float Background => float.MaxNative(LeftBackground, RightBackground);

    /// <summary>The ridge response: how far the stroke stands over the background on both sides.</summary>
    public float Height => Intensity - Background;
}

/// <summary>The ink of a stroke in one row.</summary>
/// <param name="Centroid">Its mean column, weighted by ink. Without ink, it is the column that was asked for.</param>
/// <param name="Mass">Its sum, in gray levels times columns.</param>
internal readonly record struct RowInk(float Centroid, float Mass);
