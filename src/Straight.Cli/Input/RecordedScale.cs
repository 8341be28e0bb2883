namespace Straight.Cli;

/// <summary>
/// Tells whether the resolution that a file records is the scale of what it shows. A scanner's is, and a camera's is
/// not. Python's _exif.py follows the same rules.
/// </summary>
internal static class RecordedScale
{
    private const int ExposureTimeTag = 0x829A;
    private const int FNumberTag = 0x829D;
    private const int FocalTag = 0x920A;

    // In pixels to the inch: what EXIF and TIFF prescribe for an unknown resolution, and how far rounding moves it.
    private const double PlaceholderDpi = 72;
    private const double DpiTolerance = 0.5;

    // In pixels to the inch. A resolution that reaches either is absurd.
    private const double MinDpi = 1;
    private const double MaxDpi = 1e6;

    /// <summary>Whether a resolution is neither absurd nor a placeholder.</summary>
    public static bool IsMeant((double X, double Y) dpi)
    {
        bool isPlaceholder =
            Math.Abs(dpi.X - PlaceholderDpi) < DpiTolerance && Math.Abs(dpi.Y - PlaceholderDpi) < DpiTolerance;
        return dpi is { X: > MinDpi and < MaxDpi, Y: > MinDpi and < MaxDpi } && !isPlaceholder;
    }

    /// <summary>Whether EXIF records an exposure or a lens. Cameras also write 180, 300 or 350 dpi.</summary>
    public static bool IsPhotograph(ReadOnlySpan<byte> exif) =>
        Exif.CameraSetting(exif, ExposureTimeTag) > 0
        || Exif.CameraSetting(exif, FNumberTag) > 0
        || Exif.CameraSetting(exif, FocalTag) > 0;
}
