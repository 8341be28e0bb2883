namespace Straight.Results;

/// <summary>The user's filters on length and direction.</summary>
internal static class Filters
{
    public static bool Keeps(in Segment segment, in Settings settings) =>
        segment.Length >= settings.MinLength && (settings.AngleRange is not { } range || Holds(range, Degrees(segment.X2 - segment.X1, segment.Y2 - segment.Y1)));

    /// <summary>The direction from +x towards +y, modulo 180.</summary>
    public static double Degrees(double dx, double dy) => HalfTurn(Math.Atan2(dy, dx) * 180 / Math.PI);

    private static bool Holds(AngleRange range, double degrees) =>
        range.To - range.From >= 180 || HalfTurn(degrees - range.From) <= HalfTurn(range.To - range.From);

    private static double HalfTurn(double degrees) => degrees - (180 * Math.Floor(degrees / 180));
}
