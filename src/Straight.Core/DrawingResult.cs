using Straight.Shapes;

namespace Straight;

/// <summary>A traced drawing, which is valid until the engine's next call.</summary>
internal readonly ref struct DrawingResult(DrawingView view, ReadOnlySpan<Segment> segments)
{
    public DrawingView View { get; } = view;

    /// <summary>The pieces of its entities in the image's pixels, from which its graph is built.</summary>
    public ReadOnlySpan<Segment> Segments { get; } = segments;
}
