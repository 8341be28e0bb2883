using System.Globalization;
using System.Runtime.CompilerServices;
using Straight.Directions;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight;

/// <summary>Validated options with the preset's values filled in. All defaults and limits live here.</summary>
internal readonly struct Settings
{
    private const int UsualGap = 2;

    public Settings(DetectorOptions options, Refinements without = Refinements.None)
    {
        bool paper = Defined(options.Preset, Preset.Paper, "preset") == Preset.Paper;
        Refinements = paper ? Refinements.None : Refinements.All & ~without;
        Mode = Defined(options.Mode, DetectionMode.Strokes, "mode");
        Polarity = Defined(options.Polarity, Polarity.Any, "polarity");
        ChannelOrder = Defined(options.ChannelOrder, ChannelOrder.Bgr, "channel_order");
        int threads = (int)Within(options.Threads, 0, WorkerTeam.MaxThreads, "threads");
        Threads = threads > 0 ? threads : Math.Min(Environment.ProcessorCount, WorkerTeam.MaxThreads);
        MinLength = Within(options.MinLength, 0, int.MaxValue, "min_length");
        MaxSegments = (int)Within(options.MaxSegments ?? int.MaxValue, 0, int.MaxValue, "max_segments");
        AngleRange = options.AngleRange;
        if (AngleRange is { } angles && !double.IsFinite(angles.To - angles.From))
        {
            throw Invalid($"angle_range must hold two finite angles, not ({angles.From}, {angles.To})");
        }

        ValueRange = options.ValueRange;
        if (ValueRange is { } values && !(double.IsFinite(values.White - values.Black) && values.Black < values.White))
        {
            throw Invalid($"value_range must hold finite levels with black below white, not ({values.Black}, {values.White})");
        }

        // Stroke widths are promised in the image's own pixels.
        bool chooseScale = Has(Refinements.ScaleFromContent) && Mode == DetectionMode.Edges;
        Scale = options.Scale is { } scale ? (int)Within(scale, 1, ScaleEstimate.Largest, "scale") : chooseScale ? null : 1;
        EdgeThreshold = options.EdgeThreshold is { } threshold ? (float)Within(threshold, 1, 255, "edge_threshold")
            : Has(Refinements.ThresholdFromNoise) ? null : paper ? 15 : 7;
        Bins = (int)Within(options.Bins ?? 32, 8, 32, "bins");
        if (Bins % 4 != 0)
        {
            throw Invalid($"bins must be a multiple of 4, not {Bins}");
        }

        // Opposite signs cancel in a histogram, so the window must fit between two flips of a small checkerboard.
        double windowRadius = paper ? 7 : Polarity == Polarity.Any ? 4 : 6.5;
        WindowRadius = Within(options.WindowRadius ?? windowRadius, 2, HistogramWindow.MaxRadius, "window_radius");
        Prominence = Within(options.Prominence ?? (paper ? 0.5 : 0.55), 0.01, 1, "prominence");
        MaxGap = (int)Within(options.MaxGap ?? UsualGap, 1, 64, "max_gap");
        UncertaintyRadius = (float)Within(options.UncertaintyRadius ?? (paper ? 1 : 0.75), 0.25, 4, "uncertainty_radius");
        PositionRange = (float)Within(options.PositionRange ?? (paper ? 1 : 0.5), 0.1, 4, "position_range");
        MapSize = (int)Within(options.MapSize ?? (paper ? 21 : 6), 3, LengthMap.MaxSize, "map_size");
        RemovalAngle = Radians(Within(options.RemovalAngle ?? (Has(Refinements.WideRemoval) ? 22 : 1), 0.1, 45, "removal_angle"));
        GuardAngle = Radians(Has(Refinements.GradientAgreement) ? 10 : 2);
        ShortestPeak = paper ? 10 : 4;
    }

    public Refinements Refinements { get; }

    public DetectionMode Mode { get; }

    public Polarity Polarity { get; }

    public ChannelOrder ChannelOrder { get; }

    public int Threads { get; }

    public double MinLength { get; }

    public int MaxSegments { get; }

    public AngleRange? AngleRange { get; }

    public ValueRange? ValueRange { get; }

    /// <summary>Null to choose it from the content.</summary>
    public int? Scale { get; }

    /// <summary>Null to follow the noise.</summary>
    public float? EdgeThreshold { get; }

    public int Bins { get; }

    public double WindowRadius { get; }

    public double Prominence { get; }

    public int MaxGap { get; }

    public float UncertaintyRadius { get; }

    public float PositionRange { get; }

    public int MapSize { get; }

    /// <summary>In radians, like every angle inside the pipeline.</summary>
    public float RemovalAngle { get; }

    /// <summary>How far a length map reaches beyond its bin.</summary>
    public float GuardAngle { get; }

    /// <summary>The least length, in equidistant curves, of a prominent peak.</summary>
    public int ShortestPeak { get; }

    /// <summary>How far max_gap has been raised. The stages after the search allow that much more too.</summary>
    public int ExtraGap => Math.Max(0, MaxGap - UsualGap);

    public int BinsPerOctant => Bins / 4;

    public float BinWidth => MathF.PI / Bins;

    public bool RemovesNarrowly => RemovalAngle < BinWidth / 2;

    public bool Has(Refinements refinement) => (Refinements & refinement) != 0;

    /// <summary>The centre of a bin, from the centre of its octant. Half steps give the bins beside the axes their share of pixels.</summary>
    public float BinCentre(int bin) => (bin + 0.5f - (BinsPerOctant / 2f)) * BinWidth;

    private static float Radians(double degrees) => (float)(degrees * Math.PI / 180);

    private static double Within(double value, double least, double most, string name) =>
        value >= least && value <= most ? value : throw Invalid($"{name} must be from {least} to {most}, not {value}");

    private static T Defined<T>(T value, T last, string name)
        where T : struct, Enum
    {
        uint number = Unsafe.BitCast<T, uint>(value);
        return number <= Unsafe.BitCast<T, uint>(last) ? value : throw Invalid($"{name} has no value {(int)number}");
    }

    private static ArgumentException Invalid(FormattableString message) => new(message.ToString(CultureInfo.InvariantCulture));
}
