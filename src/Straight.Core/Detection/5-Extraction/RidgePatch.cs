using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Edges;
using Straight.Judge;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Extraction;

/// <summary>Is given each ridge with its patch, before the classifier drops any.</summary>
internal delegate void PatchListener(in Ridge ridge, ReadOnlySpan<byte> patch);

/// <summary>
/// Builds the input of the <see cref="RidgeClassifier"/>, both in training and in use. It samples 32 rows of 16 pixels
/// around a ridge, each row shifted by whole pixels to follow the ridge's line, and quantizes them relative to the
/// ridge's background and height. After every four rows come the same eight features of the ridge as a whole. Any
/// change here, also of a constant, needs newly trained weights.
/// </summary>
internal static unsafe class RidgePatch
{
    // The rows that the classifier's first layer sees together with the features.
    private const int RowsPerGroup = 4;

    // In pixels: how far a row is loaded to each side of the line, which is one vector.
    private const int HalfWidth = 16;

    // Features go in as logarithms of ratios, which are 0 at these values: a height in gray levels at full exposure, a
    // ratio of height to noise, and a length in rows.
    private const float ReferenceHeight = 32;
    private const float ReferenceSignalToNoise = 16;
    private const float ReferenceRows = 16;

    // The factor that spreads slopes, which are within about 1 of 0, over more of the features' range.
    private const float SlopeGain = 2;

    // A shuffle gives 0 for this index.
    private const byte None = 255;

    /// <summary>Set only by the probe, which collects examples for the trainer.</summary>
    public static PatchListener? Listener { get; set; }

    /// <summary>
    /// The rows that are sampled, from the ridge's middle row. Like the columns, they are dense near the ridge, but
    /// also reach far out, since that is where a letter differs from a dash.
    /// </summary>
    private static ReadOnlySpan<int> RowOffsets =>
    [
        -46, -41, -36, -31, -27, -24, -21, -18, -15, -13, -11, -9, -7, -5, -3, -1,
        1, 3, 5, 7, 9, 11, 13, 15, 18, 21, 24, 27, 31, 36, 41, 46,
    ];

