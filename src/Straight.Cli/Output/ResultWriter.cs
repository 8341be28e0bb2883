using System.Globalization;

namespace Straight.Cli;

/// <summary>Writes detections in one format. Nothing is written before the first one.</summary>
internal abstract class ResultWriter : IDisposable
{
    public static ResultWriter For(OutputFormat format, Stream stream) => format switch
    {
        OutputFormat.Json => new JsonResultWriter(stream),
        OutputFormat.Svg => new SvgResultWriter(stream),
        _ => new CsvResultWriter(stream),
    };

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
