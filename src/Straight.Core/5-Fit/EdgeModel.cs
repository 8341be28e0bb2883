using System.Numerics;
using System.Runtime.CompilerServices;

namespace Straight;

/// <summary>What a column of an edge of a given strength should look like, under the image's noise.</summary>
internal readonly unsafe struct EdgeModel
{
    // The derivative at which a column speaks neither for nor against the edge, as shares of
    // the edge threshold, the edge's strength, and their geometric mean.
    internal static float ThresholdShare = 0.16f; //tune
    internal static float StrengthShare = 0.1f; //tune
    internal static float MeanShare = 0.3f; //tune

    // A change along the line, beyond what noise explains, marks a corner.
    internal static float CornerCost = 0.8f; //tune
    internal static float CornerNoise = 1f; //tune

    // How far a crest may stray for free, in pixels, and the evidence lost for each further pixel.
    internal static float FreeStray = 0.625f; //tune
    internal static float StrayNoise = 1.5f; //tune
    internal static float StrayCost = 2.5f; //tune
    internal static float WorstEvidence = 1f; //tune
    internal static float ClaimedEvidence = 0.5f; //tune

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
            Vector<float> evidence = Vector.ClampNative(Vector.MinNative(byStrength, byPlace), new Vector<float>(-WorstEvidence), one);
            Vector.ConditionalSelect(Vector.Load(profile.Claimed + u), new Vector<float>(-ClaimedEvidence), evidence).Store(profile.Evidence + u);
        }
    }
}
