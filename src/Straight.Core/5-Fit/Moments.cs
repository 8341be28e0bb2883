using Straight.Search;

namespace Straight.Fit;

/// <summary>Weighted sums for a least-squares line through residuals r at positions t.</summary>
internal record struct Moments(double Weight, double T, double TT, double R, double TR)
{
    // A fit that turns a line further than this has lost its edge.
    private const double LargestTurn = 0.4, SteepestSlope = 2.5;

    public void Add(double weight, double t, double r)
    {
        Weight += weight;
        T += weight * t;
        TT += weight * t * t;
        R += weight * r;
        TR += weight * t * r;
    }

    /// <summary>Adds a straight piece with unit weight along its length, as the two points of Gauss's rule.</summary>
    public void AddEvenly(double t1, double r1, double t2, double r2)
    {
        const double gaussPoint = 0.2113248654;
        double weight = Math.Abs(t2 - t1) / 2, dt = gaussPoint * (t2 - t1), dr = gaussPoint * (r2 - r1);
        Add(weight, t1 + dt, r1 + dr);
        Add(weight, t2 - dt, r2 - dr);
    }

    /// <summary>The line that the residuals were measured from, with t = 0 at <paramref name="origin"/>, moved to fit them.</summary>
    public readonly AxisLine Correct(in AxisLine line, double origin)
    {
        double spread = (Weight * TT) - (T * T);
        if (!(spread > Weight * Weight))
        {
            return line;
        }

        double turn = ((Weight * TR) - (T * R)) / spread;
        return Math.Abs(turn) > LargestTurn || Math.Abs(line.Slope + turn) > SteepestSlope ? line : line.Corrected(origin, (R - (turn * T)) / Weight, turn);
    }
}
