namespace Straight.Shapes;

/// <summary>The layers of a drawing's files.</summary>
internal static class DrawingLayers
{
    /// <summary>All of them, in the order in which they are painted.</summary>
    public static ReadOnlySpan<DrawingLayer> All =>
        [DrawingLayer.Filled, DrawingLayer.Outlines, DrawingLayer.Thin, DrawingLayer.Dashed, DrawingLayer.Text];

    /// <summary>An entity's own layer, except that a dashed line is never among the solid ones.</summary>
    public static DrawingLayer Of(in Polyline polyline) =>
        polyline.Layer is DrawingLayer.Outlines or DrawingLayer.Thin && DashSequence.PatternOf(polyline) is not null
            ? DrawingLayer.Dashed
            : polyline.Layer;

    public static ReadOnlySpan<byte> NameOf(DrawingLayer layer) => layer switch
    {
        DrawingLayer.Thin => "thin"u8,
        DrawingLayer.Dashed => "dashed"u8,
        DrawingLayer.Filled => "filled"u8,
        DrawingLayer.Text => "text"u8,
        _ => "outlines"u8,
    };
}
