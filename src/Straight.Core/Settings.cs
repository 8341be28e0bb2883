using static Straight.OptionChecks;

namespace Straight;

/// <summary>
/// The values that a detection runs with: the caller's <see cref="DetectorOptions"/>, validated, and the
/// <see cref="PresetValues"/> wherever the caller gave none. The constructor holds the allowed range of every option,
/// for all interfaces. Angles are in radians here, as everywhere inside the pipeline.
/// </summary>
internal readonly struct Settings
{
    /// <summary>The greatest factor by which an image is reduced. It sizes buffers, as the next two do.</summary>
    public const int MaxScale = 16;

    /// <summary>In pixels: the greatest window_radius.</summary>
    public const int MaxWindowRadius = 12;

    /// <summary>In cells: the greatest map_size.</summary>
    public const int MaxMapSize = 32;

    /// <summary>The most threads that work on one image.</summary>
    public const int MaxThreads = 256;

    /// <summary>In pixels. A wider band of ink is no stroke but a filled shape, which has edges.</summary>
    public const int MaxStrokeWidth = 48;

    // The paper's d, in pixels, which every preset keeps. At 2, a line may skip one pixel.
    private const int DefaultMaxGap = 2;

    // The paper's B, which every preset keeps. It is also the limit, since an octant's bins are the bits of a byte.
    private const int MaxBins = 32;

    // The bins cover 180 degrees, and each of these octants gets an equal number of them.
    private const int OctantsPerHalfTurn = 4;

    // The share of the guard angle in which a peak still counts for its bin.
    private const float BorderShare = 1f / 8;

    private readonly DetectorOptions given;
    private readonly PresetValues preset;
    private readonly Refinements disabled;

    /// <summary>Throws an <see cref="ArgumentException"/> that names the first option that is out of range.</summary>
    /// <param name="options">The caller's options.</param>
    /// <param name="without">The steps to switch off, for the ablation study.</param>
    public Settings(DetectorOptions options, Refinements without = Refinements.None)
        : this(options, options.Mode, without)
    {
    }

    private Settings(DetectorOptions options, DetectionMode mode, Refinements without)
    {
        given = options;
        disabled = without;
        Mode = Defined("mode", mode, last: DetectionMode.Strokes);
        preset = PresetValues.Of(Defined("preset", options.Preset, last: Preset.Fast), Mode);
        Polarity = Defined("polarity", options.Polarity, last: Polarity.Any);
        ChannelOrder = Defined("channel_order", options.ChannelOrder, last: ChannelOrder.Bgr);
        Ink = Defined("ink", options.Ink, last: Ink.Light);
        Order = Defined("order", options.Order, last: SegmentOrder.Structure);
        Describes = options.Describe;
        KeepsNested = options.Nested;
        KeepsText = options.Text;
        EstimatesLens = options.Lens;
        FocalPrior = options.FocalPrior is { } prior ? OptionChecks.InRange("focal_prior", prior, 1, 1e8) : null;

        // A stroke of colour alone is neither dark nor light, so asking for either excludes it.
        Color = options.Color && preset.Color && (Mode == DetectionMode.Edges || Ink == Ink.Any);

        int threads = InRange("threads", options.Threads, 0, MaxThreads);
        Threads = threads > 0 ? threads : Math.Min(Environment.ProcessorCount, MaxThreads);

        MinLength = InRange("min_length", options.MinLength, 0, int.MaxValue);
        MaxSegments = InRange("max_segments", options.MaxSegments ?? int.MaxValue, 0, int.MaxValue);
        AngleRange = ValidRange(options.AngleRange);
        ValueRange = ValidRange(options.ValueRange);
        WidthRange = ValidRange(options.WidthRange);
        MaxBend = (float)InRange("max_bend", options.MaxBend ?? preset.MaxBend, 0, 0.1);

        bool isSingleScale = options.Scale is not null || !IsEnabled(Refinements.Pyramid);
        FinestScale = InRange("scale", options.Scale ?? 1, 1, MaxScale);
        CoarsestScale = isSingleScale ? FinestScale : preset.CoarsestScale;
        MaxFinestPixels = isSingleScale ? long.MaxValue : preset.MaxFinestPixels;

        // The remaining options are the parameters of the paper's method.
        EdgeThreshold = options.EdgeThreshold is { } threshold
            ? (float)InRange("edge_threshold", threshold, 1, 255)
            : preset.EdgeThreshold;
        int bins = InRange("bins", options.Bins ?? MaxBins, 8, MaxBins);
        Bins = MultipleOf("bins", bins, OctantsPerHalfTurn);
        WindowRadius = InRange("window_radius", options.WindowRadius ?? preset.WindowRadius, 2, MaxWindowRadius);
        double prominence = InRange("prominence", options.Prominence ?? preset.Prominence, 0.01, 1);
        Prominence = IsEnabled(Refinements.Prominence) ? prominence : 0;
        MaxGap = InRange("max_gap", options.MaxGap ?? DefaultMaxGap, 1, 64);
        double uncertaintyRadius = options.UncertaintyRadius ?? preset.UncertaintyRadius;
        UncertaintyRadius = (float)InRange("uncertainty_radius", uncertaintyRadius, 0.25, 4);
        PositionRange = (float)InRange("position_range", options.PositionRange ?? preset.PositionRange, 0.1, 4);
        MapSize = InRange("map_size", options.MapSize ?? preset.MapSize, 3, MaxMapSize);
        RemovalAngle = ToRadians(InRange("removal_angle", options.RemovalAngle ?? preset.RemovalDegrees, 0.1, 45));
        GuardAngle = ToRadians(preset.GuardDegrees);
    }

    /// <inheritdoc cref="PresetValues.FollowsPaper"/>
    public bool FollowsPaper => preset.FollowsPaper;

    public DetectionMode Mode { get; }

    public Polarity Polarity { get; private init; }

    public ChannelOrder ChannelOrder { get; }

    public Ink Ink { get; }

    /// <inheritdoc cref="DetectorOptions.Order"/>
    public SegmentOrder Order { get; }

    /// <summary>Whether the chroma channels are searched.</summary>
    public bool Color { get; }

    /// <summary>Whether a detection also computes descriptors.</summary>
    public bool Describes { get; }

    /// <summary>
    /// Whether faint edges that may be the halos of sharpening are kept, for a caller that verifies them.
    /// </summary>
    public bool KeepsHalos { get; init; }

    /// <summary>
    /// Whether a rough line, which only a coarse level shows as one, stays in its parts, for a caller that groups them.
    /// </summary>
    public bool KeepsRoughParts { get; init; }

    /// <inheritdoc cref="DetectorOptions.Nested"/>
    public bool KeepsNested { get; }

    /// <inheritdoc cref="DetectorOptions.Text"/>
    public bool KeepsText { get; }

    /// <inheritdoc cref="DetectorOptions.Lens"/>
    public bool EstimatesLens { get; }

    /// <inheritdoc cref="DetectorOptions.FocalPrior"/>
    public double? FocalPrior { get; }

    /// <summary>The most threads that a call may use, with the calling one. It is at least 1.</summary>
    public int Threads { get; }

    /// <summary>In input pixels. Shorter segments are dropped from the result.</summary>
    public double MinLength { get; private init; }

    /// <summary>
    /// In input pixels: a wanted edge has a straight part of this length, so the stages need not keep shorter ones. It
    /// is the length over which the most bent of the shortest wanted edges has a sagitta of one pixel. It is 0 if edges
    /// are joined across flips of polarity or wide gaps, since they may then consist of short parts alone.
    /// </summary>
    public float MinPartLength =>
        Polarity == Polarity.Any || ExtraGap > 0 ? 0 : (float)(MinLength / Math.Sqrt(1 + (MaxBend * MinLength)));

    /// <summary>The result keeps this many segments, those of the best scores.</summary>
    public int MaxSegments { get; private init; }

    /// <summary>The directions to keep, still in degrees. Null keeps all.</summary>
    public AngleRange? AngleRange { get; private init; }

    /// <summary>The input's black and white. With null they are inferred.</summary>
    public ValueRange? ValueRange { get; private init; }

    /// <summary>The widths of stroke to keep, in input pixels. Null keeps all.</summary>
    public WidthRange? WidthRange { get; private init; }

    /// <summary>Whether the caller wants only segments of some lengths, directions or widths.</summary>
    public bool HasFilters =>
        MinLength > 0 || AngleRange is not null || (WidthRange is not null && Mode == DetectionMode.Strokes);

    /// <inheritdoc cref="PresetValues.MaxBend"/>
    public float MaxBend { get; private init; }

    /// <summary>The factor by which the finest level to search is reduced.</summary>
    public int FinestScale { get; }

    /// <inheritdoc cref="PresetValues.CoarsestScale"/>
    public int CoarsestScale { get; }

    /// <inheritdoc cref="PresetValues.MaxFinestPixels"/>
    public long MaxFinestPixels { get; }

    /// <inheritdoc cref="PresetValues.MinCoarseSide"/>
    public int MinCoarseSide => preset.MinCoarseSide;

    /// <inheritdoc cref="PresetValues.EdgeThreshold"/>
    public float? EdgeThreshold { get; }

    /// <summary>The paper's B: the number of direction bins over 180 degrees.</summary>
    public int Bins { get; }

    public int BinsPerOctant => Bins / OctantsPerHalfTurn;

    /// <summary>The angle that one direction bin covers.</summary>
    public float BinWidth => MathF.PI / Bins;

    /// <inheritdoc cref="PresetValues.WindowRadius"/>
    public double WindowRadius { get; }

    /// <inheritdoc cref="PresetValues.Prominence"/>
    public double Prominence { get; }

    /// <inheritdoc cref="PresetValues.MinNeighbourStrength"/>
    public float MinNeighbourStrength => preset.MinNeighbourStrength;

    /// <summary>The paper's d, in pixels: the longest step between two candidate matches of one line.</summary>
    public int MaxGap { get; }

    /// <summary>
    /// The d that the length maps use. For strokes it is not raised with max_gap: a stroke's longer gaps are judged
    /// once it is followed, so that they cost it no seed.
    /// </summary>
    public int SearchGap => Mode == DetectionMode.Strokes ? Math.Min(MaxGap, DefaultMaxGap) : MaxGap;

    /// <summary>In pixels: how far max_gap has been raised. The stages after the search add it to their gaps.</summary>
    public int ExtraGap => Math.Max(0, MaxGap - DefaultMaxGap);

    /// <inheritdoc cref="PresetValues.UncertaintyRadius"/>
    public float UncertaintyRadius { get; }

    /// <inheritdoc cref="PresetValues.PositionRange"/>
    public float PositionRange { get; }

    /// <inheritdoc cref="PresetValues.MapSize"/>
    public int MapSize { get; }

    /// <summary>A segment removes its candidate matches for the directions within this angle of its own.</summary>
    public float RemovalAngle { get; }

    /// <summary>Whether a segment removes less than a whole bin, so that two lines of one bin can cross.</summary>
    public bool RemovesNarrowly => RemovalAngle < BinWidth / 2;

    /// <summary>How far a length map reaches beyond its direction bin, on each side.</summary>
    public float GuardAngle { get; }

    /// <summary>
    /// A peak this far beyond its bin still counts. Otherwise a line on the border of two bins could be lost to both.
    /// </summary>
    public float BorderAngle => GuardAngle * BorderShare;

    /// <inheritdoc cref="PresetValues.MinPeakLength"/>
    public int MinPeakLength => IsEnabled(Refinements.LengthMaps) ? preset.MinPeakLength : 0;

    /// <summary>As <see cref="PresetValues.MapZooms"/>, or -1 if the ablation has switched length maps off.</summary>
    public int MapZooms => IsEnabled(Refinements.LengthMaps) ? preset.MapZooms : -1;

    /// <inheritdoc cref="PresetValues.SeedSpacing"/>
    public int SeedSpacing => preset.SeedSpacing;

    /// <inheritdoc cref="PresetValues.SeedMultiple"/>
    public float SeedMultiple => preset.SeedMultiple;

    /// <inheritdoc cref="PresetValues.StrongSeedMultiple"/>
    public float StrongSeedMultiple => preset.StrongSeedMultiple;

    /// <inheritdoc cref="PresetValues.Refits"/>
    public bool Refits => preset.Refits;

    /// <inheritdoc cref="PresetValues.MinJudgedLength"/>
    public int MinJudgedLength => preset.MinJudgedLength;

    /// <inheritdoc cref="PresetValues.SampleStride"/>
    public int SampleStride => preset.SampleStride;

    /// <summary>Whether a fitted edge is grown at both of its ends.</summary>
    public bool Extends => IsEnabled(Refinements.Extension);

    /// <inheritdoc cref="PresetValues.Bridges"/>
    public bool Bridges => IsEnabled(Refinements.Bridging) && preset.Bridges;

    /// <summary>Whether collinear proposals are merged across gaps.</summary>
    public bool Joins => IsEnabled(Refinements.Joining);

    /// <summary>Whether each gap that a coarse line spans is tested in a finer level.</summary>
    public bool ChecksFinerImage => IsEnabled(Refinements.FinerCheck);

    /// <summary>A segment is kept only if its score exceeds this. A score of 0 is what chance can explain.</summary>
    public float MinScore => IsEnabled(Refinements.Validation) ? 0 : float.MinValue;

    /// <summary>
    /// The angle from the centre of an octant to the centre of one of its bins. The half step puts the axes between
    /// bins, which gives the bins beside them their fair share of pixels.
    /// </summary>
    public float BinCentre(int bin) => (bin + 0.5f - (BinsPerOctant / 2f)) * BinWidth;

    /// <summary>
    /// These settings with the defaults of another job, such as the camera's. They replace only options that the caller
    /// has not given.
    /// </summary>
    public Settings WithDefaults(double minLength, int maxSegments, float maxBend, Polarity polarity) => this with
    {
        MinLength = given.GivenMinLength ?? minLength,
        MaxSegments = given.MaxSegments ?? maxSegments,
        MaxBend = (float?)given.MaxBend ?? maxBend,
        Polarity = given.GivenPolarity ?? polarity,
    };

    /// <summary>These settings as they would be if the caller had chosen strokes mode.</summary>
    public Settings ForStrokes() => Mode == DetectionMode.Strokes ? this : new(given, DetectionMode.Strokes, disabled);

    /// <summary>These settings for an image whose samples have been converted to gray levels already.</summary>
    public Settings ForGrayLevels() => this with { ValueRange = new ValueRange(0, byte.MaxValue) };

    /// <summary>These settings without max_segments.</summary>
    public Settings WithoutLimit() => this with { MaxSegments = int.MaxValue };

    /// <summary>These settings for segments of any length, direction and width.</summary>
    public Settings WithoutFilters() => this with { MinLength = 0, AngleRange = null, WidthRange = null };

    private static float ToRadians(double degrees) => (float)(degrees * Math.PI / 180);

    private bool IsEnabled(Refinements refinement) => (disabled & refinement) == 0;
}
