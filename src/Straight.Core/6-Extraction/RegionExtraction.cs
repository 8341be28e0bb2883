using Straight.Edges;
using Straight.Fit;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Extraction;

/// <summary>What one worker does with a view.</summary>
internal interface IViewExtractor
{
    void Extract(in View view, in SearchJob job, NativeList<Piece> found);
}

/// <summary>What all regions of a detection share.</summary>
/// <param name="Settings">The settings.</param>
/// <param name="Mask">The caller's mask.</param>
/// <param name="Brightness">The finest level of brightness.</param>
internal readonly record struct SearchJob(Settings Settings, PinnedImage Mask, Level Brightness);

/// <summary>
/// Shares the regions of all levels among the team, and gathers their pieces in an order that no thread affects.
/// </summary>
internal sealed class RegionExtraction
{
    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly Func<Arena, IViewExtractor> newExtractor;
    private readonly NativeList<Region> regions;
    private readonly NativeList<Run> runs;
    private readonly Action<int, int> extractRegion;
    private (ViewBuffers Buffers, IViewExtractor Extractor, NativeList<Piece> Found)[] workers = [];
    private SearchJob job;
    private double pixels;

    public RegionExtraction(Arena arena, WorkerTeam team, Func<Arena, IViewExtractor> newExtractor)
    {
        (this.arena, this.team, this.newExtractor) = (arena, team, newExtractor);
        regions = new NativeList<Region>(arena);
        runs = new NativeList<Run>(arena);
        extractRegion = ExtractRegion;
    }

    public void Extract(ReadOnlySpan<Level> levels, in PinnedImage mask, in Settings settings)
    {
        while (workers.Length < team.Size)
        {
            workers = [.. workers, (new ViewBuffers(arena), newExtractor(arena), new NativeList<Piece>(arena))];
        }

        foreach ((_, _, NativeList<Piece> found) in workers)
        {
            found.Count = 0;
        }

        job = new SearchJob(settings, mask, levels[0]);
        pixels = regions.Count = runs.Count = 0;
        foreach (Level level in levels)
        {
            Region.Divide(level, regions);
            pixels += 2.0 * level.Image.Width * level.Image.Height;
        }

        runs.Extend(regions.Count);
        team.Run(regions.Count, extractRegion);
    }

    /// <summary>Appends the pieces of one level.</summary>
    public void Collect(in Level level, NativeList<Piece> pieces)
    {
        for (int index = 0; index < regions.Count; index++)
        {
            Level own = regions.Span[index].Level;
            if (own.Channel == level.Channel && own.Scale == level.Scale)
            {
                Run run = runs.Span[index];
                workers[run.Worker].Found.Span.Slice(run.Start, run.Count).CopyTo(pieces.Extend(run.Count));
            }
        }
    }

    private void ExtractRegion(int index, int worker)
    {
        Region region = regions.Span[index];
        (ViewBuffers buffers, IViewExtractor extractor, NativeList<Piece> found) = workers[worker];
        int start = found.Count;
        extractor.Extract(buffers.Open(region), job, found);
        runs.Span[index] = new Run(worker, start, found.Count - start);
        team.Advance(worker, region.Core.Width * region.Core.Height / pixels);
    }

    /// <summary>Where a region's pieces are kept.</summary>
    private readonly record struct Run(int Worker, int Start, int Count);
}
