using System.Numerics;

namespace Straight.Shapes;

/// <summary>Where a page's pixels lie in a file, whose units are millimetres or else pixels.</summary>
/// <param name="IsMetric">Whether the units are millimetres.</param>
/// <param name="UnitsPerColumn">The width of a pixel.</param>
/// <param name="UnitsPerRow">The height of a pixel.</param>
/// <param name="Width">The width of the page.</param>
/// <param name="Height">The height of the page.</param>
internal readonly record struct PageFrame(
    bool IsMetric, double UnitsPerColumn, double UnitsPerRow, double Width, double Height)
{
    private const double MillimetresPerInch = 25.4;

    // Line weights and the look of line types are physical. Without a scale, they are those at this resolution.
    private const double DefaultDpi = 96;

    /// <summary>How far the page's top lies below that of the file's first page.</summary>
    public double Offset { get; init; }

    /// <summary>The geometric mean of a pixel's sides, for lengths that have no direction.</summary>
    public double UnitsPerPixel => Math.Sqrt(UnitsPerColumn * UnitsPerRow);

    /// <summary>The size of a pixel on paper.</summary>
    public double MillimetresPerPixel => IsMetric ? UnitsPerPixel : MillimetresPerInch / DefaultDpi;

    /// <summary>The frame of a file's first page.</summary>
    public static PageFrame Of(in Sheet sheet)
    {
        double unitsPerColumn = sheet.HasScale ? MillimetresPerInch / (sheet.DpiX * sheet.StretchX) : 1;
        double unitsPerRow = sheet.HasScale ? MillimetresPerInch / (sheet.DpiY * sheet.StretchY) : 1;
        return new PageFrame(
            sheet.HasScale, unitsPerColumn, unitsPerRow, sheet.Width * unitsPerColumn, sheet.Height * unitsPerRow);
    }

    /// <summary>How far a point lies from the left border. The centre of a pixel lies half a pixel within.</summary>
    public double Across(Vector2 point) => (point.X + 0.5) * UnitsPerColumn;

    /// <summary>How far a point lies below the top of the first page.</summary>
    public double Down(Vector2 point) => Offset + ((point.Y + 0.5) * UnitsPerRow);
}
