namespace Straight.Structure;

/// <summary>
/// The inputs of the <see cref="StructureNetwork"/>, in order. Lengths, counts and ratios are given as logarithms. What
/// is measured at both ends comes as a pair, the lesser value first. Any change here needs new weights.
/// </summary>
internal enum Feature
{
    // Of the segment alone; see StructureFeatures.
    Length,
    RelativeStrength,
    Blur,
    BorderDistance,
    Steepness,

    // Of the vanishing points; see VanishingDirections.
    Alignment,
    VanishingAngle,
    MainVanishingAngle,
    AlignedLines,

    // See CrowdEvidence.
    BetterTwin,
    WorseTwin,
    Twins,
    Crowd,
    BetterCrowd,
    Rank,
    SharedDirection,

    // See ParallelEvidence.
    BetterParallels,
    WorseParallels,
    LongerParallel,
    EmptierFlank,
    Siblings,
    LesserContinuation,
    GreaterContinuation,

    // See EndEvidence.
    LesserCorner,
    GreaterCorner,
    LesserOutlineCorner,
    GreaterOutlineCorner,
    LesserAlignedCorner,
    GreaterAlignedCorner,
    LesserTee,
    GreaterTee,
    LesserEnds,
    GreaterEnds,
}
