using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Builds the graph of a drawing from its segments. <see cref="JunctionFinder"/> finds where pairs of segments meet,
/// and <see cref="JunctionClusters"/> merges the junctions that lie together. Each cluster becomes one point of the
/// graph, and each segment is cut into edges at its points. An end that is within reach of a junction snaps to it, and
/// any other end is a point of its own. A copy of a segment shares that one's points. Positions are in pixels.
/// </summary>
internal sealed class Connector(Arena arena, ProgressReporter progress)
{
    // A ruled stroke whose end snaps to a point beside it stays on its line, and steps over just before the end. The
    // step is this many times as long as it is high. A square one would lie on a line that crosses there.
    private const float StepLengthPerHeight = 2;

    // Each junction adds an edge to two segments, and each segment has at most so many more: its own, and two steps.
    private const int MaxOwnEdges = 3;

    private const int NoPoint = -1;

    private readonly NativeList<StrokeArc> arcs = new(arena);
    private readonly StrokeCopies copies = new(arena, progress);
    private readonly JunctionFinder junctions = new(arena, progress);
    private readonly JunctionClusters clusters = new(arena, progress);
    private readonly RadixSort<JunctionOnLine> sorter = new(arena);

    // The junctions of all lines, line by line and in order along each. For each line, the index of its first junction
    // there, and one more for the total.
    private readonly NativeList<JunctionOnLine> sortedJunctions = new(arena);
    private readonly NativeList<int> lineStarts = new(arena);

    // For the root of each cluster, the index of its point, once an edge has needed that.
    private readonly NativeList<int> pointOfCluster = new(arena);

    // The points of the current segment, in order.
    private readonly NativeList<int> path = new(arena);

    // For each segment so far, the index of its first edge.
    private readonly NativeList<int> firstEdges = new(arena);

    private readonly NativeList<Vector2> points = new(arena);
    private readonly NativeList<GraphEdge> edges = new(arena);

    /// <summary>The corners, T-junctions, crossings and free ends of the last call.</summary>
    public ReadOnlySpan<Vector2> Points => points.Span;

    /// <summary>Segment by segment, each from its first end to its second. Every segment has one or more.</summary>
    public ReadOnlySpan<GraphEdge> Edges => edges.Span;

    /// <summary>Replaces the graph.</summary>
    /// <param name="lines">The straight line of each segment, which must be finite and have a length.</param>
    /// <param name="segments">The same segments, for their widths and bends.</param>
    public void Connect(ReadOnlySpan<LineSegment> lines, ReadOnlySpan<Segment> segments)
    {
        arcs.Count = 0;
        for (int line = 0; line < lines.Length; line++)
        {
            arcs.Add(new StrokeArc(lines[line], segments[line]));
        }

        copies.Find(arcs.Span);
        junctions.Find(arcs.Span, copies.Originals);
        SortJunctions(lines.Length);
        clusters.Build(arcs.Span, junctions.Positions, sortedJunctions.Span);
        AttachToHubs();

        // Merging has moved the junctions, and may have changed their order.
        foreach (ref JunctionOnLine junction in junctions.OnLines)
        {
            Vector2 position = clusters.PositionOf(junction.Junction);
            junction = junction with { Along = arcs.Span[junction.Line].AlongOf(position) };
        }

        SortJunctions(lines.Length);

        points.Count = 0;
        edges.Count = 0;
        firstEdges.Count = 0;
        pointOfCluster.Assign(junctions.Positions.Length, NoPoint);
        progress.BeginPhase(lines.Length);
        for (int line = 0; line < lines.Length; line++)
        {
            progress.Step();
            firstEdges.Add(edges.Count);
            if (copies.Originals[line] == line)
            {
                AddEdges(line);
            }
            else
            {
                CopyEdges(copies.Originals[line], line);
            }
        }
    }

    private void AttachToHubs()
    {
        int count = junctions.Positions.Length;
        progress.BeginPhase(count);
        for (int junction = 0; junction < count; junction++)
        {
            progress.Step();
            if (clusters.RootOf(junction) == junction && clusters.HubRadiusOf(junction) is > 0 and float radius)
            {
                junctions.AttachToHub(arcs.Span, junction, clusters.PositionOf(junction), radius);
            }
        }
    }

    /// <summary>Sorts the junctions by their position along their line, and then stably by line.</summary>
    private void SortJunctions(int lineCount)
    {
        Span<JunctionOnLine> byPosition = junctions.OnLines;
        sorter.SortDescending<JunctionOnLine>(byPosition);
        progress.PollAndThrow();

        // This is a counting sort. Each line's range is filled from its end, which leaves its start in the end's place.
        Span<int> ends = lineStarts.Assign(lineCount + 1, 0);
        foreach (JunctionOnLine junction in byPosition)
        {
            ends[junction.Line]++;
        }

        for (int line = 1; line < ends.Length; line++)
        {
            ends[line] += ends[line - 1];
        }

        Span<JunctionOnLine> byLine = sortedJunctions.Assign(byPosition.Length, default);
        for (int index = byPosition.Length - 1; index >= 0; index--)
        {
            ref int end = ref ends[byPosition[index].Line];
            end--;
            byLine[end] = byPosition[index];
        }
    }

