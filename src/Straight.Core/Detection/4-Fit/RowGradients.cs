using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// The derivatives in x at the six pixels nearest to a line, with one row of the image in each vector lane. From them
/// come the sub-pixel position of the gradient's peak, and the slope of the background. Each is a central difference,
/// I(x + 1) - I(x - 1), in gray levels, and is positive towards the edge's brighter side.
/// </summary>
/// <remarks>
/// Columns count from the one just left of the line, so the line passes between columns 0 and 1:
/// <code>
/// column   -3      -2        -1      0  |  1       2          3        4
///               leftFlank  farLeft left | right farRight  rightFlank
/// </code>
/// </remarks>
internal readonly struct RowGradients
{
    // In columns: the offset that stands for the peak of a row that has none. It is beyond every tolerance of the fit.
    private const float NoPeakOffset = 3;

    // Where the peak is at most this multiple of the lesser flank, it is no edge, but all background slope.
    private const float MaxRampPeakRatio = 1.1f;

    // On a background that curves, the slope at the line is the mean of the flanks. It is limited to this multiple of
    // the lesser flank, so that a second edge in the other flank does not count as background.
    private const float MaxFlankRatio = 1.3f;

    private readonly Vector<float> leftFlank;
    private readonly Vector<float> farLeft;
    private readonly Vector<float> left;
    private readonly Vector<float> right;
    private readonly Vector<float> farRight;
    private readonly Vector<float> rightFlank;

    /// <param name="leftPixels">The pixels of columns -3 to 0, packed as <see cref="Pixel"/> expects.</param>
    /// <param name="rightPixels">Those of columns 1 to 4.</param>
    /// <param name="sign">+1 if the edge is brighter on the right, or else -1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowGradients(Vector<int> leftPixels, Vector<int> rightPixels, Vector<float> sign)
    {
        Vector<float> atMinus2 = Pixel(leftPixels, 1);
        Vector<float> atMinus1 = Pixel(leftPixels, 2);
        Vector<float> at0 = Pixel(leftPixels, 3);
        Vector<float> at1 = Pixel(rightPixels, 0);
        Vector<float> at2 = Pixel(rightPixels, 1);
        Vector<float> at3 = Pixel(rightPixels, 2);
        farLeft = (at0 - atMinus2) * sign;
        left = (at1 - atMinus1) * sign;
        right = (at2 - at0) * sign;
        farRight = (at3 - at1) * sign;
        leftFlank = (atMinus1 - Pixel(leftPixels, 0)) * sign;
        rightFlank = (Pixel(rightPixels, 3) - at2) * sign;
    }

    /// <summary>Unpacks one of the four pixels in each lane. Index 0 is the leftmost, in the lowest byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Pixel(Vector<int> packed, int index) =>
        SimdConvert.ToSingle((packed >>> (8 * index)) & new Vector<int>(0xFF));

    /// <summary>The derivative at a fraction of the way from column 0 to column 1, by linear interpolation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> At(Vector<float> fraction) => left + (fraction * (right - left));

    /// <summary>
    /// In columns from column 0: the vertex of the parabola through the greater of the two derivatives beside the line,
    /// and its two neighbours.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> PeakOffset()
    {
        Vector<float> one = Vector<float>.One;
        Vector<int> isRightGreater = Vector.GreaterThan(right, left);
        Vector<float> before = Vector.ConditionalSelect(isRightGreater, left, farLeft);
        Vector<float> after = Vector.ConditionalSelect(isRightGreater, farRight, right);
        Vector<float> peak = Vector.MaxNative(left, right);
        Vector<float> concavity = peak + peak - before - after;
        Vector<float> divisor = Vector.MaxNative(concavity + concavity, one);
        Vector<float> vertex = Vector.ClampNative((after - before) / divisor, -one, one);

        // A true comparison is -1, so subtracting it moves the vertex on to column 1.
        Vector<float> offset = vertex - SimdConvert.ToSingle(isRightGreater);
        Vector<int> hasPeak = Vector.GreaterThanOrEqual(concavity, Vector<float>.Zero);
        return Vector.ConditionalSelect(hasPeak, offset, new Vector<float>(NoPeakOffset));
    }

    /// <summary>
    /// The part of the derivative at the line that is due to smooth shading and not to an edge, as the two flanks show
    /// it. It is zero unless both flanks slope the same way.
    /// </summary>
    /// <param name="maxOpposedSlope">
    /// The result is negative where the background slopes against the edge, but by no more than this.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> BackgroundSlope(float maxOpposedSlope)
    {
        Vector<float> one = Vector<float>.One;
        Vector<float> lesser = Vector.MaxNative(Vector.MinNative(leftFlank, rightFlank), default);
        Vector<float> greater = Vector.MaxNative(leftFlank, rightFlank);
        Vector<float> mean = (lesser + Vector.MaxNative(greater, lesser)) * 0.5f;
        Vector<float> slope = Vector.MinNative(mean, lesser * MaxFlankRatio);

        // All of a ramp is background, but little of a blurred step, whose flanks are less steep than its peak.
        Vector<float> peak = Vector.MaxNative(left, right);
        Vector<float> rampShare = Vector.MinNative(lesser * MaxRampPeakRatio / Vector.MaxNative(peak, one), one);
        Vector<float> opposed = Vector.ClampNative(greater, new Vector<float>(-maxOpposedSlope), default);
        return (slope * rampShare) + opposed;
    }
}
