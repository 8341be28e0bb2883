using System.Text.Json;

namespace Straight.Cli;

/// <summary>An array with one object, on one line, for each image or page.</summary>
internal sealed class JsonResultWriter(Stream stream) : ResultWriter
{
    private bool started;

    public override void Write(Detection detection)
    {
        stream.Write(started ? ",\n"u8 : "["u8);
        started = true;
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("file", detection.Name);
        json.WriteNumber("width", detection.Width);
        json.WriteNumber("height", detection.Height);
        json.WriteStartArray("segments");
        foreach ((int index, Segment segment) in detection.Segments.Index())
        {
            json.WriteStartObject();
            json.WriteNumber("x1", segment.X1);
            json.WriteNumber("y1", segment.Y1);
            json.WriteNumber("x2", segment.X2);
            json.WriteNumber("y2", segment.Y2);
            json.WriteNumber("score", segment.Score);
            json.WriteNumber("width", segment.Width);
            json.WriteNumber("fill", segment.Fill);
            json.WriteNumber("bend", segment.Bend);
            if (detection.Ids is { } ids)
            {
                json.WriteNumber("id", ids[index]);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteNumber("page", detection.Page);
        json.WriteEndObject();
    }

    public override void Finish() => stream.Write("]\n"u8);
}
