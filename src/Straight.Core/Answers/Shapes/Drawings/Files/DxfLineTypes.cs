namespace Straight.Shapes;

/// <summary>
/// The dashed line types of a DXF file, under the names that CAD programs have in common. Most programs read a type's
/// pattern from the file, and multiply it by the entity's scale. LibreCAD reads neither: it knows a type by its name,
/// and draws it at a fixed size on the paper or screen. So each type is defined with the period that LibreCAD 2.2
/// prints, an entity takes the type of its kind whose period is nearest to its own, and its scale makes up the rest.
/// </summary>
internal static class DxfLineTypes
{
    public const int Count = 16;

    /// <summary>One of the types, by its index from 0.</summary>
    public static DxfLineType At(int index) => index switch
    {
        0 => new("HIDDEN2"u8, DashKind.Dashed, 3),
        1 => new("DASHED2"u8, DashKind.Dashed, 9),
        2 => new("DASHED"u8, DashKind.Dashed, 18),
        3 => new("DASHEDX2"u8, DashKind.Dashed, 36),
        4 => new("DOT2"u8, DashKind.Dotted, 3.3),
        5 => new("DOT"u8, DashKind.Dotted, 6.4),
        6 => new("DOTX2"u8, DashKind.Dotted, 12.6),
        7 => new("DASHDOT2"u8, DashKind.DashDot, 10.2),
        8 => new("DASHDOT"u8, DashKind.DashDot, 23.2),
        9 => new("DASHDOTX2"u8, DashKind.DashDot, 40.2),
        10 => new("CENTER2"u8, DashKind.Centre, 25),
        11 => new("CENTER"u8, DashKind.Centre, 50),
        12 => new("CENTERX2"u8, DashKind.Centre, 100),
        13 => new("DIVIDE2"u8, DashKind.DashTwoDots, 12.1),
        14 => new("DIVIDE"u8, DashKind.DashTwoDots, 27.1),
        15 => new("DIVIDEX2"u8, DashKind.DashTwoDots, 48.4),
        _ => throw new ArgumentOutOfRangeException(nameof(index)),
    };

    /// <summary>The type of a kind whose period differs by the least factor from one in millimetres.</summary>
    public static DxfLineType Nearest(DashKind kind, double period)
    {
        DxfLineType nearest = At(0);
        double leastFactor = double.PositiveInfinity;
        for (int index = 0; index < Count; index++)
        {
            DxfLineType type = At(index);
            double factor = Math.Max(type.Period / period, period / type.Period);
            if (type.Kind == kind && factor < leastFactor)
            {
                nearest = type;
                leastFactor = factor;
            }
        }

        return nearest;
    }
}

/// <summary>One of the <see cref="DxfLineTypes"/>.</summary>
internal readonly ref struct DxfLineType(ReadOnlySpan<byte> name, DashKind kind, double period)
{
    public ReadOnlySpan<byte> Name { get; } = name;

    public DashKind Kind { get; } = kind;

    /// <summary>In drawing units at a scale of 1, and in millimetres in LibreCAD.</summary>
    public double Period { get; } = period;
}
