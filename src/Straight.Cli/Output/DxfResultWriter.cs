namespace Straight.Cli;

/// <summary>One drawing, with its origin at the first page's bottom left, and each further page below the one before.</summary>
internal sealed class DxfResultWriter(Stream stream) : ResultWriter
{
    // In pixels, so that nothing is joined from page to page.
    private const float PageGap = 64;

    private readonly List<Segment> segments = [];
    private Detection? first;
    private float top;

    public override void Write(Detection detection)
    {
        first ??= detection;
        (float across, float down) = ((float)(first.Dpi?.X / detection.Dpi?.X ?? 1), (float)(first.Dpi?.Y / detection.Dpi?.Y ?? 1));
        segments.AddRange(detection.Segments.Select(s => s with
        {
            X1 = across * s.X1,
            Y1 = top + (down * s.Y1),
            X2 = across * s.X2,
            Y2 = top + (down * s.Y2),
            Width = across * s.Width,
            Bend = across * s.Bend,
        }));
        top += (down * detection.Height) + PageGap;
    }

    public override void Finish()
    {
        using var detector = new Detector();
        detector.WriteDxf(stream, [.. segments], first!.Height, first.Dpi?.X ?? 0, first.Dpi?.Y);
    }
}
