using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Review;

/// <summary>
/// Finds the local maximum of the gradient along a row that is nearest to a given column. The gradient is the central
/// difference smoothed by [1 2 1], which is the kernel [-1 -2 0 2 1], times the level's sign. A parabola through the
/// maximum and its two neighbours gives the sub-pixel position. Columns and rows are those of the oriented level.
/// </summary>
internal static unsafe class GradientPeakFinder
{
    /// <summary>The gradient at a sharp step of one gray level.</summary>
    public const int Gain = 3;

    // In columns. A peak is never nearer to the border than this, where its kernel would reach outside the image.
    private const int KernelRadius = 2;

    /// <summary>The column of the nearest peak in each of up to eight rows, or NaN where there is none.</summary>
    /// <param name="level">The level to read.</param>
    /// <param name="x">For each lane, the column at which the peak is expected.</param>
    /// <param name="y">For each lane, the row. It must lie within the level if the lane is used.</param>
    /// <param name="usedLanes">The number of lanes that are used. The results of the others are undefined.</param>
    /// <param name="radius">In columns: how far from the expected one to search.</param>
    /// <param name="minGradient">The least gradient of a peak.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> FindNearest(
        in OrientedLevel level, Vector256<float> x, Vector256<int> y, int usedLanes, int radius, int minGradient)
    {
        Debug.Assert(usedLanes > 0 && usedLanes <= Vector256<float>.Count, "A vector has eight lanes.");

        // Most peaks lie in one of the two columns around x, and those are tested in all eight rows at once.
        Vector256<int> one = Vector256<int>.One;
        Vector256<int> floor = SimdConvert.Truncate(x);
        Vector256<int> column = Vector256.Min(
            Vector256.Max(floor, Vector256.Create(KernelRadius)),
            Vector256.Create(level.LastColumn - KernelRadius - 1));

        // Each lane holds four adjacent pixels, with the leftmost in its low byte. Window n starts at column - 3 + n.
        Vector256<int> window0 = level.GatherFourPixels(column - Vector256.Create(3), y);
        Vector256<int> window4 = level.GatherFourPixels(column + one, y);
        Vector256<int> window1 = (window0 >>> 8) | (window4 << 24);
        Vector256<int> window2 = (window0 >>> 16) | (window4 << 16);
        Vector256<int> window3 = (window0 >>> 24) | (window4 << 8);

        // These are the gradients from column - 1 to column + 2.
        Vector256<int> sign = Vector256.Create(level.Sign);
        Vector256<int> outerLeft = Gradient(window0, window1) * sign;
        Vector256<int> left = Gradient(window1, window2) * sign;
        Vector256<int> right = Gradient(window2, window3) * sign;
        Vector256<int> outerRight = Gradient(window3, window4) * sign;

        // Only the greater of the middle two can be a peak. A true mask is -1, so subtracting it adds a column.
        Vector256<int> isRight = Vector256.GreaterThanOrEqual(right, left);
        Vector256<int> peak = Vector256.Max(left, right);
        Vector256<int> aboveLeft = peak - Vector256.ConditionalSelect(isRight, left, outerLeft);
        Vector256<int> aboveRight = peak - Vector256.ConditionalSelect(isRight, outerRight, right);
        Vector256<float> subpixel = SimdConvert.ToSingle(aboveLeft - aboveRight) * 0.5f
            / SimdConvert.ToSingle(aboveLeft + aboveRight);
        Vector256<float> peakX = SimdConvert.ToSingle(column - isRight) + subpixel;

        // A lane's sign bit is set if its gradient is too weak, is no local maximum, or was read at a clamped column.
        Vector256<int> isClamped = ~Vector256.Equals(column, floor);
        Vector256<int> failures = (peak - Vector256.Create(minGradient)) | aboveLeft | (aboveRight - one) | isClamped;
        uint failedLanes = failures.ExtractMostSignificantBits() & ((1u << usedLanes) - 1);
        while (failedLanes != 0)
        {
            int lane = BitOperations.TrailingZeroCount(failedLanes);
            float found = SearchRow(level, x[lane], y[lane], radius, minGradient);
            Vector256<float> isLane = Vector256.Equals(Vector256<int>.Indices, Vector256.Create(lane)).AsSingle();
            peakX = Vector256.ConditionalSelect(isLane, Vector256.Create(found), peakX);
            failedLanes &= failedLanes - 1;
        }

        return peakX;
    }

    /// <summary>The gradient in the middle of five pixels, from windows of the first four and the last four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Gradient(Vector256<int> firstFour, Vector256<int> lastFour)
    {
        Vector256<int> lowByte = Vector256.Create(0xFF);
        Vector256<int> outerDifference = (lastFour >>> 24) - (firstFour & lowByte);
        Vector256<int> innerDifference = (firstFour >>> 24) - (lastFour & lowByte);
        return outerDifference + (innerDifference << 1);
    }

    /// <summary>Tries the columns of one row by their distance from x, and returns the first peak or NaN.</summary>
    private static float SearchRow(in OrientedLevel level, float x, int y, int radius, int minGradient)
    {
        int column = float.ConvertToIntegerNative<int>(x + 0.5f);
        int direction = x > column ? 1 : -1;
        for (int jump = 1; jump <= (2 * radius) + 1; jump++)
        {
            bool isInside = column >= KernelRadius && column <= level.LastColumn - KernelRadius;
            if (isInside && IsPeak(level, column, y, minGradient, out float peakX))
            {
                return peakX;
            }

            // Each jump crosses x and is one column longer than the last.
            column += direction * jump;
            direction = -direction;
        }

        return float.NaN;
    }

    /// <summary>Whether the gradient peaks at a pixel, and if so at which sub-pixel column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPeak(in OrientedLevel level, int column, int y, int minGradient, out float peakX)
    {
        // The neighbours' kernels reach one pixel further, into the level's margin at most.
        Debug.Assert(column >= KernelRadius && column <= level.LastColumn - KernelRadius, "The kernel must fit.");
        Debug.Assert((uint)y <= (uint)level.LastRow, "The row must lie within the level.");
        nint step = level.ColumnStep;
        byte* pixel = level.Pixel(column, y);

        // These are the central differences from column - 2 to column + 2.
        int outerLeft = pixel[-step] - pixel[-3 * step];
        int left = pixel[0] - pixel[-2 * step];
        int middle = pixel[step] - pixel[-step];
        int right = pixel[2 * step] - pixel[0];
        int outerRight = pixel[3 * step] - pixel[step];

        int peak = level.Sign * (left + middle + middle + right);
        int aboveLeft = peak - (level.Sign * (outerLeft + left + left + middle));
        int aboveRight = peak - (level.Sign * (middle + right + right + outerRight));

        // One branch tests three signs: peak >= minGradient, aboveLeft >= 0 and aboveRight > 0.
        if (((peak - minGradient) | aboveLeft | (aboveRight - 1)) < 0)
        {
            peakX = 0;
            return false;
        }

        peakX = column + (0.5f * (aboveLeft - aboveRight) / (aboveLeft + aboveRight));
        return true;
    }
}
