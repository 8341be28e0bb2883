using System.Runtime.Intrinsics;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// The a-contrario test. With no edge there, the derivative across a line would have mean zero, and the spread of
/// the image's noise or of the clutter that the derivative along the line shows.
/// </summary>
internal static unsafe class Significance
{
    /// <summary>
    /// log10 of the number of segments that an image offers. It is fixed, so that a crop keeps its scores.
    /// </summary>
    public const float Tests = 15.5f;

    /// <summary>What a flip of contrast takes from the evidence.</summary>
    public const float FlipCost = 0.3f * Tests;

    // In pixels of its level: the length that neither raises nor lowers a score.
    private const float UsualLength = 64;

    private const float Ln10 = 2.302585f;

    // Neighbouring rows share their noise through the blur.
    private const float RowsPerSample = 3;

    // What makes up the spread. These were fitted to labelled photographs, so scores are on the scale of
    // -log10 of a number of false alarms without being an exact one.
    private const float NoiseWeight = 0.3f, CoarseNoiseWeight = 0.38f, LuckyRows = 12, GrainWeight = 0.45f;
    private const float ClutterWeight = 0.8f, LeastSpread = 3.05f;
    private const float RelativeSpread = 0.135f, UnevenWeight = 0.2f, WobbleWeight = 0.5f;

    // The share of the least evidence with which a piece may yet become part of a significant one.
    private const float Worth = 0.8f;

    /// <summary>Above <see cref="Tests"/> if the segment is too strong and too regular for chance.</summary>
    public static float Of(EdgeProfile profile, in Stretch stretch)
    {
        Level level = profile.View.Level;

        // Corners spoil the rows at both ends.
        int inset = Math.Min(2, stretch.Count / 4);
        var middle = new Stretch(stretch.Line, stretch.From + inset, stretch.To - inset);
        float strength = EdgeProfile.Mean(profile.Across, middle.From, middle.To);
        float clutter = EdgeProfile.Mean(profile.Along, middle.From, middle.To);
        (float wobble, float unevenness) = Irregularity(profile, middle, strength);

        // The fit picks the luckiest rows, which flatters a short piece. A coarse level's noise is measured on few
        // pixels.
        float noiseWeight = (level.Scale > 1 ? CoarseNoiseWeight : NoiseWeight) * (1 + (LuckyRows / stretch.Count));
        float variance = Square(noiseWeight * level.GradientNoise) + Square(GrainWeight * level.Grain)
            + Square(ClutterWeight * clutter) + Square(LeastSpread * level.Exposure)
            + Square(RelativeSpread * strength) + Square(WobbleWeight * wobble * strength)
            + Square(UnevenWeight * unevenness);
        float samples = stretch.Count * stretch.Line.StepLength / RowsPerSample;
        return Evidence(Math.Max(strength - level.Banding, 0), variance, samples);
    }

    /// <summary>About -log10 of the chance that so many samples of such a variance have such a mean.</summary>
    public static float Evidence(float mean, float variance, float samples) =>
        Square(mean) * samples / variance / (2 * Ln10);

    /// <summary>
    /// Above 0 if a piece is significant. The score grows more slowly with the length than evidence does, so that a
    /// long, ragged line does not outrank a flawless one of half its length. Contrast puts the bolder first.
    /// </summary>
    public static float Score(in Piece piece)
    {
        // Roots alone, because they round alike on every system.
        float shortness = MathF.Sqrt(UsualLength * piece.Scale / piece.Length),
            boldness = Math.Max(piece.Contrast, 1) / Piece.UsualContrast;
        return (piece.Evidence - Tests) * shortness * MathF.Sqrt(MathF.Sqrt(shortness * boldness));
    }

    /// <summary>
    /// The evidence of a piece if all that is irregular about it weighed some times more. A flawless one keeps its own.
    /// </summary>
    public static float Doubted(in Piece piece, float times)
    {
        float flawless = piece.Length / piece.Scale / (RowsPerSample * Square(RelativeSpread) * 2 * Ln10);
        return piece.Evidence / (1 + (times * Math.Max(0, 1 - (piece.Evidence / flawless))));
    }

    /// <summary>
    /// The evidence with which a piece is kept until pieces are joined. The side of a small checker says little alone.
    /// </summary>
    public static float WorthJoining(in Settings settings) =>
        settings.LeastScore + (Tests * (settings.Polarity == Polarity.Any ? 0.3f : Worth));

    /// <summary>The mean distance of the crests from the line, and of the derivative from its mean.</summary>
    private static (float Wobble, float Unevenness) Irregularity(
        EdgeProfile profile, in Stretch stretch, float strength)
    {
        Vector128<float> wobble = default, unevenness = default,
            start = Vector128.Create(stretch.Line.At(stretch.From));
        Vector128<float> t = Vector128<float>.Indices;
        for (int y = stretch.From; y <= stretch.To; y += 4, t += Vector128.Create(4f))
        {
            Vector128<float> wanted = Vector128.LessThan(t, Vector128.Create((float)stretch.Count));
            wobble += Vector128.MinNative(Vector128.Abs(
                Vector128.Load(profile.Crest + y) - start - (t * stretch.Line.Slope)), Vector128<float>.One) & wanted;
            unevenness += Vector128.Abs(Vector128.Load(profile.Across + y) - Vector128.Create(strength)) & wanted;
        }

        return (Lanes.Sum(wobble) / stretch.Count, Lanes.Sum(unevenness) / stretch.Count);
    }

    private static float Square(float value) => value * value;
}
