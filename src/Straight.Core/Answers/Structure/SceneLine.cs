using Straight.Geometry;

namespace Straight.Structure;

/// <summary>
/// A segment as the ranking sees it. Its unit of length, which the whole folder calls a unit, is an 800th of the
/// image's diagonal. That is a pixel at 640 by 480, and it makes the features the same at any resolution.
/// </summary>
/// <param name="Line">The segment, in units from the image's middle.</param>
/// <param name="Score">Its significance, as detected.</param>
/// <param name="Alignment">From 0 to 1: how well it points at a vanishing point.</param>
internal readonly record struct SceneLine(LineSegment Line, float Score, float Alignment)
{
    public const float UnitsPerDiagonal = 800;

    public float Length => 2 * Line.HalfLength;
}
