using Straight.Runtime;

namespace Straight.Directions;

/// <summary>Puts the seeds of a block of tiles in the order to try them. Going block by block keeps the search in cache.</summary>
internal sealed class SeedQueue(Arena arena, Frame frame, DirectionStage stage)
{
    public const int BlockWidth = Tile.DenseWidth, BlockHeight = 5 * Tile.DenseHeight;

    private readonly NativeList<PackedSeed> ordered = new(arena);

    /// <summary>A counting sort by strength, or raster order without that refinement.</summary>
    public ReadOnlySpan<PackedSeed> Order(int octant, Tile block)
    {
        int rankBits = frame.Settings.Has(Refinements.StrongestFirst) ? byte.MaxValue : 0;
        Span<int> next = stackalloc int[byte.MaxValue + 1];
        for (int y = block.Y; y < block.Y + block.Height; y += Tile.DenseHeight)
        {
            foreach (PackedSeed seed in stage.SeedsAt(block.X, y, octant))
            {
                next[seed.Strength & rankBits]++;
            }
        }

        ordered.Count = 0;
        Span<PackedSeed> order = ordered.Extend(CountingSort.ToDescendingPlaces(next));
        for (int y = block.Y; y < block.Y + block.Height; y += Tile.DenseHeight)
        {
            foreach (PackedSeed seed in stage.SeedsAt(block.X, y, octant))
            {
                order[next[seed.Strength & rankBits]++] = seed;
            }
        }

        return order;
    }
}
