using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// The point that lies nearest to the tangents of some strokes, by weighted least squares. It is kept as the solution
/// and its normal matrix, so that two fits can be merged without their strokes. Positions are in pixels.
/// </summary>
internal struct PointFit(Vector2 position)
{
    // As a share of a stroke's weight: how firmly it also holds the point along itself. This decides where parallel
    // strokes meet, and is too small to pull the point off a stroke that crosses them.
    private const float Regularization = 1e-4f;

    // The sums of the outer products of the tangents' normals, with the strokes' weights and without.
    private SymmetricMatrix weighted;
    private SymmetricMatrix plain;

    public Vector2 Position { get; private set; } = position;

    /// <summary>The number of tangents.</summary>
    public readonly float Count => plain.XX + plain.YY;

    /// <summary>The fit to the strokes of two fits.</summary>
    public static PointFit Merge(in PointFit one, in PointFit other)
    {
        SymmetricMatrix sum = one.weighted + other.weighted;
        Vector2 between = other.Position - one.Position;
        Vector2 shift = sum.Solve(other.weighted.Times(between));

        // Strokes that are nearly parallel meet far away, so the point is kept in the circle on the two as a diameter.
        Vector2 fromMiddle = shift - (between / 2);
        float excess = Vectors.Length(fromMiddle) / Vectors.Length(between / 2);
        if (excess > 1)
        {
            shift = (between / 2) + (fromMiddle / excess);
        }

        return new PointFit(one.Position + shift) { weighted = sum, plain = one.plain + other.plain };
    }

    /// <summary>Adds a stroke that is taken to pass through the position.</summary>
    public void Add(Vector2 normal, float weight)
    {
        float xx = normal.X * normal.X;
        float xy = normal.X * normal.Y;
        float yy = normal.Y * normal.Y;
        plain += new SymmetricMatrix(xx, xy, yy);
        weighted += new SymmetricMatrix(weight * (xx + Regularization), weight * xy, weight * (yy + Regularization));
    }

    /// <summary>The mean squared distance of a point from the tangents.</summary>
    public readonly float MeanSquaredDistance(Vector2 point)
    {
        Vector2 offset = point - Position;
        return Vectors.Dot(offset, plain.Times(offset)) / Count;
    }

    /// <summary>A symmetric 2 x 2 matrix.</summary>
    private readonly record struct SymmetricMatrix(float XX, float XY, float YY)
    {
        public static SymmetricMatrix operator +(SymmetricMatrix one, SymmetricMatrix other) =>
            new(one.XX + other.XX, one.XY + other.XY, one.YY + other.YY);

        public Vector2 Times(Vector2 vector) =>
            new((XX * vector.X) + (XY * vector.Y), (XY * vector.X) + (YY * vector.Y));

        /// <summary>The vector that it maps to a given one, by Cramer's rule.</summary>
        public Vector2 Solve(Vector2 target)
        {
            double determinant = ((double)XX * YY) - ((double)XY * XY);
            double x = ((double)YY * target.X) - ((double)XY * target.Y);
            double y = ((double)XX * target.Y) - ((double)XY * target.X);
            return determinant > 0 ? new Vector2((float)(x / determinant), (float)(y / determinant)) : Vector2.Zero;
        }
    }
}
