using System.Globalization;
using System.Numerics;

namespace Straight.Cli;

/// <summary>Writes detections in one format. Nothing is written before the first one.</summary>
internal abstract class ResultWriter : IDisposable
{
    public static ResultWriter For(OutputFormat format, Job job, Stream stream) => format switch
    {
        OutputFormat.Json => new JsonResultWriter(stream, isArray: true),
        OutputFormat.Jsonl => new JsonResultWriter(stream, isArray: false),
        OutputFormat.Dxf => new DxfResultWriter(stream),
        OutputFormat.Svg when job == Job.Drawing => new SvgDrawingWriter(stream),
        OutputFormat.Svg => new SvgResultWriter(stream),
        _ => new CsvResultWriter(stream),
    };

    /// <summary>The corners in the order of every format: clockwise from the top left.</summary>
    public static Vector2[] CornersOf(Quadrilateral quadrilateral) =>
        [quadrilateral.TopLeft, quadrilateral.TopRight, quadrilateral.BottomRight, quadrilateral.BottomLeft];

    /// <summary>For the side from each corner to the next, whether it is the image's border.</summary>
    public static bool[] BordersOf(Quadrilateral quadrilateral) =>
        [.. Enumerable.Range(0, 4).Select(side => quadrilateral.BorderSides.HasFlag((QuadrilateralSides)(1 << side)))];

    /// <summary>Adds the results of the next page.</summary>
    public abstract void Write(Detection detection);

    /// <summary>Writes what must follow the last page. It is called only if there was a page.</summary>
    public virtual void Finish()
    {
    }

    public virtual void Dispose()
    {
    }

    /// <summary>The shortest text that reads back as the same float.</summary>
    protected static string Text(float value) => value.ToString(CultureInfo.InvariantCulture);
}
