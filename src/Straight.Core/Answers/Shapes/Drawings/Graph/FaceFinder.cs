using System.Globalization;
using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Finds the bounded faces of a planar graph with straight edges. Each edge is two half-edges, 2n along it and 2n + 1
/// against it, which are sorted by their angle around the point that they leave. A walk that always takes the sharpest
/// right turn goes around one face. It is cut into simple cycles wherever it meets itself, and those that run clockwise
/// on screen are the faces. The others are dangling edges, and the outsides of the graph and of its islands.
/// </summary>
internal sealed class FaceFinder(Arena arena, ProgressReporter progress)
{
    private const int None = -1;

    private readonly RadixSort<Spoke> sorter = new(arena);

    // The half-edges point by point. For each point, the index of its first one there, and one more for the total.
    private readonly NativeList<Spoke> spokes = new(arena);
    private readonly NativeList<int> spokeStarts = new(arena);

    // For each half-edge, the one that follows it on its walk, or none once it has been walked or if it is left out.
    private readonly NativeList<int> successors = new(arena);

    // For each point, the last point that was found to have an edge to it.
    private readonly NativeList<int> lastReachedFrom = new(arena);

    // The points of the current walk that are in no cycle yet, and for each point of the graph its index among those.
    private readonly NativeList<int> walk = new(arena);
    private readonly NativeList<int> placesInWalk = new(arena);

    private readonly NativeList<int> starts = new(arena);
    private readonly NativeList<int> corners = new(arena);

    /// <summary>For each face, where it begins in <see cref="Points"/>, and one more for the total.</summary>
    public ReadOnlySpan<int> Starts => starts.Span;

    /// <summary>The indices of the points of all faces, back to back.</summary>
    public ReadOnlySpan<int> Points => corners.Span;

    /// <summary>Replaces the faces. A caller may pass any graph, so it is validated.</summary>
    public void Find(ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges)
    {
        Validate(points, edges);
        GroupSpokes(points, edges);
        Span<int> next = successors.Assign(2 * edges.Length, None);
        lastReachedFrom.Assign(points.Length, None);
        progress.BeginPhase(points.Length);
        for (int point = 0; point < points.Length; point++)
        {
            progress.Step();
            LinkAround(point, edges);
        }

        starts.Assign(1, 0);
        corners.Count = 0;
        walk.Count = 0;
        placesInWalk.Assign(points.Length, None);
        progress.BeginPhase(next.Length);
        for (int halfEdge = 0; halfEdge < next.Length; halfEdge++)
        {
            if (next[halfEdge] != None)
            {
                WalkFrom(halfEdge, points, edges);
            }
        }
    }

