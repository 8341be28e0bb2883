using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Traces the lines of a drawing: all ink that is neither filled nor dashed. It thins that to a skeleton, measures the
/// centres, links the chains through their junctions into paths, has pieces fitted to each, and joins their ends.
/// </summary>
internal sealed class LineTracer(Arena arena, ProgressReporter progress)
{
    // A chain that touches nothing, or only a filled area, needs this many points. Less is a speck or a corner's tip.
    private const int MinLonePoints = 4;
    private const int MinPointsAtFill = 4;

    private const int PathsPerPoll = 256;

    private readonly Thinning thinning = new(arena, progress);
    private readonly SkeletonGraph graph = new(arena, progress);
    private readonly CentreLines centreLines = new(arena, progress);
    private readonly ChainLinker linker = new(arena);
    private readonly EndSnapper snapper = new(arena);
    private readonly NativeList<bool> isUsed = new(arena);
    private readonly NativeList<PathPoint> points = new(arena);

    // The junctions that the current path runs through, each with the index of its point.
    private readonly NativeList<(int Node, int Point)> passages = new(arena);

    /// <summary>Adds the paths of a sheet, whose ink has been labelled.</summary>
    public void Trace(InkMap sheet, Blobs blobs, TracedPaths paths)
    {
        graph.Build(thinning.Thin(sheet), sheet);
        centreLines.Measure(graph, sheet);
        linker.Link(graph);
        snapper.Reset(graph.Nodes.Length);
        isUsed.Assign(graph.Chains.Length, false);
        int firstPath = paths.All.Length;

        // An open path is followed from an end that has no partner. Whatever remains is closed.
        for (int end = 0; end < linker.Partners.Length; end++)
        {
            if (linker.Partners[end] == ChainLinker.None)
            {
                AddPathFrom(end, sheet, blobs, paths);
            }
        }

        for (int end = 0; end < linker.Partners.Length; end += 2)
        {
            AddPathFrom(end, sheet, blobs, paths);
        }

        snapper.Snap(paths.All[firstPath..], paths, graph.Nodes, sheet);
    }

    private void AddPathFrom(int start, InkMap sheet, Blobs blobs, TracedPaths paths)
    {
        if (isUsed.Span[start / 2] || graph.Chains[start / 2].IsDropped)
        {
            return;
        }

        if (paths.All.Length % PathsPerPoll == 0)
        {
            progress.PollAndThrow();
        }

        int lastEnd = CollectPoints(start);
        var path = new TracedPath
        {
            IsClosed = linker.Partners[lastEnd] == start,
            StartNode = graph.NodeOf(start),
            EndNode = graph.NodeOf(lastEnd),
            Blob = blobs.BlobAt(graph.Chains[start / 2].Pixel),
        };
        if (IsNegligible(path, sheet))
        {
            return;
        }

        int shift = paths.Add(path, points.Span, sheet);
        TracedPath added = paths.All[^1];
        foreach ((int node, int point) in passages.Span)
        {
            int piece = PieceAt(paths.PiecesOf(added), (point - shift + points.Count) % points.Count);
            snapper.AddPassage(node, added.FirstPiece + piece, paths.Pieces);
        }
    }

    /// <summary>The first piece that reaches a point, by bisection.</summary>
    private static int PieceAt(ReadOnlySpan<Piece> pieces, int point)
    {
        int low = 0;
        int high = pieces.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            bool isBefore = pieces[middle].Last < point;
            low = isBefore ? middle + 1 : low;
            high = isBefore ? high : middle;
        }

        return low;
    }

    private bool IsNegligible(in TracedPath path, InkMap sheet)
    {
        bool isLone = graph.Nodes[path.StartNode].Degree == 1 && graph.Nodes[path.EndNode].Degree == 1;
        if (!isLone || points.Count >= 2 * MinPointsAtFill)
        {
            return false;
        }

        int pointsAtFill = 0;
        foreach (PathPoint point in points.Span)
        {
            pointsAtFill += sheet.IsNear(point.Position, Marks.Filled) ? 1 : 0;
        }

        return pointsAtFill > 0 ? points.Count - pointsAtFill < MinPointsAtFill - 1 : points.Count < MinLonePoints;
    }

    /// <summary>
    /// Collects the points of the chains that continue each other from an end, and returns the last end.
    /// </summary>
    private int CollectPoints(int start)
    {
        points.Count = 0;
        passages.Count = 0;
        int end = start;
        while (true)
        {
            isUsed.Span[end / 2] = true;
            ReadOnlySpan<PathPoint> own = graph.PointsOf(graph.Chains[end / 2]);
            Span<PathPoint> appended = points.Extend(own.Length);
            own.CopyTo(appended);
            if (end % 2 == 1)
            {
                appended.Reverse();
            }

            int next = linker.Partners[end ^ 1];
            if (next != ChainLinker.None)
            {
                passages.Add((graph.NodeOf(next), points.Count - 1));
            }

            if (next == ChainLinker.None || next == start)
            {
                return end ^ 1;
            }

            end = next;
        }
    }
}
