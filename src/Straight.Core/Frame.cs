using Straight.Pixels;
using Straight.Runtime;

namespace Straight;

/// <summary>What the stages of one detection share. Each field is written by one stage and read by later ones.</summary>
internal sealed class Frame
{
    // The share of the pixels' noise that is left in a central difference, with and without smoothing.
    private const float SmoothedNoiseGain = 0.484f, RawNoiseGain = 1.414f;

    // The edge threshold combines a floor, in gray levels, with a multiple of the noise.
    private const float FaintestEdge = 6.4f;
    private const float NoiseMultiple = 0.7f;

    public Settings Settings;

    public PinnedImage Mask;

    /// <summary>Input pixels along one side of a working pixel.</summary>
    public int Scale;

    /// <summary>The image at the working scale.</summary>
    public BytePlane Gray;

    /// <summary>What derivatives are taken of: <see cref="Gray"/>, smoothed if the preset says so.</summary>
    public BytePlane Image;

    /// <summary>The first of eight planes, one for each octant, with a bit for each prominent direction.</summary>
    public BytePlane Directions;

    /// <summary>The standard deviation of a derivative of <see cref="Image"/> that noise alone gives.</summary>
    public float GradientNoise { get; private set; }

    public float Exposure { get; private set; }

    public float EdgeThreshold { get; private set; }

    public void SetThresholds(NoiseEstimate noise)
    {
        GradientNoise = noise.Sigma * (Settings.Has(Refinements.Smoothing) ? SmoothedNoiseGain : RawNoiseGain);
        Exposure = noise.Exposure;
        float faintest = FaintestEdge * Exposure, noisy = NoiseMultiple * GradientNoise;
        EdgeThreshold = Settings.EdgeThreshold ?? MathF.Sqrt((faintest * faintest) + (noisy * noisy));
    }
}
