using Straight.Shapes;

namespace Straight.Cli;

/// <summary>
/// Lays the pages of a drawing's file below each other. The first page sets the units. A later one without a resolution
/// takes the first one's, and in a file of pixels no resolution counts.
/// </summary>
internal sealed class PageStack
{
    // The space between two pages, in pixels of the first page.
    private const double Gap = 64;

    private Sheet firstSheet;

    /// <summary>The number of pages so far.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the file's units are millimetres.</summary>
    public bool IsMetric => firstSheet.HasScale;

    /// <summary>The width of the widest page, in the file's units.</summary>
    public double Width { get; private set; }

    /// <summary>From the first page's top to the last one's bottom, in the file's units.</summary>
    public double Height { get; private set; }

    /// <summary>Places the next page.</summary>
    public PageFrame Add(Sheet sheet)
    {
        if (Count == 0)
        {
            firstSheet = sheet;
        }
        else if (sheet.HasScale != IsMetric)
        {
            sheet = sheet with { DpiX = firstSheet.DpiX, DpiY = firstSheet.DpiY };
        }

        double offset = Count == 0 ? 0 : Height + (Gap * PageFrame.Of(firstSheet).UnitsPerRow);
        PageFrame frame = PageFrame.Of(sheet) with { Offset = offset };
        Count++;
        Width = Math.Max(Width, frame.Width);
        Height = offset + frame.Height;
        return frame;
    }
}
