namespace Straight;

/// <summary>
/// The tuning values of each <see cref="Preset"/>, as a table. Where <see cref="DetectorOptions"/> has an option of the
/// same name, that overrides the value. Pixels and rows are those of the pyramid level being searched, unless a value
/// says otherwise. "The paper" is Guerreiro and Aguiar's (arXiv 1109.3637), whose terms docs/method.md explains.
/// </summary>
internal readonly record struct PresetValues
{
    // The letters and crossings of a drawing take a share of a stroke's neighbours, so it needs less prominence.
    private const double StrokeProminence = 0.6;

    // As a share of the length. Photographed paper is rarely flat, so a stroke may bend far more than an edge.
    private const double StrokeMaxBend = 0.03;

    // In rows: the MinPeakLength of strokes, with the fast preset and with the others.
    private const int FastStrokeMinPeakLength = 15;
    private const int StrokeMinPeakLength = 10;

    // The least SeedMultiple of strokes. A lower one finds fainter strokes, and starts more searches.
    private const float StrokeMinSeedMultiple = 1.75f;

    // In pixels: the MinCoarseSide of strokes. A thick stroke is a thin ridge only in a very coarse level.
    private const int StrokeMinCoarseSide = 10;

    private static readonly PresetValues Default = new()
    {
        Color = true,
        MaxBend = 0.004,
        WindowRadius = 8,
        Prominence = 0.7,
        MinNeighbourStrength = 0.4f,
        UncertaintyRadius = 0.75,
        PositionRange = 0.5,
        MapSize = 8,
        RemovalDegrees = 22,
        GuardDegrees = 10,
        MinPeakLength = 9,
        MapZooms = 1,
        SeedSpacing = 8,
        SeedMultiple = 1.4f,
        StrongSeedMultiple = 10,
        CoarsestScale = Settings.MaxScale,
        MaxFinestPixels = long.MaxValue,
        MinCoarseSide = 24,
        Bridges = true,
        Refits = true,
        MinJudgedLength = 16,
        SampleStride = 1,
    };

    private static readonly PresetValues Fast = Default with
    {
        MinPeakLength = 13,
        MinNeighbourStrength = 0.25f,
        MapZooms = 0,
        SeedSpacing = 16,
        SeedMultiple = 2.4f,
        StrongSeedMultiple = byte.MaxValue, // In effect, no seed counts as strong.
        MaxFinestPixels = 2_500_000,
        MinCoarseSide = 360,
        Bridges = false,
        Refits = false,
        MinJudgedLength = 64,
        SampleStride = 3,
    };

    // The default pipeline, with the paper's sizes for the histogram window and the length maps.
    private static readonly PresetValues DefaultWithPaperSizes = Default with
    {
        WindowRadius = 7,
        Prominence = 0.5,
        UncertaintyRadius = 1,
        PositionRange = 1,
        MapSize = 21,
    };

    private static readonly PresetValues Published = DefaultWithPaperSizes with
    {
        FollowsPaper = true,
        Color = false,
        MaxBend = 0,
        EdgeThreshold = 15,
        RemovalDegrees = 1,
        GuardDegrees = 2,
        MinPeakLength = 50,
        CoarsestScale = 1,
    };

    /// <summary>Whether to run the published algorithm in place of the default pipeline.</summary>
    public bool FollowsPaper { get; init; }

    /// <summary>Whether to search the two chroma channels as well as brightness.</summary>
    public bool Color { get; init; }

    /// <summary>The greatest sagitta of one segment, beyond a pixel, as a share of its length.</summary>
    public double MaxBend { get; init; }

    /// <summary>The paper's T, in gray levels. With null, each level derives it from its noise and exposure.</summary>
    public float? EdgeThreshold { get; init; }

    /// <summary>In pixels: how far the neighbours lie that vote for a seed's direction.</summary>
    public double WindowRadius { get; init; }

    /// <summary>The share of its possible votes that makes a direction prominent.</summary>
    public double Prominence { get; init; }

    /// <summary>
    /// The share of a seed's gradient that a neighbour needs in order to vote. A greater one rejects more texture.
    /// </summary>
    public float MinNeighbourStrength { get; init; }

    /// <summary>The paper's R, in pixels: how far a candidate match may lie from a line.</summary>
    public double UncertaintyRadius { get; init; }

    /// <summary>In pixels: how far the lines of a length map may pass from its seed.</summary>
    public double PositionRange { get; init; }

    /// <summary>The number of slopes in a length map. The number of offsets follows from it.</summary>
    public int MapSize { get; init; }

    /// <summary>A segment removes its candidate matches for the directions within this angle of its own.</summary>
    public double RemovalDegrees { get; init; }

    /// <summary>How far a length map reaches beyond its direction bin, on each side.</summary>
    public double GuardDegrees { get; init; }

    /// <summary>
    /// A seed is abandoned if the peak of its length map is shorter. In the paper's equidistant curves, which are rows
    /// in the default pipeline. A greater length saves time, and misses short lines.
    /// </summary>
    public int MinPeakLength { get; init; }

    /// <summary>How often a length map may be recomputed with finer slopes, over more rows, around its peak.</summary>
    public int MapZooms { get; init; }

    /// <summary>
    /// Seeds come from one row in this many, since any pixel of a line leads to the same segment. A greater spacing
    /// saves time, and misses short lines.
    /// </summary>
    public int SeedSpacing { get; init; }

    /// <summary>The least response of a seed, as a multiple of the threshold for a candidate match.</summary>
    public float SeedMultiple { get; init; }

    /// <summary>The multiple of that threshold from which a seed is strong, and may start a shorter line.</summary>
    public float StrongSeedMultiple { get; init; }

    /// <summary>The greatest factor by which a pyramid level is reduced.</summary>
    public int CoarsestScale { get; init; }

    /// <summary>The full-size level is not searched if the image has more pixels than this.</summary>
    public long MaxFinestPixels { get; init; }

    /// <summary>In its own pixels: no coarse level has a shorter side.</summary>
    public int MinCoarseSide { get; init; }

    /// <summary>Whether an edge is measured and fitted again if its first fit has moved it.</summary>
    public bool Refits { get; init; }

    /// <summary>Whether the edges of thin lines are carried over crossings.</summary>
    public bool Bridges { get; init; }

    /// <summary>
    /// In input pixels: the review skips the shape of a shorter edge of the full-size level. Such an edge is too short
    /// to be curved or to be split, or is not worth the time.
    /// </summary>
    public int MinJudgedLength { get; init; }

    /// <summary>The factor by which the review's samples along an edge are spaced wider, to save time.</summary>
    public int SampleStride { get; init; }

    public static PresetValues Of(Preset preset, DetectionMode mode) => (preset, mode) switch
    {
        (Preset.Paper, DetectionMode.Edges) => Published,
        (Preset.Fast, DetectionMode.Edges) => Fast,
        (_, DetectionMode.Edges) => Default,

        // The paper has no strokes, so they take only its sizes.
        (Preset.Paper, _) => ForStrokes(DefaultWithPaperSizes, StrokeMinPeakLength),
        (Preset.Fast, _) => ForStrokes(Fast, FastStrokeMinPeakLength),
        _ => ForStrokes(Default with { Prominence = StrokeProminence }, StrokeMinPeakLength),
    };

    private static PresetValues ForStrokes(PresetValues edges, int minPeakLength) => edges with
    {
        MaxBend = StrokeMaxBend,
        MinPeakLength = minPeakLength,
        SeedMultiple = Math.Max(edges.SeedMultiple, StrokeMinSeedMultiple),
        MaxFinestPixels = long.MaxValue, // A hairline shows only at full size.
        MinCoarseSide = StrokeMinCoarseSide,
    };
}
