using System.Numerics;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// The cells of a length map that each curve of a scan updates, as a bit for each row. Most seeds lead to no long line,
/// and then no length need be written.
/// </summary>
internal sealed unsafe class Updates(Arena arena)
{
    private readonly NativeBuffer<int> buffer = new(arena);
    private int* cells;
    private int first, last, width, half;

    /// <summary>Starts with the cells that a map still has connected before a curve.</summary>
    public void Begin(in LengthMap map, int halfPlane, int firstCurve, int lastCurve, int maxGap)
    {
        (first, last, width, half) = (firstCurve, firstCurve - 1, map.Width, halfPlane);
        cells = buffer.Reserve((long)(lastCurve - first + 1 + maxGap) * width) + (maxGap * width);
        for (int curve = first - maxGap; curve < first; curve++)
        {
            for (int column = 0; column < width; column += Vector<int>.Count)
            {
                map.CellsAt(half, column, curve).Store(Of(curve) + column);
            }
        }
    }

    /// <summary>Those of one curve, column by column. Those of the curve before stand right before them.</summary>
    public int* Of(int curve) => cells + ((nint)(curve - first) * width);

    public void End(int lastCurve) => last = lastCurve;

    /// <summary>Sets each cell's length to the last curve that updated it.</summary>
    public void WriteTo(in LengthMap map)
    {
        // Each binary digit of the lengths is a set of cells too, so no cell need be visited alone.
        Span<Vector<int>> digits = stackalloc Vector<int>[BitOperations.Log2((uint)Math.Max(last, 1)) + 1];
        for (int column = 0; column < width && last >= first; column += Vector<int>.Count)
        {
            Vector<int> reaching = default;
            digits.Clear();
            for (int curve = last; curve >= first; curve--)
            {
                // The cells that reach a curve flip the digits in which it differs from the one before.
                reaching |= Vector.Load(Of(curve) + column);
                for (int flips = curve ^ (curve > first ? curve - 1 : 0); flips != 0; flips &= flips - 1)
                {
                    digits[BitOperations.TrailingZeroCount(flips)] ^= reaching;
                }
            }

            for (int row = 0; row < map.Size && reaching != Vector<int>.Zero; row++)
            {
                Vector<int> length = default, bit = new(1 << row);
                for (int digit = digits.Length - 1; digit >= 0; digit--)
                {
                    length = length + length - Vector.Equals(digits[digit] & bit, bit);
                }

                float* lengths = map.Lengths(half, row) + column;
                Vector.MaxNative(Vector.Load(lengths), Vector.ConvertToSingle(length)).Store(lengths);
            }
        }
    }
}
