using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Results;

/// <summary>
/// Applies the user's filters to finished segments: min_length and width_range in pixels, and angle_range in degrees.
/// Every range includes both its ends.
/// </summary>
internal static class Filters
{
    // A segment's angle in degrees is rounded to this many decimals, so that a range which ends on an axis or a
    // diagonal holds the segments that lie exactly there.
    private const int AngleDecimals = 10;

    /// <summary>Moves the segments that pass to the front, in their order, and returns them.</summary>
    public static Span<Segment> Apply(Span<Segment> segments, in Settings settings)
    {
        // The range of widths is an option of strokes alone.
        WidthRange? widthRange = settings.Mode == DetectionMode.Strokes ? settings.WidthRange : null;
        int count = 0;
        foreach (Segment segment in segments)
        {
            if (segment.Length >= settings.MinLength
                && (settings.AngleRange is not { } angles || HasAngleIn(angles, segment))
                && (widthRange is not { } widths || HasWidthIn(widths, segment)))
            {
                segments[count++] = segment;
            }
        }

        return segments[..count];
    }

    private static bool HasWidthIn(WidthRange range, in Segment segment) =>
        segment.Width >= range.Least && segment.Width <= range.Most;

    /// <summary>Angles run from +x towards +y and count modulo 180, so a range may wrap, as (170, 10) does.</summary>
    private static bool HasAngleIn(AngleRange range, in Segment segment)
    {
        double radians = PortableMath.Atan2(segment.Y2 - segment.Y1, segment.X2 - segment.X1);
        double degrees = AngleWindow.Modulo180(Math.Round(radians * 180 / Math.PI, AngleDecimals));
        return AngleWindow.Modulo180(degrees - range.From) <= AngleWindow.WidthOf(range);
    }
}
