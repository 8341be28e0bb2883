using System.Diagnostics;
using System.Numerics;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>
/// Picks the seeds of a view, which are the pixels from which lines are searched for. A seed is a candidate match, that
/// is, a pixel which the edge or ridge filter has marked. It lies in one of every few rows of
/// <see cref="RegionView.Core"/>, and its strength reaches a threshold. The queue orders seeds by a counting sort on
/// that strength, which is a byte of gray levels. Seeds of equal strength stay in raster order.
/// </summary>
internal sealed unsafe class SeedQueue(Arena arena)
{
    // A row is read in blocks of this many pixels, which is the bits of a 64-bit mask and the bytes of the widest
    // vector. The last block of a row reaches into the margin.
    private const int BlockPixels = 64;

    // A crowded view takes its seeds from rows that are this many times further apart than usual.
    private const int CrowdedSpacingFactor = 3;

    private readonly NativeList<PackedSeed> unsorted = new(arena);
    private readonly NativeList<PackedSeed> sorted = new(arena);

    /// <summary>The seeds, which are valid until the next call. The view's matches must be marked.</summary>
    public ReadOnlySpan<PackedSeed> StrongestFirst<TResponse>(in RegionView view, in SeedThresholds thresholds)
        where TResponse : IFeatureResponse
    {
        // The usual rows do not depend on whether the strong rows are read, so the same seeds lead to the same lines.
        Tile core = view.Core;
        bool hasStrongSeeds = thresholds.StrongFrom < byte.MaxValue;
        int leastRowStep = hasStrongSeeds ? thresholds.RowSpacing / 2 : thresholds.RowSpacing;
        int firstRow = core.Y + (Math.Min(leastRowStep, core.Height) / 2);
        bool readsStrongRows = hasStrongSeeds && thresholds.HasStrongRows;
        int rowStep = readsStrongRows ? leastRowStep : thresholds.RowSpacing;
        byte usualMinimum = ToStrength(thresholds.MinStrength);
        byte nextMinimum = readsStrongRows ? ToStrength(thresholds.StrongFrom) : usualMinimum;
        var rows = new SeedRows(firstRow, rowStep, usualMinimum, nextMinimum, (byte)thresholds.Signs);

        Span<int> histogram = stackalloc int[byte.MaxValue + 1];
        Collect<TResponse>(view, rows, histogram);
        float share = (float)unsorted.Count * rowStep / (core.Width * core.Height);
        if (share > thresholds.CrowdedShare)
        {
            int sparseStep = CrowdedSpacingFactor * thresholds.RowSpacing;
            Collect<TResponse>(view, rows with { Step = sparseStep, OddMinimum = usualMinimum }, histogram);
        }

        return SortByStrength(histogram);
    }

    private static byte ToStrength(float threshold) => (byte)Math.Clamp(threshold, 1, byte.MaxValue);

    /// <summary>Replaces the unsorted seeds, and their histogram of strengths.</summary>
    private void Collect<TResponse>(in RegionView view, in SeedRows rows, Span<int> histogram)
        where TResponse : IFeatureResponse
    {
        Debug.Assert(rows.Step > 0);
        byte* strengths = stackalloc byte[BlockPixels];
        histogram.Clear();
        unsorted.Count = 0;
        bool isOdd = false;
        for (int y = rows.First; y < view.Core.Y + view.Core.Height; y += rows.Step)
        {
            AddRow<TResponse>(view, y, isOdd ? rows.OddMinimum : rows.EvenMinimum, rows.Signs, histogram, strengths);
            isOdd = !isOdd;
        }
    }

    /// <summary>Appends the seeds of one row, and counts them in a histogram of strengths.</summary>
    /// <param name="view">The view.</param>
    /// <param name="y">The row.</param>
    /// <param name="minStrength">The lowest strength of a seed in this row.</param>
    /// <param name="signs">The <see cref="MatchBits"/> of the signs that are wanted.</param>
    /// <param name="histogram">The number of seeds so far, for each strength.</param>
    /// <param name="strengths">Scratch memory for one block.</param>
    private void AddRow<TResponse>(
        in RegionView view, int y, byte minStrength, byte signs, Span<int> histogram, byte* strengths)
        where TResponse : IFeatureResponse
    {
        Debug.Assert(view.Image.Contains(view.Core.X + view.Core.Width - 1, y));
        var minimum = new Vector<byte>(minStrength);
        var wantedBits = new Vector<byte>(signs);
        nint stride = view.Image.Stride;
        byte* pixels = view.Image.Row(y);
        byte* matches = view.Matches.Row(y);
        int end = view.Core.X + view.Core.Width;

        // The list grows by a whole row, and gives back what is not used.
        Span<PackedSeed> seeds = unsorted.Extend(view.Core.Width);
        int count = 0;
        for (int x = view.Core.X; x < end; x += BlockPixels)
        {
            // Bit i is set if pixel x + i is a seed.
            ulong seedBits = 0;
            for (int offset = 0; offset < BlockPixels; offset += Vector<byte>.Count)
            {
                Vector<byte> strength = TResponse.Strength(pixels + x + offset, stride);
                Vector<byte> match = Vector.Load(matches + x + offset) & wantedBits;
                Vector<byte> isNoMatch = Vector.Equals(match, Vector<byte>.Zero);
                strength.Store(strengths + offset);
                seedBits |= Simd.MoveMask(Vector.AndNot(Simd.GreaterOrEqual(strength, minimum), isNoMatch)) << offset;
            }

            // The pixels beyond the core are dropped. Then each pass takes the lowest bit that is set, and clears it.
            seedBits &= ulong.MaxValue >> Math.Max(0, x + BlockPixels - end);
            for (; seedBits != 0; seedBits &= seedBits - 1)
            {
                int offset = BitOperations.TrailingZeroCount(seedBits);
                byte strength = strengths[offset];
                histogram[strength]++;
                seeds[count++] = PackedSeed.Pack(x + offset, y, strength);
            }
        }

        unsorted.Count -= seeds.Length - count;
    }

    /// <summary>The counting sort. It turns the histogram into the next free index for each strength.</summary>
    private Span<PackedSeed> SortByStrength(scoped Span<int> histogram)
    {
        sorted.Count = 0;
        Span<PackedSeed> result = sorted.Extend(CountingSort.ToDescendingOffsets(histogram));
        foreach (PackedSeed seed in unsorted.Span)
        {
            result[histogram[seed.Strength]++] = seed;
        }

        return result;
    }

    /// <summary>Evenly spaced rows, the least strengths of their seeds in turn, and the wanted signs.</summary>
    private readonly record struct SeedRows(int First, int Step, byte EvenMinimum, byte OddMinimum, byte Signs);
}
