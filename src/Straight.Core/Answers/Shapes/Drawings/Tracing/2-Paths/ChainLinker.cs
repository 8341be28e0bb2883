using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Decides which chains of the skeleton continue each other through a node, so that a line comes back whole through its
/// crossings. Ends of like widths are paired greedily, the straightest first. Two that remain are paired at any angle
/// if no third is of their width, as at an outline's corner where thin dimension lines start. Lengths are in pixels.
/// </summary>
internal sealed class ChainLinker(Arena arena)
{
    /// <summary>The partner of an end at which its line stops.</summary>
    public const int None = -1;

    // An end's direction is taken over this many measured points, and as many more for each pixel of its width.
    private const int DirectionPoints = 7;
    private const float DirectionPointsPerWidth = 2;

    // The cosine of the greatest turn of a line through a junction, about 32 degrees.
    private const float MinCosine = 0.85f;

    // Each pixel by which two ends miss each other sideways counts as this much of the cosine.
    private const float CosinePerOffset = 0.04f;

    // Widths are alike if they differ by less than a factor, or by less than some pixels.
    private const float MaxWidthRatio = 1.45f;
    private const float MaxWidthDifference = 0.9f;

    // At a node with more ends than this, none are paired. It bounds the time.
    private const int MaxDegree = 32;

    private readonly NativeList<int> partners = new(arena);

    // The ends at each node, as linked lists.
    private readonly NativeList<int> firstEnds = new(arena);
    private readonly NativeList<int> nextEnds = new(arena);

    /// <summary>For each end of a chain, the end that continues it.</summary>
    public ReadOnlySpan<int> Partners => partners.Span;

    /// <summary>Whether two widths may be those of one pen. A width of 0 is unknown, and like any.</summary>
    public static bool AreAlike(float one, float other)
    {
        float narrower = Math.Min(one, other);
        float limit = Math.Max(MaxWidthRatio * narrower, narrower + MaxWidthDifference);
        return narrower == 0 || Math.Max(one, other) < limit;
    }

    public void Link(SkeletonGraph graph)
    {
        partners.Assign(2 * graph.Chains.Length, None);
        Span<int> first = firstEnds.Assign(graph.Nodes.Length, None);
        Span<int> next = nextEnds.Assign(partners.Count, None);
        for (int end = 0; end < next.Length; end++)
        {
            if (!graph.Chains[end / 2].IsDropped)
            {
                next[end] = first[graph.NodeOf(end)];
                first[graph.NodeOf(end)] = end;
            }
        }

        Span<ChainEnd> ends = stackalloc ChainEnd[MaxDegree];
        for (int node = 0; node < first.Length; node++)
        {
            int count = 0;
            bool hasPairs = graph.Nodes[node].Degree is > 1 and <= MaxDegree;
            for (int end = first[node]; hasPairs && end != None; end = next[end])
            {
                ends[count++] = Describe(end, graph);
            }

            LinkAt(ends[..count]);
        }
    }

    private static ChainEnd Describe(int end, SkeletonGraph graph)
    {
        SkeletonChain chain = graph.Chains[end / 2];
        ReadOnlySpan<PathPoint> points = graph.PointsOf(chain);
        int wanted = DirectionPoints + (int)(DirectionPointsPerWidth * chain.Width);
        int found = 0;
        Vector2 near = default;
        Vector2 far = default;
        int step = 0;
        for (; step < Math.Min(points.Length, 4 * wanted) && found < wanted; step++)
        {
            PathPoint point = end % 2 == 0 ? points[step] : points[^(step + 1)];
            if (point.IsMeasured)
            {
                near = found++ == 0 ? point.Position : near;
                far = point.Position;
            }
        }

        // A chain between close junctions has too few measured points, and its own ends must do.
        if (found < DirectionPoints / 2 || near == far)
        {
            near = (end % 2 == 0 ? points[0] : points[^1]).Position;
            far = (end % 2 == 0 ? points[step - 1] : points[^step]).Position;
        }

        float width = found < DirectionPoints / 2 ? 0 : chain.Width;
        return new ChainEnd(end, near, (far - near) / Vectors.Length(far - near), width);
    }

    /// <summary>
    /// How well two ends continue each other: the cosine of their turn, less a penalty for their offset.
    /// </summary>
    private static float Straightness(in ChainEnd one, in ChainEnd other)
    {
        Vector2 mean = (one.Outwards - other.Outwards) / 2;
        float offset = Math.Abs(Vectors.Cross(mean, one.Point - other.Point));
        return -Vectors.Dot(one.Outwards, other.Outwards) - (CosinePerOffset * offset);
    }

    private void LinkAt(Span<ChainEnd> ends)
    {
        if (ends.Length == 2 && AreAlike(ends[0].Width, ends[1].Width))
        {
            Pair(ends[0], ends[1]);
            return;
        }

        while (FindStraightest(ends) is (int one, int other))
        {
            // The paired ends are replaced by the last two. The first index is the greater.
            Pair(ends[one], ends[other]);
            ends[one] = ends[^1];
            ends[other] = ends[^2];
            ends = ends[..^2];
        }

        PairCorners(ends);
    }

    private static (int One, int Other)? FindStraightest(ReadOnlySpan<ChainEnd> ends)
    {
        (int, int)? best = null;
        float bestStraightness = MinCosine;
        for (int one = 1; one < ends.Length; one++)
        {
            for (int other = 0; other < one; other++)
            {
                float straightness = Straightness(ends[one], ends[other]);
                if (straightness > bestStraightness && AreAlike(ends[one].Width, ends[other].Width))
                {
                    best = (one, other);
                    bestStraightness = straightness;
                }
            }
        }

        return best;
    }

    private void PairCorners(ReadOnlySpan<ChainEnd> ends)
    {
        for (int one = 1; one < ends.Length; one++)
        {
            int other = OnlyAlike(ends, one);
            if (other != None && other < one && OnlyAlike(ends, other) == one)
            {
                Pair(ends[one], ends[other]);
            }
        }

        static int OnlyAlike(ReadOnlySpan<ChainEnd> ends, int own)
        {
            int found = None;
            int count = 0;
            for (int other = 0; other < ends.Length; other++)
            {
                if (other != own && AreAlike(ends[own].Width, ends[other].Width))
                {
                    found = other;
                    count++;
                }
            }

            return count == 1 ? found : None;
        }
    }

    private void Pair(in ChainEnd one, in ChainEnd other)
    {
        partners.Span[one.End] = other.End;
        partners.Span[other.End] = one.End;
    }

    /// <summary>
    /// An end of a chain: its number, its first measured point, its direction from the node, and its width.
    /// </summary>
    private readonly record struct ChainEnd(int End, Vector2 Point, Vector2 Outwards, float Width);
}
