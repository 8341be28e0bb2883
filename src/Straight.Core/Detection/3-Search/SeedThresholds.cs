using Straight.Edges;

namespace Straight.Search;

/// <summary>Which candidate matches of a view become seeds, and which of their lines count.</summary>
/// <param name="RowSpacing">Seeds come from one row in this many, since any pixel of a line leads to it.</param>
/// <param name="MinStrength">In gray levels: the lowest strength of a seed.</param>
/// <param name="MinPeakLength">In rows: the shortest peak of a length map that counts as a line.</param>
/// <param name="StrongFrom">
/// In gray levels: the strength from which even a short line is sure. Such seeds are taken from twice as many rows, and
/// need less prominence and length. A value above 255 means that no seed is strong.
/// </param>
internal readonly record struct SeedThresholds(int RowSpacing, float MinStrength, int MinPeakLength, float StrongFrom)
{
    /// <summary>The <see cref="MatchBits"/> of the signs that seeds may have.</summary>
    public int Signs { get; init; } = MatchBits.AnySign;

    /// <summary>
    /// The share of an edge's gradient at its seed that a neighbour needs in order to vote for its direction. Texture
    /// has many weaker neighbours in every direction.
    /// </summary>
    public float MinNeighbourStrength { get; init; }

    /// <summary>Whether strong seeds also come from the rows between the usual ones.</summary>
    public bool HasStrongRows { get; init; } = true;

    /// <summary>
    /// The share of its possible votes that an edge's seed needs beyond the prominence of the settings.
    /// </summary>
    public float ExtraProminence { get; init; }

    /// <summary>If more than this share of the pixels in their rows are seeds, fewer rows give them.</summary>
    public float CrowdedShare { get; init; } = float.MaxValue;

    /// <summary>In gray levels: a seed under this strength counts only if it leads to a long line.</summary>
    public float FaintBelow { get; init; }
}
