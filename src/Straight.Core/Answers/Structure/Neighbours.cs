using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Geometry;
using static Straight.Structure.SceneBlock;

namespace Straight.Structure;

/// <summary>
/// The eight lines of a <see cref="SceneBlock"/>, in the frame of the segment that is being described: X runs along
/// that from its middle, and Y to its right. Lengths are in units. A mask has all bits set in the lanes where it holds.
/// </summary>
internal readonly struct Neighbours
{
    // The sine of the greatest angle between parallel lines, about 7 degrees. It allows for perspective.
    private const float MaxParallelSine = 0.12f;

    // In pixels: a parallel neighbour that runs the same way this near is the segment itself. It is recognized by its
    // place, since the scene and the segment may come from two detections.
    private const float MaxSelfDistance = 1;

    /// <param name="block">The neighbours.</param>
    /// <param name="own">The segment.</param>
    /// <param name="pixelSize">The side of a pixel, in units.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Neighbours(in SceneBlock block, in SceneLine own, float pixelSize)
    {
        LineSegment line = own.Line;
        Vector256<float> dx = block.MiddleX - Vector256.Create(line.Middle.X);
        Vector256<float> dy = block.MiddleY - Vector256.Create(line.Middle.Y);
        X = (dx * line.Direction.X) + (dy * line.Direction.Y);
        Y = (dy * line.Direction.X) - (dx * line.Direction.Y);
        Cosine = (block.DirectionX * line.Direction.X) + (block.DirectionY * line.Direction.Y);
        Sine = (block.DirectionY * line.Direction.X) - (block.DirectionX * line.Direction.Y);
        HalfLength = block.HalfLength;

        Vector256<float> isParallel = IsBelow(Vector256.Abs(Sine), MaxParallelSine);
        Vector256<float> overlapsByHalf =
            Vector256.LessThan(Vector256.Abs(X), Vector256.MaxNative(HalfLength, Vector256.Create(line.HalfLength)));
        Vector256<float> isOnLine = IsBelow(Vector256.Abs(Y), MaxSelfDistance * pixelSize);
        IsOther = ~(isParallel & overlapsByHalf & isOnLine & IsAbove(Cosine, 0));
        IsParallel = isParallel & IsOther;
        IsBetter = IsAbove(block.Score, own.Score) & IsOther;
    }

    /// <summary>The X of each one's middle.</summary>
    public Vector256<float> X { get; }

    /// <summary>The Y of each one's middle.</summary>
    public Vector256<float> Y { get; }

    /// <summary>The X of each one's direction.</summary>
    public Vector256<float> Cosine { get; }

    /// <summary>The Y of each one's direction.</summary>
    public Vector256<float> Sine { get; }

    public Vector256<float> HalfLength { get; }

    /// <summary>The mask of all but the segment itself.</summary>
    public Vector256<float> IsOther { get; }

    /// <summary>The mask of the others that are parallel to the segment.</summary>
    public Vector256<float> IsParallel { get; }

    /// <summary>The mask of the others that have a higher score than the segment.</summary>
    public Vector256<float> IsBetter { get; }

    /// <summary>A weight that grows with each one's length, and is 1 from a given length on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> WeightByLength(float fullLength) =>
        Vector256.MinNative(HalfLength * (2 / fullLength), Vector256<float>.One);
}
