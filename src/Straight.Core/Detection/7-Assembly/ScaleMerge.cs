using System.Numerics;
using Straight.Fit;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>
/// Merges the proposals of one coarse pyramid level into those accepted from the finer levels, so that each edge is
/// listed once. A coarse proposal says which fine ones belong together. They say where the line lies and ends, and the
/// finer image says whether a gap is real. This type finds the fine parts of each coarse proposal, and
/// <see cref="CoarseEdge"/> decides what becomes of them. Lengths are in pixels of the input image, unless stated.
/// </summary>
internal sealed class ScaleMerge(Arena arena, WorkerTeam team)
{
    // In pixels of the coarse level: how far to the side of a coarse proposal its fine parts may lie.
    private const float MaxPartDistance = 2;

    // In pixels of the coarse level. A shorter proposal adds nothing that the finer levels have not seen, unless it or
    // the image is blurred.
    private const float MinCoarseLength = 16;

    // In pixels. A level whose shorter side has at least this many still shows the picture as a viewer sees it.
    private const float ViewingSide = 450;

    // In pixels of such a level. A proposal of this length is one line to a viewer, even if finer levels show it rough.
    // In a smaller level, the length grows with the square of the factor by which that is too small.
    private const float MinRoughLength = 30;

    // In pixels of the level. A rough line must also be long enough for max_bend to allow it this sagitta.
    private const float MinRoughSagitta = 0.1f;

    // The least scale at which a line may be rough. Finer levels hide too little roughness to matter.
    private const int MinRoughScale = 4;

    // The irregularity of a wholly blurred proposal weighs this many times more against its significance, until a level
    // of viewing size confirms it.
    private const float BlurPenalty = 5;

    // Two fine proposals lie side by side, and not one after the other, if they overlap by more than this share of the
    // shorter one and by more than a pixel of the coarse level.
    private const float MaxChainOverlapShare = 0.5f;

    private readonly OverlapSearch overlapSearch = new(arena, team);
    private readonly NativeList<LocalSegment> chain = new(arena);
    private readonly NativeList<Proposal> added = new(arena);

    /// <summary>Merges one level.</summary>
    /// <param name="accepted">The proposals of the finer levels. The result replaces them.</param>
    /// <param name="coarse">The proposals of the next coarser level. They are overwritten.</param>
    /// <param name="finerLevels">The finer levels of this channel, from the finest on.</param>
    /// <param name="imageSize">In pixels of the input image.</param>
    /// <param name="settings">The detection's settings.</param>
    public void Merge(
        NativeList<Proposal> accepted,
        Span<Proposal> coarse,
        ReadOnlySpan<PyramidLevel> finerLevels,
        Vector2 imageSize,
        in Settings settings)
    {
        int previousScale = finerLevels[^1].Scale;
        int scale = 2 * previousScale;

        // This is the factor by which the coarse level is smaller than the viewing size, or 1 if it is not smaller.
        float undersize = Math.Max(1, ViewingSide * scale / Math.Min(imageSize.X, imageSize.Y));
        bool anyBlurred = PenalizeBlurred(accepted.Span, previousScale, hasViewingSize: undersize == 1);
        coarse = KeepInformative(coarse, scale, anyBlurred);

        float minRoughLength = scale < MinRoughScale || settings.KeepsRoughParts
            ? float.MaxValue
            : scale * Math.Max(MinRoughLength * undersize * undersize, MinRoughSagitta / settings.MaxBend);
        added.Count = 0;
        overlapSearch.Find(coarse, accepted, imageSize, MaxPartDistance * scale, eitherWay: false);
        for (int index = 0; index < coarse.Length; index++)
        {
            ref readonly Proposal proposal = ref coarse[index];
            ReadOnlySpan<LocalSegment> overlaps = overlapSearch.OverlapsOf(index, accepted.Span);
            bool mayBeRough = proposal.Length >= minRoughLength;
            var edge = new CoarseEdge(proposal, mayBeRough, overlaps, accepted.Span, finerLevels, settings, added);
            edge.Resolve(ChainOf(overlaps, proposal));
        }

        accepted.Count = ProposalList.Compact(accepted.Span).Length;
        added.Span.CopyTo(accepted.Extend(added.Count));
    }

    /// <summary>
    /// Lowers the significance of the previous level's blurred proposals, if the coarse level is large enough to
    /// confirm the true ones. Proposals of still finer levels have had their turn, and stop counting as blurred. It
    /// returns whether any proposal is still blurred.
    /// </summary>
    private static bool PenalizeBlurred(Span<Proposal> accepted, int previousScale, bool hasViewingSize)
    {
        bool anyBlurred = false;
        foreach (ref Proposal proposal in accepted)
        {
            if (proposal.Blur > 0)
            {
                if (proposal.Scale != previousScale)
                {
                    proposal = proposal with { Blur = 0 };
                }
                else if (hasViewingSize)
                {
                    float significance = AContrario.WithIrregularityPenalty(proposal, BlurPenalty * proposal.Blur);
                    proposal = proposal with { Significance = significance };
                }

                anyBlurred |= CoarseEdge.IsBlurred(proposal);
            }
        }

        return anyBlurred;
    }

    /// <summary>Keeps the coarse proposals that are significant and may show more than the finer levels do.</summary>
    private static Span<Proposal> KeepInformative(Span<Proposal> coarse, int scale, bool anyBlurred)
    {
        foreach (ref Proposal proposal in coarse)
        {
            bool isInformative = proposal.Significance > Proposal.LogTestCount
                && (anyBlurred || proposal.IsSoft || proposal.Length >= MinCoarseLength * scale);
            if (!isInformative)
            {
                proposal = proposal.Dropped;
            }
        }

        return ProposalList.Compact(coarse);
    }

    /// <summary>
    /// Chooses, from sorted overlaps, a chain that follows the coarse proposal from start to end. Of two that lie side
    /// by side, the one that covers more of it stays. The chain is valid until the next call.
    /// </summary>
    private ReadOnlySpan<LocalSegment> ChainOf(ReadOnlySpan<LocalSegment> overlaps, in Proposal coarse)
    {
        float coarseLength = coarse.Length;
        chain.Count = 0;
        foreach (ref readonly LocalSegment segment in overlaps)
        {
            AppendToChain(segment, coarseLength, coarse.Scale);
        }

        return chain.Span;
    }

    /// <summary>Appends a segment in place of the last ones beside it, unless one of those covers as much.</summary>
    private void AppendToChain(in LocalSegment segment, float coarseLength, float coarseScale)
    {
        while (chain.Count > 0)
        {
            LocalSegment last = chain.Span[^1];
            float maxOverlap = Math.Max(coarseScale, MaxChainOverlapShare * Math.Min(last.Length, segment.Length));
            bool areSideBySide = last.End.X - segment.Start.X > maxOverlap;
            if (!areSideBySide)
            {
                break;
            }

            if (last.LengthBetween(0, coarseLength) >= segment.LengthBetween(0, coarseLength))
            {
                return;
            }

            chain.Count--;
        }

        chain.Add(segment);
    }
}
