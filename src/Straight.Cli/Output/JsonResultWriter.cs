using System.Text.Json;

namespace Straight.Cli;

/// <summary>One object, on one line, for each image or page: in an array, or else as JSON Lines.</summary>
internal sealed class JsonResultWriter(Stream stream, bool isArray) : ResultWriter
{
    private bool started;

    public override void Write(Detection detection)
    {
        using var text = new MemoryStream();
        text.Write(!isArray ? [] : started ? ",\n"u8 : "["u8);
        started = true;
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            json.WriteString("file", detection.Name);
            json.WriteNumber("width", detection.Width);
            json.WriteNumber("height", detection.Height);
            WriteFindings(json, detection);
            json.WriteNumber("page", detection.Page);
            json.WriteEndObject();
        }

        text.Write(isArray ? [] : "\n"u8);
        text.WriteTo(stream);
    }

    public override void Finish() => stream.Write(isArray ? "]\n"u8 : []);

    private static void WriteFindings(Utf8JsonWriter json, Detection detection)
    {
        if (detection.Camera is { } camera)
        {
            WriteCamera(json, camera);
            return;
        }

        json.WriteStartArray(detection.Quadrilaterals is null ? "segments" : "quadrilaterals");
        foreach (Quadrilateral one in detection.Quadrilaterals ?? [])
        {
            json.WriteStartObject();
            WriteRows(json, "corners", CornersOf(one).Select(corner => new[] { Shortest(corner.X), Shortest(corner.Y) }));
            json.WriteNumber("score", one.Score);
            WriteNumber(json, "aspect", float.IsNaN(one.Aspect) ? null : Shortest(one.Aspect));
            json.WriteEndObject();
        }

        foreach ((int index, Segment segment) in (detection.Quadrilaterals is null ? detection.Segments : []).Index())
        {
            WriteSegment(json, segment, detection.Ids?[index]);
        }

        json.WriteEndArray();
    }

    private static void WriteSegment(Utf8JsonWriter json, Segment segment, long? id)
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
        if (id is { } number)
        {
            json.WriteNumber("id", number);
        }

        json.WriteEndObject();
    }

    private static void WriteCamera(Utf8JsonWriter json, Camera camera)
    {
        WriteRows(json, "vanishing_points", camera.VanishingPoints.ToArray().Select(point => new[] { point.X, point.Y, point.W }));
        json.WritePropertyName("horizon");
        WriteRow(json, camera.Horizon is var (a, b, c) ? [a, b, c] : null);
        WriteNumber(json, "focal", camera.Focal);
        WriteNumber(json, "focal_error", camera.FocalError);
        WriteRows(json, "rotation", RowsOf(camera.Rotation));
        WriteRows(json, "upright", RowsOf(camera.Upright));
        WriteRows(json, "matrix", RowsOf(camera.Matrix));
        json.WritePropertyName("distortion");
        WriteRow(json, [.. camera.Distortion]);
    }

    private static double Shortest(float value) => (double)(decimal)value;

    private static double[][]? RowsOf(Matrix3? matrix) =>
        matrix is { } m ? [[m.M11, m.M12, m.M13], [m.M21, m.M22, m.M23], [m.M31, m.M32, m.M33]] : null;

    private static void WriteNumber(Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value?.ToString(System.Globalization.CultureInfo.InvariantCulture) ?? "null");
    }

    private static void WriteRow(Utf8JsonWriter json, double[]? row) => WriteList(json, row, json.WriteNumberValue);

    private static void WriteRows(Utf8JsonWriter json, string name, IEnumerable<double[]>? rows)
    {
        json.WritePropertyName(name);
        WriteList(json, rows, row => WriteRow(json, row));
    }

    private static void WriteList<T>(Utf8JsonWriter json, IEnumerable<T>? items, Action<T> write)
    {
        if (items is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartArray();
        items.ToList().ForEach(write);
        json.WriteEndArray();
    }
}
