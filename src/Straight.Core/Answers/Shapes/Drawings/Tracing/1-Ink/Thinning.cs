using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Thins the ink of lines to an 8-connected skeleton, by Rosenfeld's parallel algorithm (1975). From each of the four
/// sides in turn, it removes the border pixels that are no ends and whose removal keeps the topology.
/// </summary>
internal sealed class Thinning(Arena arena, ProgressReporter progress)
{
    // For each neighbourhood, whether its middle may be removed.
    private readonly bool[] isRemovable = NewTable();
    private readonly NativeList<int> remaining = new(arena);
    private readonly NativeList<int> removed = new(arena);

    /// <summary>The skeleton pixels among a pixel's neighbours, as bits clockwise from the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Neighbourhood(ReadOnlySpan<Marks> marks, int pixel, int stride)
    {
        const Marks bit = Marks.Skeleton;
        ReadOnlySpan<Marks> above = marks.Slice(pixel - stride - 1, 3);
        ReadOnlySpan<Marks> own = marks.Slice(pixel - 1, 3);
        ReadOnlySpan<Marks> below = marks.Slice(pixel + stride - 1, 3);
        uint scaled = (uint)(own[2] & bit)
            | ((uint)(below[2] & bit) << 1)
            | ((uint)(below[1] & bit) << 2)
            | ((uint)(below[0] & bit) << 3)
            | ((uint)(own[0] & bit) << 4)
            | ((uint)(above[0] & bit) << 5)
            | ((uint)(above[1] & bit) << 6)
            | ((uint)(above[2] & bit) << 7);
        return scaled / (uint)bit;
    }

    /// <summary>The offset of the neighbour that a bit of a <see cref="Neighbourhood"/> stands for.</summary>
    public static int OffsetOfNeighbour(int bit, int stride)
    {
        ReadOnlySpan<sbyte> columns = [1, 1, 0, -1, -1, -1, 0, 1];
        return columns[bit] + (columns[(bit + 6) & 7] * stride);
    }

    /// <summary>Marks the skeleton of all ink that is not filled, and returns its pixels in rising order.</summary>
    public ReadOnlySpan<int> Thin(InkMap sheet)
    {
        remaining.Count = 0;
        foreach (int pixel in sheet.InkPixels)
        {
            if (!sheet.Has(pixel, Marks.Filled))
            {
                sheet.Marks[pixel] |= Marks.Skeleton;
                remaining.Add(pixel);
            }
        }

        for (int removedCount = 1; removedCount > 0;)
        {
            progress.PollAndThrow();
            removedCount = 0;
            foreach (int side in (ReadOnlySpan<int>)[-sheet.Stride, sheet.Stride, -1, 1])
            {
                Peel(sheet, side);
                removedCount += removed.Count;
            }
        }

        remaining.Count = 0;
        foreach (int pixel in sheet.InkPixels)
        {
            if (sheet.Has(pixel, Marks.Skeleton))
            {
                remaining.Add(pixel);
            }
        }

        return remaining.Span;
    }

    private static bool[] NewTable()
    {
        var table = new bool[byte.MaxValue + 1];
        for (uint bits = 0; bits < table.Length; bits++)
        {
            // This is Yokoi's connectivity number: how many runs of ink begin after a side neighbour that is paper.
            uint twice = bits | (bits << 8);
            int runs = 0;
            for (int side = 0; side < 8; side += 2)
            {
                runs += ((twice >> side) & 1) == 0 && ((twice >> side) & 0b110) != 0 ? 1 : 0;
            }

            table[bits] = runs == 1 && BitOperations.PopCount(bits) > 1;
        }

        return table;
    }

    private void Peel(InkMap sheet, int side)
    {
        Span<Marks> marks = sheet.Marks;
        Span<int> pixels = remaining.Span;
        removed.Count = 0;
        int kept = 0;
        foreach (int pixel in pixels)
        {
            if ((marks[pixel + side] & Marks.Skeleton) != 0)
            {
                pixels[kept++] = pixel;
                continue;
            }

            // A pixel that must stay and has at most two neighbours will always have to, and is not tested again.
            uint neighbourhood = Neighbourhood(marks, pixel, sheet.Stride);
            if (isRemovable[neighbourhood])
            {
                removed.Add(pixel);
            }
            else if (BitOperations.PopCount(neighbourhood) > 2)
            {
                pixels[kept++] = pixel;
            }
        }

        remaining.Count = kept;
        foreach (int pixel in removed.Span)
        {
            marks[pixel] &= ~Marks.Skeleton;
        }
    }
}
