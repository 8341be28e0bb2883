namespace Straight.Paper;

/// <summary>
/// A cell of a length map: a line near the seed, and how many equidistant curves it stays connected each way.
/// </summary>
/// <param name="Angle">The line's direction, from the centre of the octant.</param>
/// <param name="Sin">The sine of its direction in the image.</param>
/// <param name="Cos">The cosine of its direction in the image.</param>
/// <param name="Offset">How far to the left of the seed it passes.</param>
/// <param name="Forward">Its length in the half-plane ahead.</param>
/// <param name="Backward">Its length in the half-plane behind.</param>
internal readonly record struct Peak(float Angle, float Sin, float Cos, float Offset, int Forward, int Backward)
{
    public int Length => Forward + Backward;

    /// <summary>The line's point on an equidistant curve, relative to the seed; negative curves lie behind.</summary>
    public (float X, float Y) PointAt(int curve)
    {
        float distance = curve / float.MaxNative(Math.Abs(Sin), Math.Abs(Cos));
        return ((distance * Cos) + (Offset * Sin), (distance * Sin) - (Offset * Cos));
    }

    /// <summary>Whether both ends of another peak lie within a distance of this line.</summary>
    public bool Covers(in Peak other, float distance) =>
        DistanceTo(other.PointAt(other.Forward)) <= distance && DistanceTo(other.PointAt(-other.Backward)) <= distance;

    private float DistanceTo((float X, float Y) point) => Math.Abs((point.X * Sin) - (point.Y * Cos) - Offset);
}
