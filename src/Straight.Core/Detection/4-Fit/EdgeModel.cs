using System.Numerics;
using System.Runtime.CompilerServices;

namespace Straight.Fit;

/// <summary>What a row of an edge of a given strength should look like, under the image's noise.</summary>
internal readonly struct EdgeModel
{
    // A row speaks for the edge if its derivative exceeds this share of the edge threshold...
    private const float ThresholdShare = 0.4f;

    // ...plus this share of the edge's strength.
    private const float StrengthShare = 0.2f;

    // The share of a change along the line that counts against the row, since it marks a corner.
    private const float CornerCost = 0.8f;

    // This multiple of the noise explains a change along the line, or a crest that strays.
    private const float NoiseMultiple = 1.5f;

    // In pixels: how far a crest may stray for free.
    private const float FreeStray = 0.65f;

    // The evidence that a row loses for each further pixel.
    private const float StrayCost = 2.5f;

    // An earlier piece that is this many times as strong is another edge.
    private const int OtherEdge = 2;

    // Along an earlier piece, a row loses this share of what it lacks of the full evidence.
    private const float ClaimedCost = 0.5f;

    private readonly float level, quiet;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EdgeModel(float threshold, float gradientNoise, float strength)
    {
        Strength = float.MaxNative(strength, 1);
        level = (ThresholdShare * threshold) + (StrengthShare * Strength);
        quiet = NoiseMultiple * gradientNoise;
        Stray = FreeStray + float.MinNative(1, quiet / Strength);
    }

    /// <summary>The edge's mean derivative across the line.</summary>
    public float Strength { get; }

    /// <summary>How far, in x, the crests of a straight edge scatter.</summary>
    public float Stray { get; }

    /// <summary>What some rows say, each from -1 against the edge to 1 for it.</summary>
    /// <param name="across">Their derivatives across the line.</param>
    /// <param name="along">The sizes of their derivatives along it.</param>
    /// <param name="stray">How far their crests lie from it.</param>
    /// <param name="isClaimed">All bits set where an earlier piece runs.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Weigh(Vector<float> across, Vector<float> along, Vector<float> stray, Vector<float> isClaimed)
    {
        Vector<float> one = Vector<float>.One, corner = Vector.MaxNative(along - new Vector<float>(quiet), default);
        Vector<float> byStrength = ((across - (corner * CornerCost)) * (1 / level)) - one;
        Vector<float> byPlace = one - ((Vector.Abs(stray) - new Vector<float>(Stray)) * StrayCost);
        Vector<float> evidence = Vector.ClampNative(Vector.MinNative(byStrength, byPlace), -one, one);

        // An earlier piece's pixels add nothing at best, so a line runs on there only while it is that piece's edge.
        Vector<float> isOther = Vector.AsVectorSingle(Vector.GreaterThan(across, new Vector<float>(OtherEdge * Strength)));
        return Vector.ConditionalSelect(isClaimed, ((evidence - one) * ClaimedCost) - (one & isOther), evidence);
    }
}
