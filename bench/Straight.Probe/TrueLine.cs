using System.Numerics;
using System.Runtime.InteropServices;

namespace Straight.Probe;

/// <summary>
/// A ground-truth line of a generated image, in input pixels. The trainer passes each as a row of eight floats.
/// </summary>
/// <param name="Start">The first end.</param>
/// <param name="End">The second end.</param>
/// <param name="Width">As it looks, with its blur.</param>
/// <param name="Sign">+1 if it is lighter than its background, and -1 if it is darker.</param>
/// <param name="Required">Over 0 if it must be found, and 0 if it is as right to drop it as to find it.</param>
/// <param name="Mass">The width of its pen times its ink, which is from 0 to 1.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct TrueLine(
    Vector2 Start, Vector2 End, float Width, float Sign, float Required, float Mass)
{
    public bool IsRequired => Required > 0;

    public float Length => (End - Start).Length();

    /// <summary>The unit vector from its start to its end.</summary>
    public Vector2 Direction => (End - Start) / Length;

    /// <summary>The distance along it from its start to the foot of a point.</summary>
    public float Along(Vector2 point) => Vector2.Dot(point - Start, Direction);

    /// <summary>The distance of a point from its infinite line.</summary>
    public float DistanceAcross(Vector2 point) => Math.Abs(Vector2.Cross(point - Start, Direction));

    /// <summary>The sine of its angle with a vector, without its sign.</summary>
    public float SineWith(Vector2 vector) => Math.Abs(Vector2.Cross(Vector2.Normalize(vector), Direction));
}
