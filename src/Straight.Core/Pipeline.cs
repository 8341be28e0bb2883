namespace Straight;

/// <summary>The stages of a detection, in order. It allocates nothing managed once it has seen its number of threads.</summary>
internal sealed class Pipeline
{
    private const int SmallestSide = 3;
    private const int RowsPerItem = 32;

    // Starting a thread costs as much as detecting in this many pixels.
    private const int PixelsPerThread = 16_384;

    // Rough shares of the time, for progress.
    private const double PixelsShare = 0.05, DirectionsShare = 0.3, SearchShare = 0.6;

    private readonly Arena arena = new();
    private readonly Frame frame = new();
    private readonly ProgressReporter progress = new();
    private readonly WorkerTeam team;
    private readonly HistogramWindow window;
    private readonly ResultStages results;
    private readonly NativeBuffer<byte> fullGray, reducedGray, smoothed, gradients, directions;
    private readonly NativeList<Segment>[] found = new NativeList<Segment>[Octants.Count];
    private readonly Action<int, int> convertRows, reduceRows, smoothRows, findDirections, searchAxis, searchDiagonal;
    private (EdgeMaps Edges, OctantSearch Search)[] workers = [];
    private PinnedImage input;
    private Levels levels;
    private Plane full;
    private bool windowIsBuilt;

    public Pipeline()
    {
        team = new WorkerTeam(progress);
        window = new HistogramWindow(arena);
        results = new ResultStages(arena, frame, progress);
        (fullGray, reducedGray, smoothed, gradients, directions) = (new(arena), new(arena), new(arena), new(arena), new(arena));
        for (int octant = 0; octant < Octants.Count; octant++)
        {
            found[octant] = new NativeList<Segment>(arena);
        }

        (convertRows, reduceRows, smoothRows, findDirections) = (ConvertRows, ReduceRows, SmoothRows, FindDirections);
        searchAxis = (item, worker) => SearchOctant(2 * item, worker);
        searchDiagonal = (item, worker) => SearchOctant((2 * item) + 1, worker);
    }

    public StageClock Clock { get; } = new();

    public void Configure(in Settings settings)
    {
        frame.Settings = settings;
        windowIsBuilt = false;
    }

    /// <summary>Frees all native memory; the next run takes what it needs again.</summary>
    public void Release()
    {
        arena.Release();
        windowIsBuilt = false;
    }

