using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Cuts a drawing's entities into segments in the pixels of its image, from which its graph is built. A straight piece
/// gives one segment. An arc gives several of equal length, each so little bent that a parabola stands for it.
/// </summary>
internal sealed class PieceCutter(Arena arena, ProgressReporter progress)
{
    // The limits of one segment of an arc: its sagitta in pixels, and the angle that it turns by in radians.
    private const double MaxBend = 1;
    private const double MaxTurn = Math.PI / 4;

    // In the image's pixels: the graph may join an end of a segment to the wrong neighbour unless it is longer than
    // this, and so many of its pen's widths more. That comes before the limit of the sagitta.
    private const double MinSegmentLength = 8;
    private const double MinSegmentWidths = 4;

    // In pixels. A shorter piece has no direction to speak of, and is left out.
    private const float MinLength = 0.01f;

    // No arc within an image needs more segments than this.
    private const int MaxSegmentsPerArc = 1024;

    private readonly NativeList<Segment> segments = new(arena);

    /// <summary>Entity by entity, and in order along each. They last until the next call.</summary>
    public ReadOnlySpan<Segment> Cut(scoped in DrawingView drawing)
    {
        segments.Count = 0;
        progress.BeginPhase(drawing.Vertices.Length);
        foreach (Polyline polyline in drawing.Polylines)
        {
            for (int index = 0; index < BulgeArc.CountIn(polyline); index++)
            {
                progress.Step();
                Add(BulgeArc.Of(polyline, drawing.VerticesOf(polyline), index), polyline, drawing.Sheet);
            }
        }

        return segments.Span;
    }

    private static int SegmentCount(in BulgeArc arc, double minLength)
    {
        if (arc.Bulge == 0 || arc.Chord == 0)
        {
            return 1;
        }

        // An arc that turns by a small angle has a sagitta of its radius times an eighth of that angle's square.
        double turnByBend = Math.Sqrt(8 * MaxBend / arc.Radius);
        double turnOfOne = Math.Min(MaxTurn, Math.Max(turnByBend, minLength / arc.Radius));
        return (int)Math.Clamp(Math.Ceiling(Math.Abs(arc.Turn) / turnOfOne), 1, MaxSegmentsPerArc);
    }

    private void Add(in BulgeArc arc, in Polyline pen, in Sheet sheet)
    {
        float width = (float)(pen.Width / Math.Sqrt(sheet.StretchX * sheet.StretchY));
        double minLength = MinSegmentLength + (MinSegmentWidths * width);
        int count = SegmentCount(arc, minLength * Math.Max(sheet.StretchX, sheet.StretchY));
        for (int index = 0; index < count; index++)
        {
            Vector2 start = sheet.ToImage(arc.PointAt((double)index / count));
            Vector2 end = sheet.ToImage(arc.PointAt((index + 1.0) / count));
            if (Vectors.Length(end - start) < MinLength)
            {
                continue;
            }

            var chord = LineSegment.Between(start, end);
            Vector2 middle = sheet.ToImage(arc.PointAt((index + 0.5) / count));
            float bend = arc.Bulge == 0 ? 0 : Vectors.Dot(chord.Middle - middle, chord.Normal);

            // A bent segment's ends are those of the straight line that fits it best, which lies beside the chord.
            Vector2 shift = Sagitta.OffsetAt(bend, position: 1) * chord.Normal;
            start -= shift;
            end -= shift;
            segments.Add(new Segment(start.X, start.Y, end.X, end.Y, Score: 0, width) { Fill = pen.Fill, Bend = bend });
        }
    }
}
