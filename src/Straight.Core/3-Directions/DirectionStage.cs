using Straight.Edges;
using Straight.Runtime;

namespace Straight.Directions;

/// <summary>The dense stages, tile by tile: edge maps, gradients, prominent directions and seeds.</summary>
internal sealed unsafe class DirectionStage(Arena arena, Frame frame)
{
    private readonly HistogramWindow window = new(arena);
    private readonly NativeBuffer<byte> directionBuffer = new(arena);
    private readonly NativeBuffer<SeedRun> runBuffer = new(arena);
    private (EdgeMaps Edges, Gradients Gradients, SeedLists Seeds)[] scratch = [];
    private SeedRun* runs;

    public int Tiles => Tile.Count(frame.Image, Tile.DenseWidth, Tile.DenseHeight);

    public void Prepare(int workers)
    {
        while (scratch.Length < workers)
        {
            scratch = [.. scratch, (new EdgeMaps(arena), new Gradients(arena), new SeedLists(arena))];
        }

        foreach ((_, _, SeedLists seeds) in scratch)
        {
            seeds.Clear();
        }

        window.Prepare(frame.Settings);
        frame.Directions = BytePlane.Reserve(directionBuffer, frame.Image.Width, frame.Image.Height, Octants.Count);
        runs = runBuffer.Reserve(Tiles * Octants.Count);
    }

    public void Fill(int index, int worker)
    {
        Tile tile = Tile.At(frame.Image, Tile.DenseWidth, Tile.DenseHeight, index);
        (EdgeMaps edges, Gradients gradients, SeedLists seeds) = scratch[worker];
        edges.Fill(frame, tile);
        gradients.Fill(frame, tile);
        ProminentDirections.Fill(frame, window, edges, gradients, tile);
        for (int octant = 0; octant < Octants.Count; octant++)
        {
            runs[(index * Octants.Count) + octant] = seeds.Collect(frame, gradients, octant, tile, worker);
        }
    }

    /// <summary>One octant's seeds in the tile that has a corner at (x, y), in raster order.</summary>
    public ReadOnlySpan<PackedSeed> SeedsAt(int x, int y, int octant)
    {
        SeedRun run = runs[(Tile.IndexAt(frame.Image, Tile.DenseWidth, Tile.DenseHeight, x, y) * Octants.Count) + octant];
        return scratch[run.Worker].Seeds[run];
    }
}
