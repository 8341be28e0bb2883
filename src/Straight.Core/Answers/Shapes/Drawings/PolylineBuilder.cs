using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Turns the graph of a drawing into the entities that a CAD program expects. Circles are taken out first. The other
/// segments are chained into polylines, each into the one that <see cref="SegmentEnds"/> says continues it. Every
/// segment ends up in exactly one entity. A ruled segment is never tilted: if its point lies beside it, it ends on its
/// own line, and a short step leads on to the next. Lengths are in pixels.
/// </summary>
internal sealed class PolylineBuilder(Arena arena, ProgressReporter progress)
{
    // The bulge of a semicircle, which no arc of one segment may exceed.
    private const float MaxBulge = 1;

    // In pixels. No image holds a wider line.
    private const float MaxWidth = 1e6f;

    private readonly CircleFinder circleFinder = new(arena, progress);
    private readonly SegmentEnds ends = new(arena, progress);

    // For each segment, whether it is part of an entity yet.
    private readonly NativeList<bool> isUsed = new(arena);

    private readonly NativeList<Vertex> vertices = new(arena);
    private readonly NativeList<Polyline> polylines = new(arena);

    /// <summary>The vertices that the polylines of the last call refer to.</summary>
    public ReadOnlySpan<Vertex> Vertices => vertices.Span;

    /// <summary>A caller's segment, with a plain line's width, fill or bend in place of an impossible one.</summary>
    public static Segment Drawable(in Segment segment) => segment with
    {
        Width = segment.Width is >= 0 and < MaxWidth ? segment.Width : 0,
        Fill = segment.Fill is > 0 and <= 1 ? segment.Fill : 1,
        Bend = float.IsFinite(segment.Bend) ? segment.Bend : 0,
    };

    /// <summary>The circles, then the open polylines, then the closed ones. They last until the next call.</summary>
    /// <param name="graph">The graph of the segments.</param>
    /// <param name="lines">The straight line of each segment.</param>
    /// <param name="segments">The same segments, each made <see cref="Drawable"/>.</param>
    public ReadOnlySpan<Polyline> Find(Connector graph, ReadOnlySpan<LineSegment> lines, ReadOnlySpan<Segment> segments)
    {
        vertices.Count = 0;
        polylines.Count = 0;
        Span<bool> used = isUsed.Assign(segments.Length, false);
        foreach ((Circle circle, int seed) in circleFinder.Find(lines, segments, used))
        {
            Segment pen = segments[seed];
            polylines.Add(new Polyline(vertices.Count, Count: 1, IsClosed: true, pen.Width, pen.Fill, circle.Radius));
            vertices.Add(new Vertex(circle.Centre, Bulge: 0, seed));
        }

        ends.Pair(graph, lines, segments, used);
        progress.BeginPhase(2L * ends.Count);

        // An open chain is followed from an end that has no partner.
        for (int end = 0; end < ends.Count; end++)
        {
            progress.Step();
            if (!used[SegmentEnds.SegmentOf(end)] && ends.PartnerOf(end) == SegmentEnds.None)
            {
                AddChain(end, graph.Points, segments);
            }
        }

        // Whatever remains is a closed chain, which may be followed from anywhere.
        for (int end = 0; end < ends.Count; end++)
        {
            progress.Step();
            if (!used[SegmentEnds.SegmentOf(end)])
            {
                AddChain(end, graph.Points, segments);
            }
        }

        return polylines.Span;
    }

    /// <summary>The bulge of a segment that is drawn from its start to its end.</summary>
    private static float BulgeOf(in Segment segment) => Math.Abs(segment.Bend) > StrokeArc.MaxStraightBend
        ? Math.Clamp(2 * segment.Bend / segment.Length, -MaxBulge, MaxBulge)
        : 0;

    /// <summary>
    /// Follows a chain from one end until it stops or closes, and adds its polyline. That has the mean width and the
    /// mean fill of its segments, weighted by their lengths.
    /// </summary>
    private void AddChain(int firstEnd, ReadOnlySpan<Vector2> points, ReadOnlySpan<Segment> segments)
    {
        Span<bool> used = isUsed.Span;
        int firstVertex = vertices.Count;
        float lengthSum = 0;
        float widthSum = 0;
        float fillSum = 0;

        // The end by which the chain enters the next segment.
        int entry = firstEnd;
        while (entry != SegmentEnds.None && !used[SegmentEnds.SegmentOf(entry)])
        {
            int index = SegmentEnds.SegmentOf(entry);
            Segment segment = segments[index];
            used[index] = true;
            float bulge = SegmentEnds.IsStart(entry) ? BulgeOf(segment) : -BulgeOf(segment);
            int exit = SegmentEnds.Opposite(entry);
            var arc = new StrokeArc(LineSegment.From(segment), segment);
            Vector2 from = points[ends.PointOf(entry)];
            if (arc.IsTiltedBy(from) && ends.PartnerOf(entry) != SegmentEnds.None)
            {
                vertices.Add(new Vertex(from, Bulge: 0, index));
            }

            vertices.Add(new Vertex(arc.IsTiltedBy(from) ? arc.FootOf(from) : from, bulge, index));

            // A point that the next segment starts from is added with that one.
            Vector2 to = points[ends.PointOf(exit)];
            entry = ends.PartnerOf(exit);
            if (arc.IsTiltedBy(to) || entry == SegmentEnds.None)
            {
                int next = entry == SegmentEnds.None ? -1 : index;
                vertices.Add(new Vertex(arc.IsTiltedBy(to) ? arc.FootOf(to) : to, Bulge: 0, next));
            }

            float length = segment.Length;
            lengthSum += length;
            widthSum += length * segment.Width;
            fillSum += length * segment.Fill;
        }

        bool isClosed = entry != SegmentEnds.None;
        int vertexCount = vertices.Count - firstVertex;
        polylines.Add(new Polyline(firstVertex, vertexCount, isClosed, widthSum / lengthSum, fillSum / lengthSum));
    }
}
