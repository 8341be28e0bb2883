using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>The crests of the derivative across the rows. Sign +1 is brighter on the right.</summary>
internal readonly unsafe struct EdgeEvidence : IEvidence
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Matches(byte* pixels, nint stride, Vector<byte> threshold)
    {
        Vector<byte> left = Vector.Load(pixels - 1), right = Vector.Load(pixels + 1);
        Vector<byte> above = Vector.Load(pixels - stride), below = Vector.Load(pixels + stride);
        Vector<byte> across = Lanes.Distance(right, left), along = Lanes.Distance(above, below);
        Vector<byte> strong = Lanes.AtLeast(Vector.AddSaturate(across, along >>> 2), threshold);

        // Complementing the pixels of a falling edge lets one test serve both signs.
        Vector<byte> falls = Lanes.AtLeast(left, right), centre = Vector.Load(pixels) ^ falls;
        Vector<byte> ahead = Vector.SubtractSaturate(Vector.Load(pixels + 2) ^ falls, centre);
        Vector<byte> behind = Vector.SubtractSaturate(centre, Vector.Load(pixels - 2) ^ falls);
        Vector<byte> crest = Vector.AndNot(strong & Lanes.AtLeast(across, ahead), Lanes.AtLeast(behind, across));

        // A gradient may stray some 20 degrees beyond a lean: upright takes up to 37 degrees, the others 0 to 60.
        Vector<byte> upright = Lanes.AtLeast(across - (across >>> 2), along);
        Vector<byte> steep = Lanes.AtLeast(across, along - (along >>> 1) + (along >>> 4));
        Vector<byte> leansRight = Lanes.AtLeast(above, below) ^ falls;
        return MatchBits.Of(
            Vector.AndNot(crest, falls), crest & falls, Vector.AndNot(steep, leansRight), upright, steep & leansRight);
    }

    /// <summary>
    /// The gradient's size, less the slope of the ground on both sides: a ramp is no edge, and a coarser level sees a
    /// soft one better.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Strength(byte* pixels, nint stride)
    {
        Vector<byte> left = Vector.Load(pixels - 1), right = Vector.Load(pixels + 1),
            falls = Lanes.AtLeast(left, right);
        Vector<byte> ahead = Vector.SubtractSaturate(Vector.Load(pixels + 4) ^ falls, Vector.Load(pixels + 2) ^ falls);
        Vector<byte> behind = Vector.SubtractSaturate(Vector.Load(pixels - 2) ^ falls, Vector.Load(pixels - 4) ^ falls);
        Vector<byte> along = Lanes.Distance(Vector.Load(pixels - stride), Vector.Load(pixels + stride));
        Vector<byte> size = Vector.AddSaturate(Lanes.Distance(right, left), (along >>> 2) + (along >>> 3));
        return Vector.SubtractSaturate(size, Vector.Min(ahead, behind));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Response(byte* pixel, int sign) => sign * (pixel[1] - pixel[-1]);

    /// <summary>The slope runs the other way on both sides, at least half as steeply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsStriped(byte* pixel, int sign) =>
        -2 * Math.Max(Response(pixel - 2, sign), Response(pixel + 2, sign)) > Response(pixel, sign);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Slope(byte* pixel, nint stride, int sign)
    {
        byte* above = pixel - stride, below = pixel + stride;
        int across = above[1] - above[-1] + (2 * (pixel[1] - pixel[-1])) + below[1] - below[-1];
        int along = above[-1] - below[-1] + (2 * (above[0] - below[0])) + above[1] - below[1];
        return across == 0 ? float.MaxValue : (float)along / across;
    }
}
