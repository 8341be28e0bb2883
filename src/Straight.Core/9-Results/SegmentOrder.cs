using Straight.Runtime;

namespace Straight.Results;

/// <summary>Stable descending radix sorts. The framework's sort allocates on every call under NativeAOT.</summary>
internal sealed class SegmentOrder(Arena arena)
{
    private readonly NativeList<Entry> entries = new(arena);
    private readonly NativeList<Segment> copy = new(arena);

    public void LongestFirst(Span<Segment> segments) => Sort(segments, byScore: false);

    public void BestFirst(Span<Segment> segments) => Sort(segments, byScore: true);

    private static void SortByByte(ReadOnlySpan<Entry> source, Span<Entry> target, int shift)
    {
        Span<int> next = stackalloc int[byte.MaxValue + 1];
        foreach (Entry entry in source)
        {
            next[(byte)(entry.Key >> shift)]++;
        }

        CountingSort.ToDescendingPlaces(next);
        foreach (Entry entry in source)
        {
            target[next[(byte)(entry.Key >> shift)]++] = entry;
        }
    }

    private void Sort(Span<Segment> segments, bool byScore)
    {
        entries.Count = copy.Count = 0;
        Span<Entry> both = entries.Extend(2 * segments.Length), order = both[..segments.Length], spare = both[segments.Length..];
        Span<Segment> unsorted = copy.Extend(segments.Length);
        segments.CopyTo(unsorted);
        for (int i = 0; i < segments.Length; i++)
        {
            // Flipping the sign, and all of a negative float, makes the bits sort as unsigned integers.
            int bits = BitConverter.SingleToInt32Bits(byScore ? segments[i].Score : segments[i].Length);
            order[i] = new Entry((uint)(bits ^ ((bits >> 31) | int.MinValue)), i);
        }

        for (int shift = 0; shift < 32; shift += 16)
        {
            SortByByte(order, spare, shift);
            SortByByte(spare, order, shift + 8);
        }

        for (int i = 0; i < segments.Length; i++)
        {
            segments[i] = unsorted[order[i].Index];
        }
    }

    private readonly record struct Entry(uint Key, int Index);
}
