namespace Straight.Shapes;

/// <summary>The entities of one page and their sheet, as spans into memory that someone else owns.</summary>
internal readonly ref struct DrawingView(ReadOnlySpan<Polyline> polylines, ReadOnlySpan<Vertex> vertices, Sheet sheet)
{
    public ReadOnlySpan<Polyline> Polylines { get; } = polylines;

    public ReadOnlySpan<Vertex> Vertices { get; } = vertices;

    public Sheet Sheet { get; } = sheet;

    public ReadOnlySpan<Vertex> VerticesOf(Polyline polyline) => Vertices.Slice(polyline.First, polyline.Count);
}
