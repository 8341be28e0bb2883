using System.Numerics;
using Straight.Geometry;

namespace Straight.Proposals;

/// <summary>
/// Fits one parabola to several segments in a common frame, by least squares over every point of their arcs. It tells
/// whether they are parts of one line, and gives the shape that they have when merged. Lengths are in pixels.
/// </summary>
internal readonly struct ArcFit
{
    // The straight line that fits the parabola best: its Y in the middle, and how much that rises to the end.
    private readonly float middleY;
    private readonly float halfRise;

    /// <param name="parts">The segments.</param>
    /// <param name="maxSagitta">In pixels: the greatest <see cref="Sagitta"/> that the parabola may have.</param>
    public ArcFit(ReadOnlySpan<LocalSegment> parts, float maxSagitta)
    {
        From = float.MaxValue;
        To = float.MinValue;
        foreach (LocalSegment part in parts)
        {
            From = Math.Min(From, part.Start.X);
            To = Math.Max(To, part.End.X);
        }

        // Gauss-Legendre quadrature with three points integrates each part's squared residual exactly.
        ReadOnlySpan<float> nodes = [-0.7745967f, 0, 0.7745967f];
        ReadOnlySpan<float> weights = [5, 8, 5];
        ParabolaMoments moments = default;
        foreach (LocalSegment part in parts)
        {
            for (int node = 0; node < nodes.Length; node++)
            {
                Vector2 point = part.PointAt(nodes[node]);
                moments = moments.With(PositionOf(point.X), point.Y, weights[node] * part.Length);
            }
        }

        // Over positions from -1 to 1, the quadratic coefficient is the sagitta.
        Parabola parabola = moments.FitParabola(maxQuadratic: maxSagitta);
        double mean = parabola.Middle;
        double atZero = parabola.Offset - (mean * (parabola.Slope - (parabola.Quadratic * mean)));
        Bend = (float)parabola.Quadratic;
        halfRise = (float)(parabola.Slope - (2 * parabola.Quadratic * mean));
        middleY = (float)(atZero + (parabola.Quadratic / 3));
        foreach (LocalSegment part in parts)
        {
            float atEnds = Math.Max(Residual(part.PointAt(-1)), Residual(part.PointAt(1)));
            MaxResidual = Math.Max(MaxResidual, atEnds);
        }
    }

    /// <summary>The least X of any part.</summary>
    public float From { get; }

    /// <summary>The greatest X of any part.</summary>
    public float To { get; }

    /// <summary>The parabola's <see cref="Sagitta"/> between <see cref="From"/> and <see cref="To"/>.</summary>
    public float Bend { get; }

    /// <summary>The greatest distance of a part's end from the parabola.</summary>
    public float MaxResidual { get; }

    /// <summary>The Y of the straight line that fits the parabola best, at an X.</summary>
    public float LineAt(float along) => middleY + (halfRise * PositionOf(along));

    /// <summary>A proposal with the fitted shape, between two X of the frame that the parts were given in.</summary>
    public Proposal ApplyTo(in Proposal proposal, in SegmentFrame frame, float from, float to) => proposal with
    {
        Start = frame.ToImage(from, LineAt(from)),
        End = frame.ToImage(to, LineAt(to)),
        Bend = Bend,
        IsStraight = false,
        Deviation = Math.Max(proposal.Deviation, MaxResidual),
    };

    /// <summary>From -1 at <see cref="From"/> to 1 at <see cref="To"/>.</summary>
    private float PositionOf(float along) => ((2 * along) - From - To) / (To - From);

    private float Residual(Vector2 point) =>
        Math.Abs(LineAt(point.X) + Sagitta.OffsetAt(Bend, PositionOf(point.X)) - point.Y);
}
