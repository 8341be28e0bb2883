using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Proposals;

/// <summary>
/// The directions of the caller's angle_range, widened by a margin on both sides. The stages before the last use it to
/// drop what cannot end up in that range. It compares cosines, so a test needs no angle. Opposite directions are the
/// same, and the default value contains all.
/// </summary>
internal readonly struct AngleWindow
{
    private const double HalfTurn = 180;

    private readonly Vector2 centre;
    private readonly float minSquaredCosine;

    /// <param name="range">In degrees, from +x towards +y. Null contains all directions.</param>
    /// <param name="marginDegrees">How far the window reaches beyond each end of the range.</param>
    /// <param name="isTransposed">Whether it serves a view whose rows and columns are swapped.</param>
    public AngleWindow(AngleRange? range, float marginDegrees, bool isTransposed = false)
    {
        if (range is not { } angles || (WidthOf(angles) / 2) + marginDegrees >= HalfTurn / 2)
        {
            return;
        }

        const double radiansPerDegree = Math.PI / HalfTurn;
        double halfWidth = WidthOf(angles) / 2;
        (double sine, double cosine) = PortableMath.SinCos(Modulo180(angles.From + halfWidth) * radiansPerDegree);
        centre = isTransposed ? new Vector2((float)sine, (float)cosine) : new Vector2((float)cosine, (float)sine);
        double minCosine = PortableMath.SinCos((halfWidth + marginDegrees) * radiansPerDegree).Cos;
        minSquaredCosine = (float)(minCosine * minCosine);
    }

    /// <summary>In degrees, from 0 to 180. A range may wrap, as (170, 10) does.</summary>
    public static double WidthOf(AngleRange range) =>
        range.To - range.From >= HalfTurn ? HalfTurn : Modulo180(range.To - range.From);

    /// <summary>From 0 up to 180, for a negative angle too.</summary>
    public static double Modulo180(double degrees) =>
        Math.Clamp(degrees - (HalfTurn * Math.Floor(degrees / HalfTurn)), 0, HalfTurn);

    /// <summary>Whether a vector of any length points into the window, or the opposite way.</summary>
    public bool Contains(Vector2 direction)
    {
        float projection = Vectors.Dot(direction, centre);
        return projection * projection >= minSquaredCosine * Vectors.LengthSquared(direction);
    }

    /// <summary>The same for a <see cref="SteepLine"/>, whose slope is in columns for each row.</summary>
    public bool ContainsSlope(float slope) => Contains(new Vector2(slope, 1));
}
