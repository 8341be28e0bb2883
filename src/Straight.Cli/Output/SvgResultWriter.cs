using System.Text;
using System.Xml;

namespace Straight.Cli;

/// <summary>One drawing in the images' own coordinates, with a group for each image below the one before.</summary>
internal sealed class SvgResultWriter(Stream stream) : ResultWriter
{
    private const string Namespace = "http://www.w3.org/2000/svg";

    private readonly List<Detection> detections = [];

    public override void Write(Detection detection) => detections.Add(detection);

    public override void Finish()
    {
        int width = detections.Max(detection => detection.Width);
        long height = detections.Sum(detection => (long)detection.Height), top = 0;
        using var xml =
            XmlWriter.Create(stream, new XmlWriterSettings
            {
                Indent = true,
                Encoding = new UTF8Encoding(false),
                NewLineHandling = NewLineHandling.Entitize
            });
        Start(xml, "svg", ("width", $"{width}"), ("height", $"{height}"), ("viewBox", $"-0.5 -0.5 {width} {height}"),
            ("stroke", "red"));
        foreach (Detection detection in detections)
        {
            Start(xml, "g", ("transform", $"translate(0 {top})"), ("data-page", $"{detection.Page}"));
            xml.WriteElementString("title", Namespace, Printable(detection.Name));
            foreach (Segment s in detection.Segments)
            {
                Start(xml, "line", ("x1", Text(s.X1)), ("y1", Text(s.Y1)), ("x2", Text(s.X2)), ("y2", Text(s.Y2)));
                xml.WriteAttributeString("data-score", Text(s.Score));
                xml.WriteAttributeString("data-width", Text(s.Width));
                xml.WriteAttributeString("data-fill", Text(s.Fill));
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
            top += detection.Height;
        }

        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    private static void Start(
        XmlWriter xml, string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(element, Namespace);
        foreach ((string name, string value) in attributes)
        {
            xml.WriteAttributeString(name, value);
        }
    }

    // XML has no way to write most control characters.
    private static string Printable(string name) =>
        string.Concat(name.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar));
}
