using System.Globalization;
using System.Security;
using System.Text;
using System.Xml;

namespace Straight.Cli;

/// <summary>One drawing in the images' own coordinates, with a group for each image below the one before.</summary>
internal sealed class SvgResultWriter(Stream stream) : ResultWriter
{
    // The drawing's size stands before its groups, and is known only after them.
    private readonly Spool groups = new();
    private long width, height;

    public override void Write(Detection detection)
    {
        string title = SecurityElement.Escape(Printable(detection.Name)).Replace("\r", "&#xD;", StringComparison.Ordinal);
        var text = new StringBuilder($"  <g transform=\"translate(0 {height})\" data-page=\"{detection.Page}\">\n    <title>{title}</title>\n");
        foreach ((int index, Segment s) in detection.Segments.Index())
        {
            text.Append(CultureInfo.InvariantCulture, $"    <line x1=\"{s.X1}\" y1=\"{s.Y1}\" x2=\"{s.X2}\" y2=\"{s.Y2}\"");
            text.Append(CultureInfo.InvariantCulture, $" data-score=\"{s.Score}\" data-width=\"{s.Width}\"");
            text.Append(CultureInfo.InvariantCulture, $" data-fill=\"{s.Fill}\" data-bend=\"{s.Bend}\"");
            text.Append(detection.Ids is { } ids ? $" data-id=\"{ids[index]}\" />\n" : " />\n");
        }

        groups.Append(Encoding.UTF8.GetBytes(text.Append("  </g>\n").ToString()));
        (width, height) = (Math.Max(width, detection.Width), height + detection.Height);
    }

    public override void Finish()
    {
        stream.Write("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"u8);
        stream.Write(Encoding.UTF8.GetBytes($"<svg width=\"{width}\" height=\"{height}\" viewBox=\"-0.5 -0.5 {width} {height}\""));
        stream.Write(" stroke=\"red\" xmlns=\"http://www.w3.org/2000/svg\">\n"u8);
        groups.Stream.Position = 0;
        groups.Stream.CopyTo(stream);
        stream.Write("</svg>\n"u8);
    }

    public override void Dispose()
    {
        groups.Dispose();
        base.Dispose();
    }

    // XML has no way to write most control characters.
    private static string Printable(string name) =>
        string.Concat(name.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar));
}
