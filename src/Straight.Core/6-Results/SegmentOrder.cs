namespace Straight;

/// <summary>Stable descending sorts that allocate nothing managed.</summary>
internal sealed class SegmentOrder(Arena arena)
{
    private readonly NativeList<long> keys = new(arena);
    private readonly NativeList<Segment> copy = new(arena);

    public void LongestFirst(Span<Segment> segments) => Sort(segments, byScore: false);

    public void BestFirst(Span<Segment> segments) => Sort(segments, byScore: true);

    private void Sort(Span<Segment> segments, bool byScore)
    {
        keys.Count = copy.Count = 0;
        Span<long> order = keys.Extend(segments.Length);
        Span<Segment> unsorted = copy.Extend(segments.Length);
        segments.CopyTo(unsorted);
        for (int i = 0; i < segments.Length; i++)
        {
            // Flipping the magnitude of negative floats makes their bits sort as integers.
            int bits = BitConverter.SingleToInt32Bits(byScore ? segments[i].Score : segments[i].Length);
            order[i] = ((long)~(bits ^ ((bits >> 31) & int.MaxValue)) << 32) | (uint)i;
        }

        order.Sort();
        for (int i = 0; i < segments.Length; i++)
        {
            segments[i] = unsorted[(int)order[i]];
        }
    }
}
