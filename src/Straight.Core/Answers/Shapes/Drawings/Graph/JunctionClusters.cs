using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Merges the junctions that are one point of a drawing, as where three lines meet and each pair gives a junction. It
/// is a union-find structure over junctions that follow each other on a line, and each cluster lies at the
/// <see cref="PointFit"/> of its strokes. Two clusters merge if those points agree, and not just two of their members,
/// so that a row of close crossings does not chain into one point. Positions are in pixels.
/// </summary>
internal sealed class JunctionClusters(Arena arena, ProgressReporter progress)
{
    // Clusters merge within the greater of these two distances: one in pixels, and for thick lines one as a share of
    // the junctions' reach. Greater values close more sloppy meetings, and lose more short edges.
    private const float MergePixels = 1.5f;
    private const float MergeShareOfReach = 0.4f;

    // A shallow crossing is uncertain along its strokes. So clusters also merge within a reach or a hub's radius, if
    // the merged point lies near the strokes of each: within this share of that distance, as a root mean square.
    private const float MaxResidualShare = 0.35f;

    // A cluster is a hub if over so many lines meet in it. Their ink runs together, and hides their ends, within a
    // radius of so many widths for each line. Further lines than the last number add nothing to that.
    private const float MinHubLines = 4.5f;
    private const float HubWidthsPerLine = 1;
    private const float MaxHubLines = 12;

    // In widths: the residual that is allowed at a hub, where an end may lie in the ink of the opposite line.
    private const float HubResidualWidths = 0.75f;

    // Only the fit of a cluster's root is up to date.
    private readonly DisjointSets clusters = new(arena);
    private readonly NativeList<PointFit> fits = new(arena);

    // For each root, the width of its narrowest stroke.
    private readonly NativeList<float> widths = new(arena);

    /// <summary>Replaces the clusters.</summary>
    /// <param name="arcs">The strokes.</param>
    /// <param name="positions">The position of each junction.</param>
    /// <param name="onLines">The junctions of all lines, line by line and in order along each.</param>
    public void Build(
        ReadOnlySpan<StrokeArc> arcs, ReadOnlySpan<Vector2> positions, ReadOnlySpan<JunctionOnLine> onLines)
    {
        clusters.Reset(positions.Length);
        fits.Count = 0;
        for (int junction = 0; junction < positions.Length; junction++)
        {
            fits.Add(new PointFit(positions[junction]));
        }

        Span<float> minWidths = widths.Assign(positions.Length, float.MaxValue);
        progress.BeginPhase(3L * onLines.Length);
        foreach (JunctionOnLine junction in onLines)
        {
            progress.Step();
            ref readonly StrokeArc arc = ref arcs[junction.Line];
            fits.Span[junction.Junction].Add(arc.TangentAt(junction.Along).Normal, arc.Weight);
            minWidths[junction.Junction] = Math.Min(minWidths[junction.Junction], arc.Width);
        }

        // A cluster takes in its neighbours one by one, so it needs a sweep in each direction to grow both ways.
        for (int index = 1; index < onLines.Length; index++)
        {
            progress.Step();
            MergeIfNear(onLines[index - 1], onLines[index]);
        }

        for (int index = onLines.Length - 1; index > 0; index--)
        {
            progress.Step();
            MergeIfNear(onLines[index - 1], onLines[index]);
        }
    }

    /// <summary>The junction that stands for a junction's cluster.</summary>
    public int RootOf(int junction) => clusters.RootOf(junction);

    /// <summary>The position of a junction's cluster.</summary>
    public Vector2 PositionOf(int junction) => fits.Span[RootOf(junction)].Position;

    /// <summary>The radius within which the lines of a junction's cluster run together, or 0 if it is no hub.</summary>
    public float HubRadiusOf(int junction)
    {
        // Each pair of lines has given a junction, with two tangents.
        int root = RootOf(junction);
        float lines = MathF.Sqrt(fits.Span[root].Count);
        return lines < MinHubLines ? 0 : HubWidthsPerLine * Math.Min(lines, MaxHubLines) * widths.Span[root];
    }

    private void MergeIfNear(in JunctionOnLine one, in JunctionOnLine other)
    {
        int root = RootOf(one.Junction);
        int otherRoot = RootOf(other.Junction);
        if (one.Line != other.Line || root == otherRoot)
        {
            return;
        }

        ref PointFit kept = ref fits.Span[root];
        PointFit absorbed = fits.Span[otherRoot];
        float distance = Vectors.Length(kept.Position - absorbed.Position);
        float hubRadius = Math.Max(HubRadiusOf(root), HubRadiusOf(otherRoot));
        if (distance > Math.Max(Math.Max(one.Reach, other.Reach), hubRadius))
        {
            return;
        }

        PointFit merged = PointFit.Merge(kept, absorbed);
        float maxDistance = Math.Max(MergePixels, MergeShareOfReach * Math.Min(one.Reach, other.Reach));
        float squaredResidual =
            Math.Max(kept.MeanSquaredDistance(merged.Position), absorbed.MeanSquaredDistance(merged.Position));
        float minWidth = Math.Min(widths.Span[root], widths.Span[otherRoot]);
        float maxResidual = Math.Max(MaxResidualShare * maxDistance, hubRadius > 0 ? HubResidualWidths * minWidth : 0);
        if (distance < maxDistance || squaredResidual < maxResidual * maxResidual)
        {
            kept = merged;
            widths.Span[root] = minWidth;
            clusters.Absorb(root, otherRoot);
        }
    }
}
