using System.Numerics;
using Straight.Describing;
using Straight.Geometry;
using Straight.Matching;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Shapes;
using Straight.Structure;
using Straight.Tracking;

namespace Straight;

/// <summary>
/// The jobs of the <see cref="Engine"/> that read a caller's pixels: detection, description and tracking. It pins the
/// pixels, and joins the helper threads before it unpins them, however the job ends. Each job begins the progress
/// report, and the engine finishes it.
/// </summary>
internal sealed class ImageJobs
{
    // The share of a call's progress that describing counts for. After a detection, the search has counted it all.
    private const double DescribingShareAlone = 1;
    private const double DescribingShareAfterDetection = 0;

    // The share of a drawing's progress that the search for its strokes counts for. Tracing has the rest.
    private const double SearchShareOfDrawing = 0.5;

    // The share of a call's progress that a search counts for, if the call searches twice.
    private const double ShareOfTwoSearches = 0.5;

    private readonly Arena arena;
    private readonly ProgressReporter progress;
    private readonly TrackSet tracks;
    private readonly WorkerTeam team;
    private readonly Describer describer;
    private readonly StructureRanker ranker;
    private readonly SheetResampler resampler;
    private readonly NativeList<Segment> clippedLines;
    private readonly NativeList<LineSegment> frameLines;

    public ImageJobs(Arena arena, ProgressReporter progress, TrackSet tracks)
    {
        this.arena = arena;
        this.progress = progress;
        this.tracks = tracks;
        team = new WorkerTeam(progress);
        Pipeline = new Pipeline(arena, team, progress);
        describer = new Describer(arena, team);
        ranker = new StructureRanker(arena, progress);
        resampler = new SheetResampler(arena, progress);
        clippedLines = new NativeList<Segment>(arena);
        frameLines = new NativeList<LineSegment>(arena);
    }

    /// <summary>What to do once the pixels are pinned.</summary>
    private enum Job
    {
        Detect,
        DetectByStructure,
        Describe,
        Track,
    }

    public Pipeline Pipeline { get; }

    /// <summary>Finds the segments of an image, best score first, whatever order the settings ask for.</summary>
    public SegmentResult Detect(
        ImageView image, ImageView mask, scoped in Settings settings, ProgressCallback? callback) =>
        Run(Job.Detect, image, mask, lines: [], settings, callback);

    /// <summary>Finds the segments of an image, the most probable main line first.</summary>
    public SegmentResult DetectByStructure(
        ImageView image, ImageView mask, scoped in Settings settings, ProgressCallback? callback) =>
        Run(Job.DetectByStructure, image, mask, lines: [], settings, callback);

    /// <inheritdoc cref="Engine.Describe"/>
    public SegmentResult Describe(
        ImageView image,
        ImageView mask,
        ReadOnlySpan<Segment> lines,
        scoped in Settings settings,
        ProgressCallback? callback) =>
        Run(Job.Describe, image, mask, lines, settings, callback);

    /// <inheritdoc cref="Engine.Track"/>
    public SegmentResult Track(
        ImageView frame, ImageView mask, scoped in Settings settings, ProgressCallback? callback) =>
        Run(Job.Track, frame, mask, lines: [], settings, callback);

    /// <summary>Finds the strokes of an image in the pixels of a sheet, to which it is resampled if need be.</summary>
    public unsafe SheetStrokes DetectOnSheet(
        ImageView image, ImageView mask, Sheet sheet, scoped in Settings settings, ProgressCallback? callback)
    {
        mask.CheckAsMaskOf(image);
        progress.Begin(callback, SearchShareOfDrawing);
        if (image.IsEmpty)
        {
            return default;
        }

        fixed (byte* imageTopRow = &image.TopRow, maskTopRow = &mask.TopRow)
        {
            try
            {
                var pinnedImage = new PinnedImage(image, imageTopRow);
                var pinnedMask = new PinnedImage(mask, maskTopRow);
                return DetectPinnedOnSheet(pinnedImage, pinnedMask, sheet, settings.ForStrokes());
            }
            catch (OutOfMemoryException)
            {
                ReleaseMemory();
                throw;
            }
            finally
            {
                team.Join();
            }
        }
    }

    /// <summary>A plane as if it were a caller's image. An empty one stands for an absent mask.</summary>
    private static unsafe PinnedImage AsImage(in BytePlane plane)
    {
        ImageView view =
            ImageView.FromPointer((nint)plane.Origin, plane.Width, plane.Height, PixelFormat.Gray8, plane.Stride);
        return new PinnedImage(view, plane.Origin);
    }

