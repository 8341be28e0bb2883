using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>A junction or a free end of the skeleton. Lengths are in pixels.</summary>
internal struct SkeletonNode
{
    public Vector2 Position;

    /// <summary>How far around it the lines that meet there disturb each other.</summary>
    public float Radius;

    /// <summary>The number of chain ends that meet there.</summary>
    public int Degree;
}

/// <summary>The skeleton between two nodes, as a range of points. Chain n has the ends 2n and 2n + 1.</summary>
internal struct SkeletonChain
{
    public int First;

    public int Count;

    /// <summary>The offset of one of its pixels.</summary>
    public int Pixel;

    public int StartNode;

    public int EndNode;

    /// <summary>The median of its measured widths in pixels, or 0 if it has none.</summary>
    public float Width;

    /// <summary>Whether it is no line: a spur, part of a junction, or a dash of a dashed line.</summary>
    public bool IsDropped;
}

/// <summary>
/// Turns a skeleton into a graph, and cleans it of what thinning has added. Spurs that end within the ink of their
/// junction are dropped. Junctions that lie within each other's ink become one, as the two halves of a crossing do.
/// </summary>
internal sealed class SkeletonGraph(Arena arena, ProgressReporter progress)
{
    // In pixels: a spur is a line only if its tip's ink reaches this far beyond that of its junction.
    private const float MinSpurReach = 2;

    // In pixels: junctions are merged if the chain between them is shorter than their radii and this.
    private const float MergeSlack = 0.5f;

    // In pixels: merging stops at this radius beyond that of the ink, so that text does not collapse into one node.
    private const float MaxMergedRadius = 3;

    // A loop at one node needs this many points.
    private const int MinLoopPoints = 7;

    // A chain with a free end is dropped if this share of it lies on the dashes of a dashed line.
    private const float MinDashShare = 0.85f;

    private readonly NativeList<int> nodePixels = new(arena);
    private readonly NativeList<SkeletonNode> nodes = new(arena);
    private readonly NativeList<SkeletonChain> chains = new(arena);
    private readonly NativeList<PathPoint> points = new(arena);
    private readonly DisjointSets merged = new(arena);

    /// <summary>All nodes. Those that were merged into another have no chains.</summary>
    public Span<SkeletonNode> Nodes => nodes.Span;

    public Span<SkeletonChain> Chains => chains.Span;

    /// <summary>The node at one end of a chain.</summary>
    public int NodeOf(int end) => end % 2 == 0 ? chains.Span[end / 2].StartNode : chains.Span[end / 2].EndNode;

    /// <summary>
    /// The points of a chain. They are skeleton pixels until <see cref="CentreLines"/> has measured them.
    /// </summary>
    public Span<PathPoint> PointsOf(in SkeletonChain chain) => points.Span.Slice(chain.First, chain.Count);

    /// <summary>Replaces the graph by that of some skeleton pixels, which are in rising order.</summary>
    public void Build(ReadOnlySpan<int> skeleton, InkMap sheet)
    {
        Trace(skeleton, sheet);
        merged.Reset(nodes.Count);
        progress.PollAndThrow();
        MergeJunctions(onlyAdjacent: true, sheet);
        DropSpursAndDashes(sheet);
        MergeJunctions(onlyAdjacent: false, sheet);
    }

    /// <summary>In pixels: the distance from a pixel's centre to the edge of its ink.</summary>
    private static float RadiusAt(int pixel, InkMap sheet) => (float)sheet.Depths[pixel] / InkMap.DepthStep;

    private static bool IsNode(int pixel, InkMap sheet) =>
        BitOperations.PopCount(Thinning.Neighbourhood(sheet.Marks, pixel, sheet.Stride)) != 2;

    private void Trace(ReadOnlySpan<int> skeleton, InkMap sheet)
    {
        nodePixels.Count = 0;
        nodes.Count = 0;
        chains.Count = 0;
        points.Count = 0;
        foreach (int pixel in skeleton)
        {
            if (IsNode(pixel, sheet))
            {
                nodePixels.Add(pixel);
                AddNode(pixel, sheet);
            }
        }

        for (int node = 0; node < nodePixels.Count; node++)
        {
            int pixel = nodePixels.Span[node];
            sheet.Marks[pixel] |= Marks.Traced;
            for (uint ways = Thinning.Neighbourhood(sheet.Marks, pixel, sheet.Stride); ways != 0; ways &= ways - 1)
            {
                Follow(node, pixel, BitOperations.TrailingZeroCount(ways), sheet);
            }
        }

        // What remains are loops without a junction. Each gets a node at its first pixel.
        foreach (int pixel in skeleton)
        {
            if (!sheet.Has(pixel, Marks.Traced))
            {
                sheet.Marks[pixel] |= Marks.Traced;
                AddNode(pixel, sheet);
                uint ways = Thinning.Neighbourhood(sheet.Marks, pixel, sheet.Stride);
                Follow(nodes.Count - 1, pixel, BitOperations.TrailingZeroCount(ways), sheet);
            }
        }
    }

    private void AddNode(int pixel, InkMap sheet) =>
        nodes.Add(new SkeletonNode { Position = sheet.PositionOf(pixel), Radius = RadiusAt(pixel, sheet) });

