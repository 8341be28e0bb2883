using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// A segment as the ink that it stands for: a parabolic arc with a width. Callers may pass any segments, so the width
/// and the bend are limited to what a stroke can have. Lengths are in pixels, and a position on the arc is the signed
/// distance from the midpoint along its straight line.
/// </summary>
internal readonly struct StrokeArc
{
    /// <summary>In pixels: a stroke that is bent by no more than this was meant to be straight.</summary>
    public const float MaxStraightBend = 0.5f;

    // In pixels: the least length of a ruled stroke. The direction of a shorter one is too uncertain to be kept.
    private const float MinRuledLength = 24;

    // In pixels: an end that moves further than this to the side tilts a ruled stroke visibly.
    private const float MaxSideShift = 0.5f;

    // In pixels: a bend of this size halves a stroke's weight, and a length beyond this one adds nothing to it.
    private const float HalfWeightBend = 0.25f;
    private const float MaxWeightedLength = 10_000;

    // In pixels: the bend that noise gives a ruled line. Each pixel beyond it gives a stroke's ends so many of slack.
    private const float MaxRulerBend = 0.1f;
    private const float SlackPerBend = 8;

    // In pixels. The bend of a shorter stroke is too uncertain for that, or is that of a fillet.
    private const float MinFreehandLength = 48;

    // In pixels: the width of a segment that has none.
    private const float DefaultWidth = 1;

    // The greatest bend, as a share of the segment's length.
    private const float MaxBendPerLength = 0.25f;

    // In half lengths from the midpoint: the parabola is continued only this far. Beyond, its offset stays the same.
    private const float MaxExtrapolation = 1.5f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StrokeArc(in LineSegment line, in Segment segment)
    {
        float maxBend = MaxBendPerLength * segment.Length;
        Line = line;
        Width = segment.Width > 0 ? Math.Min(segment.Width, Settings.MaxStrokeWidth) : DefaultWidth;
        Bend = float.IsFinite(segment.Bend) ? Math.Clamp(segment.Bend, -maxBend, maxBend) : 0;
    }

    /// <summary>The straight line that fits the arc best.</summary>
    public LineSegment Line { get; }

    public float Width { get; }

    /// <summary>The sagitta, which is positive if the arc's middle lies to the left.</summary>
    public float Bend { get; }

    /// <summary>Whether it is straight and long, so that its direction must be kept.</summary>
    public bool IsRuled => Math.Abs(Bend) <= MaxStraightBend && 2 * Line.HalfLength >= MinRuledLength;

    /// <summary>
    /// How far its ends may lie from the ink, beyond a straight stroke's. One parabola fits a freehand line only
    /// roughly, and even a slight bend shows that no ruler drew it. It misses the ink by about two widths at most.
    /// </summary>
    public float Slack
    {
        get
        {
            bool isLong = 2 * Line.HalfLength >= MinFreehandLength;
            float freehandSlack = isLong ? SlackPerBend * (Math.Abs(Bend) - MaxRulerBend) : 0;
            return Math.Min(Math.Max(Math.Abs(Bend), freehandSlack), 2 * Width);
        }
    }

    /// <summary>Its weight in the least-squares fit of a point. Long, thin, straight strokes are placed best.</summary>
    public float Weight
    {
        get
        {
            float length = Math.Clamp(2 * Line.HalfLength, 1, MaxWeightedLength);
            float bend = Math.Min(Math.Abs(Bend), MaxWeightedLength) / HalfWeightBend;
            float slenderness = length / Math.Max(Width, DefaultWidth);
            return slenderness * slenderness / (1 + (bend * bend));
        }
    }

    public Vector2 PointAt(float along) => TangentAt(along).Middle;

    /// <summary>The position of a point's projection onto the straight line.</summary>
    public float AlongOf(Vector2 point) => Vectors.Dot(point - Line.Middle, Line.Direction);

    /// <summary>The point of the arc, or of its continuation, that lies beside a point.</summary>
    public Vector2 FootOf(Vector2 point) => PointAt(AlongOf(point));

    /// <summary>Whether it is ruled, and would be tilted if it ended at a point.</summary>
    public bool IsTiltedBy(Vector2 point) =>
        IsRuled && Vectors.LengthSquared(point - FootOf(point)) > MaxSideShift * MaxSideShift;

    /// <summary>The tangent at a position: its midpoint lies on the arc, and its length has no meaning.</summary>
    public LineSegment TangentAt(float along)
    {
        LineSegment line = Line;
        if (Bend == 0)
        {
            return line with { Middle = line.PointAt(along) };
        }

        float position = Math.Clamp(along / line.HalfLength, -MaxExtrapolation, MaxExtrapolation);
        Vector2 point = line.PointAt(along) + (Sagitta.OffsetAt(Bend, position) * line.Normal);
        float slope = 2 * Bend * position / line.HalfLength;
        return LineSegment.FromMiddle(point, line.Direction + (slope * line.Normal));
    }
}
