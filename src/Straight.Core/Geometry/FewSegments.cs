using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Geometry;

/// <summary>
/// Finds which of a few segments pass near a point in about a given direction, by testing a vector of them at a time.
/// For up to <see cref="Capacity"/> segments, that takes a fraction of the time of a lookup in a grid. The segments
/// count as whole lines, and lengths are in pixels.
/// </summary>
internal sealed unsafe class FewSegments(Arena arena)
{
    /// <summary>The most segments that it holds, which are the bits of a query's result.</summary>
    public const int Capacity = 64;

    // The arrays are the x and y of each unit direction, the line's offset from the origin, and its radius.
    private const int ArrayCount = 4;

    private readonly NativeBuffer<float> buffer = new(arena);
    private float* values;
    private int count;

    /// <summary>
    /// Empties it. A direction of zero matches nothing, so the lanes after the last segment are zeroed.
    /// </summary>
    public void Reset()
    {
        values = buffer.Reserve(ArrayCount * Capacity);
        new Span<float>(values, ArrayCount * Capacity).Clear();
        count = 0;
    }

    /// <summary>Adds a segment, with the distance from its line that counts as near.</summary>
    public void Add(in SegmentFrame frame, float radius)
    {
        Debug.Assert(values is not null && count < Capacity, "It has been reset, and has room.");
        values[count] = frame.Direction.X;
        values[Capacity + count] = frame.Direction.Y;
        values[(2 * Capacity) + count] = Vectors.Cross(frame.Direction, frame.ToImage(0, 0));
        values[(3 * Capacity) + count] = radius;
        count++;
    }

    /// <summary>A bit for each segment, in the order of adding, that is set if it is near and aligned.</summary>
    /// <param name="point">The point.</param>
    /// <param name="extraRadius">It is added to each segment's radius.</param>
    /// <param name="direction">A vector of any length.</param>
    /// <param name="minProjection">Its projection on a segment's direction, either way, must exceed this.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Near(Vector2 point, float extraRadius, Vector2 direction, float minProjection)
    {
        ulong found = 0;
        for (int first = 0; first < count; first += Vector<float>.Count)
        {
            Vector<float> x = Vector.Load(values + first);
            Vector<float> y = Vector.Load(values + Capacity + first);
            Vector<float> offset = (x * point.Y) - (y * point.X) - Vector.Load(values + (2 * Capacity) + first);
            Vector<float> radius = Vector.Load(values + (3 * Capacity) + first) + new Vector<float>(extraRadius);
            Vector<float> projection = Vector.Abs((x * direction.X) + (y * direction.Y));
            Vector<int> isFound = Vector.LessThanOrEqual(Vector.Abs(offset), radius)
                & Vector.GreaterThan(projection, new Vector<float>(minProjection));
            found |= Simd.MoveMask(isFound) << first;
        }

        return found;
    }
}
