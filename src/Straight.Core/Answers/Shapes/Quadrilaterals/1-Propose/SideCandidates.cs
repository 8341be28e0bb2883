using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Groups an image's segments into the lines on which the sides of quadrilaterals may lie. The grouping is greedy: the
/// segments are ranked by their length and by how much they look like a border, and each that is still free takes all
/// free ones that are collinear with it. The best groups are kept. <see cref="BoundaryLines"/> adds the faint and
/// uneven sides, <see cref="ImpliedSides"/> those that close what is left open, and the image's four borders come last.
/// Lengths are in pixels.
/// </summary>
internal sealed class SideCandidates(Arena arena)
{
    /// <summary>The most groups that are kept. The search for quadrilaterals grows with its fourth power.</summary>
    public const int MaxDetected = 36;

    /// <summary>The most candidates of all kinds. It must not exceed 64, since a set of them is one word.</summary>
    public const int MaxCount = MaxDetected + BoundaryLines.MaxCount + ImpliedSides.MaxCount + 4;

    // Only this many of the best segments may start a group. Any segment may join one.
    private const int MaxSeeds = 160;

    // In its own half lengths: a segment beyond a wider gap from its group is mostly part of something else. It does
    // not extend the group, and adds only the given share of its weight.
    private const float MaxGapPerHalfLength = 2;
    private const float DistantWeightShare = 0.5f;

    private readonly NativeList<SideCandidate> rankedSegments = new(arena);
    private readonly NativeList<bool> isGrouped = new(arena);
    private readonly NativeList<SideCandidate> candidates = new(arena);
    private readonly RadixSort<SideCandidate> sorter = new(arena);
    private readonly BoundaryLines boundaryLines = new(arena);
    private readonly ImpliedSides impliedSides = new(arena);

    /// <summary>The candidates of each kind in turn, best first. They last until the next call.</summary>
    public ReadOnlySpan<SideCandidate> Find(
        ReadOnlySpan<LineSegment> lines, BoundaryMap boundaries, in SideAppearance image)
    {
        rankedSegments.Count = 0;
        foreach (LineSegment line in lines)
        {
            float weight = 2 * line.HalfLength * image.MeanBorderStrength(line);
            rankedSegments.Add(new SideCandidate(line, weight, SideKind.Segments));
        }

        sorter.SortDescending<SideCandidate>(rankedSegments.Span);
        Span<bool> grouped = isGrouped.Assign(lines.Length, false);
        candidates.Count = 0;
        int seedCount = Math.Min(lines.Length, MaxSeeds);
        for (int seed = 0; seed < seedCount; seed++)
        {
            if (!grouped[seed])
            {
                candidates.Add(GroupWithFirst(rankedSegments.Span[seed..], grouped[seed..], image.Diagonal));
            }
        }

        sorter.SortDescending<SideCandidate>(candidates.Span);
        candidates.Count = Math.Min(candidates.Count, MaxDetected);
        if (!image.IsDrawn)
        {
            int detectedCount = candidates.Count;
            Append(boundaryLines.Find(boundaries, candidates.Span));
            Append(impliedSides.Find(candidates.Span[..detectedCount], image));
            AppendImageBorders(image.Size);
        }

        return candidates.Span;
    }

    /// <summary>
    /// One side of an image, clockwise from the top. It lies half a pixel outside the centres of the outermost pixels.
    /// </summary>
    public static LineSegment ImageBorder(int side, Vector2 size)
    {
        ReadOnlySpan<Vector2> corners = [Vector2.Zero, size with { Y = 0 }, size, size with { X = 0 }];
        var half = new Vector2(0.5f);
        return LineSegment.Between(corners[side] - half, corners[(side + 1) % 4] - half);
    }

    /// <summary>Groups and marks the free segments on the line of the first. The group keeps that very line.</summary>
    private static SideCandidate GroupWithFirst(
        ReadOnlySpan<SideCandidate> segments, Span<bool> grouped, float diagonal)
    {
        LineSegment seed = segments[0].Line;
        float weight = 0;

        // The group's extent along the seed, from the seed's midpoint.
        float from = -seed.HalfLength;
        float to = seed.HalfLength;
        for (int index = 0; index < segments.Length; index++)
        {
            if (grouped[index] || !Collinearity.IsOnLine(seed, segments[index].Line, diagonal))
            {
                continue;
            }

            grouped[index] = true;
            LineSegment line = segments[index].Line;
            float along = Vectors.Dot(line.Middle - seed.Middle, seed.Direction);
            float gap = Math.Max(along - line.HalfLength - to, from - along - line.HalfLength);
            if (gap < MaxGapPerHalfLength * line.HalfLength)
            {
                from = Math.Min(from, along - line.HalfLength);
                to = Math.Max(to, along + line.HalfLength);
                weight += segments[index].Weight;
            }
            else
            {
                weight += segments[index].Weight * DistantWeightShare;
            }
        }

        Vector2 middle = seed.PointAt((from + to) / 2);
        return new SideCandidate(new LineSegment(middle, seed.Direction, (to - from) / 2), weight, SideKind.Segments);
    }

    private void Append(ReadOnlySpan<SideCandidate> further) => further.CopyTo(candidates.Extend(further.Length));

    private void AppendImageBorders(Vector2 size)
    {
        for (int side = 0; side < 4; side++)
        {
            candidates.Add(new SideCandidate(ImageBorder(side, size), Weight: 0, SideKind.ImageBorder));
        }
    }
}
