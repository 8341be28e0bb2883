namespace Straight.Hough;

/// <summary>What a run of edge pixels must meet. Lengths count steps along its line's longer axis.</summary>
/// <param name="MinVotes">The fewest edge pixels on the whole line, of which the run may be only a part.</param>
/// <param name="MinLength">The fewest steps from the run's first pixel to its last.</param>
/// <param name="MaxGap">The most steps in a row without a pixel.</param>
internal readonly record struct RunLimits(int MinVotes, int MinLength, int MaxGap);
