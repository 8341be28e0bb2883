using System.Globalization;
using System.Runtime.CompilerServices;

namespace Straight;

/// <summary>Validated options with the preset's values filled in. All defaults and limits live here.</summary>
internal readonly struct Settings
{
    public const int LargestScale = 16, LargestWindow = 12, LargestMap = 32, WidestStroke = 48, MostThreads = 256;

    private const int UsualGap = 2;

    private readonly Refinements without;

    public Settings(DetectorOptions options, Refinements without = Refinements.None)
    {
        this.without = without;
        Preset = Defined(options.Preset, Preset.Fast, "preset");
        Mode = Defined(options.Mode, DetectionMode.Strokes, "mode");
        Polarity = Defined(options.Polarity, Polarity.Any, "polarity");
        ChannelOrder = Defined(options.ChannelOrder, ChannelOrder.Bgr, "channel_order");
        Ink = Defined(options.Ink, Ink.Light, "ink");
        bool paper = Preset == Preset.Paper, fast = Preset == Preset.Fast, strokes = Mode == DetectionMode.Strokes;

        int threads = (int)Within(options.Threads, 0, MostThreads, "threads");
        Threads = threads > 0 ? threads : Math.Min(Environment.ProcessorCount, MostThreads);
        MinLength = Within(options.MinLength, 0, int.MaxValue, "min_length");
        MaxSegments = (int)Within(options.MaxSegments ?? int.MaxValue, 0, int.MaxValue, "max_segments");
        AngleRange = Checked(options.AngleRange);
        ValueRange = Checked(options.ValueRange);
        WidthRange = Checked(options.WidthRange);
        Color = options.Color && !IsLiteral && !(strokes && Ink != Ink.Any);
        MaxBend = (float)Within(options.MaxBend ?? (IsLiteral ? 0 : strokes ? 0.03 : 0.004), 0, 0.1, "max_bend");

        bool oneScale = options.Scale is not null || IsLiteral || !Has(Refinements.Pyramid);
        FinestScale = (int)Within(options.Scale ?? 1, 1, LargestScale, "scale");
        CoarsestScale = oneScale ? FinestScale : LargestScale;
        MostPixels = fast && !oneScale && !strokes ? 2_500_000 : long.MaxValue;
        SmallestCoarseSide = strokes ? 10 : fast ? 360 : 24;
        EdgeThreshold = options.EdgeThreshold is { } threshold ? (float)Within(threshold, 1, 255, "edge_threshold")
            : IsLiteral ? 15 : null;

        Bins = (int)Within(options.Bins ?? 32, 8, 32, "bins");
        if (Bins % 4 != 0)
        {
            throw Invalid($"bins must be a multiple of 4, not {Bins}");
        }

        WindowRadius = Within(options.WindowRadius ?? (paper ? 7 : 8), 2, LargestWindow, "window_radius");
        double prominence = Within(options.Prominence ?? (paper ? 0.5 : fast ? 0.7 : 0.62), 0.01, 1, "prominence");
        Prominence = Has(Refinements.Prominence) ? prominence : 0;
        MaxGap = (int)Within(options.MaxGap ?? UsualGap, 1, 64, "max_gap");
        UncertaintyRadius =
            (float)Within(options.UncertaintyRadius ?? (paper ? 1 : 0.75), 0.25, 4, "uncertainty_radius");
        PositionRange = (float)Within(options.PositionRange ?? (paper ? 1 : 0.5), 0.1, 4, "position_range");
        MapSize = (int)Within(options.MapSize ?? (paper ? 21 : 8), 3, LargestMap, "map_size");
        RemovalAngle = Radians(Within(options.RemovalAngle ?? (IsLiteral ? 1 : 22), 0.1, 45, "removal_angle"));
        GuardAngle = Radians(IsLiteral ? 2 : 10);
        ShortestPeak = !Has(Refinements.LengthMaps) ? 0 : IsLiteral ? 50 : strokes ? 10 : fast ? 12 : 9;
        MapZooms = !Has(Refinements.LengthMaps) ? -1 : fast || strokes ? 0 : 1;
        SeedSpacing = fast ? 16 : 8;
        BoldMultiple = fast ? byte.MaxValue : 10;
        SeedMultiple = fast ? 2.6f : 1.4f;
    }

    public Preset Preset { get; }

    /// <summary>Whether to run the paper's steps as they stand. It has none for strokes.</summary>
    public bool IsLiteral => Preset == Preset.Paper && Mode == DetectionMode.Edges;

    public DetectionMode Mode { get; }

    public Polarity Polarity { get; }

    public ChannelOrder ChannelOrder { get; }

    public Ink Ink { get; }

    public bool Color { get; }

    public int Threads { get; }

    public double MinLength { get; }

    public int MaxSegments { get; }

    public AngleRange? AngleRange { get; }

    public ValueRange? ValueRange { get; }

    public WidthRange? WidthRange { get; }

    public float MaxBend { get; }

    public int FinestScale { get; }

    public int CoarsestScale { get; }

    /// <summary>The finest level is left out while it has more pixels than this.</summary>
    public long MostPixels { get; }

    /// <summary>No coarse level has a side under this.</summary>
    public int SmallestCoarseSide { get; }

    /// <summary>Null to follow the noise.</summary>
    public float? EdgeThreshold { get; }

    public int Bins { get; }

    public double WindowRadius { get; }

    public double Prominence { get; }

    public int MaxGap { get; }

    /// <summary>
    /// The length maps' d. A stroke's longer gaps are judged once it is followed, so that they cost it no seed.
    /// </summary>
    public int SearchGap => Mode == DetectionMode.Strokes ? Math.Min(MaxGap, UsualGap) : MaxGap;

    public float UncertaintyRadius { get; }

    public float PositionRange { get; }

    public int MapSize { get; }

    /// <summary>In radians, like every angle inside the pipeline.</summary>
    public float RemovalAngle { get; }

    /// <summary>How far a length map reaches beyond its bin.</summary>
    public float GuardAngle { get; }

    /// <summary>The least length, in equidistant curves, of a prominent peak.</summary>
    public int ShortestPeak { get; }

    /// <summary>How often a length map may zoom on its peak; -1 for no map at all.</summary>
    public int MapZooms { get; }

    /// <summary>Any pixel of a line leads to the same segment, so seeds come from one row in this many.</summary>
    public int SeedSpacing { get; }

    /// <summary>A seed is this much stronger than the faintest candidate match.</summary>
    public float SeedMultiple { get; }

    /// <summary>A seed that is this much stronger may start a short line.</summary>
    public float BoldMultiple { get; }

    public bool Extends => Has(Refinements.Extension);

    public bool Bridges => Has(Refinements.Bridging) && Preset != Preset.Fast;

    public bool Joins => Has(Refinements.Joining);

    public bool ChecksFinerImage => Has(Refinements.FinerCheck);

    public float LeastScore => Has(Refinements.Validation) ? 0 : float.MinValue;

    /// <summary>How far max_gap has been raised. The stages after the search allow that much more too.</summary>
    public int ExtraGap => Math.Max(0, MaxGap - UsualGap);

    public int BinsPerOctant => Bins / 4;

    public float BinWidth => MathF.PI / Bins;

    public bool RemovesNarrowly => RemovalAngle < BinWidth / 2;

    /// <summary>
    /// The centre of a bin, from the centre of its octant. Half steps give the bins beside the axes their share of
    /// pixels.
    /// </summary>
    public float BinCentre(int bin) => (bin + 0.5f - (BinsPerOctant / 2f)) * BinWidth;

    private static float Radians(double degrees) => (float)(degrees * Math.PI / 180);

    private static AngleRange? Checked(AngleRange? range) => range is (var from, var to) && !double.IsFinite(to - from)
        ? throw Invalid($"angle_range must hold two finite angles, not ({from}, {to})")
        : range;

    private static ValueRange? Checked(ValueRange? range) =>
        range is (var black, var white) && !(double.IsFinite(white - black) && black < white)
            ? throw Invalid($"value_range must hold finite levels with black below white, not ({black}, {white})")
            : range;

    private static WidthRange? Checked(WidthRange? range) =>
        range is (var least, var most) && !(least >= 0 && least <= most)
        ? throw Invalid($"width_range must hold two widths from 0 up, the least first, not ({least}, {most})")
        : range;

    private static double Within(double value, double least, double most, string name) =>
        value >= least && value <= most ? value : throw Invalid($"{name} must be from {least} to {most}, not {value}");

    private static T Defined<T>(T value, T last, string name)
        where T : struct, Enum
    {
        uint number = Unsafe.BitCast<T, uint>(value);
        return number <= Unsafe.BitCast<T, uint>(last) ? value : throw Invalid($"{name} has no value {(int)number}");
    }

    private static ArgumentException Invalid(FormattableString message) =>
        new(message.ToString(CultureInfo.InvariantCulture));

    private bool Has(Refinements refinement) => (without & refinement) == 0;
}
