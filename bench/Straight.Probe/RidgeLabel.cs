using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Extraction;

namespace Straight.Probe;

/// <summary>
/// The ground truth of a ridge, for the training of the ridge classifier: the true line that it lies on, and the chance
/// that a trace from it finds that line. training/dataset.py reads this layout. Lengths are in input pixels.
/// </summary>
/// <param name="Line">The index of the line, or -1 if there is none.</param>
/// <param name="Chance">It is 0 if there is no line, or if that need not be found.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct RidgeLabel(int Line, float Chance)
{
    // A ridge lies on a line if its middle is this near the axis, plus these shares of its scale and the line's width.
    private const float BaseRadius = 0.5f;
    private const float RadiusPerScale = 0.75f;
    private const float RadiusPerWidth = 0.25f;

    // Its middle must also be less than this past the line's ends, and the sine of their angle less than this.
    private const float MaxOvershoot = 1;
    private const float MaxSine = 0.3f;

    // In pixels of the ridge's level. A thinner or a wider line has better ridges in another level.
    private const float MinSuitedWidth = 0.7f;
    private const float MaxSuitedWidth = 9;

    // The chances of a ridge whose level suits its line, and of one whose level does not.
    private const float SuitedChance = 0.6f;
    private const float UnsuitedChance = 0.15f;

    /// <summary>Of several lines, it takes the one with the best chance.</summary>
    public static RidgeLabel Of(in Ridge ridge, ReadOnlySpan<TrueLine> lines)
    {
        var label = new RidgeLabel(Line: -1, Chance: 0);
        for (int index = 0; index < lines.Length; index++)
        {
            float chance = ChanceOn(ridge, lines[index]);
            if (chance >= label.Chance && LiesOn(ridge, lines[index]))
            {
                label = new RidgeLabel(index, chance);
            }
        }

        return label;
    }

    private static bool LiesOn(in Ridge ridge, in TrueLine line)
    {
        Vector2 middle = (ridge.Start + ridge.End) / 2;
        float radius = BaseRadius + (RadiusPerScale * ridge.Scale) + (RadiusPerWidth * line.Width);
        float halfLength = line.Length / 2;
        return line.Sign == ridge.Sign
            && line.DistanceAcross(middle) < radius
            && Math.Abs(line.Along(middle) - halfLength) < halfLength + MaxOvershoot
            && line.SineWith(ridge.End - ridge.Start) < MaxSine;
    }

    private static float ChanceOn(in Ridge ridge, in TrueLine line)
    {
        if (!line.IsRequired)
        {
            return 0;
        }

        bool suitsLevel = line.Width > MinSuitedWidth * ridge.Scale && line.Width < MaxSuitedWidth * ridge.Scale;
        return suitsLevel ? SuitedChance : UnsuitedChance;
    }
}
