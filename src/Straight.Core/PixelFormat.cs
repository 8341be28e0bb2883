namespace Straight;

/// <summary>
/// The layout of one pixel, with samples in the machine's byte order. <see cref="DetectorOptions.ChannelOrder"/>
/// swaps red and blue. Alpha is not premultiplied, and is laid over white.
/// </summary>
public enum PixelFormat
{
    /// <summary>One byte.</summary>
    Gray8 = 0,

    /// <summary>One unsigned 16-bit sample.</summary>
    Gray16 = 1,

    /// <summary>One 32-bit float.</summary>
    GrayF32 = 2,

    /// <summary>Three bytes.</summary>
    Rgb8 = 3,

    /// <summary>Three unsigned 16-bit samples.</summary>
    Rgb16 = 4,

    /// <summary>Three 32-bit floats.</summary>
    RgbF32 = 5,

    /// <summary>Four bytes.</summary>
    Rgba8 = 6,

    /// <summary>Four unsigned 16-bit samples.</summary>
    Rgba16 = 7,

    /// <summary>Four 32-bit floats.</summary>
    RgbaF32 = 8,
}
