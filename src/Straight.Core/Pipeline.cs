using Straight.Directions;
using Straight.Edges;
using Straight.Extraction;
using Straight.Pixels;
using Straight.Results;
using Straight.Runtime;

namespace Straight;

/// <summary>The stages of a detection, in order. It allocates nothing managed once it has seen its number of threads.</summary>
internal sealed class Pipeline
{
    private const int SmallestSide = 3;

    // Starting a thread costs as much as detecting in this many pixels.
    private const int PixelsPerThread = 16_384;

    // Rough shares of the time, for progress.
    private const double PixelsShare = 0.05, DirectionsShare = 0.3, SearchShare = 0.6;

    private readonly Arena arena = new();
    private readonly Frame frame = new();
    private readonly ProgressReporter progress = new();
    private readonly WorkerTeam team;
    private readonly PixelStage pixels;
    private readonly DirectionStage directions;
    private readonly ResultStages results;
    private readonly NativeList<Segment>[] found = new NativeList<Segment>[Octants.Count];
    private readonly Action<int, int> findDirections, searchOctant;
    private OctantSearch[] searches = [];

    // A bit for each octant that is done.
    private int searched;

    public Pipeline()
    {
        team = new WorkerTeam(progress);
        pixels = new PixelStage(arena, frame, team);
        directions = new DirectionStage(arena, frame);
        results = new ResultStages(arena, frame, progress);
        for (int octant = 0; octant < Octants.Count; octant++)
        {
            found[octant] = new NativeList<Segment>(arena);
        }

        (findDirections, searchOctant) = (FindDirections, SearchOctant);
    }

    public StageClock Clock { get; } = new();

    public void Configure(in Settings settings) => frame.Settings = settings;

    /// <summary>Frees all native memory; the next run takes what it needs again.</summary>
    public void Release() => arena.Release();

    /// <summary>The segments, which are valid until the next run or release.</summary>
    public unsafe ReadOnlySpan<Segment> Run(ImageView image, ImageView mask, ProgressCallback? callback)
    {
        mask.CheckAsMaskOf(image);
        fixed (byte* topRow = &image.TopRow, maskRow = &mask.TopRow)
        {
            try
            {
                return Run(new PinnedImage(image, topRow), new PinnedImage(mask, maskRow), callback);
            }
            catch (OutOfMemoryException)
            {
                // The host needs the memory more than a half-filled detector does.
                Release();
                throw;
            }
        }
    }

    private ReadOnlySpan<Segment> Run(PinnedImage image, PinnedImage mask, ProgressCallback? callback)
    {
        frame.Mask = mask;
        progress.Begin(callback);
        Clock.Start();
        Levels levels = Levels.Of(image, frame.Settings.ValueRange, progress);
        ReadOnlySpan<Segment> segments = Math.Min(image.Width, image.Height) >= SmallestSide * (frame.Settings.Scale ?? 1) ? FindSegments(image, levels) : [];
        progress.Finish();
        return segments;
    }

    private ReadOnlySpan<Segment> FindSegments(PinnedImage input, Levels levels)
    {
        int threads = (int)Math.Clamp((long)input.Width * input.Height / PixelsPerThread, 1, frame.Settings.Threads);
        while (searches.Length < threads)
        {
            searches = [.. searches, new OctantSearch(arena, frame, directions)];
        }

        try
        {
            team.Start(threads);
            pixels.Read(input, levels);
            progress.Advance(PixelsShare);
            Clock.End(Stage.Pixels);
            pixels.Smooth();
            Clock.End(Stage.Smoothing);
            directions.Prepare(threads);
            team.Run(directions.Tiles, findDirections);
            Clock.End(Stage.Directions);
            searched = 0;
            team.Run(Octants.Count, searchOctant);
            team.Dismiss();
            Clock.End(Stage.Search);
            ReadOnlySpan<Segment> segments = results.Finish(found, input.Width, input.Height);
            Clock.End(Stage.Results);
            return segments;
        }
        finally
        {
            team.Join();
        }
    }

    private void FindDirections(int item, int worker)
    {
        directions.Fill(item, worker);
        progress.Advance(DirectionsShare / directions.Tiles);
    }

    /// <summary>The four octants on the axes come first. Each diagonal one waits for its two neighbours.</summary>
    private void SearchOctant(int item, int worker)
    {
        const int half = Octants.Count / 2;
        int octant = (2 * (item % half)) + (item / half);
        OctantSearch search = searches[worker];
        search.Begin(octant);
        found[octant].Count = 0;
        if (octant % 2 == 1)
        {
            foreach (int neighbour in (ReadOnlySpan<int>)[octant - 1, (octant + 1) % Octants.Count])
            {
                if (!team.WaitForBit(ref searched, neighbour, worker))
                {
                    return;
                }

                search.Exclude(found[neighbour].Span);
            }
        }

        int blocks = Tile.Count(frame.Image, SeedQueue.BlockWidth, SeedQueue.BlockHeight);
        for (int index = 0; index < blocks && team.ShouldContinue(worker); index++)
        {
            search.Search(Tile.At(frame.Image, SeedQueue.BlockWidth, SeedQueue.BlockHeight, index), found[octant], team, worker);
            progress.Advance(SearchShare / blocks / Octants.Count);
        }

        Interlocked.Or(ref searched, 1 << octant);
    }
}
