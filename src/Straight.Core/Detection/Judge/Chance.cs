namespace Straight.Judge;

/// <summary>The measure of evidence that edges and strokes share.</summary>
internal static class Chance
{
    private const float Ln10 = 2.302585f;

    /// <summary>About -log10 of the chance that so many samples of such a variance have such a mean.</summary>
    public static float Evidence(float mean, float variance, float samples) => mean * mean * samples / variance / (2 * Ln10);
}
