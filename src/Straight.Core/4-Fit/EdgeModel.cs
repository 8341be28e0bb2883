using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;
using Straight.Pixels;

namespace Straight.Fit;

/// <summary>What a row of an edge of a given strength should look like, under the image's noise.</summary>
internal readonly unsafe struct EdgeModel
{
    // The derivative at which a row speaks neither for nor against the edge, as shares of
    // the edge threshold, the edge's strength, and their geometric mean.
    private const float ThresholdShare = 0.11f, StrengthShare = 0.135f, MeanShare = 0.3f;

    // A change along the line, beyond what noise explains, marks a corner.
    private const float CornerCost = 0.8f, CornerNoise = 1.35f;

    // How far a crest may stray for free, in pixels, and the evidence lost for each further pixel.
    private const float FreeStray = 0.62f, StrayNoise = 2, StrayCost = 2.5f;

    // An earlier segment's pixels count mildly against, so that a line can cross it but not run along it.
    private const float ClaimedEvidence = 0.07f;

    private readonly float level, quiet;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EdgeModel(in Level image, float strength)
    {
        Strength = float.MaxNative(strength, 1);
        level = (ThresholdShare * image.Threshold) + (StrengthShare * Strength)
            + (MeanShare * MathF.Sqrt(image.Threshold * Strength));
        quiet = CornerNoise * image.GradientNoise;
        Stray = FreeStray + float.MinNative(1, StrayNoise * image.GradientNoise / Strength);
    }

    /// <summary>The edge's mean derivative across the line.</summary>
    public float Strength { get; }

    /// <summary>How far, in x, the crests of a straight edge scatter.</summary>
    public float Stray { get; }

    /// <summary>
    /// Fills <see cref="EdgeProfile.Evidence"/> for measured rows: up to 1 for the edge, below 0 against it.
    /// </summary>
    public void Weigh(EdgeProfile profile, in SteepLine line, int from, int to)
    {
        Vector<float> one = Vector<float>.One, start = new(line.At(from));
        for (int y = from; y <= to; y += Vector<float>.Count)
        {
            Vector<float> expected = start + ((Vector<float>.Indices + new Vector<float>(y - from)) * line.Slope);
            Vector<float> corner = Vector.MaxNative(Vector.Load(profile.Along + y) - new Vector<float>(quiet), default);
            Vector<float> byStrength = ((Vector.Load(profile.Across + y) - (corner * CornerCost)) * (1 / level)) - one;
            Vector<float> byPlace = one
                - ((Vector.Abs(Vector.Load(profile.Crest + y) - expected) - new Vector<float>(Stray)) * StrayCost);
            Vector<float> evidence = Vector.ClampNative(Vector.MinNative(byStrength, byPlace), -one, one);
            Vector.ConditionalSelect(Vector.Load(profile.Claimed + y),
                Vector.MinNative(evidence, new Vector<float>(-ClaimedEvidence)), evidence).Store(profile.Evidence + y);
        }
    }
}
