using System.Numerics;

namespace Straight.Edges;

/// <summary>What marks a steep line in a view: an edge, or a ridge. The search is the same for both.</summary>
internal unsafe interface IEvidence
{
    /// <summary>The <see cref="MatchBits"/> of a vector of pixels.</summary>
    static abstract Vector<byte> Matches(byte* pixels, nint stride, Vector<byte> threshold);

    /// <summary>How strongly each of a vector of matches calls for a search.</summary>
    static abstract Vector<byte> Strength(byte* pixels, nint stride);

    /// <summary>The response across the rows at one pixel, positive for a line of this sign.</summary>
    static abstract int Response(byte* pixel, int sign);

    /// <summary>The slope of the line through a match, in columns for each row.</summary>
    static abstract float Slope(byte* pixel, nint stride, int sign);

    /// <summary>Whether a pixel lies in close stripes, which blur leaves far paler than they are.</summary>
    static abstract bool IsStriped(byte* pixel, int sign);
}
