using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>
/// Finds the pixels of steep edges by non-maximum suppression of the gradient along each row. Gradients are central
/// differences in gray levels: Gx = I(x + 1) - I(x - 1). An edge of sign +1 is brighter on its right.
/// </summary>
/// <remarks>
/// Everything stays in unsigned bytes, so that a vector holds as many pixels as it can. Fractions are sums of shifts. A
/// comparison gives a mask of all ones or all zeros in each lane. XOR with the mask of the falling edges turns their
/// pixels into 255 - I, so that every edge rises, and one saturating subtraction gives a gradient of either sign.
/// </remarks>
internal readonly unsafe struct EdgeResponse : IFeatureResponse
{
    /// <summary>
    /// A pixel matches if its gradient's magnitude reaches the threshold, and its Gx is a peak of its row. The
    /// gradient's direction decides which leans it matches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Matches(byte* pixels, nint stride, Vector<byte> threshold)
    {
        Vector<byte> left = Vector.Load(pixels - 1);
        Vector<byte> right = Vector.Load(pixels + 1);
        Vector<byte> above = Vector.Load(pixels - stride);
        Vector<byte> below = Vector.Load(pixels + stride);
        Vector<byte> absGx = Simd.AbsDiff(right, left);
        Vector<byte> absGy = Simd.AbsDiff(above, below);

        // For a steep edge, |Gx| + |Gy| / 4 is close to the gradient's magnitude.
        Vector<byte> reachesThreshold = Simd.GreaterOrEqual(Simd.AddSaturate(absGx, absGy >>> 2), threshold);

        // A peak is above its left neighbour, and not below its right one. So of two equal pixels, only one matches.
        Vector<byte> isFalling = Simd.GreaterOrEqual(left, right);
        Vector<byte> centre = Vector.Load(pixels) ^ isFalling;
        Vector<byte> gxOnRight = Simd.SubtractSaturate(Vector.Load(pixels + 2) ^ isFalling, centre);
        Vector<byte> gxOnLeft = Simd.SubtractSaturate(centre, Vector.Load(pixels - 2) ^ isFalling);
        Vector<byte> isPeak = Vector.AndNot(
            reachesThreshold & Simd.GreaterOrEqual(absGx, gxOnRight),
            Simd.GreaterOrEqual(gxOnLeft, absGx));

        // A pixel's direction may be some 20 degrees off its line's, so the classes overlap. Upright takes up to 37
        // degrees from the vertical, or |Gy| <= 3/4 |Gx|. The two leans take 0 to 60 degrees, or |Gx| >= 9/16 |Gy|.
        Vector<byte> isUpright = Simd.GreaterOrEqual(absGx - (absGx >>> 2), absGy);
        Vector<byte> isSteep = Simd.GreaterOrEqual(absGx, absGy - (absGy >>> 1) + (absGy >>> 4));

        // A rising edge that moves to the right on its way down has its brighter side above it.
        Vector<byte> leansRight = Simd.GreaterOrEqual(above, below) ^ isFalling;
        return MatchBits.FromMasks(
            positive: Vector.AndNot(isPeak, isFalling),
            negative: isPeak & isFalling,
            left: Vector.AndNot(isSteep, leansRight),
            upright: isUpright,
            right: isSteep & leansRight);
    }

    /// <summary>The gradient's magnitude, lowered on a ramp, and raised between close stripes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Strength(byte* pixels, nint stride)
    {
        Vector<byte> left = Vector.Load(pixels - 1);
        Vector<byte> right = Vector.Load(pixels + 1);
        Vector<byte> isFalling = Simd.GreaterOrEqual(left, right);

        // The magnitude is taken as |Gx| + 3/8 |Gy|.
        Vector<byte> absGy = Simd.AbsDiff(Vector.Load(pixels - stride), Vector.Load(pixels + stride));
        Vector<byte> magnitude = Simd.AddSaturate(Simd.AbsDiff(right, left), (absGy >>> 2) + (absGy >>> 3));

        // The Gx that goes on three pixels away on both sides is taken off. A ramp is no edge, and a coarser level sees
        // a soft edge better.
        Vector<byte> rampOnRight =
            Simd.SubtractSaturate(Vector.Load(pixels + 4) ^ isFalling, Vector.Load(pixels + 2) ^ isFalling);
        Vector<byte> rampOnLeft =
            Simd.SubtractSaturate(Vector.Load(pixels - 2) ^ isFalling, Vector.Load(pixels - 4) ^ isFalling);
        Vector<byte> overRamp = Simd.SubtractSaturate(magnitude, Vector.Min(rampOnRight, rampOnLeft));

        // Blur leaves close stripes far paler than they are. They show as a Gx of the opposite sign two pixels away on
        // both sides. What that has beyond a quarter of the magnitude is added twice.
        Vector<byte> opposedOnRight = Simd.SubtractSaturate(right ^ isFalling, Vector.Load(pixels + 3) ^ isFalling);
        Vector<byte> opposedOnLeft = Simd.SubtractSaturate(Vector.Load(pixels - 3) ^ isFalling, left ^ isFalling);
        Vector<byte> stripeBonus = Simd.SubtractSaturate(Vector.Min(opposedOnRight, opposedOnLeft), magnitude >>> 2);
        return Simd.AddSaturate(overRamp, Simd.AddSaturate(stripeBonus, stripeBonus));
    }
}