    /// <summary>Adds the chain that leaves a node one way, unless it has been traced from its other end.</summary>
    private void Follow(int node, int start, int way, InkMap sheet)
    {
        int pixel = start + Thinning.OffsetOfNeighbour(way, sheet.Stride);
        if (sheet.Has(pixel, Marks.Traced))
        {
            return;
        }

        int first = points.Count;
        AddPoint(start, sheet);
        while (pixel != start && !IsNode(pixel, sheet))
        {
            AddPoint(pixel, sheet);
            sheet.Marks[pixel] |= Marks.Traced;
            uint wayBack = 1U << ((way + 4) & 7);
            way = BitOperations.TrailingZeroCount(Thinning.Neighbourhood(sheet.Marks, pixel, sheet.Stride) & ~wayBack);
            pixel += Thinning.OffsetOfNeighbour(way, sheet.Stride);
        }

        AddPoint(pixel, sheet);
        int endNode = pixel == start ? node : nodePixels.Span.BinarySearch(pixel);
        chains.Add(new SkeletonChain
        {
            First = first,
            Count = points.Count - first,
            Pixel = start,
            StartNode = node,
            EndNode = endNode,
        });
        nodes.Span[node].Degree++;
        nodes.Span[endNode].Degree++;
    }

    private void AddPoint(int pixel, InkMap sheet) =>
        points.Add(new PathPoint(sheet.PositionOf(pixel), (2 * RadiusAt(pixel, sheet)) - 1, IsMeasured: false));

    private void Drop(ref SkeletonChain chain)
    {
        chain.IsDropped = true;
        nodes.Span[chain.StartNode].Degree--;
        nodes.Span[chain.EndNode].Degree--;
    }

    private void MergeJunctions(bool onlyAdjacent, InkMap sheet)
    {
        foreach (ref SkeletonChain chain in chains.Span)
        {
            Relink(ref chain);
            SkeletonNode start = nodes.Span[chain.StartNode];
            SkeletonNode end = nodes.Span[chain.EndNode];
            if (chain.IsDropped || chain.StartNode == chain.EndNode || Math.Min(start.Degree, end.Degree) < 3)
            {
                continue;
            }

            ReadOnlySpan<PathPoint> own = PointsOf(chain);
            float inkRadius = RadiusAt(sheet.OffsetAt(own[0].Position), sheet);
            float radius = (start.Radius + end.Radius + Vectors.Length(start.Position - end.Position)) / 2;
            bool isShort = chain.Count - 1 < (own[0].Width + own[^1].Width) / 2 + 1 + MergeSlack;
            if (onlyAdjacent ? chain.Count == 2 : isShort && radius < (1.5f * inkRadius) + MaxMergedRadius)
            {
                Drop(ref chain);
                nodes.Span[chain.StartNode].Degree = 0;
                nodes.Span[chain.EndNode].Degree = 0;
                nodes.Span[merged.Join(chain.StartNode, chain.EndNode)] = new SkeletonNode
                {
                    Position = (start.Position + end.Position) / 2,
                    Radius = onlyAdjacent ? Math.Max(start.Radius, end.Radius) : radius,
                    Degree = start.Degree + end.Degree - 2,
                };
            }
        }

        foreach (ref SkeletonChain chain in chains.Span)
        {
            Relink(ref chain);
            if (!chain.IsDropped && chain.StartNode == chain.EndNode && chain.Count < MinLoopPoints)
            {
                Drop(ref chain);
            }
        }
    }

    private void Relink(ref SkeletonChain chain)
    {
        chain.StartNode = merged.RootOf(chain.StartNode);
        chain.EndNode = merged.RootOf(chain.EndNode);
    }

    /// <summary>Decides for all chains before it drops any, so that both prongs of a forked end go.</summary>
    private void DropSpursAndDashes(InkMap sheet)
    {
        Span<SkeletonChain> all = chains.Span;
        foreach (ref SkeletonChain chain in all)
        {
            // Until the widths are measured, a negative one marks the decision.
            chain.Width = !chain.IsDropped && IsSpurOrDash(chain, sheet) ? -1 : 0;
        }

        foreach (ref SkeletonChain chain in all)
        {
            if (chain.Width < 0)
            {
                Drop(ref chain);
            }
        }
    }

    private bool IsSpurOrDash(in SkeletonChain chain, InkMap sheet)
    {
        bool startsFree = nodes.Span[chain.StartNode].Degree == 1;
        bool endsFree = nodes.Span[chain.EndNode].Degree == 1;
        ReadOnlySpan<PathPoint> own = PointsOf(chain);
        if (startsFree != endsFree)
        {
            PathPoint tip = startsFree ? own[0] : own[^1];
            PathPoint root = startsFree ? own[^1] : own[0];
            float reach = Vectors.Length(tip.Position - root.Position) + ((tip.Width - root.Width) / 2);
            if (reach < MinSpurReach + (root.Width / 5) && chain.Count < 3 * root.Width + 4)
            {
                return true;
            }
        }

        int dashCount = 0;
        for (int index = 0; (startsFree || endsFree) && index < own.Length; index++)
        {
            dashCount += sheet.Has(sheet.OffsetAt(own[index].Position), Marks.Dash) ? 1 : 0;
        }

        return dashCount > MinDashShare * own.Length;
    }
}