    private unsafe SegmentResult Run(
        Job job,
        ImageView image,
        ImageView mask,
        ReadOnlySpan<Segment> lines,
        scoped in Settings settings,
        ProgressCallback? callback)
    {
        mask.CheckAsMaskOf(image);
        bool searchesTwice = job == Job.DetectByStructure && settings.HasFilters;
        progress.Begin(callback, searchesTwice ? ShareOfTwoSearches : 1);
        fixed (byte* imageTopRow = &image.TopRow, maskTopRow = &mask.TopRow)
        {
            try
            {
                var pinnedImage = new PinnedImage(image, imageTopRow);
                var pinnedMask = new PinnedImage(mask, maskTopRow);
                return job switch
                {
                    Job.DetectByStructure => DetectPinnedByStructure(pinnedImage, pinnedMask, settings),
                    Job.Describe => DescribePinned(pinnedImage, pinnedMask, lines, settings),
                    Job.Track => TrackPinned(pinnedImage, pinnedMask, settings),
                    _ => DetectPinned(pinnedImage, pinnedMask, settings, settings.Describes),
                };
            }
            catch (OutOfMemoryException)
            {
                ReleaseMemory();
                throw;
            }
            finally
            {
                team.Join();
            }
        }
    }

    /// <summary>The host needs the memory more than a half-filled detector does. No helper may still use it.</summary>
    private void ReleaseMemory()
    {
        team.Join();
        arena.Release();
    }

    private SheetStrokes DetectPinnedOnSheet(PinnedImage image, PinnedImage mask, Sheet sheet, Settings settings)
    {
        BytePlane sheetMask = resampler.ResizeMask(mask, sheet.Width, sheet.Height);
        if (sheet.IsResampled)
        {
            Pipeline.Read(image, mask, settings);
            team.Join();
            image = AsImage(resampler.Resize(Pipeline.Gray, sheet.Width, sheet.Height));
            mask = AsImage(sheetMask);
            settings = settings.ForGrayLevels();
        }

        ReadOnlySpan<Segment> strokes = Pipeline.Detect(image, mask, settings);
        return Pipeline.HasSearched ? new SheetStrokes(strokes, Pipeline.Gray, sheetMask) : default;
    }

    private SegmentResult DetectPinned(
        PinnedImage image, PinnedImage mask, scoped in Settings settings, bool describes) =>
        FinishDetection(new SegmentResult(Pipeline.Detect(image, mask, settings)), describes);

    /// <summary>
    /// A line is ranked among all others, also those that the filters drop: an upright one has its corners with level
    /// ones. Filters steer the search, so the segments to return then come from a second one, as they do by score.
    /// </summary>
    private SegmentResult DetectPinnedByStructure(PinnedImage image, PinnedImage mask, scoped in Settings settings)
    {
        Settings unlimited = settings.WithoutLimit();
        ReadOnlySpan<Segment> segments = Pipeline.Detect(image, mask, unlimited.WithoutFilters());
        ranker.SetScene(segments, new Vector2(image.Width, image.Height), settings.Mode);
        if (settings.HasFilters)
        {
            team.Join();
            segments = Pipeline.Detect(image, mask, unlimited);
        }

        return FinishDetection(ranker.Rank(segments, settings.MaxSegments), settings.Describes);
    }

    private SegmentResult FinishDetection(SegmentResult result, bool describes)
    {
        if (describes)
        {
            result = result with
            {
                IsDescribed = true,
                Descriptors = describer.Describe(Pipeline.Gray, result.Segments, DescribingShareAfterDetection),
            };
        }

        // Whatever follows runs on the calling thread alone, so the helpers can end meanwhile.
        team.Dismiss();
        return result;
    }

    private SegmentResult TrackPinned(PinnedImage frame, PinnedImage mask, scoped in Settings settings)
    {
        SegmentResult result = DetectPinned(frame, mask, settings, describes: true);

        // Only an edge of one polarity has a direction, given by its brighter side, that lasts from frame to frame.
        bool areDirected = settings is { Mode: DetectionMode.Edges, Polarity: Polarity.Same };
        DescribedLines lines = LineInput.ToDescribedLines(result, "frame's", frameLines);
        tracks.Identify(lines, (frame.Width, frame.Height), areDirected);
        return result with { IsTracked = true, Ids = tracks.Ids, Ages = tracks.Ages };
    }

    /// <summary>The result holds the lines as they were given, though only their parts in the image count.</summary>
    private SegmentResult DescribePinned(
        PinnedImage image, PinnedImage mask, ReadOnlySpan<Segment> lines, scoped in Settings settings)
    {
        ReadOnlySpan<Segment> visibleParts = LineInput.ClipToImage(lines, image.Width, image.Height, clippedLines);
        Pipeline.Read(image, mask, settings);
        return new SegmentResult(lines)
        {
            IsDescribed = true,
            Descriptors = describer.Describe(Pipeline.Gray, visibleParts, DescribingShareAlone),
        };
    }
}
