using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Cli;

/// <summary>
/// Writes one DXF drawing, with its origin at the first page's bottom left, and each further page below the one before.
/// Each page comes with its polylines and is written at once, so neither a limit nor memory depends on their number.
/// </summary>
internal sealed class DxfResultWriter : ResultWriter
{
    private readonly Stream stream;
    private readonly Arena arena = new();
    private readonly PageStack pages = new();
    private readonly DxfWriter dxf;

    public DxfResultWriter(Stream stream)
    {
        this.stream = stream;
        dxf = new DxfWriter(arena, new ProgressReporter());
    }

    public override void Write(Detection detection)
    {
        PageFrame frame = pages.Add(detection.Sheet);
        if (pages.Count == 1)
        {
            dxf.Start(detection.Drawing, frame);
        }
        else
        {
            dxf.AddPage(detection.Drawing, frame);
        }

        dxf.MoveTo(stream);
    }

    public override void Finish()
    {
        dxf.End();
        dxf.MoveTo(stream);

        // The extents stand before the pages. What has gone into a pipe keeps those of the first page.
        if (pages.Count > 1 && stream.CanSeek)
        {
            stream.Position = 0;
            dxf.WriteHead();
            dxf.MoveTo(stream);
        }
    }

    public override void Dispose()
    {
        arena.Release();
        base.Dispose();
    }
}
