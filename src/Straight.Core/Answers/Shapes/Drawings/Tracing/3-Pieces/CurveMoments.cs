using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// The weighted moments of some points about an origin near them, from which their best line and circle follow in
/// constant time. The line is that of total least squares, and the circle is Kåsa's algebraic fit (1976). Z stands for
/// a point's squared distance from the origin. Lengths are in pixels.
/// </summary>
internal struct CurveMoments(Vector2 origin)
{
    private double x;
    private double y;
    private double xx;
    private double xy;
    private double yy;
    private double xz;
    private double yz;
    private double zz;

    /// <summary>The sum of the weights.</summary>
    public double Weight { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector2 point, double weight)
    {
        double dx = point.X - origin.X;
        double dy = point.Y - origin.Y;
        double z = (dx * dx) + (dy * dy);
        Weight += weight;
        x += weight * dx;
        y += weight * dy;
        xx += weight * dx * dx;
        xy += weight * dx * dy;
        yy += weight * dy * dy;
        xz += weight * dx * z;
        yz += weight * dy * z;
        zz += weight * z * z;
    }

    /// <summary>
    /// The best line, of either direction and no length, and the sum of the squared distances from it.
    /// </summary>
    public readonly (LineSegment Line, float SquaredError) FitLine()
    {
        (double a, double b, double c) = Covariance();
        double root = Math.Sqrt(((a - c) * (a - c) / 4) + (b * b));

        // Of the two forms of the eigenvector, this takes the one that cannot vanish, unless the points coincide.
        double alongX = a >= c ? ((a - c) / 2) + root : b;
        double alongY = a >= c ? b : ((c - a) / 2) + root;
        double length = Math.Sqrt((alongX * alongX) + (alongY * alongY));
        Vector2 direction =
            length > 0 ? new Vector2((float)(alongX / length), (float)(alongY / length)) : Vector2.UnitX;
        Vector2 mean = origin + new Vector2((float)(x / Weight), (float)(y / Weight));
        return (new LineSegment(mean, direction, 0), (float)Math.Max(0, ((a + c) / 2) - root));
    }

    /// <summary>
    /// The best circle, and about the sum of the squared distances from it. That is NaN if there is none.
    /// </summary>
    public readonly (Circle Circle, float SquaredError) FitCircle()
    {
        // This is the regression of z on x and y. Its coefficients are twice the centre.
        (double a, double b, double c) = Covariance();
        double z = xx + yy;
        double withX = xz - (x * z / Weight);
        double withY = yz - (y * z / Weight);
        double determinant = (a * c) - (b * b);
        double centreX = ((c * withX) - (b * withY)) / (2 * determinant);
        double centreY = ((a * withY) - (b * withX)) / (2 * determinant);
        double intercept = (z - (2 * ((centreX * x) + (centreY * y)))) / Weight;
        double squaredRadius = (centreX * centreX) + (centreY * centreY) + intercept;
        double algebraicError = zz - (z * z / Weight) - (2 * ((centreX * withX) + (centreY * withY)));
        var circle = new Circle(origin + new Vector2((float)centreX, (float)centreY), (float)Math.Sqrt(squaredRadius));
        return (circle, (float)(Math.Abs(algebraicError) / (4 * squaredRadius)));
    }

    private readonly (double XX, double XY, double YY) Covariance() =>
        (xx - (x * x / Weight), xy - (x * y / Weight), yy - (y * y / Weight));
}
