namespace Straight;

/// <summary>A set of default values for the options, and of the steps that run.</summary>
public enum Preset
{
    /// <summary>The method with all refinements: the most accurate choice.</summary>
    Default = 0,

    /// <summary>The published method and constants.</summary>
    Paper = 1,

    /// <summary>The default's pipeline with less work, for video. It misses more short and faint lines.</summary>
    Fast = 2,
}

/// <summary>What a segment stands for.</summary>
public enum DetectionMode
{
    /// <summary>A step edge between a darker and a brighter region. A drawn line has two.</summary>
    Edges = 0,

    /// <summary>The centre line of a dark or light drawn line, up to 48 px wide, solid or dashed.</summary>
    Strokes = 1,
}

/// <summary>Whether an edge may change its brighter side.</summary>
public enum Polarity
{
    /// <summary>A segment ends where its contrast flips.</summary>
    Same = 0,

    /// <summary>A segment follows an edge whose contrast flips, as on a checkerboard.</summary>
    Any = 1,
}

/// <summary>Which strokes are wanted.</summary>
public enum Ink
{
    /// <summary>Dark ones, light ones, and those that differ from their background in colour alone.</summary>
    Any = 0,

    /// <summary>Those darker than their background.</summary>
    Dark = 1,

    /// <summary>Those lighter than their background.</summary>
    Light = 2,
}

/// <summary>Which segments of a detection come first.</summary>
public enum SegmentOrder
{
    /// <summary>Those of the highest <see cref="Segment.Score"/>.</summary>
    Score = 0,

    /// <summary>The most probable main lines of the scene, by <see cref="SegmentSet.Confidences"/>.</summary>
    Structure = 1,
}

/// <summary>The order of the colour samples in a pixel. Alpha always comes last.</summary>
public enum ChannelOrder
{
    /// <summary>Red first.</summary>
    Rgb = 0,

    /// <summary>Blue first, as OpenCV has it.</summary>
    Bgr = 1,
}

/// <summary>
/// A range of directions, in degrees from +x towards +y, modulo 180. (170, 10) wraps around, and (0, 180) holds all.
/// </summary>
/// <param name="From">The first direction kept.</param>
/// <param name="To">The last direction kept.</param>
public readonly record struct AngleRange(double From, double To);

/// <summary>The widths of stroke to keep, in pixels.</summary>
/// <param name="Least">The narrowest.</param>
/// <param name="Most">The widest.</param>
public readonly record struct WidthRange(double Least, double Most);

/// <summary>The sample values that stand for black and white. Values beyond them are clipped.</summary>
/// <param name="Black">The black level.</param>
/// <param name="White">The white level, above the black one.</param>
public readonly record struct ValueRange(double Black, double White);
