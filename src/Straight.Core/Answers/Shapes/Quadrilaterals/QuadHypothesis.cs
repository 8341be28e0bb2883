using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// A convex quadrilateral that may be the outline of a thing. It runs clockwise on screen, so its inside is to the
/// right of each side. Side n goes from corner n to the next corner. Lengths are in pixels.
/// </summary>
internal struct QuadHypothesis
{
    /// <summary>The <see cref="QuadSide.Candidate"/> of a side that lies on a segment of its own.</summary>
    public const int NoCandidate = -1;

    public Four<Vector2> Corners;

    public Four<QuadSide> Sides;

    /// <summary>The length of border that supports it, less the penalties of <see cref="QuadScorer"/>.</summary>
    public float Score;

    /// <summary>From the network: the log-odds that it is the outline of a whole thing.</summary>
    public float LogOdds;

    /// <summary>From the network: of hypotheses that overlap, the one with the greatest rank fits best.</summary>
    public float Rank;

    /// <summary>Half of the cross product of the diagonals.</summary>
    public readonly float Area => Vectors.Cross(Corners[2] - Corners[0], Corners[3] - Corners[1]) / 2;

    /// <summary>The mean of the corners.</summary>
    public readonly Vector2 Centre => (Corners[0] + Corners[1] + Corners[2] + Corners[3]) / 4;

    /// <summary>The straight segment between the two corners of a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly LineSegment Chord(int side) => LineSegment.Between(Corners[side], Corners[(side + 1) % 4]);

    /// <summary>How many of its sides are of a kind.</summary>
    public readonly int CountSides(SideKind kind)
    {
        int count = 0;
        foreach (QuadSide side in Sides)
        {
            count += side.Kind == kind ? 1 : 0;
        }

        return count;
    }

    /// <summary>Reverses it if it runs anticlockwise. False if it is not convex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryMakeClockwise()
    {
        int rightTurns = 0;
        int leftTurns = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            Vector2 toNext = Corners[(corner + 1) % 4] - Corners[corner];
            Vector2 toOpposite = Corners[(corner + 2) % 4] - Corners[corner];
            float turn = Vectors.Cross(toNext, toOpposite);
            rightTurns += turn > 0 ? 1 : 0;
            leftTurns += turn < 0 ? 1 : 0;
        }

        if (leftTurns == 4)
        {
            (Sides[1], Sides[3]) = (Sides[3], Sides[1]);
            (Corners[0], Corners[1]) = (Corners[1], Corners[0]);
            (Corners[2], Corners[3]) = (Corners[3], Corners[2]);
        }

        return leftTurns == 4 || rightTurns == 4;
    }
}

/// <summary>Where one side of a <see cref="QuadHypothesis"/> comes from.</summary>
/// <param name="Candidate">The index of its <see cref="SideCandidate"/>, if it has one.</param>
/// <param name="Kind">What shows it.</param>
/// <param name="SeenShare">The share of its length in the image that segments cover.</param>
internal readonly record struct QuadSide(short Candidate, SideKind Kind, float SeenShare)
{
    /// <summary>The share of its length in the image that anything supports.</summary>
    public float CoveredShare { get; init; }

    /// <summary>From 0 to 1: how much its line runs on past each of its two corners, in either order.</summary>
    public Vector2 Overruns { get; init; }
}

/// <summary>One value for each side or corner of a quadrilateral.</summary>
[InlineArray(4)]
internal struct Four<T>
{
    private T first;
}
