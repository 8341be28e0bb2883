using System.Buffers;
using System.Text;

namespace Straight.Cli;

internal sealed class CsvResultWriter(Stream stream) : ResultWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool started;

    public override void Write(Detection detection)
    {
        var text = new StringBuilder(started ? "" : detection.Quadrilaterals is not null ? "x1,y1,x2,y2,x3,y3,x4,y4,score,aspect,file,page\n"
            : $"x1,y1,x2,y2,score,width,file,fill,page,bend{(detection.Ids is null ? "" : ",id")}\n");
        started = true;
        string file = Field(detection.Name);
        foreach (Quadrilateral one in detection.Quadrilaterals ?? [])
        {
            text.AppendJoin(',', CornersOf(one).Select(corner => $"{Text(corner.X)},{Text(corner.Y)}")).Append(',');
            text.AppendJoin(',', Text(one.Score), float.IsNaN(one.Aspect) ? "" : Text(one.Aspect), file, detection.Page).Append('\n');
        }

        foreach ((int index, Segment s) in (detection.Quadrilaterals is null ? detection.Segments : []).Index())
        {
            text.AppendJoin(',', Text(s.X1), Text(s.Y1), Text(s.X2), Text(s.Y2), Text(s.Score), Text(s.Width), file);
            text.Append(',').Append(Text(s.Fill)).Append(',').Append(detection.Page).Append(',').Append(Text(s.Bend));
            text.Append(detection.Ids is { } ids ? $",{ids[index]}\n" : "\n");
        }

        stream.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    private static string Field(string name)
    {
        // A spreadsheet would run these as formulas. With ./ before it, the name is text and still the same path.
        if (name[0] is '=' or '+' or '-' or '@' || char.IsWhiteSpace(name[0]))
        {
            name = "./" + name;
        }

        return name.AsSpan().ContainsAny(NeedQuotes) ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;
    }
}
