namespace Straight.Judge;

/// <summary>One step of a stroke's trail. Levels are signed so that ink is high.</summary>
/// <param name="X">The centre of the ink, or where it was expected.</param>
/// <param name="Core">The level there.</param>
/// <param name="Ridge">Its height over the ground on both sides.</param>
/// <param name="Mass">The ink over that ground, summed across the stroke; 0 where the row is no ridge.</param>
/// <param name="Cover">Its level over the ground just passed, as a share of the stroke's contrast.</param>
/// <param name="Clutter">How far what stands beside it differs from the rows just passed.</param>
internal readonly record struct InkRow(float X, float Core, float Ridge, float Mass, float Cover, float Clutter)
{
    /// <summary>1 where the row is a ridge, and else 0. Sums take it as a weight, since a branch would be mispredicted.</summary>
    public float Presence => float.MinNative(Mass, 1);
}
