namespace Straight;

/// <summary>Where the default preset departs from the paper. The benchmark's ablation turns them off one by one.</summary>
[Flags]
internal enum Refinements
{
    None = 0,
    ScaleFromContent = 1 << 0,
    Smoothing = 1 << 1,
    ThresholdFromNoise = 1 << 2,
    Thinning = 1 << 3,
    GradientAgreement = 1 << 4,
    StrongestFirst = 1 << 5,
    SubpixelFit = 1 << 6,
    Extension = 1 << 7,
    Bridging = 1 << 8,
    SubpixelEnds = 1 << 9,
    Validation = 1 << 10,
    WideRemoval = 1 << 11,
    Joining = 1 << 12,
    All = (1 << 13) - 1,
}
