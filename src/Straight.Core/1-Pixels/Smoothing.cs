using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>The 3x3 binomial blur.</summary>
internal static unsafe class Smoothing
{
    public static void SmoothRow(BytePlane source, BytePlane target, int y)
    {
        byte* middle = source.Row(y), smoothed = target.Row(y);
        for (int x = 0; x < source.Width; x += Vector<byte>.Count)
        {
            (Vector<ushort> evenAbove, Vector<ushort> oddAbove) = BlurAlongRow(middle + x - source.Stride);
            (Vector<ushort> even, Vector<ushort> odd) = BlurAlongRow(middle + x);
            (Vector<ushort> evenBelow, Vector<ushort> oddBelow) = BlurAlongRow(middle + x + source.Stride);
            var half = new Vector<ushort>(8);
            even = (evenAbove + even + even + evenBelow + half) >>> 4;
            odd = (oddAbove + odd + odd + oddBelow + half) >>> 4;
            Vector.AsVectorByte(even | (odd << 8)).Store(smoothed + x);
        }

        target.RepeatBorder(y);
    }

    // Even and odd pixels are the low and high bytes of 16-bit lanes, which spares widening and narrowing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<ushort> Even, Vector<ushort> Odd) BlurAlongRow(byte* pixels)
    {
        var lowByte = new Vector<ushort>(0xFF);
        Vector<ushort> before = Vector.Load((ushort*)(pixels - 1)), after = Vector.Load((ushort*)(pixels + 1));
        Vector<ushort> even = before >>> 8, odd = after & lowByte;
        return ((before & lowByte) + even + even + odd, even + odd + odd + (after >>> 8));
    }
}
