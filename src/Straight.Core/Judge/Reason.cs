namespace Straight.Judge;

/// <summary>Why a proposal was joined, cut or dropped.</summary>
internal enum Reason
{
    /// <summary>One line, or one arc within max_bend, explains it.</summary>
    OneLine,

    /// <summary>It jumps aside.</summary>
    Step,

    /// <summary>Two straight lines meet.</summary>
    Corner,

    /// <summary>One arc explains it, but bows more than max_bend allows.</summary>
    Curve,

    /// <summary>It strays too far from every line, in no simple way.</summary>
    Wander,

    /// <summary>The line is gone between two of its parts.</summary>
    Gap,

    /// <summary>Its width or its ink plainly changes.</summary>
    Change,

    /// <summary>It has no one cross-section, as a row of letters or a column of figures has not.</summary>
    Text,

    /// <summary>Its dots are those of a tint, with more of them all around.</summary>
    Halftone,

    /// <summary>It is the ground between two other things.</summary>
    Ground,

    /// <summary>It is too short for its width.</summary>
    Stubby,

    /// <summary>It is the overshoot that sharpening leaves beside something stronger.</summary>
    Halo,

    /// <summary>The pixels show no line where it lies.</summary>
    Ghost,

    /// <summary>A longer piece runs along it.</summary>
    Repeat,

    /// <summary>Chance could have made it.</summary>
    Chance,
}
