using System.Numerics;
using Straight.Geometry;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>
/// Merges proposals that overlap or meet on one line or arc: the parts of an edge that two regions or two seeds shared,
/// of one that bends, or, when polarity does not matter, of one whose contrast flips. It is greedy. From the longest
/// down, each proposal looks up the earlier ones at its ends in a grid, and <see cref="PairMerge"/> decides about each
/// pair. Positions are in pixels of the input image.
/// </summary>
/// <param name="arena">Owns its memory.</param>
/// <param name="team">Says whether the call has been cancelled.</param>
/// <param name="worker">The index in the team of the worker that uses it.</param>
internal sealed class CollinearMerge(Arena arena, WorkerTeam team, int worker)
{
    // The cosine of 20 degrees. Proposals at a greater angle are not compared, and the grid would miss some of them.
    private const float MinCosine = 0.94f;

    // In pixels of the level: the side of the grid's cells. It trades the lists' lengths against the number of cells.
    private const int CellSide = 40;

    // Cancellation is checked after each batch of this many proposals.
    private const int ProposalsPerPoll = 1024;

    private readonly DirectionalGrid grid = new(arena);
    private readonly DirectionalGrid.QueryBuffer queryBuffer = new(arena);
    private readonly RadixSort<Proposal> sorter = new(arena);

    // The root of a proposal is the one that it has become a part of. The grid keeps the entries of an absorbed
    // proposal, which then lead to the merged one.
    private readonly DisjointSets merged = new(arena);

    /// <summary>Merges in place, and returns those that are left. It stops early if the call is cancelled.</summary>
    /// <param name="proposals">The proposals. Their order changes.</param>
    /// <param name="imageSize">In pixels of the input image.</param>
    /// <param name="scale">The scale of their pyramid level, which sizes the grid.</param>
    /// <param name="settings">The detection's settings.</param>
    /// <param name="acrossFlips">Whether proposals with opposite brighter sides may be merged too.</param>
    public Span<Proposal> Merge(
        Span<Proposal> proposals, Vector2 imageSize, float scale, in Settings settings, bool acrossFlips = false)
    {
        var pairMerge = new PairMerge(settings.MaxBend, settings.Joins, acrossFlips);
        sorter.SortDescending<ByLength>(proposals);
        grid.Reset(imageSize, ProposalList.TotalLength(proposals), CellSide * scale, eitherWay: acrossFlips);
        merged.Reset(proposals.Length);
        for (int index = 0; index < proposals.Length; index++)
        {
            Proposal original = proposals[index];
            int root = index;
            while (TryMergeNeighbour(proposals, pairMerge, ref root))
            {
                // Each merge moves an end, which may then meet another proposal.
            }

            if (!proposals[root].IsDropped)
            {
                // After a merge only the new part is indexed, or a long line would cost the square of its length.
                bool hasNotGrown = root == index && proposals[index].Length <= original.Length;
                Proposal newPart = hasNotGrown ? proposals[index] : original;
                float radius = pairMerge.SearchRadius(proposals[root].Scale, newPart.Bend);
                grid.Add(index, newPart.Start, newPart.End, radius);
            }

            if (index % ProposalsPerPoll == ProposalsPerPoll - 1 && !team.Advance(worker, 0))
            {
                break;
            }
        }

        return ProposalList.Compact(proposals);
    }

    /// <summary>
    /// Merges a proposal with the first suitable one at its ends, and changes the index to that of the result. It is
    /// false if none is suitable. The proposal and its neighbours may have been trimmed or dropped on the way.
    /// </summary>
    private bool TryMergeNeighbour(Span<Proposal> proposals, in PairMerge pairMerge, ref int index)
    {
        Vector2 direction = proposals[index].End - proposals[index].Start;
        float squaredLength = Vectors.LengthSquared(direction);
        foreach (int entry in grid.AtEnds(proposals[index].Start, proposals[index].End, queryBuffer))
        {
            int other = merged.RootOf(entry);
            Vector2 otherDirection = proposals[other].End - proposals[other].Start;
            float otherSquaredLength = Vectors.LengthSquared(otherDirection);

            // The angle is tested by squares, to avoid roots. The square keeps its sign unless flips are allowed.
            float dot = Vectors.Dot(direction, otherDirection);
            float squaredDot = dot * (pairMerge.AcrossFlips ? dot : Math.Abs(dot));
            bool isAligned = squaredDot > MinCosine * MinCosine * squaredLength * otherSquaredLength;
            if (!isAligned || other == index || proposals[other].IsDropped)
            {
                continue;
            }

            (int longer, int shorter) = otherSquaredLength >= squaredLength ? (other, index) : (index, other);
            float longerSquaredLength = Math.Max(squaredLength, otherSquaredLength);
            if (PairMerge.AreFarApart(proposals[longer], proposals[shorter], longerSquaredLength))
            {
                continue;
            }

            if (pairMerge.TryMerge(ref proposals[longer], ref proposals[shorter], isOpposed: dot < 0))
            {
                merged.Absorb(longer, shorter);
                index = longer;
                return true;
            }

            if (proposals[index].IsDropped)
            {
                return false;
            }
        }

        return false;
    }
}
