using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Cli;

/// <summary>Writes traced drawings as one SVG file of paths, with each page below the one before.</summary>
internal sealed class SvgDrawingWriter : ResultWriter
{
    private readonly Stream stream;
    private readonly Arena arena = new();
    private readonly PageStack pages = new();
    private readonly SvgWriter svg;

    // The file's size stands before its groups, but is known only after them, so they are held back.
    private readonly Spool groups = new();

    public SvgDrawingWriter(Stream stream)
    {
        this.stream = stream;
        svg = new SvgWriter(arena, new ProgressReporter());
    }

    public override void Write(Detection detection)
    {
        PageFrame frame = pages.Add(detection.Sheet);
        groups.Append(svg.Page(detection.Drawing, frame, pages.Count));
    }

    public override void Finish()
    {
        stream.Write(svg.Head(pages.IsMetric, pages.Width, pages.Height));
        groups.Stream.Position = 0;
        groups.Stream.CopyTo(stream);
        stream.Write(SvgWriter.Tail);
    }

    public override void Dispose()
    {
        groups.Dispose();
        arena.Release();
        base.Dispose();
    }
}
