using System.Numerics;
using Straight.Edges;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Extraction;

/// <summary>
/// Runs an <see cref="IViewExtractor{T}"/> on every region of every pyramid level, with the regions shared among the
/// team. Each worker appends to lists of its own, and notes where each region's results are. They are collected in the
/// order of the regions, so it does not matter which worker took which.
/// </summary>
/// <typeparam name="T">What a line is found as: the proposal of an edge, or a ridge.</typeparam>
internal sealed class RegionExtraction<T>
    where T : unmanaged
{
    // In degrees: a region finds the lines within this angle of its axis, which is the vertical unless it is
    // transposed.
    private const float RegionReachDegrees = 55;

    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly Func<Arena, IViewExtractor<T>> newExtractor;

    // The regions of all levels, level by level, and for each the location of its results.
    private readonly NativeList<Region> regions;
    private readonly NativeList<ResultSlice> slices;
    private readonly LevelRegions[] regionsOfLevel = new LevelRegions[Pyramid.MaxLevels];

    // The delegate is made once, since a call must not allocate.
    private readonly Action<int, int> extractRegion;

    private Worker[] workers = [];
    private SearchJob job;
    private Action<int, int>? onLevelDone;

    // A region is searched only if its axis lies in this window, so that it can hold a line of the angle_range.
    private AngleWindow wantedAxes;

    // The area of all regions' cores in pixels, of which each region reports its share as progress.
    private double totalArea;

    public RegionExtraction(Arena arena, WorkerTeam team, Func<Arena, IViewExtractor<T>> newExtractor)
    {
        this.arena = arena;
        this.team = team;
        this.newExtractor = newExtractor;
        regions = new NativeList<Region>(arena);
        slices = new NativeList<ResultSlice>(arena);
        extractRegion = ExtractRegion;
    }

    /// <summary>Searches all levels. <see cref="Collect"/> gives the results, until the next call.</summary>
    /// <param name="levels">The pyramid, which starts with the finest level of brightness.</param>
    /// <param name="mask">The caller's mask.</param>
    /// <param name="settings">The settings.</param>
    /// <param name="levelDone">
    /// The worker that finishes a level calls this with the level's index and its own, while the others search on.
    /// </param>
    public void Extract(
        ReadOnlySpan<PyramidLevel> levels,
        in PinnedImage mask,
        in Settings settings,
        Action<int, int>? levelDone = null)
    {
        job = new SearchJob(settings, mask, levels[0]);
        onLevelDone = levelDone;
        wantedAxes = new AngleWindow(settings.AngleRange, RegionReachDegrees);
        PrepareWorkers();
        DivideLevels(levels);
        team.Run(regions.Count, extractRegion);
    }

    /// <summary>The scale of the level with some index in the pyramid.</summary>
    public int ScaleOf(int level) => regions.Span[regionsOfLevel[level].First].Level.Scale;

    /// <summary>Appends the results of a finished level to a list.</summary>
    public void Collect(int level, NativeList<T> items)
    {
        foreach (ResultSlice slice in slices.Span[regionsOfLevel[level].First..regionsOfLevel[level].End])
        {
            Span<T> found = workers[slice.WorkerIndex].FoundInLevel[level].Span;
            found.Slice(slice.Start, slice.Count).CopyTo(items.Extend(slice.Count));
        }
    }

    /// <summary>Adds workers if the team has grown, and makes all forget the last image.</summary>
    private void PrepareWorkers()
    {
        while (workers.Length < team.Size)
        {
            NativeList<T>[] lists = NativeList<T>.CreateMany(arena, Pyramid.MaxLevels);
            workers = [.. workers, new Worker(new RegionViewBuffers(arena), newExtractor(arena), lists)];
        }

        foreach (Worker worker in workers)
        {
            worker.Buffers.Reset();
            foreach (NativeList<T> found in worker.FoundInLevel)
            {
                found.Count = 0;
            }
        }
    }

    private void DivideLevels(ReadOnlySpan<PyramidLevel> levels)
    {
        regions.Count = 0;
        totalArea = 0;
        for (int level = 0; level < levels.Length; level++)
        {
            int first = regions.Count;
            Region.Divide(levels[level], regions);
            int end = regions.Count;
            regionsOfLevel[level] = new LevelRegions { First = first, End = end, Unfinished = end - first };

            // Each pixel is in two regions: one for steep lines, and one for flat lines.
            totalArea += 2.0 * levels[level].Image.Width * levels[level].Image.Height;
        }

        slices.Count = 0;
        slices.Extend(regions.Count);
    }

    private void ExtractRegion(int regionIndex, int workerIndex)
    {
        int level = 0;
        while (regionIndex >= regionsOfLevel[level].End)
        {
            level++;
        }

        Region region = regions.Span[regionIndex];
        Worker worker = workers[workerIndex];
        NativeList<T> found = worker.FoundInLevel[level];
        int start = found.Count;
        if (wantedAxes.Contains(region.Transposed ? Vector2.UnitX : Vector2.UnitY))
        {
            worker.Extractor.Extract(worker.Buffers.Open(region), job, found);
        }

        slices.Span[regionIndex] = new ResultSlice(workerIndex, start, found.Count - start);

        team.Advance(workerIndex, region.Core.Width * region.Core.Height / totalArea);
        if (Interlocked.Decrement(ref regionsOfLevel[level].Unfinished) == 0)
        {
            onLevelDone?.Invoke(level, workerIndex);
        }
    }

    /// <summary>What one worker owns.</summary>
    /// <param name="Buffers">The memory of its present view.</param>
    /// <param name="Extractor">Searches that view.</param>
    /// <param name="FoundInLevel">
    /// A list for each level, so that those of a finished level can be read while the others still grow and move.
    /// </param>
    private readonly record struct Worker(
        RegionViewBuffers Buffers, IViewExtractor<T> Extractor, NativeList<T>[] FoundInLevel);

    /// <summary>Where the results of a region are, in one worker's list for that region's level.</summary>
    private readonly record struct ResultSlice(int WorkerIndex, int Start, int Count);

    /// <summary>The range of indices that one level's regions have, and how many of them are not yet done.</summary>
    private struct LevelRegions
    {
        public int First;
        public int End;
        public int Unfinished;
    }
}
