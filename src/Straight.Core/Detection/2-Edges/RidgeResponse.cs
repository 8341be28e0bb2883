using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>
/// Finds the pixels of steep ridges: those that are lighter (sign +1) or darker (sign -1) than the background on both
/// sides of them in their row. A ridge's height is its difference from the side that is nearer to it in intensity, in
/// gray levels. So an edge, which differs from one side only, has no height.
/// </summary>
internal readonly unsafe struct RidgeResponse : IFeatureResponse
{
    // In pixels from the ridge: the two distances at which the background is read. A stroke that is too wide for them
    // is a ridge at a coarser level. Greater distances would mistake the next of some close lines for the background.
    private const int NearSide = 2;
    private const int FarSide = NearSide + 1;

    // In pixels: the distance to the next stripe, in stripes so close that blur pales them.
    private const int StripePeriod = (2 * NearSide) + 1;

    // A ridge is striped if its height is under this many times the height of the next stripes over their troughs.
    private const int MaxHeightOverStripes = 2;

    /// <summary>A pixel matches if it is an extremum of its row, and at least half the threshold high.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Matches(byte* pixels, nint stride, Vector<byte> threshold)
    {
        Vector<byte> centre = Vector.Load(pixels);
        Vector<byte> left = Vector.Load(pixels - 1);
        Vector<byte> right = Vector.Load(pixels + 1);
        Vector<byte> isHighEnough = Simd.GreaterOrEqual(Strength(pixels, stride), threshold - (threshold >>> 1));

        // An extremum may equal its right neighbour, but not its left one. So of two equal pixels, only one matches.
        Vector<byte> isLight =
            Vector.AndNot(isHighEnough & Simd.GreaterOrEqual(centre, right), Simd.GreaterOrEqual(left, centre));
        Vector<byte> isDark =
            Vector.AndNot(isHighEnough & Simd.GreaterOrEqual(right, centre), Simd.GreaterOrEqual(centre, left));

        // A ridge's own pixels say little of its direction, so it matches every lean. The length map decides.
        Vector<byte> always = Vector<byte>.AllBitsSet;
        return MatchBits.FromMasks(isLight, isDark, left: always, upright: always, right: always);
    }

    /// <summary>The height as a light or as a dark ridge. Of each side, the pixel that differs most counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Strength(byte* pixels, nint stride)
    {
        Vector<byte> centre = Vector.Load(pixels);
        Vector<byte> nearLeft = Vector.Load(pixels - NearSide);
        Vector<byte> nearRight = Vector.Load(pixels + NearSide);
        Vector<byte> farLeft = Vector.Load(pixels - FarSide);
        Vector<byte> farRight = Vector.Load(pixels + FarSide);
        Vector<byte> darkBackground = Vector.Max(Vector.Min(nearLeft, farLeft), Vector.Min(nearRight, farRight));
        Vector<byte> lightBackground = Vector.Min(Vector.Max(nearLeft, farLeft), Vector.Max(nearRight, farRight));
        return Vector.Max(
            Simd.SubtractSaturate(centre, darkBackground),
            Simd.SubtractSaturate(lightBackground, centre));
    }

    /// <summary>
    /// Twice the height of one pixel as a ridge of a given sign, or a negative number if it is none. It is doubled
    /// because the prominence test, which compares it with the threshold, may miss the ridge's top by a pixel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DoubledHeight(byte* pixel, int sign)
    {
        int overLeft = sign * (pixel[0] - pixel[-FarSide]);
        int extraOverRight = sign * (pixel[-FarSide] - pixel[FarSide]);

        // For any n, n & (n >> 31) is the lesser of n and 0. A branch on it would be mispredicted.
        return 2 * (overLeft + (extraOverRight & (extraOverRight >> 31)));
    }

    /// <summary>Whether a ridge lies between close stripes, which blur leaves far paler than they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsStriped(byte* pixel, int sign)
    {
        int leftStripe = sign * (pixel[-StripePeriod] - pixel[-NearSide]);
        int rightStripe = sign * (pixel[StripePeriod] - pixel[NearSide]);
        return DoubledHeight(pixel, sign) < 2 * MaxHeightOverStripes * Math.Min(leftStripe, rightStripe);
    }
}
