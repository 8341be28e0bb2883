namespace Straight;

/// <summary>
/// The options of a detection. One that is null is left to the preset or the image. They are validated when a
/// <see cref="Detector"/> is created. "The paper" is Guerreiro and Aguiar's (arXiv 1109.3637).
/// </summary>
/// <remarks>
/// <see cref="Detector.EstimateCamera"/> and <see cref="Detector.FindQuadrilaterals"/> have their own defaults for some
/// options. An option that is set is used as it is, even if that is its ordinary default.
/// </remarks>
public sealed record DetectorOptions
{
    /// <summary>The set of default values that the other options override.</summary>
    public Preset Preset { get; init; }

    /// <summary>The number of threads for one image, or 0 for all cores. Results do not depend on it.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Drops segments shorter than this many pixels.</summary>
    public double MinLength
    {
        get => GivenMinLength ?? 0;
        init => GivenMinLength = value;
    }

    /// <summary>Keeps only this many segments, the first in their <see cref="Order"/>.</summary>
    public int? MaxSegments { get; init; }

    /// <summary>Which segments of a detection come first. Tracking and the other answers ignore it.</summary>
    public SegmentOrder Order { get; init; }

    /// <summary>Keeps only segments in these directions.</summary>
    public AngleRange? AngleRange { get; init; }

    /// <summary>Whether to find edges, or the centre lines of strokes.</summary>
    public DetectionMode Mode { get; init; }

    /// <summary>Whether an edge may change its brighter side.</summary>
    public Polarity Polarity
    {
        get => GivenPolarity ?? Polarity.Same;
        init => GivenPolarity = value;
    }

    /// <summary>The input's black and white values. With null, they are inferred from its samples.</summary>
    public ValueRange? ValueRange { get; init; }

    /// <summary>The order of the colour samples.</summary>
    public ChannelOrder ChannelOrder { get; init; }

    /// <summary>Searches only the image reduced by this factor, 1 to 16. Null searches every scale.</summary>
    public int? Scale { get; init; }

    /// <summary>The paper's T, in gray levels from 1 to 255. Lower finds fainter edges and takes longer.</summary>
    public double? EdgeThreshold { get; init; }

    /// <summary>The number of direction bins over 180 degrees: a multiple of 4 from 8 to 32.</summary>
    public int? Bins { get; init; }

    /// <summary>The histogram window's radius, 2 to 12 px. Larger resists noise and misses short segments.</summary>
    public double? WindowRadius { get; init; }

    /// <summary>The share of its possible votes that makes a direction prominent at a pixel, 0.01 to 1.</summary>
    public double? Prominence { get; init; }

    /// <summary>
    /// The paper's d: the longest step between two candidate matches of a line, 1 to 64 px. A candidate match is an
    /// edge pixel of about the right direction. Larger closes more gaps, including real ones.
    /// </summary>
    public int? MaxGap { get; init; }

    /// <summary>The paper's R: how far a candidate match may lie from the line, 0.25 to 4 px.</summary>
    public double? UncertaintyRadius { get; init; }

    /// <summary>How far a line may pass from the seed pixel that its search starts at, 0.1 to 4 px.</summary>
    public double? PositionRange { get; init; }

    /// <summary>
    /// The cells along each side of a length map, 3 to 32. That is the local Hough accumulator of a seed, over slope
    /// and offset. More cells are finer and slower.
    /// </summary>
    public int? MapSize { get; init; }

    /// <summary>
    /// A segment's pixels no longer vote for directions within this many degrees of its own, 0.1 to 45. Under half a
    /// bin, two lines of one bin can cross. A wider angle suppresses near duplicates.
    /// </summary>
    public double? RemovalAngle { get; init; }

    /// <summary>
    /// The greatest sagitta with which a curved line is still one segment, as a share of its length, 0 to 0.1. One
    /// pixel more is always allowed. Use 0 for measuring.
    /// </summary>
    public double? MaxBend { get; init; }

    /// <summary>Which strokes to find.</summary>
    public Ink Ink { get; init; }

    /// <summary>Keeps only strokes of these widths.</summary>
    public WidthRange? WidthRange { get; init; }

    /// <summary>Whether to find edges and strokes that differ in chroma alone. False saves time.</summary>
    public bool Color { get; init; } = true;

    /// <summary>Whether <see cref="Detector.DetectSet"/> gives each segment a descriptor, for matching.</summary>
    public bool Describe { get; init; }

    /// <summary>Whether <see cref="Detector.FindQuadrilaterals"/> also gives those that lie within another.</summary>
    public bool Nested { get; init; }

    /// <summary>Whether <see cref="Detector.Vectorize"/> keeps isolated text, on a layer of its own.</summary>
    public bool Text { get; init; }

    /// <summary>Whether <see cref="Detector.EstimateCamera"/> looks for distortion, or assumes a pinhole.</summary>
    public bool Lens { get; init; } = true;

    /// <summary>
    /// For <see cref="Detector.EstimateCamera"/>: the focal length in pixels that the camera itself has recorded. It is
    /// trusted to about 5%, unless the lines clearly contradict it.
    /// </summary>
    public double? FocalPrior { get; init; }

    /// <summary>Null unless the caller has set <see cref="MinLength"/>.</summary>
    internal double? GivenMinLength { get; init; }

    /// <summary>Null unless the caller has set <see cref="Polarity"/>.</summary>
    internal Polarity? GivenPolarity { get; init; }
}
