using Straight.Runtime;

namespace Straight.Hough;

/// <summary>Edge pixels in a row on one digital line, in the coordinates of an <see cref="EdgeMap"/>.</summary>
/// <param name="IsSteep">Whether the steps run along y.</param>
/// <param name="Slope">In pixels across for each step, from -1 to 1.</param>
/// <param name="Intercept">The line's place across at step 0.</param>
/// <param name="First">The step of the first pixel.</param>
/// <param name="Last">The step of the last pixel.</param>
/// <param name="Count">The number of pixels.</param>
internal readonly record struct Run(bool IsSteep, float Slope, int Intercept, int First, int Last, int Count)
    : ISortKey<Run>
{
    public static float KeyOf(in Run item) => item.Count;

    /// <summary>In whole pixels: how far a digital line has moved across from step 0 to a step.</summary>
    public static int Rise(float slope, int step) => (int)MathF.Floor((slope * step) + 0.5f);

    public int AcrossAt(int step) => Intercept + Rise(Slope, step);
}
