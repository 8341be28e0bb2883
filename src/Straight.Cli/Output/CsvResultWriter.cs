using System.Buffers;
using System.Numerics;
using System.Text;

namespace Straight.Cli;

/// <summary>Writes CSV: a header, and then one row for each segment or quadrilateral of all pages.</summary>
internal sealed class CsvResultWriter(Stream stream) : ResultWriter
{
    // Some spreadsheets also split fields at semicolons and tabs.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool hasHeader;

    public override void Write(Detection detection)
    {
        var text = new StringBuilder();
        if (!hasHeader)
        {
            text.Append(HeaderFor(detection)).Append('\n');
            hasHeader = true;
        }

        string file = FileField(detection.Name);
        if (detection.Quadrilaterals is { } quadrilaterals)
        {
            foreach (Quadrilateral quadrilateral in quadrilaterals)
            {
                AppendQuadrilateral(text, quadrilateral, file, detection.Page);
            }
        }
        else
        {
            for (int index = 0; index < detection.Segments.Length; index++)
            {
                AppendSegment(text, detection, index, file);
            }
        }

        stream.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    private static string HeaderFor(Detection detection)
    {
        if (detection.Quadrilaterals is not null)
        {
            return "x1,y1,x2,y2,x3,y3,x4,y4,score,aspect,file,page,confidence,border1,border2,border3,border4";
        }

        return "x1,y1,x2,y2,score,width,file,fill,page,bend"
            + (detection.Ids is null ? "" : ",id")
            + (detection.Confidences is null ? "" : ",confidence");
    }

    private static void AppendQuadrilateral(StringBuilder text, Quadrilateral quadrilateral, string file, int page)
    {
        foreach (Vector2 corner in CornersOf(quadrilateral))
        {
            text.Append(Text(corner.X)).Append(',').Append(Text(corner.Y)).Append(',');
        }

        string aspect = float.IsNaN(quadrilateral.Aspect) ? "" : Text(quadrilateral.Aspect);
        text.AppendJoin(',', Text(quadrilateral.Score), aspect, file, page, Text(quadrilateral.Confidence));
        foreach (bool isBorder in BordersOf(quadrilateral))
        {
            text.Append(isBorder ? ",1" : ",0");
        }

        text.Append('\n');
    }

    private static void AppendSegment(StringBuilder text, Detection detection, int index, string file)
    {
        Segment segment = detection.Segments[index];
        text.AppendJoin(',', Text(segment.X1), Text(segment.Y1), Text(segment.X2), Text(segment.Y2)).Append(',');
        text.AppendJoin(',', Text(segment.Score), Text(segment.Width), file, Text(segment.Fill)).Append(',');
        text.Append(detection.Page).Append(',').Append(Text(segment.Bend));
        if (detection.Ids is { } ids)
        {
            text.Append(',').Append(ids[index]);
        }

        if (detection.Confidences is { } confidences)
        {
            text.Append(',').Append(Text(confidences[index]));
        }

        text.Append('\n');
    }

    /// <summary>A file's name as a field, quoted as in RFC 4180 if it must be.</summary>
    private static string FileField(string name)
    {
        // A spreadsheet would run these as formulas. With ./ before it, the name is text and still the same path.
        if (name[0] is '=' or '+' or '-' or '@' || char.IsWhiteSpace(name[0]))
        {
            name = "./" + name;
        }

        if (!name.AsSpan().ContainsAny(NeedQuotes))
        {
            return name;
        }

        string escaped = name.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}
