using System.Runtime.InteropServices;
using Straight.Shapes;

namespace Straight;

/// <summary>
/// The regions that the edges of a <see cref="Graph"/> enclose. Each is the indices of the points of its outline,
/// clockwise on screen and each once. Dangling edges belong to no face. An island has faces of its own, and is not cut
/// out of the face around it.
/// </summary>
public sealed class Faces
{
    // For each face, the index of its first point. One more gives the total.
    private readonly List<int> starts = [0];
    private readonly List<int> points = [];

    /// <summary>The number of faces.</summary>
    public int Count => starts.Count - 1;

    /// <summary>The points of one face, as indices into <see cref="Graph.Points"/>.</summary>
    /// <param name="index">From 0 to below <see cref="Count"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such face.</exception>
    public ReadOnlySpan<int> this[int index] => CollectionsMarshal.AsSpan(points)[starts[index]..starts[index + 1]];

    /// <summary>Replaces the contents, and returns this. If memory runs out, nothing has changed.</summary>
    internal Faces CopyFrom(FaceFinder finder)
    {
        starts.EnsureCapacity(finder.Starts.Length);
        points.EnsureCapacity(finder.Points.Length);
        starts.Clear();
        starts.AddRange(finder.Starts);
        points.Clear();
        points.AddRange(finder.Points);
        return this;
    }
}