    /// <summary>The shuffle that takes the first eight samples from the 16 pixels to the left of the line.</summary>
    private static Vector128<byte> LeftColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create(1, 5, 8, 10, 12, 13, 14, 15, None, None, None, None, None, None, None, None);
    }

    /// <summary>The shuffle that takes the last eight from the 16 pixels to its right, as their mirror image.</summary>
    private static Vector128<byte> RightColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create(None, None, None, None, None, None, None, None, 0, 1, 2, 3, 5, 7, 10, 14);
    }

    /// <summary>Fills the patch of one ridge.</summary>
    /// <param name="view">The view in which it was found.</param>
    /// <param name="rows">The peak that it is a part of.</param>
    /// <param name="middleRow">The row in its middle.</param>
    /// <param name="strength">Its seed's height over the background, in gray levels.</param>
    /// <param name="patch">Receives the classifier's input.</param>
    public static void Read(in RegionView view, in RowSpan rows, int middleRow, int strength, Span<byte> patch)
    {
        Debug.Assert(patch.Length == RidgeClassifier.PatchSize && view.Image.Contains(0, middleRow));
        SteepLine line = rows.Line;
        BytePlane image = view.Image;
        float height = Math.Max(strength, 1);

        // The ink's intensity is the more extreme of the two pixels between which the line passes.
        byte* centre = image.Row(middleRow) + ColumnLeftOf(line, middleRow, image.Width);
        float ink = line.Sign * Math.Max(line.Sign * centre[0], line.Sign * centre[1]);
        float background = Math.Clamp(ink - (line.Sign * height), 0, byte.MaxValue);
        var quantizer = new InputQuantizer(background, height, line.Sign);
        ulong features = Features(view, rows, ink, height);

        int* starts = stackalloc int[RowOffsets.Length];
        LocateRows(image, line, middleRow, starts);
        byte* origin = image.Row(0);
        fixed (byte* groups = patch)
        {
            for (int group = 0; group < RidgeClassifier.Groups; group++, starts += RowsPerGroup)
            {
                byte* target = groups + (group * RidgeClassifier.GroupSize);
                for (int row = 0; row < RowsPerGroup; row++, target += Vector128<byte>.Count)
                {
                    quantizer.Quantize(Sample(origin + starts[row])).Store(target);
                }

                Unsafe.WriteUnaligned(target, features);
            }
        }
    }

    /// <summary>
    /// For each sampled row, the offset from the view's first pixel to the first one right of the line. It finds the
    /// columns as <see cref="ColumnLeftOf"/> does. Rows beyond the view repeat the first row of its margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LocateRows(in BytePlane image, SteepLine line, int middleRow, int* starts)
    {
        var maxShifted = Vector256.Create((float)(image.Width + ((2 * HalfWidth) - 1)));
        for (int index = 0; index < RowOffsets.Length; index += Vector256<int>.Count)
        {
            Vector256<int> ys = Vector256.Create(RowOffsets[index..]) + Vector256.Create(middleRow);
            Vector256<float> xs = Vector256.Create(line.Intercept) + (SimdConvert.ToSingle(ys) * line.Slope);
            Vector256<float> shifted =
                Vector256.ClampNative(xs + Vector256.Create((float)HalfWidth), default, maxShifted);
            Vector256<int> columns = SimdConvert.Truncate(shifted) - Vector256.Create(HalfWidth - 1);
            Vector256<int> rows = Vector256.Clamp(ys, Vector256.Create(-1), Vector256.Create(image.Height));
            ((rows * (int)image.Stride) + columns).Store(starts + index);
        }
    }

    /// <summary>The 16 samples of a row, in the fixed point of the quantizer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Sample(byte* rightOfLine)
    {
        Vector128<byte> samples = Vector128.Shuffle(Vector128.Load(rightOfLine - HalfWidth), LeftColumns)
            | Vector128.Shuffle(Vector128.Load(rightOfLine), RightColumns);
        return SimdConvert.Widen(samples).AsInt16() * InputQuantizer.SubLevels;
    }

    /// <summary>
    /// Eight quantized features, one in each byte. Four are logarithms: of the height, the noise, the scale and the
    /// squared length. The others are the slope, its size, the sign, and the ink's height over the level's median.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Features(in RegionView view, in RowSpan rows, float ink, float height)
    {
        SteepLine line = rows.Line;
        Vector128<float> ratios = Vector128.Create(
            height / (ReferenceHeight * view.Level.Exposure),
            ReferenceSignalToNoise * view.Level.Noise / height,
            view.Level.Scale,
            rows.Count * rows.Count / (ReferenceRows * ReferenceRows));
        Vector128<float> linear = Vector128.Create(
            SlopeGain * line.Slope,
            SlopeGain * Math.Abs(line.Slope),
            line.Sign,
            line.Sign * (ink - view.Level.Median) / height);
        uint lowBytes = (uint)InputQuantizer.QuantizeFeatures(InputQuantizer.Logarithms(ratios));
        uint highBytes = (uint)InputQuantizer.QuantizeFeatures(linear);
        return lowBytes | ((ulong)highBytes << 32);
    }

    /// <summary>
    /// A line's x in some row, rounded down, and clamped to <see cref="HalfWidth"/> pixels beyond the view. The margins
    /// cover what is loaded around that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ColumnLeftOf(SteepLine line, int y, int width)
    {
        // Truncation rounds down only from 0 up, so x is shifted meanwhile.
        float shifted = float.ClampNative(line.At(y) + HalfWidth, 0, width + ((2 * HalfWidth) - 1));
        return float.ConvertToIntegerNative<int>(shifted) - HalfWidth;
    }
}