    /// <summary>Cuts one segment into edges, at its junctions in their order along it.</summary>
    private void AddEdges(int line)
    {
        StrokeArc arc = arcs.Span[line];
        (bool isStartSnapped, bool isEndSnapped) = junctions.SnappedEnds(line);
        path.Count = 0;
        if (!isStartSnapped)
        {
            path.Add(AddPoint(arc.PointAt(-arc.Line.HalfLength)));
        }

        ReadOnlySpan<JunctionOnLine> onLine = sortedJunctions.Span[lineStarts.Span[line]..lineStarts.Span[line + 1]];
        foreach (JunctionOnLine junction in onLine)
        {
            int point = PointOf(junction.Junction);
            if (path.Count == 0 || point != path.Span[^1])
            {
                path.Add(point);
            }
        }

        // If both ends snapped to one point, the farther stays free after all, so that the segment keeps an edge.
        if (isStartSnapped && isEndSnapped && path.Count == 1)
        {
            isStartSnapped = onLine[0].Along <= 0;
            isEndSnapped = !isStartSnapped;
            if (isEndSnapped)
            {
                path.Add(path.Span[0]);
                path.Span[0] = AddPoint(arc.PointAt(-arc.Line.HalfLength));
            }
        }

        if (!isEndSnapped)
        {
            path.Add(AddPoint(arc.PointAt(arc.Line.HalfLength)));
        }

        // A hub stays a single point, so it has no steps around it.
        bool mayStepAtStart = isStartSnapped && clusters.HubRadiusOf(onLine[0].Junction) == 0;
        bool mayStepAtEnd = isEndSnapped && clusters.HubRadiusOf(onLine[^1].Junction) == 0;
        AddEdgesAlongPath(line, mayStepAtStart, mayStepAtEnd);
    }

    private void AddEdgesAlongPath(int line, bool mayStepAtStart, bool mayStepAtEnd)
    {
        StrokeArc arc = arcs.Span[line];
        ReadOnlySpan<int> stops = path.Span;
        for (int stop = 1; stop < stops.Length; stop++)
        {
            int from = stops[stop - 1];
            int to = stops[stop];
            if (stop == 1 && mayStepAtStart && TryAddStep(arc, from, to, out int afterStart))
            {
                edges.Add(new GraphEdge(from, afterStart, line));
                from = afterStart;
            }

            if (stop == stops.Length - 1 && mayStepAtEnd && TryAddStep(arc, to, from, out int beforeEnd))
            {
                edges.Add(new GraphEdge(from, beforeEnd, line));
                from = beforeEnd;
            }

            edges.Add(new GraphEdge(from, to, line));
        }
    }

    /// <summary>Adds the point at which a stroke leaves its line for its end, if that end would tilt it.</summary>
    /// <param name="arc">The stroke.</param>
    /// <param name="end">The point at which it ends.</param>
    /// <param name="neighbour">The next point on it. The step must take less than half of the way there.</param>
    /// <param name="step">The new point.</param>
    private bool TryAddStep(in StrokeArc arc, int end, int neighbour, out int step)
    {
        step = NoPoint;
        Vector2 position = points.Span[end];
        if (arc.IsTiltedBy(position))
        {
            float along = arc.AlongOf(position);
            float room = arc.AlongOf(points.Span[neighbour]) - along;
            float length = StepLengthPerHeight * Vectors.Length(position - arc.FootOf(position));
            if (length < Math.Abs(room) / 2)
            {
                step = AddPoint(arc.PointAt(along + float.CopySign(length, room)));
            }
        }

        return step != NoPoint;
    }

    /// <summary>Gives a copy the edges of its original, in its own direction.</summary>
    private void CopyEdges(int original, int copy)
    {
        int first = firstEdges.Span[original];
        int count = firstEdges.Span[original + 1] - first;
        if ((long)edges.Count + count > (2L * JunctionFinder.MaxJunctions) + ((long)MaxOwnEdges * arcs.Count))
        {
            throw JunctionFinder.TooManyJunctions();
        }

        bool isReversed = Vectors.Dot(arcs.Span[original].Line.Direction, arcs.Span[copy].Line.Direction) < 0;
        for (int index = 0; index < count; index++)
        {
            GraphEdge edge = edges.Span[first + (isReversed ? count - 1 - index : index)];
            edges.Add(isReversed ? new GraphEdge(edge.To, edge.From, copy) : edge with { Segment = copy });
        }
    }

    /// <summary>The index of the point of a junction's cluster, which is added at its first use.</summary>
    private int PointOf(int junction)
    {
        int root = clusters.RootOf(junction);
        if (pointOfCluster.Span[root] == NoPoint)
        {
            pointOfCluster.Span[root] = AddPoint(clusters.PositionOf(root));
        }

        return pointOfCluster.Span[root];
    }

    private int AddPoint(Vector2 position)
    {
        points.Add(position);
        return points.Count - 1;
    }
}
