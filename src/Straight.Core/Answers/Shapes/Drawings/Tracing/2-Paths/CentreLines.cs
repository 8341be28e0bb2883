using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Moves the skeleton's points to the centres of their lines, and measures the lines' widths. The intensities across
/// each point give the two places at which the line has half of its contrast. A point stays as it is near a junction,
/// and where the line is much wider than it mostly is, since another then runs into it. Lengths are in pixels.
/// </summary>
internal sealed class CentreLines(Arena arena, ProgressReporter progress)
{
    // The direction at a point is that between the points so many before and after it.
    private const int DirectionReach = 3;

    // The profile reaches this far beyond the ink, and at most the second distance from the point.
    private const int ProfileExcess = 3;
    private const int MaxProfileReach = 20;

    // The darkest sample is sought this far from the skeleton.
    private const int MaxCentreOffset = 1;

    // Points this near to a junction's radius are disturbed.
    private const float JunctionSlack = 1;

    // A point is disturbed if its width exceeds the chain's median by both a factor and some pixels.
    private const float MaxWidthRatio = 1.2f;
    private const float MaxWidthExcess = 0.5f;

    // A wider stretch must be this many of its widths long to be a line of its own.
    private const float MinStretchPerWidth = 4;

    // Blur makes a line that is thinner than this paler, and no narrower. So its width is scaled by its contrast.
    private const float MinResolvedWidth = 3;

    // The contrast of full ink, as a share of the paper's brightness.
    private const float FullContrastShare = 0.85f;

    private const int ChainsPerPoll = 512;

    private readonly NativeList<PathPoint> measured = new(arena);
    private readonly NativeList<float> widths = new(arena);

    public void Measure(SkeletonGraph graph, InkMap sheet)
    {
        for (int index = 0; index < graph.Chains.Length; index++)
        {
            if (index % ChainsPerPoll == 0)
            {
                progress.PollAndThrow();
            }

            ref SkeletonChain chain = ref graph.Chains[index];
            if (!chain.IsDropped)
            {
                chain.Width = MeasureChain(
                    graph.PointsOf(chain), graph.Nodes[chain.StartNode], graph.Nodes[chain.EndNode], sheet);
            }
        }
    }

    private static bool IsDisturbed(Vector2 point, in SkeletonNode node) =>
        node.Degree > 2 && Vectors.Length(point - node.Position) < node.Radius + JunctionSlack;

    /// <summary>The point at the centre of the line, or the same point if its profile shows no line.</summary>
    private static PathPoint MeasurePoint(PathPoint point, Vector2 normal, InkMap sheet)
    {
        int reach = Math.Min((int)(point.Width / 2) + ProfileExcess, MaxProfileReach);
        Span<float> profile = stackalloc float[(2 * MaxProfileReach) + 1];
        profile = profile[..((2 * reach) + 1)];
        int darkest = reach;
        for (int index = 0; index < profile.Length; index++)
        {
            profile[index] = sheet.GrayAt(point.Position + ((index - reach) * normal));
        }

        for (int index = reach - MaxCentreOffset; index <= reach + MaxCentreOffset; index++)
        {
            darkest = profile[index] < profile[darkest] ? index : darkest;
        }

        // Both edges are taken at one level, so that a close neighbour on one side does not shift the centre.
        float background = Math.Min(Greatest(profile[..darkest]), Greatest(profile[(darkest + 1)..]));
        float contrast = background - profile[darkest];
        if (!(contrast > 0))
        {
            return point;
        }

        float before = Crossing(profile, darkest, -1, profile[darkest] + (contrast / 2));
        float after = Crossing(profile, darkest, +1, profile[darkest] + (contrast / 2));
        float width = after - before;
        float inkShare = Math.Min(1, (sheet.Paper - profile[darkest]) / (FullContrastShare * sheet.Paper));
        float resolved = Math.Clamp(width - MinResolvedWidth + 1, 0, 1);
        float drawnWidth = width * (inkShare + (resolved * (1 - inkShare)));
        Vector2 centre = point.Position + ((((before + after) / 2) - reach) * normal);
        return drawnWidth > 0 ? new PathPoint(centre, drawnWidth, IsMeasured: true) : point;
    }

    private static float Greatest(ReadOnlySpan<float> values)
    {
        float greatest = 0;
        foreach (float value in values)
        {
            greatest = float.MaxNative(greatest, value);
        }

        return greatest;
    }

    /// <summary>Where the profile first rises to a level, going one way. It must reach that.</summary>
    private static float Crossing(ReadOnlySpan<float> profile, int index, int way, float level)
    {
        while (profile[index + way] < level)
        {
            index += way;
        }

        float rise = profile[index + way] - profile[index];
        return rise > 0 ? index + (way * (level - profile[index]) / rise) : index;
    }

    /// <summary>Returns the chain's width.</summary>
    private float MeasureChain(Span<PathPoint> points, in SkeletonNode start, in SkeletonNode end, InkMap sheet)
    {
        measured.Count = 0;
        widths.Count = 0;
        for (int index = 0; index < points.Length; index++)
        {
            PathPoint point = points[index];
            Vector2 along = points[Math.Min(index + DirectionReach, points.Length - 1)].Position
                - points[Math.Max(index - DirectionReach, 0)].Position;
            if (along != default && !IsDisturbed(point.Position, start) && !IsDisturbed(point.Position, end))
            {
                point = MeasurePoint(point, Vectors.RightOf(along) / Vectors.Length(along), sheet);
            }

            measured.Add(point);
            if (point.IsMeasured)
            {
                widths.Add(point.Width);
            }
        }

        float median = Statistics.Quantile(widths.Span, 0.5f);
        measured.Span.CopyTo(points);
        int first = 0;
        for (int index = 0; index <= points.Length; index++)
        {
            if (index == points.Length || !(points[index].Width > (MaxWidthRatio * median) + MaxWidthExcess))
            {
                DoubtUnlessEven(points[first..index]);
                first = index + 1;
            }
        }

        return median;
    }

    /// <summary>
    /// A wide stretch is a line of another pen if it is long and of even width. Otherwise it is disturbed.
    /// </summary>
    private void DoubtUnlessEven(Span<PathPoint> stretch)
    {
        widths.Count = 0;
        foreach (PathPoint point in stretch)
        {
            widths.Add(point.Width);
        }

        float lower = Statistics.Quantile(widths.Span, 0.25f);
        float upper = Statistics.Quantile(widths.Span, 0.75f);
        bool isEven = stretch.Length > MinStretchPerWidth * upper && upper < lower + MaxWidthExcess;
        foreach (ref PathPoint point in stretch)
        {
            point.IsMeasured &= isEven && point.Width < upper + MaxWidthExcess;
        }
    }
}
