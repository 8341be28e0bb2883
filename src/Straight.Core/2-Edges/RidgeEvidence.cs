using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>Pixels that are lighter (sign +1) or darker than the ground on both sides of them.</summary>
internal readonly unsafe struct RidgeEvidence : IEvidence
{
    // Where the ground is taken. A wider stroke is a ridge at a coarser level.
    private const int Reach = 2;

    // The coherence of the gradients around a ridge that nothing crosses.
    private const float Agreement = 0.7f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Matches(byte* pixels, nint stride, Vector<byte> threshold)
    {
        Vector<byte> centre = Vector.Load(pixels), left = Vector.Load(pixels - 1), right = Vector.Load(pixels + 1);
        Vector<byte> strong = Lanes.AtLeast(Strength(pixels, stride), threshold - (threshold >>> 1));
        Vector<byte> light = Vector.AndNot(strong & Lanes.AtLeast(centre, right), Lanes.AtLeast(left, centre));
        Vector<byte> dark = Vector.AndNot(strong & Lanes.AtLeast(right, centre), Lanes.AtLeast(centre, left));

        // A ridge's own shape says little of its direction; the length map decides that.
        return MatchBits.Of(light, dark, Vector<byte>.AllBitsSet, Vector<byte>.AllBitsSet, Vector<byte>.AllBitsSet);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Strength(byte* pixels, nint stride)
    {
        Vector<byte> centre = Vector.Load(pixels), left = Vector.Load(pixels - Reach),
            right = Vector.Load(pixels + Reach);
        Vector<byte> farLeft = Vector.Load(pixels - Reach - 1), farRight = Vector.Load(pixels + Reach + 1);
        Vector<byte> light =
            Vector.SubtractSaturate(centre, Vector.Max(Vector.Min(left, farLeft), Vector.Min(right, farRight)));
        Vector<byte> dark =
            Vector.SubtractSaturate(Vector.Min(Vector.Max(left, farLeft), Vector.Max(right, farRight)), centre);
        return Vector.Max(light, dark);
    }

    /// <summary>
    /// Twice the height over the higher side, since a histogram's neighbours may miss the top by a pixel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Response(byte* pixel, int sign)
    {
        // The lesser, without a branch that would be mispredicted.
        int overLeft = sign * (pixel[0] - pixel[-Reach - 1]), more = sign * (pixel[-Reach - 1] - pixel[Reach + 1]);
        return 2 * (overLeft + (more & (more >> 31)));
    }

    /// <summary>From the gradients on both flanks, a little above and below, unless another line upsets them.</summary>
    public static float Slope(byte* pixel, nint stride, int sign)
    {
        Vector128<int> acrosses = default, downs = default, mixeds = default;
        Vector128<short> columns = Vector128.LessThanOrEqual(Vector128<short>.Indices, Vector128.Create((short)(2 * Reach)));
        for (byte* row = pixel - Reach - (2 * stride); row <= pixel + (2 * stride); row += stride)
        {
            Vector128<short> rightwards = (Lanes.Eight(row + 1) - Lanes.Eight(row - 1)) & columns;
            Vector128<short> upwards = (Lanes.Eight(row - stride) - Lanes.Eight(row + stride)) & columns;
            acrosses += Lanes.SumProducts(rightwards, rightwards);
            downs += Lanes.SumProducts(upwards, upwards);
            mixeds += Lanes.SumProducts(rightwards, upwards);
        }

        (int across, int down, int mixed) = (Vector128.Sum(acrosses), Vector128.Sum(downs), Vector128.Sum(mixeds));
        bool agree = new Vector2(across - down, 2f * mixed).Length() >= Agreement * (across + down);
        return across == 0 ? float.MaxValue : agree ? (float)mixed / across : SlopeOfMostInk(pixel, stride, sign);
    }

    /// <summary>Of the directions to the pixels some rows away, that with the highest mean level on the way.</summary>
    private static float SlopeOfMostInk(byte* pixel, nint stride, int sign)
    {
        const int rows = 5;
        float best = float.MinValue;
        for (int columns = -rows - 1; columns <= rows + 1; columns++)
        {
            int ink = Pair(pixel, stride, columns, 2) + Pair(pixel, stride, columns, 3) + Pair(pixel, stride, columns, 4)
                + Pair(pixel, stride, columns, rows);

            // The direction rides in the low bits, so that the greatest is found without a branch.
            best = float.MaxNative(best, (sign * ink * 16) + (rows + 1 - columns));
        }

        return (float)(rows + 1 - ((int)best & 15)) / rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Pair(byte* pixel, nint stride, int columns, int row)
        {
            // Rounds row * columns / rows.
            nint offset = (row * stride) + (((row * columns * (0x1000 / rows)) + 0x800) >> 12);
            return pixel[offset] + pixel[-offset];
        }
    }
}
