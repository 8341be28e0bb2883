using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace Straight.Cli;

/// <summary>Writes one JSON object, on one line, for each page: in an array, or else as JSON Lines.</summary>
internal sealed class JsonResultWriter(Stream stream, bool isArray) : ResultWriter
{
    private bool isFirstPage = true;

    public override void Write(Detection detection)
    {
        // The page is put together in memory, and goes to the output in one write.
        using var text = new MemoryStream();
        if (isArray)
        {
            text.Write(isFirstPage ? "["u8 : ",\n"u8);
        }

        isFirstPage = false;
        using (var json = new Utf8JsonWriter(text))
        {
            WritePage(json, detection);
        }

        if (!isArray)
        {
            text.Write("\n"u8);
        }

        text.WriteTo(stream);
    }

    public override void Finish()
    {
        if (isArray)
        {
            stream.Write("]\n"u8);
        }
    }

    private static void WritePage(Utf8JsonWriter json, Detection detection)
    {
        json.WriteStartObject();
        json.WriteString("file", detection.Name);
        json.WriteNumber("width", detection.Width);
        json.WriteNumber("height", detection.Height);
        if (detection.Camera is { } camera)
        {
            WriteCamera(json, camera);
        }
        else if (detection.Quadrilaterals is { } quadrilaterals)
        {
            json.WriteStartArray("quadrilaterals");
            foreach (Quadrilateral quadrilateral in quadrilaterals)
            {
                WriteQuadrilateral(json, quadrilateral);
            }

            json.WriteEndArray();
        }
        else
        {
            json.WriteStartArray("segments");
            foreach ((int index, Segment segment) in detection.Segments.Index())
            {
                WriteSegment(json, segment, detection.Ids?[index], detection.Confidences?[index]);
            }

            json.WriteEndArray();
        }

        json.WriteNumber("page", detection.Page);

        // What later releases have added comes last.
        if (detection.Camera is not null)
        {
            WriteMatrixOrNull(json, "level", detection.Camera.Level);
            WriteNumberOrNull(json, "focal_prior", detection.FocalPrior);
        }

        if (detection.Rectified is { } paths)
        {
            json.WriteStartArray("rectified");
            paths.ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WriteQuadrilateral(Utf8JsonWriter json, Quadrilateral quadrilateral)
    {
        json.WriteStartObject();
        json.WriteStartArray("corners");
        foreach (Vector2 corner in CornersOf(quadrilateral))
        {
            json.WriteStartArray();
            json.WriteNumberValue(corner.X);
            json.WriteNumberValue(corner.Y);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteNumber("score", quadrilateral.Score);
        json.WritePropertyName("aspect");
        json.WriteRawValue(float.IsNaN(quadrilateral.Aspect) ? "null" : Text(quadrilateral.Aspect));
        json.WriteNumber("confidence", quadrilateral.Confidence);
        json.WriteStartArray("borders");
        Array.ForEach(BordersOf(quadrilateral), json.WriteBooleanValue);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteSegment(Utf8JsonWriter json, Segment segment, long? id, float? confidence)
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
        if (id is not null)
        {
            json.WriteNumber("id", id.Value);
        }

        if (confidence is not null)
        {
            json.WriteNumber("confidence", confidence.Value);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes a camera's properties into the page's object. What the image does not tell is null.</summary>
    private static void WriteCamera(Utf8JsonWriter json, Camera camera)
    {
        json.WriteStartArray("vanishing_points");
        foreach (var point in camera.VanishingPoints)
        {
            WriteRow(json, [point.X, point.Y, point.W]);
        }

        json.WriteEndArray();
        json.WritePropertyName("horizon");
        if (camera.Horizon is { } horizon)
        {
            (double a, double b, double c) = horizon;
            WriteRow(json, [a, b, c]);
        }
        else
        {
            json.WriteNullValue();
        }

        WriteNumberOrNull(json, "focal", camera.Focal);
        WriteNumberOrNull(json, "focal_error", camera.FocalError);
        WriteMatrixOrNull(json, "rotation", camera.Rotation);
        WriteMatrixOrNull(json, "upright", camera.Upright);
        WriteMatrixOrNull(json, "matrix", camera.Matrix);
        json.WritePropertyName("distortion");
        WriteRow(json, [.. camera.Distortion]);
    }

    private static void WriteNumberOrNull(Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value?.ToString(CultureInfo.InvariantCulture) ?? "null");
    }

    private static void WriteMatrixOrNull(Utf8JsonWriter json, string name, Matrix3? value)
    {
        if (value is not { } matrix)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        WriteRow(json, [matrix.M11, matrix.M12, matrix.M13]);
        WriteRow(json, [matrix.M21, matrix.M22, matrix.M23]);
        WriteRow(json, [matrix.M31, matrix.M32, matrix.M33]);
        json.WriteEndArray();
    }

    private static void WriteRow(Utf8JsonWriter json, ReadOnlySpan<double> row)
    {
        json.WriteStartArray();
        foreach (double value in row)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}
