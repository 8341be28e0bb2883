using System.Numerics;

namespace Straight.Paper;

/// <summary>Sets of length-map cells, held as one bit mask a row.</summary>
internal static unsafe class CellSet
{
    /// <summary>
    /// Moves one 8-connected region from <paramref name="cells"/> to <paramref name="region"/>, if any is left.
    /// </summary>
    public static bool TakeRegion(uint* cells, uint* region, int size)
    {
        int first = 0;
        while (first < size && cells[first] == 0)
        {
            first++;
        }

        if (first == size)
        {
            return false;
        }

        for (int row = 0; row < size; row++)
        {
            region[row] = 0;
        }

        region[first] = cells[first] & (0u - cells[first]);
        for (bool grew = true; grew;)
        {
            grew = false;
            for (int row = first; row < size; row++)
            {
                uint near = region[row] | (row > first ? region[row - 1] : 0) | (row + 1 < size ? region[row + 1] : 0);
                uint reached = Runs(cells[row], (near | (near << 1) | (near >> 1)) & cells[row]);
                region[row] |= reached;
                cells[row] &= ~reached;

                // Only cells that were passed over above can call for another sweep.
                grew |= row > first && ((reached | (reached << 1) | (reached >> 1)) & cells[row - 1]) != 0;
            }
        }

        return true;
    }

    public static (int FirstRow, int Rows, int FirstColumn, int Columns) Bounds(uint* cells, int size)
    {
        uint rows = 0, columns = 0;
        for (int row = 0; row < size; row++)
        {
            rows |= (cells[row] != 0 ? 1u : 0) << row;
            columns |= cells[row];
        }

        int firstRow = BitOperations.TrailingZeroCount(rows), firstColumn = BitOperations.TrailingZeroCount(columns);
        return (firstRow, BitOperations.Log2(rows) + 1 - firstRow, firstColumn,
            BitOperations.Log2(columns) + 1 - firstColumn);
    }

    /// <summary>The first set bit at or above the middle of the set bits' span.</summary>
    public static int MiddleBit(uint bits)
    {
        int middle = (BitOperations.TrailingZeroCount(bits) + BitOperations.Log2(bits)) / 2;
        return middle + BitOperations.TrailingZeroCount(bits >> middle);
    }

    /// <summary>The runs of set bits that hold any of <paramref name="starts"/>.</summary>
    private static uint Runs(uint bits, uint starts)
    {
        uint unbroken = bits & (bits >> 1);
        for (int shift = 1; shift < 32; unbroken &= unbroken >> shift, shift *= 2)
        {
            starts |= ((starts & unbroken) << shift) | ((starts >> shift) & unbroken);
        }

        return starts;
    }
}
