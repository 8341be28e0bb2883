using System.Numerics;
using Straight.Assembly;
using Straight.Extraction;
using Straight.Paper;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Results;
using Straight.Review;
using Straight.Runtime;
using Straight.Strokes;

namespace Straight;

/// <summary>
/// Runs the stages of a detection in order, from an image to its line segments in input pixels. It builds a pyramid,
/// finds proposals of edges or of strokes in it, and validates, clips and sorts them. Each stage is an object that
/// keeps its buffers from call to call, so what one returns is valid only until its next call.
/// </summary>
internal sealed class Pipeline
{
    // Starting a thread costs as much as detecting in this many pixels, so a small image gets fewer threads.
    private const int PixelsPerThread = 16_384;

    private readonly ProgressReporter progress;
    private readonly WorkerTeam team;
    private readonly ToneCurveEstimator toneCurveEstimator;
    private readonly Pyramid pyramid;
    private readonly CollinearMerge polarityMerge;
    private readonly ResultStage resultStage;

    // The stages that find edges. The paper preset has one stage in place of all the others.
    private readonly PaperExtraction paperExtraction;
    private readonly RegionExtraction<Proposal> edgeExtraction;
    private readonly PerLevelMerge perLevelMerge;
    private readonly EdgeAssembly edgeAssembly;
    private readonly EdgeReview edgeReview;
    private readonly CurveProposer curveProposer;
    private readonly NativeList<Proposal> curveChords;
    private readonly EdgeDuplicates edgeDuplicates;

    // The stages that find strokes.
    private readonly RegionExtraction<Ridge> ridgeExtraction;
    private readonly StrokeStage strokeStage;
    private readonly StrokeDuplicates strokeDuplicates;

    private Settings settings;

    public Pipeline(Arena arena, WorkerTeam team, ProgressReporter progress)
    {
        this.team = team;
        this.progress = progress;
        toneCurveEstimator = new ToneCurveEstimator(arena);
        pyramid = new Pyramid(arena, team);
        polarityMerge = new CollinearMerge(arena, team, worker: 0);
        resultStage = new ResultStage(arena);

        paperExtraction = new PaperExtraction(arena, team);
        edgeExtraction = new RegionExtraction<Proposal>(arena, team, memory => new EdgeExtractor(memory));
        perLevelMerge = new PerLevelMerge(arena, team, edgeExtraction);
        edgeAssembly = new EdgeAssembly(arena, team);
        edgeReview = new EdgeReview(arena, team, pyramid);
        curveProposer = new CurveProposer(arena);
        curveChords = new NativeList<Proposal>(arena);
        edgeDuplicates = new EdgeDuplicates(arena, team);

        ridgeExtraction = new RegionExtraction<Ridge>(arena, team, memory => new RidgeExtractor(memory));
        strokeStage = new StrokeStage(arena, team, pyramid);
        strokeDuplicates = new StrokeDuplicates(arena, team);
    }

    /// <summary>The time that each stage of the last call took.</summary>
    public StageClock Clock { get; } = new();

    /// <summary>The brightness of the last image, at full size.</summary>
    public BytePlane Gray => pyramid.Gray;

    /// <summary>False if the last image was too small to search. It then has no <see cref="Gray"/> either.</summary>
    public bool HasSearched => !pyramid.Levels.IsEmpty;

    /// <inheritdoc cref="Pyramid.Planes"/>
    public (BytePlane Gray, BytePlane Redness, BytePlane Yellowness) Planes => pyramid.Planes;

    /// <summary>
    /// Converts an image to <see cref="Gray"/>, and detects nothing. It starts the team, which the caller must join.
    /// </summary>
    public void Read(PinnedImage image, PinnedImage mask, in Settings callSettings)
    {
        ToneCurve toneCurve = BeginCall(image, mask, callSettings);
        pyramid.Convert(image, toneCurve, settings, withColour: false);
    }

    /// <summary>
    /// The segments of an image, which are valid until the next call. It starts the team, which the caller must join.
    /// </summary>
    public ReadOnlySpan<Segment> Detect(PinnedImage image, PinnedImage mask, scoped in Settings callSettings)
    {
        var imageSize = new Vector2(image.Width, image.Height);
        ToneCurve toneCurve = BeginCall(image, mask, callSettings);
        ReadOnlySpan<PyramidLevel> levels = pyramid.Build(image, mask, toneCurve, settings);
        Clock.End(Stage.Pixels);

        Span<Proposal> proposals = FindProposals(levels, mask, imageSize);
        Clock.End(Stage.Review);

        ReadOnlySpan<Segment> segments = resultStage.Finish(proposals, imageSize, mask, settings);
        Clock.End(Stage.Results);
        return segments;
    }

    /// <summary>Keeps the settings, starts the clock and the team, and returns the image's tone curve.</summary>
    private ToneCurve BeginCall(PinnedImage image, PinnedImage mask, scoped in Settings callSettings)
    {
        settings = callSettings;
        Clock.Start();
        ToneCurve toneCurve = toneCurveEstimator.Estimate(image, mask, settings.ValueRange, progress);
        long usefulThreads = (long)image.Width * image.Height / PixelsPerThread;
        team.Start((int)Math.Clamp(usefulThreads, 1, settings.Threads));
        return toneCurve;
    }

    private Span<Proposal> FindProposals(ReadOnlySpan<PyramidLevel> levels, PinnedImage mask, Vector2 imageSize)
    {
        // An image that is too small for a derivative has no level.
        if (levels.IsEmpty)
        {
            return [];
        }

        if (settings.Mode == DetectionMode.Strokes)
        {
            return FindStrokes(levels, mask, imageSize);
        }

        Span<Proposal> edges = settings.FollowsPaper
            ? paperExtraction.Extract(levels[0], mask, settings)
            : FindEdges(levels, mask, imageSize);

        // So far an edge ends where its brighter side changes, as at each corner of a checkerboard.
        return settings.Polarity == Polarity.Any
            ? polarityMerge.Merge(edges, imageSize, settings.FinestScale, settings, acrossFlips: true)
            : edges;
    }

    private Span<Proposal> FindEdges(ReadOnlySpan<PyramidLevel> levels, PinnedImage mask, Vector2 imageSize)
    {
        // The proposals of a level are merged as soon as it is searched, while other workers search the next levels.
        Action<int, int> mergeLevel = perLevelMerge.Begin(imageSize, settings);
        edgeExtraction.Extract(levels, mask, settings, mergeLevel);
        Clock.Reassign(Stage.Joining, perLevelMerge.FinestTicks);
        Clock.End(Stage.Search);

        NativeList<Proposal> edges = edgeAssembly.Assemble(perLevelMerge, levels, imageSize, settings);
        Clock.End(Stage.Assembly);

        // Edges that the review finds curved are traced anew and cut into chords, which need a review of their own.
        edgeReview.Review(edges, settings);
        curveProposer.Propose(edges, levels, imageSize, curveChords);
        edgeReview.Review(curveChords, settings);
        curveChords.Span.CopyTo(edges.Extend(curveChords.Count));
        edgeDuplicates.Remove(edges, imageSize);
        return edges.Span;
    }

    private Span<Proposal> FindStrokes(ReadOnlySpan<PyramidLevel> levels, PinnedImage mask, Vector2 imageSize)
    {
        ridgeExtraction.Extract(levels, mask, settings);
        Clock.End(Stage.Search);

        Span<Proposal> strokes = strokeStage.Follow(ridgeExtraction, imageSize, settings);
        return strokeDuplicates.Remove(strokes, imageSize);
    }
}
