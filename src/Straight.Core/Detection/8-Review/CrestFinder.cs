using System.Runtime.CompilerServices;
using Straight.Pixels;

namespace Straight.Review;

/// <summary>Finds where the derivative along a row of a sheet peaks.</summary>
internal static unsafe class CrestFinder
{
    /// <summary>The derivative of a sharp step, over the step's height.</summary>
    public const int Gain = 3;

    // Nearer to the border than this, the derivative would read pixels that the image does not have.
    private const int Overhang = 2;

    /// <summary>
    /// The column of the crest nearest to <paramref name="x"/>, within <paramref name="reach"/> columns and of at
    /// least the derivative <paramref name="faintest"/>. NaN if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Near(in Sheet sheet, float x, int y, int reach, int faintest)
    {
        int column = float.ConvertToIntegerNative<int>(x + 0.5f), outwards = x > column ? 1 : -1;
        for (int tried = 0; tried <= 2 * reach; column += outwards * ++tried, outwards = -outwards)
        {
            if (column < Overhang || column > sheet.LastColumn - Overhang)
            {
                continue;
            }

            nint step = sheet.ColumnStep;
            byte* pixel = sheet.Pixel(column, y);
            int outerLeft = pixel[-step] - pixel[-3 * step], left = pixel[0] - pixel[-2 * step];
            int middle = pixel[step] - pixel[-step];
            int right = pixel[2 * step] - pixel[0], outerRight = pixel[3 * step] - pixel[step];

            // Each is blurred with its neighbours, as in a view.
            int top = sheet.Sign * (left + middle + middle + right);
            int overLeft = top - (sheet.Sign * (outerLeft + left + left + middle));
            int overRight = top - (sheet.Sign * (middle + right + right + outerRight));
            if (((top - faintest) | overLeft | (overRight - 1)) >= 0)
            {
                return column + (0.5f * (overLeft - overRight) / (overLeft + overRight));
            }
        }

        return float.NaN;
    }
}
