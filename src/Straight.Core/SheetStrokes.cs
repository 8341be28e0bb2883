using Straight.Runtime;

namespace Straight;

/// <summary>The strokes of a drawing, and the square pixels that they were found in.</summary>
internal readonly ref struct SheetStrokes(ReadOnlySpan<Segment> strokes, BytePlane gray, BytePlane mask)
{
    public ReadOnlySpan<Segment> Strokes { get; } = strokes;

    /// <summary>The brightness. It is empty if the image is too small to hold a line.</summary>
    public BytePlane Gray { get; } = gray;

    /// <summary>Of the same size and 0 where ink is to be ignored, or empty.</summary>
    public BytePlane Mask { get; } = mask;
}
