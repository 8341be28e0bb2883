using System.Diagnostics;
using System.Numerics;
using Straight.Runtime;

namespace Straight.Geometry;

/// <summary>
/// Finds the nearest neighbours of a position among some points, in pixels, with a k-d tree (Bentley, 1975). A node is
/// a range of one array, split at its median along its wider axis, and a leaf is searched with vectors. The search is
/// approximate: a point that it misses is at most 5% and a pixel nearer than the last one that it returns.
/// </summary>
internal sealed class KdTree(Arena arena)
{
    // The most points in a leaf. Vectors search this many faster than a deeper tree would.
    private const int LeafSize = 64;

    // The far side of a split is searched only if it is nearer than the worst neighbour so far by this factor and this
    // term, in squared pixels. Without them, a search among many copies of one point would read every copy.
    private const float PruningFactor = 1.1f;
    private const float PruningTerm = 1;

    private readonly NativeList<Point> points = new(arena);
    private readonly RadixSort<Point> sort = new(arena);

    // The points' coordinates in the order of the tree, padded by one vector.
    private readonly NativeList<float> xs = new(arena);
    private readonly NativeList<float> ys = new(arena);

    // The split of a range is kept at the index of its median.
    private readonly NativeList<Split> splits = new(arena);

    public void Clear() => points.Count = 0;

    /// <summary>Points are numbered from 0 as they are added. Call <see cref="Build"/> after the last.</summary>
    public void Add(Vector2 position) => points.Add(new Point(position, points.Count, 0));

    public void Build()
    {
        splits.Assign(points.Count, default);
        BuildNode(0, points.Count);
        Span<float> x = xs.Assign(points.Count + Vector<float>.Count, 0);
        Span<float> y = ys.Assign(x.Length, 0);
        ReadOnlySpan<Point> sorted = points.Span;
        for (int index = 0; index < sorted.Length; index++)
        {
            x[index] = sorted[index].Position.X;
            y[index] = sorted[index].Position.Y;
        }
    }

    /// <summary>The numbers of as many neighbours as the buffer holds, or of all points, the nearest first.</summary>
    public Span<int> FindNearest(Vector2 position, Span<int> buffer)
    {
        Debug.Assert(!buffer.IsEmpty, "The search compares with the last neighbour.");
        Span<float> squaredDistances = stackalloc float[buffer.Length];
        squaredDistances.Fill(float.MaxValue);
        return buffer[..SearchNode(position, 0, points.Count, buffer, squaredDistances, 0)];
    }

    /// <summary>Sorts a range so that the greater coordinates lie before its median.</summary>
    private void BuildNode(int from, int to)
    {
        if (to - from <= LeafSize)
        {
            return;
        }

        Span<Point> node = points.Span[from..to];
        Vector2 min = node[0].Position;
        Vector2 max = min;
        foreach (Point point in node)
        {
            min = Vector2.MinNative(min, point.Position);
            max = Vector2.MaxNative(max, point.Position);
        }

        bool splitsY = max.Y - min.Y > max.X - min.X;
        foreach (ref Point point in node)
        {
            point = point with { Key = splitsY ? point.Position.Y : point.Position.X };
        }

        sort.SortDescending<Point>(node);
        int median = (from + to) / 2;
        splits.Span[median] = new Split(points.Span[median].Key, splitsY);
        BuildNode(from, median);
        BuildNode(median, to);
    }

    /// <summary>Merges a range into the neighbours so far, and returns their new count.</summary>
    private int SearchNode(Vector2 position, int from, int to, Span<int> neighbours, Span<float> distances, int count)
    {
        if (to - from <= LeafSize)
        {
            return SearchLeaf(position, from, to, neighbours, distances, count);
        }

        int median = (from + to) / 2;
        Split split = splits.Span[median];
        float beyondSplit = (split.IsOfY ? position.Y : position.X) - split.Coordinate;
        (int nearFrom, int nearTo) = beyondSplit > 0 ? (from, median) : (median, to);
        count = SearchNode(position, nearFrom, nearTo, neighbours, distances, count);
        if ((PruningFactor * beyondSplit * beyondSplit) + PruningTerm >= distances[^1])
        {
            return count;
        }

        (int farFrom, int farTo) = beyondSplit > 0 ? (median, to) : (from, median);
        return SearchNode(position, farFrom, farTo, neighbours, distances, count);
    }

    private int SearchLeaf(Vector2 position, int from, int to, Span<int> neighbours, Span<float> distances, int count)
    {
        Span<float> x = xs.Span;
        Span<float> y = ys.Span;
        for (int first = from; first < to; first += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(x[first..]) - new Vector<float>(position.X);
            Vector<float> dy = new Vector<float>(y[first..]) - new Vector<float>(position.Y);
            Vector<float> squares = (dx * dx) + (dy * dy);
            ulong nearerLanes = Simd.MoveMask(Vector.LessThan(squares, new Vector<float>(distances[^1])));
            for (; nearerLanes != 0; nearerLanes &= nearerLanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(nearerLanes);
                int slot = Math.Min(count, neighbours.Length - 1);
                float square = Simd.Lane(squares, lane);
                if (square < distances[slot] && first + lane < to)
                {
                    // This is one step of an insertion sort, which drops the last neighbour of a full list.
                    for (; slot > 0 && distances[slot - 1] > square; slot--)
                    {
                        distances[slot] = distances[slot - 1];
                        neighbours[slot] = neighbours[slot - 1];
                    }

                    distances[slot] = square;
                    neighbours[slot] = points.Span[first + lane].Number;
                    count = Math.Min(count + 1, neighbours.Length);
                }
            }
        }

        return count;
    }

    /// <summary>Where a node is divided: at a value of x, or of y.</summary>
    private readonly record struct Split(float Coordinate, bool IsOfY);

    /// <summary>A point, with the coordinate that its node is sorted by.</summary>
    private readonly record struct Point(Vector2 Position, int Number, float Key) : ISortKey<Point>
    {
        public static float KeyOf(in Point item) => item.Key;
    }
}
