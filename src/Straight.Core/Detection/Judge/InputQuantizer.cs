using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Judge;

/// <summary>
/// Normalises intensities around a stroke, and quantises them to the 7-bit inputs of the neural networks. An input
/// encodes the difference from the background towards the ink, in multiples of the stroke's contrast, with
/// <see cref="QuantizedLayer.Zero"/> for none. A piecewise linear curve compresses large differences, so that black
/// print beside a pale line still has some shape.
/// </summary>
/// <remarks>The networks were trained on these inputs, so any change here needs new weights.</remarks>
internal readonly struct InputQuantizer
{
    /// <summary>Intensities are given in fixed point, with this many units to a gray level.</summary>
    public const int SubLevels = 64;

    // The curve is the sum of a steep and a gentle ramp. Their two products of limit and slope must add up to less than
    // 63, or an input would overflow. First, the difference at which the steep ramp ends, in contrasts.
    private const float SteepLimit = 1.25f;

    // The slope of the steep ramp, in units of an input for each contrast.
    private const float SteepSlope = 20;

    // In contrasts: the difference at which the gentle ramp ends. Greater ones cannot be told apart.
    private const float GentleLimit = 6;

    // The slope of the gentle ramp, in units of an input for each contrast.
    private const float GentleSlope = 6;

    // The gains are in fixed point with this for 1, because only the high 16 bits of a product are kept.
    private const int UnitGain = 1 << 16;

    private const int MantissaBits = 23;

    // Each holds one value in all its lanes. The background and the limits are fixed-point intensities.
    private readonly Vector256<short> background;
    private readonly Vector256<short> steepLimit;
    private readonly Vector256<short> steepGain;
    private readonly Vector256<short> gentleLimit;
    private readonly Vector256<short> gentleGain;

    /// <param name="background">The intensity beside the stroke, in gray levels.</param>
    /// <param name="contrast">The stroke's contrast, in gray levels. It must be at least 1.</param>
    /// <param name="sign">+1 if the ink is lighter than the background, and -1 if it is darker.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InputQuantizer(float background, float contrast, int sign)
    {
        float gain = sign * (UnitGain / SubLevels) / contrast;
        this.background = Broadcast(background * SubLevels);
        steepLimit = Broadcast(SteepLimit * SubLevels * contrast);
        gentleLimit = Broadcast(float.MinNative(GentleLimit * SubLevels * contrast, short.MaxValue));
        steepGain = Broadcast(SteepSlope * gain);
        gentleGain = Broadcast(GentleSlope * gain);
    }

    /// <summary>
    /// Quantises four features to four inputs, which are the bytes of the result from the lowest up. A feature is
    /// clamped to just under 4 either way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int QuantizeFeatures(Vector128<float> features)
    {
        Vector128<float> limit = Vector128.Create(QuantizedLayer.Zero - 1f);
        Vector128<float> clamped = Vector128.ClampNative(features * QuantizedLayer.One, -limit, limit);
        Vector128<int> inputs = SimdConvert.Truncate(clamped) + Vector128.Create(QuantizedLayer.Zero);

        // The shuffle gathers the low byte of each lane: the bytes 0, 4, 8 and 12.
        Vector128<byte> packed = Vector128.Shuffle(inputs.AsByte(), Vector128.Create(0x0C080400).AsByte());
        return packed.AsInt32().ToScalar();
    }

    /// <summary>
    /// Approximate logarithms to base 4 of positive values: exact at the powers of 2, and linear between them (Mitchell
    /// 1962). They are read from the floats' bits, because the system's logarithm does not round alike everywhere.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Logarithms(Vector128<float> values) =>
        SimdConvert.ToSingle(values.AsInt32() - Vector128<float>.One.AsInt32()) * (0.5f / (1 << MantissaBits));

    /// <summary>The inputs for 16 intensities, which are in units of <see cref="SubLevels"/> to a gray level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<byte> Quantize(Vector256<short> intensities)
    {
        Vector256<short> differences = intensities - background;
        Vector256<short> steep = Ramp(differences, steepLimit, steepGain);
        Vector256<short> gentle = Ramp(differences, gentleLimit, gentleGain);

        // Both ramps are rounded down, by a half on average, and the 1 makes up for that.
        Vector256<short> inputs = steep + gentle + Vector256.Create((short)(QuantizedLayer.Zero + 1));
        return SimdConvert.NarrowToBytes(inputs.GetLower(), inputs.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Ramp(Vector256<short> differences, Vector256<short> limit, Vector256<short> gain) =>
        Simd.MultiplyHigh(Vector256.Min(Vector256.Max(differences, -limit), limit), gain);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Broadcast(float value) =>
        Vector256.Create((short)float.ConvertToIntegerNative<int>(value));
}
