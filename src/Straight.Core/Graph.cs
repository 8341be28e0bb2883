using System.Numerics;
using System.Runtime.InteropServices;

namespace Straight;

/// <summary>The part of a segment between two points of a <see cref="Graph"/>.</summary>
/// <param name="From">The index of the point that is nearer to the segment's first end.</param>
/// <param name="To">The index of the other.</param>
/// <param name="Segment">The index of the segment.</param>
public readonly record struct GraphEdge(int From, int To, int Segment);

/// <summary>The corners, junctions, crossings and free ends of some segments, and what lies between them.</summary>
public sealed class Graph
{
    private readonly List<Vector2> points = [];
    private readonly List<GraphEdge> edges = [];

    /// <summary>In pixels.</summary>
    public ReadOnlySpan<Vector2> Points => CollectionsMarshal.AsSpan(points);

    /// <summary>Segment by segment, each from its first end to its second. Every segment has one or more.</summary>
    public ReadOnlySpan<GraphEdge> Edges => CollectionsMarshal.AsSpan(edges);

    internal Graph Take(Shapes.Connector connector)
    {
        points.EnsureCapacity(connector.Points.Length);
        edges.EnsureCapacity(connector.Edges.Length);
        points.Clear();
        points.AddRange(connector.Points);
        edges.Clear();
        edges.AddRange(connector.Edges);
        return this;
    }
}
