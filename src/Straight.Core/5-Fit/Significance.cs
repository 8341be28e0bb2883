using System.Runtime.Intrinsics;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Fit;

/// <summary>
/// The a-contrario test. With no edge there, the derivative across a line would have mean zero, and the spread of
/// the image's noise or of the clutter that the derivative along the line shows.
/// </summary>
internal static unsafe class Significance
{
    private const float Ln10 = 2.302585f;

    // Neighbouring columns share their noise through the blur.
    private const float ColumnsPerSample = 2.7f;

    // What makes up the spread. These were fitted to labelled photographs, so scores are on the scale of
    // -log10 of a number of false alarms without being an exact one.
    private const float NoiseWeight = 0.5f;
    private const float ClutterWeight = 0.8f;
    private const float LeastSpread = 3.2f;
    private const float RelativeSpread = 0.15f;
    private const float UnevenWeight = 0.2f;
    private const float WobbleWeight = 0.56f;

    // log10 of the number of segments that an image offers. It is fixed, so that a crop keeps its scores.
    private const float Tests = 15.5f;

    /// <summary>Above 0 if the segment is too strong and too regular for chance.</summary>
    public static float Score(Frame frame, EdgeProfile profile, in Stretch stretch, float strength)
    {
        int inset = Math.Min(2, stretch.Count / 4);
        float clutter = EdgeProfile.Mean(profile.Along, stretch.From + inset, stretch.To - inset);
        (float wobble, float unevenness) = Irregularity(profile, stretch, strength);
        float variance = Square(NoiseWeight * frame.GradientNoise) + Square(ClutterWeight * clutter) + Square(LeastSpread * frame.Exposure)
            + Square(RelativeSpread * strength) + Square(WobbleWeight * wobble * strength) + Square(UnevenWeight * unevenness);
        float samples = stretch.Count * stretch.Line.StepLength / ColumnsPerSample;
        return (Square(Math.Max(strength, 0)) * samples / variance / (2 * Ln10)) - Tests;
    }

    /// <summary>Whether a piece is worth keeping until pieces are joined. The side of a small checker says little alone.</summary>
    public static bool MayBecomeSignificant(float score, in Settings settings) => score > -Tests * (settings.Polarity == Polarity.Any ? 0.7f : 0.1f);

    /// <summary>The score of a segment made of two pieces. A flip is one more coincidence that noise could offer.</summary>
    public static float OfBoth(float one, float other, bool flips) => one + other + (flips ? 0.7f * Tests : Tests);

    /// <summary>The mean distance of the crests from the line, and of the derivative from its mean.</summary>
    private static (float Wobble, float Unevenness) Irregularity(EdgeProfile profile, in Stretch stretch, float strength)
    {
        Vector128<float> wobble = default, unevenness = default, start = Vector128.Create((float)stretch.Line.At(stretch.From));
        Vector128<float> t = Vector128<float>.Indices;
        for (int u = stretch.From; u <= stretch.To; u += 4, t += Vector128.Create(4f))
        {
            Vector128<float> wanted = Vector128.LessThan(t, Vector128.Create((float)stretch.Count));
            wobble += Vector128.MinNative(Vector128.Abs(Vector128.Load(profile.Crest + u) - start - (t * (float)stretch.Line.Slope)), Vector128<float>.One) & wanted;
            unevenness += Vector128.Abs(Vector128.Load(profile.Across + u) - Vector128.Create(strength)) & wanted;
        }

        return (Lanes.Sum(wobble) / stretch.Count, Lanes.Sum(unevenness) / stretch.Count);
    }

    private static float Square(float value) => value * value;
}
