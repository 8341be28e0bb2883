using System.Numerics;

namespace Straight.Geometry;

/// <summary>
/// The box that holds the bulk of some segments, without a few distant ones. It is found by sigma clipping of their
/// midpoints, in pixels.
/// </summary>
/// <param name="Min">Its top left corner.</param>
/// <param name="Max">Its bottom right corner.</param>
/// <param name="MeanLength">Of the segments whose midpoints it was fitted to.</param>
internal readonly record struct Bulk(Vector2 Min, Vector2 Max, float MeanLength)
{
    // A round keeps what lies within so many standard deviations of the mean, which is 15 in 16 or more on each axis.
    private const double Deviations = 4;

    // The most distant segments hide nearer outliers, so those go in later rounds.
    private const int MaxRounds = 6;

    public float LongerSide => Math.Max(Max.X - Min.X, Max.Y - Min.Y);

    /// <summary>Clips this box, until a round no longer halves it.</summary>
    public Bulk Clip(ReadOnlySpan<LineSegment> lines)
    {
        Bulk bulk = this;
        for (int round = 0; round < MaxRounds; round++)
        {
            Bulk clipped = bulk.ClipOnce(lines);
            if (!(clipped.LongerSide < bulk.LongerSide / 2))
            {
                return bulk with { MeanLength = clipped.MeanLength };
            }

            bulk = clipped;
        }

        return bulk;
    }

    private Bulk ClipOnce(ReadOnlySpan<LineSegment> lines)
    {
        int count = 0;
        double lengths = 0;
        Moments x = default;
        Moments y = default;
        foreach (LineSegment line in lines)
        {
            if (Vector2.LessThanOrEqualAll(Min, line.Middle) && Vector2.LessThanOrEqualAll(line.Middle, Max))
            {
                count++;
                lengths += 2.0 * line.HalfLength;
                x = x.With(line.Middle.X);
                y = y.With(line.Middle.Y);
            }
        }

        if (count == 0)
        {
            return this;
        }

        (float left, float right) = x.Range(count);
        (float top, float bottom) = y.Range(count);
        Vector2 min = Vector2.Max(Min, new Vector2(left, top));
        Vector2 max = Vector2.Min(Max, new Vector2(right, bottom));
        return new Bulk(min, max, (float)(lengths / count));
    }

    /// <summary>The sums that give the mean and the standard deviation of one coordinate.</summary>
    private readonly record struct Moments(double Sum, double SumOfSquares)
    {
        public Moments With(double value) => new(Sum + value, SumOfSquares + (value * value));

        public (float Low, float High) Range(int count)
        {
            double mean = Sum / count;
            double radius = Deviations * Math.Sqrt(Math.Max(0, (SumOfSquares / count) - (mean * mean)));
            return ((float)(mean - radius), (float)(mean + radius));
        }
    }
}
