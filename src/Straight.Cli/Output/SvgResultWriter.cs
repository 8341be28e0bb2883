using System.Globalization;
using System.Security;
using System.Text;
using System.Xml;

namespace Straight.Cli;

/// <summary>Writes one SVG drawing in the pages' own pixels, with a group for each page below the one before.</summary>
internal sealed class SvgResultWriter(Stream stream) : ResultWriter
{
    // The drawing's size stands before its groups, but is known only after them, so they are held back.
    private readonly Spool groups = new();

    // In pixels: the size of the pages so far.
    private long width;
    private long height;

    public override void Write(Detection detection)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        var text = new StringBuilder();
        text.Append(invariant, $"  <g transform=\"translate(0 {height})\" data-page=\"{detection.Page}\">\n");
        text.Append(invariant, $"    <title>{Escaped(detection.Name)}</title>\n");
        foreach ((int index, Segment segment) in detection.Segments.Index())
        {
            text.Append(invariant, $"    <line x1=\"{segment.X1}\" y1=\"{segment.Y1}\"");
            text.Append(invariant, $" x2=\"{segment.X2}\" y2=\"{segment.Y2}\"");
            text.Append(invariant, $" data-score=\"{segment.Score}\" data-width=\"{segment.Width}\"");
            text.Append(invariant, $" data-fill=\"{segment.Fill}\" data-bend=\"{segment.Bend}\"");
            if (detection.Ids is { } ids)
            {
                text.Append(invariant, $" data-id=\"{ids[index]}\"");
            }

            if (detection.Confidences is { } confidences)
            {
                text.Append(invariant, $" data-confidence=\"{confidences[index]}\"");
            }

            // The segments of quadrilaterals are their sides, four for each.
            if (detection.Quadrilaterals?[index / 4] is { } quadrilateral)
            {
                int border = BordersOf(quadrilateral)[index % 4] ? 1 : 0;
                text.Append(invariant, $" data-confidence=\"{quadrilateral.Confidence}\" data-border=\"{border}\"");
            }

            text.Append(" />\n");
        }

        text.Append("  </g>\n");
        groups.Append(Encoding.UTF8.GetBytes(text.ToString()));
        width = Math.Max(width, detection.Width);
        height += detection.Height;
    }

    public override void Finish()
    {
        // The centre of the first pixel is at (0, 0), so the view begins half a pixel before it.
        string header = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
            + $"<svg width=\"{width}\" height=\"{height}\" viewBox=\"-0.5 -0.5 {width} {height}\""
            + " stroke=\"red\" xmlns=\"http://www.w3.org/2000/svg\">\n";
        stream.Write(Encoding.UTF8.GetBytes(header));
        groups.Stream.Position = 0;
        groups.Stream.CopyTo(stream);
        stream.Write("</svg>\n"u8);
    }

    public override void Dispose()
    {
        groups.Dispose();
        base.Dispose();
    }

    /// <summary>A name as XML text. XML has no way to write most control characters, so they are replaced.</summary>
    private static string Escaped(string name)
    {
        string valid = string.Concat(name.EnumerateRunes().Select(rune => IsXml(rune) ? rune : Rune.ReplacementChar));

        // A parser would turn a bare carriage return into a line feed.
        return SecurityElement.Escape(valid).Replace("\r", "&#xD;", StringComparison.Ordinal);

        static bool IsXml(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
    }
}
