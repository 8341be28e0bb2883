using System.Numerics;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// The pixels of an image within a distance of a line, from one point of it to another; for use in foreach.
/// </summary>
internal struct MatchBand
{
    private readonly bool steep;
    private readonly float intercept, slope, reach;
    private readonly int lastU, limitV;
    private int u, v, lastV;

    public MatchBand(Vector2 from, Vector2 to, float distance, in BytePlane image)
    {
        // u is the image axis that the line follows more closely.
        steep = Math.Abs(to.Y - from.Y) > Math.Abs(to.X - from.X);
        (from, to) = steep ? (new Vector2(from.Y, from.X), new Vector2(to.Y, to.X)) : (from, to);
        slope = (to.Y - from.Y) / (to.X - from.X);
        intercept = from.Y - (slope * from.X);
        reach = distance * MathF.Sqrt(1 + (slope * slope));
        limitV = (steep ? image.Width : image.Height) - 1;
        u = Math.Max(0, (int)(Math.Min(from.X, to.X) + 0.5f)) - 1;
        lastU = Math.Min((steep ? image.Height : image.Width) - 1, (int)(Math.Max(from.X, to.X) + 0.5f));
    }

    public readonly (int X, int Y) Current => steep ? (v, u) : (u, v);

    public readonly MatchBand GetEnumerator() => this;

    public bool MoveNext()
    {
        for (v++; v > lastV && u < lastU;)
        {
            float centre = intercept + (slope * ++u);
            v = Math.Max(0, (int)MathF.Ceiling(centre - reach));
            lastV = Math.Min(limitV, (int)MathF.Floor(centre + reach));
        }

        return v <= lastV;
    }
}
