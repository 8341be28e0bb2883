namespace Straight;

/// <summary>One line in two views.</summary>
/// <param name="First">Its index among the first view's segments.</param>
/// <param name="Second">Its index among the second's.</param>
public readonly record struct SegmentPair(int First, int Second);
