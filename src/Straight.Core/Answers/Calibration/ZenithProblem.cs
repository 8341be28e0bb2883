using Straight.Estimation;

namespace Straight.Calibration;

/// <summary>The point, far above or below the image, where its steep lines meet.</summary>
internal readonly ref struct ZenithProblem(ReadOnlySpan<Ray> rays) : IProblem<Triple>
{
    // The tangent of the greatest roll. Beyond 45 degrees, what is upright cannot be told from what is level.
    private const double MostRoll = 0.8;

    // In halves of the diagonal. A nearer point is that of a road or a corridor.
    private const double Nearest = 1;

    private readonly ReadOnlySpan<Ray> rays = rays;

    public int Count => rays.Length;

    public int SampleSize => 2;

    public static bool IsUpright(Triple point) => Math.Abs(point.X) < MostRoll * Math.Abs(point.Y) && Math.Abs(point.Y) > Nearest * Math.Abs(point.Z);

    public bool TrySolve(scoped ReadOnlySpan<int> sample, out Triple model) => IsUpright(model = rays[sample[0]].Equation.Cross(rays[sample[1]].Equation).Unit);

    public float Miss(in Triple model, int item) => Math.Abs(rays[item].Miss(model, out _)) / Ray.MostMiss;

    public float Worth(int item) => rays[item].Worth * rays[item].Odds;

    public bool TryRefit(scoped ReadOnlySpan<float> weights, ref Triple model)
    {
        // An upright point can be written with a Y of 1.
        var equations = new LeastSquares(2, stackalloc double[6]);
        Span<double> found = stackalloc double[2];
        for (int item = 0; item < Count; item++)
        {
            Triple line = rays[item].Equation;
            rays[item].Miss(model, out float reach);
            equations.Add([line.X, line.Z], -line.Y, weights[item] > 0 ? weights[item] / (reach * reach) : 0);
        }

        bool isSolved = equations.TrySolve(found) && IsUpright(new Triple(found[0], 1, found[1]));
        model = isSolved ? new Triple(found[0], 1, found[1]).Unit : model;
        return isSolved;
    }
}