    private static void Validate(ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges)
    {
        for (int index = 0; index < points.Length; index++)
        {
            if (!float.IsFinite(points[index].X) || !float.IsFinite(points[index].Y))
            {
                throw new ArgumentException($"point {index} is not finite");
            }
        }

        for (int index = 0; index < edges.Length; index++)
        {
            (int from, int to, _) = edges[index];
            if ((uint)from >= (uint)points.Length || (uint)to >= (uint)points.Length)
            {
                throw new ArgumentException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"edge {index} joins points {from} and {to}, but the graph has {points.Length} points"));
            }
        }
    }

    private static int Twin(int halfEdge) => halfEdge ^ 1;

    private static int OriginOf(int halfEdge, ReadOnlySpan<GraphEdge> edges) =>
        halfEdge % 2 == 0 ? edges[halfEdge / 2].From : edges[halfEdge / 2].To;

    /// <summary>A number from -2 to 2 that rises with a direction's angle, clockwise on screen.</summary>
    private static float PseudoAngle(Vector2 direction)
    {
        float size = Math.Abs(direction.X) + Math.Abs(direction.Y);
        float turn = size is > 0 and < float.PositiveInfinity ? 1 - (direction.X / size) : 0;
        return direction.Y < 0 ? -turn : turn;
    }

    /// <summary>Twice the area of a polygon by the shoelace formula, positive if it runs clockwise on screen.</summary>
    private static double DoubleArea(ReadOnlySpan<int> cycle, ReadOnlySpan<Vector2> points)
    {
        double sum = 0;
        for (int index = 2; index < cycle.Length; index++)
        {
            Vector2 one = points[cycle[index - 1]] - points[cycle[0]];
            Vector2 other = points[cycle[index]] - points[cycle[0]];
            sum += ((double)one.X * other.Y) - ((double)one.Y * other.X);
        }

        return sum;
    }

    /// <summary>Groups the half-edges by their origin, in rising order within each group, by a counting sort.</summary>
    private void GroupSpokes(ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges)
    {
        Span<int> ends = spokeStarts.Assign(points.Length + 1, 0);
        foreach (GraphEdge edge in edges)
        {
            ends[edge.From]++;
            ends[edge.To]++;
        }

        for (int point = 1; point < ends.Length; point++)
        {
            ends[point] += ends[point - 1];
        }

        // Each group is filled from its end, which leaves its start in the end's place.
        Span<Spoke> all = spokes.Assign(2 * edges.Length, default);
        progress.BeginPhase(all.Length);
        for (int halfEdge = all.Length - 1; halfEdge >= 0; halfEdge--)
        {
            progress.Step();
            int origin = OriginOf(halfEdge, edges);
            Vector2 direction = points[OriginOf(Twin(halfEdge), edges)] - points[origin];
            ends[origin]--;
            all[ends[origin]] = new Spoke(halfEdge, PseudoAngle(direction));
        }
    }

    /// <summary>Links each half-edge that arrives at a point to the one that leaves it furthest to the right.</summary>
    private void LinkAround(int point, ReadOnlySpan<GraphEdge> edges)
    {
        // Of several edges between two points, both points keep the first. An edge from a point to itself is left out.
        Span<Spoke> around = spokes.Span[spokeStarts.Span[point]..spokeStarts.Span[point + 1]];
        int count = 0;
        foreach (Spoke spoke in around)
        {
            int target = OriginOf(Twin(spoke.HalfEdge), edges);
            if (target != point && lastReachedFrom.Span[target] != point)
            {
                lastReachedFrom.Span[target] = point;
                around[count] = spoke;
                count++;
            }
        }

        SortAnticlockwise(around[..count]);
        for (int index = 0; index < count; index++)
        {
            successors.Span[Twin(around[index].HalfEdge)] = around[(index + 1) % count].HalfEdge;
        }
    }

    /// <summary>Most points have few edges, for which an insertion sort is much quicker than a radix sort.</summary>
    private void SortAnticlockwise(Span<Spoke> around)
    {
        const int maxInsertions = 64;
        if (around.Length > maxInsertions)
        {
            sorter.SortDescending<Spoke>(around);
            return;
        }

        for (int sorted = 1; sorted < around.Length; sorted++)
        {
            for (int index = sorted; index > 0 && around[index - 1].Angle < around[index].Angle; index--)
            {
                (around[index - 1], around[index]) = (around[index], around[index - 1]);
            }
        }
    }

    private void WalkFrom(int first, ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges)
    {
        Span<int> next = successors.Span;
        int origin = OriginOf(first, edges);
        Arrive(origin, points);
        int halfEdge = first;
        while (next[halfEdge] != None)
        {
            progress.Step();
            Arrive(OriginOf(Twin(halfEdge), edges), points);
            int following = next[halfEdge];
            next[halfEdge] = None;
            halfEdge = following;
        }

        // The walk has come back to its origin, which is all that is left of it.
        placesInWalk.Span[origin] = None;
        walk.Count = 0;
    }

    /// <summary>Extends the walk to a point. If it has been there, the cycle since then is taken off it.</summary>
    private void Arrive(int point, ReadOnlySpan<Vector2> points)
    {
        Span<int> places = placesInWalk.Span;
        if (places[point] == None)
        {
            places[point] = walk.Count;
            walk.Add(point);
            return;
        }

        ReadOnlySpan<int> cycle = walk.Span[places[point]..];
        if (DoubleArea(cycle, points) > 0)
        {
            cycle.CopyTo(corners.Extend(cycle.Length));
            starts.Add(corners.Count);
        }

        foreach (int passed in cycle[1..])
        {
            places[passed] = None;
        }

        walk.Count = places[point] + 1;
    }

    /// <summary>A half-edge, and the pseudo-angle at which it leaves its origin.</summary>
    private readonly record struct Spoke(int HalfEdge, float Angle) : ISortKey<Spoke>
    {
        public static float KeyOf(in Spoke item) => item.Angle;
    }
}
