namespace Straight.Shapes;

/// <summary>The dashes and gaps of each <see cref="DashKind"/>, in the proportions that CAD programs use.</summary>
internal static class DashSequence
{
    // In pixels: the period of a line whose dashes have not been measured.
    private const float DefaultPeriod = 16;

    // Such a line counts as dotted if less than this share of it is inked.
    private const float MaxDottedFill = 0.25f;

    // In shares of the period: a dash and a gap in turn. A dot is a dash without length.
    private static ReadOnlySpan<double> Dashed => [2.0 / 3, 1.0 / 3];

    private static ReadOnlySpan<double> Dotted => [0, 1];

    private static ReadOnlySpan<double> DashDot => [0.5, 0.25, 0, 0.25];

    private static ReadOnlySpan<double> Centre => [0.625, 0.125, 0.125, 0.125];

    private static ReadOnlySpan<double> DashTwoDots => [0.4, 0.2, 0, 0.2, 0, 0.2];

    /// <summary>An entity's measured pattern, or else one that suits its fill. It is null for a solid one.</summary>
    public static DashPattern? PatternOf(in Polyline polyline)
    {
        if (polyline.Dashes.Period > 0)
        {
            return polyline.Dashes;
        }

        DashKind kind = polyline.Fill < MaxDottedFill ? DashKind.Dotted : DashKind.Dashed;
        return polyline.IsDashed ? new DashPattern(kind, DefaultPeriod) : null;
    }

    /// <summary>The lengths of a dash and a gap in turn, which sum to 1.</summary>
    public static ReadOnlySpan<double> SharesOf(DashKind kind) => kind switch
    {
        DashKind.Dotted => Dotted,
        DashKind.DashDot => DashDot,
        DashKind.Centre => Centre,
        DashKind.DashTwoDots => DashTwoDots,
        _ => Dashed,
    };
}
