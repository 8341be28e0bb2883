using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>
/// Estimates the direction of a steep ridge at one pixel, as a slope in columns for each row. The gradient is 0 on the
/// ridge itself, so the slope comes from the structure tensor of the pixels around it, which takes in both flanks.
/// Where another line crosses, the tensor is incoherent, and the direction with the most ink is taken instead.
/// </summary>
internal static unsafe class RidgeDirection
{
    // In pixels: the tensor is summed this far to each side, and as far up and down. A row must fit eight lanes.
    private const int TensorRadius = 2;

    // The tensor's coherence, (l1 - l2) / (l1 + l2) of its eigenvalues, from which its direction is trusted. A ridge
    // that nothing crosses has about 1, and a crossing at right angles about 0.
    private const float MinCoherence = 0.7f;

    // The ink is summed from the first to the second of these distances, in rows, both above and below the pixel.
    private const int FirstInkRow = 2;
    private const short LastInkRow = 5;

    // The directions that are tried reach the last row at each whole column up to this far aside, which is one past the
    // diagonal. Their number must fit 16 lanes.
    private const short MaxInkColumn = LastInkRow + 1;
    private const short LastDirection = 2 * MaxInkColumn;

    // The bits that hold the index of a direction.
    private const int DirectionBits = 4;

    // The fraction bits of a column in 16-bit fixed point.
    private const int FractionBits = 12;

    /// <summary>The slope, or the greatest float for a ridge that runs exactly along its row.</summary>
    /// <param name="pixel">A pixel of a view, whose margins cover what is read around it.</param>
    /// <param name="stride">In bytes, from one row to the next.</param>
    /// <param name="sign">+1 for a light ridge, and -1 for a dark one.</param>
    public static float SlopeAt(byte* pixel, nint stride, int sign)
    {
        Debug.Assert(sign is +1 or -1);

        // Each lane is a column of the window. The mask clears the lanes beyond it.
        Vector128<short> inWindow =
            Vector128.LessThanOrEqual(Vector128<short>.Indices, Vector128.Create((short)(2 * TensorRadius)));
        Vector128<int> xxSums = default;
        Vector128<int> yySums = default;
        Vector128<int> xySums = default;
        byte* lastRow = pixel - TensorRadius + (TensorRadius * stride);
        for (byte* row = pixel - TensorRadius - (TensorRadius * stride); row <= lastRow; row += stride)
        {
            // Gy is taken upwards, so that Gy / Gx is the slope of the line, which is perpendicular to the gradient.
            Vector128<short> gx = (Simd.LoadEightWidened(row + 1) - Simd.LoadEightWidened(row - 1)) & inWindow;
            Vector128<short> gy =
                (Simd.LoadEightWidened(row - stride) - Simd.LoadEightWidened(row + stride)) & inWindow;
            xxSums += Simd.SumProducts(gx, gx);
            yySums += Simd.SumProducts(gy, gy);
            xySums += Simd.SumProducts(gx, gy);
        }

        int xx = Vector128.Sum(xxSums);
        int yy = Vector128.Sum(yySums);
        int xy = Vector128.Sum(xySums);
        if (xx == 0)
        {
            return float.MaxValue;
        }

        // The eigenvalues add up to xx + yy, and they differ by the length of the vector (xx - yy, 2 xy).
        float axial = xx - yy;
        float diagonal = 2f * xy;
        float minDifference = MinCoherence * (xx + yy);
        bool isCoherent = (axial * axial) + (diagonal * diagonal) >= minDifference * minDifference;
        return isCoherent ? (float)xy / xx : SlopeOfMostInk(pixel, stride, sign);
    }

    /// <summary>The slope of the line through a pixel whose signed intensities have the greatest sum.</summary>
    private static float SlopeOfMostInk(byte* pixel, nint stride, int sign)
    {
        // Each lane is a direction, in rising order of slope. The spare lanes repeat the last.
        Vector256<short> directions = Vector256.Min(Vector256<short>.Indices, Vector256.Create(LastDirection));
        Vector256<short> lastColumns = directions - Vector256.Create(MaxInkColumn);
        var half = Vector256.Create((short)(1 << (FractionBits - 1)));
        Vector256<short> sums = default;
        for (int row = FirstInkRow; row <= LastInkRow; row++)
        {
            // This rounds lastColumns * row / LastInkRow to the nearest column, in fixed point.
            short rowShare = (short)(row * ((1 << FractionBits) / LastInkRow));
            Vector256<short> columns = ((lastColumns * rowShare) + half) >> FractionBits;
            sums += PixelsAt(pixel + (row * stride), columns) + PixelsAt(pixel - (row * stride), -columns);
        }

        // The direction goes into the low bits of its sum, so that one maximum over the lanes finds both. It counts
        // down from the last, so that of equal sums the lowest slope wins. Eight pixels and these bits just fit a lane.
        Vector256<short> keys = ((sums * (short)sign) << DirectionBits) + Vector256.Create(LastDirection) - directions;
        short bestKey = Simd.Max(Vector128.Max(keys.GetLower(), keys.GetUpper()));
        int bestDirection = LastDirection - (bestKey & ((1 << DirectionBits) - 1));
        return (float)(bestDirection - MaxInkColumn) / LastInkRow;
    }

    /// <summary>The pixels at 16 offsets from one, in its row. Each offset must be from -7 to 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> PixelsAt(byte* pixel, Vector256<short> offsets)
    {
        // One load covers them all, and a byte shuffle puts each into its lane.
        const byte maxOffset = 7;
        Vector128<byte> indices =
            Vector128.Narrow(offsets.GetLower(), offsets.GetUpper()).AsByte() + Vector128.Create(maxOffset);
        Vector128<byte> pixels = Vector128.ShuffleNative(Vector128.Load(pixel - maxOffset), indices);
        return SimdConvert.Widen(pixels).AsInt16();
    }
}
