using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Search;

namespace Straight.Fit;

/// <summary>What a column of an edge of a given strength should look like, under the image's noise.</summary>
internal readonly unsafe struct EdgeModel
{
    // The derivative at which a column speaks neither for nor against the edge, as shares of
    // the edge threshold, the edge's strength, and their geometric mean.
    private const float ThresholdShare = 0.11f;
    private const float StrengthShare = 0.1f;
    private const float MeanShare = 0.25f;

    // A change along the line, beyond what noise explains, marks a corner.
    private const float CornerCost = 0.8f;
    private const float CornerNoise = 1;

    // How far a crest may stray for free, in pixels, and the evidence lost for each further pixel.
    private const float FreeStray = 0.62f;
    private const float StrayNoise = 1.5f;
    private const float StrayCost = 2.5f;

    // An earlier segment's pixels count mildly against, so that a line can cross it but not run along it.
    private const float ClaimedEvidence = 0.07f;

    private readonly float level, quiet;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EdgeModel(Frame frame, float strength)
    {
        Strength = float.MaxNative(strength, 1);
        level = (ThresholdShare * frame.EdgeThreshold) + (StrengthShare * Strength) + (MeanShare * MathF.Sqrt(frame.EdgeThreshold * Strength));
        quiet = CornerNoise * frame.GradientNoise;
        Stray = FreeStray + float.MinNative(1, StrayNoise * frame.GradientNoise / Strength);
    }

    /// <summary>The edge's mean derivative across the line.</summary>
    public float Strength { get; }

    /// <summary>How far, in v, the crests of a straight edge scatter.</summary>
    public float Stray { get; }

    /// <summary>Fills <see cref="EdgeProfile.Evidence"/> for measured columns: up to 1 for the edge, below 0 against it.</summary>
    public void Weigh(EdgeProfile profile, in AxisLine line, int from, int to)
    {
        Vector<float> one = Vector<float>.One, start = new((float)line.At(from));
        for (int u = from; u <= to; u += Vector<float>.Count)
        {
            Vector<float> expected = start + ((Vector<float>.Indices + new Vector<float>(u - from)) * (float)line.Slope);
            Vector<float> corner = Vector.MaxNative(Vector.Load(profile.Along + u) - new Vector<float>(quiet), default);
            Vector<float> byStrength = ((Vector.Load(profile.Across + u) - (corner * CornerCost)) * (1 / level)) - one;
            Vector<float> byPlace = one - ((Vector.Abs(Vector.Load(profile.Crest + u) - expected) - new Vector<float>(Stray)) * StrayCost);
            Vector<float> evidence = Vector.ClampNative(Vector.MinNative(byStrength, byPlace), -one, one);
            Vector.ConditionalSelect(Vector.Load(profile.Claimed + u), Vector.MinNative(evidence, new Vector<float>(-ClaimedEvidence)), evidence).Store(profile.Evidence + u);
        }
    }
}
