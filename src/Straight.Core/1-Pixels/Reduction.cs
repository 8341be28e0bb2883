using System.Numerics;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>Shrinks an image by a whole factor, averaging each block.</summary>
internal static unsafe class Reduction
{
    private const int BlocksPerPass = 64;

    public static void ReduceRow(BytePlane source, int scale, BytePlane target, int y)
    {
        ushort* columns = stackalloc ushort[(BlocksPerPass * ScaleEstimate.Largest) + BytePlane.MarginColumns];
        uint area = (uint)(scale * scale);
        ulong reciprocal = ((1UL << 32) + area - 1) / area;
        for (int first = 0; first < target.Width; first += BlocksPerPass)
        {
            int blocks = Math.Min(BlocksPerPass, target.Width - first);
            SumColumns(source.Row(y * scale) + (first * scale), source.Stride, scale, blocks * scale, columns);
            byte* reduced = target.Row(y) + first;
            for (int block = 0; block < blocks; block++)
            {
                uint sum = area / 2;
                for (int i = 0; i < scale; i++)
                {
                    sum += columns[(block * scale) + i];
                }

                reduced[block] = (byte)((sum * reciprocal) >> 32);
            }
        }

        target.RepeatBorder(y);
    }

    private static void SumColumns(byte* top, nint stride, int rows, int count, ushort* sums)
    {
        for (int x = 0; x < count; x += Vector<byte>.Count)
        {
            Vector<ushort> low = default, high = default;
            for (int row = 0; row < rows; row++)
            {
                Vector<byte> pixels = Vector.Load(top + (row * stride) + x);
                low += Vector.WidenLower(pixels);
                high += Vector.WidenUpper(pixels);
            }

            low.Store(sums + x);
            high.Store(sums + x + Vector<ushort>.Count);
        }
    }
}
