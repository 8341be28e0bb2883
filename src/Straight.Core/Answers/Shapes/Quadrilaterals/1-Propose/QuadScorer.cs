using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// Scores the quadrilateral of four side candidates, from the sums of <see cref="SideSupport"/>. The score is a length
/// in pixels: that of the border along its sides, less penalties for the parts that nothing covers, for borders that
/// run on past a corner, and for opposite sides that converge. It is cheap, and chooses what the network will see.
/// </summary>
internal readonly ref struct QuadScorer
{
    /// <summary>The penalty for each pixel of a side that lies in the image, but that nothing covers.</summary>
    public const float UncoveredPenalty = 0.5f;

    /// <summary>The penalty for each pixel of border past a corner, where a thing's own outline ends.</summary>
    public const float OverrunPenalty = 2;

    /// <summary>As a share of the image's diagonal: how far past a corner that is measured.</summary>
    public const float OverrunLength = 0.04f;

    // At most this many sides may be implied, and this many may be the image's border.
    private const int MaxImpliedSides = 1;
    private const int MaxBorderSides = 3;

    // The penalty for two opposite sides is this, times the perimeter and the squared sine of the angle between them.
    // Those of a rectangle seldom converge fast.
    private const float ConvergencePenalty = 0.5f;

    private readonly ReadOnlySpan<SideCandidate> candidates;
    private readonly SideCrossings crossings;
    private readonly float minSideLength;
    private readonly float overrunPixels;

    /// <summary>The crossings must be those of the candidates.</summary>
    public QuadScorer(ReadOnlySpan<SideCandidate> candidates, SideCrossings crossings, scoped in SideAppearance image)
    {
        this.candidates = candidates;
        this.crossings = crossings;
        minSideLength = image.MinSideLength;
        overrunPixels = OverrunLength * image.Diagonal;
    }

    /// <summary>For each candidate, a bit for every other that it forms a corner with.</summary>
    public ReadOnlySpan<ulong> Neighbours => crossings.Neighbours;

    /// <summary>Whether a candidate is long enough between two corners, and covered for more than a share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsCovered(int candidate, int oneNeighbour, int otherNeighbour, float share)
    {
        ref readonly Crossing one = ref crossings[candidate, oneNeighbour];
        ref readonly Crossing other = ref crossings[candidate, otherNeighbour];
        float length = Math.Abs(other.Position - one.Position);
        bool isImageBorder = candidates[candidate].Kind == SideKind.ImageBorder;
        return (length > minSideLength)
            & (isImageBorder | (Math.Abs(other.Sums.Covered - one.Sums.Covered) > share * length));
    }

    /// <summary>Scores a cycle. False if it is not convex, or if too few of its sides show.</summary>
    /// <param name="cycle">Four candidates, each of which forms a corner with the next.</param>
    /// <param name="result">Receives the score.</param>
    public bool TryScore(scoped ReadOnlySpan<int> cycle, out CycleScore result)
    {
        result = default;
        int impliedCount = 0;
        int borderCount = 0;
        for (int side = 0; side < 4; side++)
        {
            int own = cycle[side];
            int previous = cycle[(side + 3) & 3];
            int next = cycle[(side + 1) & 3];
            int opposite = cycle[(side + 2) & 3];
            ref readonly Crossing start = ref crossings[own, previous];
            ref readonly Crossing end = ref crossings[own, next];
            float length = Math.Abs(end.Position - start.Position);

            // In a convex quadrilateral, both neighbours leave a side towards its inside.
            bool isInsideRight = RunsForward(previous, own, opposite) == start.TurnsRight;
            if (isInsideRight != (RunsForward(next, own, opposite) == end.TurnsRight) || !(length > minSideLength))
            {
                return false;
            }

            SideKind kind = candidates[own].Kind;
            result.Perimeter += length;
            impliedCount += kind == SideKind.Implied ? 1 : 0;
            if (kind == SideKind.ImageBorder)
            {
                result.BorderLength += length;
                borderCount++;
            }
            else
            {
                bool isReversed = end.Position < start.Position;
                result.Score += ScoreSide(
                    isReversed ? ref end : ref start, isReversed ? ref start : ref end, isInsideRight, kind);
            }
        }

        for (int side = 0; side < 2; side++)
        {
            Vector2 direction = candidates[cycle[side]].Line.Direction;
            float sine = Vectors.Cross(direction, candidates[cycle[side + 2]].Line.Direction);
            result.Score -= ConvergencePenalty * sine * sine * result.Perimeter;
        }

        return impliedCount <= MaxImpliedSides && borderCount <= MaxBorderSides;
    }

    /// <summary>The hypothesis of a cycle that has been scored. False if rounding leaves it without area.</summary>
    public bool TryBuild(scoped ReadOnlySpan<int> cycle, float score, out QuadHypothesis quad)
    {
        quad = default;
        quad.Score = score;
        for (int side = 0; side < 4; side++)
        {
            ref readonly SideCandidate candidate = ref candidates[cycle[side]];
            ref readonly Crossing start = ref crossings[cycle[side], cycle[(side + 3) % 4]];
            ref readonly Crossing end = ref crossings[cycle[side], cycle[(side + 1) % 4]];
            quad.Sides[side] = end.Position < start.Position
                ? Describe(cycle[side], end, start)
                : Describe(cycle[side], start, end);
            quad.Corners[side] = candidate.Line.PointAt(start.Position);
        }

        return quad.TryMakeClockwise();
    }

    /// <summary>Scores a side between two corners, of which the first has the lesser position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float ScoreSide(in Crossing from, in Crossing to, bool isInsideRight, SideKind kind)
    {
        SupportSums within = to.Sums - from.Sums;
        float border = within.BorderOf(isInsideRight);
        float extended = isInsideRight
            ? to.BorderAfter.Right - from.BorderBefore.Right
            : to.BorderAfter.Left - from.BorderBefore.Left;
        float overrun = kind == SideKind.Implied ? 0 : extended - border;
        return border - (UncoveredPenalty * (within.InImage - within.Covered)) - (OverrunPenalty * overrun);
    }

    /// <summary>Describes a side between two corners, of which the first has the lesser position.</summary>
    private QuadSide Describe(int candidate, in Crossing from, in Crossing to)
    {
        SupportSums within = to.Sums - from.Sums;
        float inImage = Math.Max(within.InImage, 1);
        float before = Math.Max(
            from.Sums.LeftBorder - from.BorderBefore.Left, from.Sums.RightBorder - from.BorderBefore.Right);
        float after = Math.Max(to.BorderAfter.Left - to.Sums.LeftBorder, to.BorderAfter.Right - to.Sums.RightBorder);
        return new QuadSide((short)candidate, candidates[candidate].Kind, within.Seen / inImage)
        {
            CoveredShare = within.Covered / inImage,
            Overruns = new Vector2(before, after) / overrunPixels,
        };
    }

    /// <summary>Whether a candidate's own direction leads from its corner with one neighbour to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RunsForward(int candidate, int from, int to) =>
        crossings[candidate, to].Position > crossings[candidate, from].Position;
}

/// <summary>What <see cref="QuadScorer"/> says of four candidates, in pixels.</summary>
internal struct CycleScore
{
    public float Score;

    public float Perimeter;

    /// <summary>The part of the perimeter that is the image's border. It adds nothing to the score.</summary>
    public float BorderLength;
}
