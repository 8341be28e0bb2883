using System.Globalization;
using System.Numerics;

namespace Straight.Cli;

/// <summary>Writes detections in one format. Nothing is written before the first one.</summary>
internal abstract class ResultWriter : IDisposable
{
    public static ResultWriter For(OutputFormat format, Stream stream) => format switch
    {
        OutputFormat.Json => new JsonResultWriter(stream, isArray: true),
        OutputFormat.Jsonl => new JsonResultWriter(stream, isArray: false),
        OutputFormat.Dxf => new DxfResultWriter(stream),
        OutputFormat.Svg => new SvgResultWriter(stream),
        _ => new CsvResultWriter(stream),
    };

    public static Vector2[] CornersOf(Quadrilateral one) => [one.TopLeft, one.TopRight, one.BottomRight, one.BottomLeft];

    public abstract void Write(Detection detection);

    public virtual void Finish()
    {
    }

    public virtual void Dispose()
    {
    }

    /// <summary>The shortest text that reads back as the same float.</summary>
    protected static string Text(float value) => value.ToString(CultureInfo.InvariantCulture);
}