    /// <summary>The segments, which are valid until the next run or release.</summary>
    public unsafe ReadOnlySpan<Segment> Run(ImageView image, ImageView mask, ProgressCallback? callback)
    {
        mask.CheckAsMaskOf(image);
        fixed (byte* pixels = &image.TopRow, maskPixels = &mask.TopRow)
        {
            try
            {
                return Run(new PinnedImage(image, pixels), new PinnedImage(mask, maskPixels), callback);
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
        (input, frame.Mask) = (image, mask);
        progress.Begin(callback);
        Clock.Start();
        levels = Levels.Of(image, frame.Settings.ValueRange, progress);
        ReadOnlySpan<Segment> segments = [];
        if (Math.Min(image.Width, image.Height) >= SmallestSide * (frame.Settings.Scale ?? 1))
        {
            FindSegments();
            segments = results.Finish(found, image.Width, image.Height);
            Clock.End(Stage.Results);
        }

        progress.Finish();
        return segments;
    }

    private static int RowItems(Plane plane) => (plane.Height + RowsPerItem - 1) / RowsPerItem;

    private static (int First, int End) Rows(Plane plane, int item) => (item * RowsPerItem, Math.Min(plane.Height, (item + 1) * RowsPerItem));

    private void FindSegments()
    {
        int threads = (int)Math.Clamp((long)input.Width * input.Height / PixelsPerThread, 1, frame.Settings.Threads);
        while (workers.Length < threads)
        {
            workers = [.. workers, (new EdgeMaps(arena), new OctantSearch(arena, frame))];
        }

        try
        {
            team.Start(threads);
            ReadPixels();
            Clock.End(Stage.Pixels);
            Smooth();
            Clock.End(Stage.Smoothing);
            FindProminentDirections();
            Clock.End(Stage.Directions);
            team.Run(Octants.Count / 2, searchAxis);
            team.Run(Octants.Count / 2, searchDiagonal);
            Clock.End(Stage.Search);
        }
        finally
        {
            team.Dismiss();
        }
    }

    private void ReadPixels()
    {
        frame.Gray = full = Plane.Reserve(fullGray, input.Width, input.Height);
        team.Run(RowItems(full), convertRows);
        frame.Scale = frame.Settings.Scale ?? ScaleEstimate.Of(full);
        if (frame.Scale > 1)
        {
            frame.Gray = Plane.Reserve(reducedGray, full.Width / frame.Scale, full.Height / frame.Scale);
            team.Run(RowItems(frame.Gray), reduceRows);
        }

        frame.SetThresholds(NoiseEstimate.Of(frame.Gray, frame.Mask, frame.Scale));
        progress.Advance(PixelsShare);
    }

    private void Smooth()
    {
        frame.Image = frame.Gray;
        if (frame.Settings.Has(Refinements.Smoothing))
        {
            frame.Image = Plane.Reserve(smoothed, frame.Gray.Width, frame.Gray.Height);
            team.Run(RowItems(frame.Image), smoothRows);
        }
    }

    private void FindProminentDirections()
    {
        if (!windowIsBuilt)
        {
            window.Build(frame.Settings);
            windowIsBuilt = true;
        }

        frame.Orientation = Plane.Reserve(gradients, frame.Image.Width, frame.Image.Height, 2);
        frame.Strength = frame.Orientation.Layer(1);
        frame.Directions = Plane.Reserve(directions, frame.Image.Width, frame.Image.Height, Octants.Count);
        team.Run(Tile.Count(frame.Image, EdgeMaps.TileWidth, EdgeMaps.TileHeight), findDirections);
    }

    private void ConvertRows(int item, int worker)
    {
        for ((int y, int end) = Rows(full, item); y < end; y++)
        {
            GrayConversion.ConvertRow(input, levels, frame.Settings.ChannelOrder, full, y);
        }
    }

    private void ReduceRows(int item, int worker)
    {
        for ((int y, int end) = Rows(frame.Gray, item); y < end; y++)
        {
            Reduction.ReduceRow(full, frame.Scale, frame.Gray, y);
        }
    }

    private void SmoothRows(int item, int worker)
    {
        for ((int y, int end) = Rows(frame.Image, item); y < end; y++)
        {
            Smoothing.SmoothRow(frame.Gray, frame.Image, y);
        }
    }

    private void FindDirections(int item, int worker)
    {
        Tile tile = Tile.At(frame.Image, EdgeMaps.TileWidth, EdgeMaps.TileHeight, item);
        EdgeMaps edges = workers[worker].Edges;
        edges.Fill(frame, tile);
        Gradients.Fill(frame, tile);
        ProminentDirections.Fill(frame, window, edges, tile);
        progress.Advance(DirectionsShare * ShareOf(tile));
    }

    private void SearchOctant(int octant, int worker)
    {
        OctantSearch search = workers[worker].Search;
        search.Begin(octant);
        found[octant].Count = 0;
        if (octant % 2 == 1)
        {
            search.Exclude(found[octant - 1].Span);
            search.Exclude(found[(octant + 1) % Octants.Count].Span);
        }

        for (int item = 0; item < Tile.Count(frame.Image, SeedQueue.TileWidth, SeedQueue.TileHeight); item++)
        {
            Tile tile = Tile.At(frame.Image, SeedQueue.TileWidth, SeedQueue.TileHeight, item);
            if (!team.ShouldContinue(worker) || !search.Search(tile, found[octant], team, worker))
            {
                return;
            }

            progress.Advance(SearchShare * ShareOf(tile) / Octants.Count);
        }
    }

    private double ShareOf(Tile tile) => (double)tile.Width * tile.Height / frame.Image.Width / frame.Image.Height;
}
