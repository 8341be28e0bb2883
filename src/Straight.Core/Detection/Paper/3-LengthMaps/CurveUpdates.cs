using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// Records which cells of a length map each equidistant curve of a <see cref="HalfPlaneScan"/> updates: an int for each
/// column, with a bit for each row. The paper's Algorithm 1 writes the curve's number to those cells at once. Here that
/// is put off until <see cref="WriteTo"/>, because most seeds lead to no long line, and then no length is needed.
/// </summary>
internal sealed unsafe class CurveUpdates(Arena arena)
{
    private readonly NativeBuffer<int> buffer = new(arena);

    // The record of the scan's first curve. Each curve has one row of the map's stride.
    private int* records;
    private int stride;
    private int half;
    private int firstCurve;

    // The last curve that has updated a cell. It is under the first if none has.
    private int lastCurve;

    /// <summary>
    /// Makes room for a scan of one half-plane, from one curve to another. The records of the d curves before the first
    /// are rebuilt from the map's lengths, because they say which cells are still connected.
    /// </summary>
    public void Begin(in LengthMap map, int halfPlane, int fromCurve, int toCurve, int maxGap)
    {
        stride = map.Stride;
        half = halfPlane;
        firstCurve = fromCurve;
        lastCurve = fromCurve - 1;
        long curves = toCurve - fromCurve + 1 + maxGap;
        records = buffer.Reserve(curves * stride) + (maxGap * stride);
        for (int curve = fromCurve - maxGap; curve < fromCurve; curve++)
        {
            for (int column = 0; column < stride; column += Vector<int>.Count)
            {
                map.RowsEndingAt(half, column, curve).Store(RecordOf(curve) + column);
            }
        }
    }

    /// <summary>The record of a curve, for the scan to fill. That of the curve before lies right before it.</summary>
    public int* RecordOf(int curve) => records + ((nint)(curve - firstCurve) * stride);

    /// <summary>Ends the scan. The records after the given curve are empty or undefined, and are not read.</summary>
    public void End(int lastUpdatingCurve) => lastCurve = lastUpdatingCurve;

    /// <summary>Sets the length of each updated cell to the last curve that updated it.</summary>
    public void WriteTo(in LengthMap map)
    {
        Debug.Assert(map.Stride == stride, "The map is the one that was scanned.");
        if (lastCurve < firstCurve)
        {
            return;
        }

        // The lengths are built bit-sliced, so that no cell need be visited for each curve: plane k is the set of cells
        // whose length has bit k set.
        Span<Vector<int>> bitPlanes = stackalloc Vector<int>[BitOperations.Log2((uint)lastCurve) + 1];
        for (int column = 0; column < stride; column += Vector<int>.Count)
        {
            Vector<int> updatedCells = FillBitPlanes(column, bitPlanes);
            if (updatedCells != Vector<int>.Zero)
            {
                WriteLengths(map, column, bitPlanes);
            }
        }
    }

    /// <summary>Builds the bit planes for a vector of columns, and returns the cells that any curve updated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> FillBitPlanes(int column, Span<Vector<int>> bitPlanes)
    {
        // A cell that reaches a curve flips the bits in which that curve differs from the one before, or the first
        // from 0. Over all the curves that it reaches, the flips add up to the last of them.
        Vector<int> reaching = default;
        bitPlanes.Clear();
        for (int curve = lastCurve; curve >= firstCurve; curve--)
        {
            reaching |= Vector.Load(RecordOf(curve) + column);
            int previous = curve > firstCurve ? curve - 1 : 0;
            for (int flips = curve ^ previous; flips != 0; flips &= flips - 1)
            {
                bitPlanes[BitOperations.TrailingZeroCount(flips)] ^= reaching;
            }
        }

        return reaching;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteLengths(in LengthMap map, int column, ReadOnlySpan<Vector<int>> bitPlanes)
    {
        for (int row = 0; row < map.Size; row++)
        {
            Vector<int> length = default;
            var rowBit = new Vector<int>(1 << row);
            for (int plane = bitPlanes.Length - 1; plane >= 0; plane--)
            {
                // A true comparison is -1, so this shifts the plane's bit in from the right.
                length = length + length - Vector.Equals(bitPlanes[plane] & rowBit, rowBit);
            }

            // A cell that this scan did not update has 0 here, and keeps the length that it had.
            float* lengths = map.Lengths(half, row) + column;
            Vector.MaxNative(Vector.Load(lengths), SimdConvert.ToSingle(length)).Store(lengths);
        }
    }
}
