using System.Runtime.CompilerServices;
using Straight.Fit;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Review;

/// <summary>
/// Verifies each proposed edge against the pixels, and keeps, splits or drops it. In this order, it drops one that is
/// not significant, a faint one that the <see cref="HaloTest"/> rejects, and one with too few gradient peaks along it.
/// The <see cref="PathSplitter"/> then cuts the rest at steps, corners and curves. Proposals are reviewed in parallel,
/// and the results keep their order.
/// </summary>
internal sealed class EdgeReview
{
    // The proposals that a worker takes at a time.
    private const int BatchSize = 32;

    // In gray levels. No halo has more contrast, so the profile across a stronger edge is not read.
    private const float MaxHaloContrast = 64;

    // A proposal is dropped if a gradient peak is found in less than this share of the rows that are sampled.
    private const float MinPeakShare = 0.2f;

    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly Pyramid pyramid;
    private readonly OrderedResults<Proposal> partsByBatch;

    // The delegate is made once, so that a detection allocates nothing.
    private readonly Action<int, int> reviewBatch;

    private PathSplitter[] splitterByWorker = [];

    // The arguments of the current review, for the workers to read.
    private NativeList<Proposal>? proposals;
    private Settings settings;

    public EdgeReview(Arena arena, WorkerTeam team, Pyramid pyramid)
    {
        this.arena = arena;
        this.team = team;
        this.pyramid = pyramid;
        partsByBatch = new OrderedResults<Proposal>(arena);
        reviewBatch = ReviewBatch;
    }

    /// <summary>Replaces the proposals of a list with the parts of them that pass.</summary>
    public void Review(NativeList<Proposal> proposals, in Settings settings)
    {
        while (splitterByWorker.Length < team.Size)
        {
            splitterByWorker = [.. splitterByWorker, new PathSplitter(arena)];
        }

        this.proposals = proposals;
        this.settings = settings;
        int batches = (proposals.Count + BatchSize - 1) / BatchSize;
        partsByBatch.Begin(batches, team.Size);
        team.Run(batches, reviewBatch);
        proposals.Count = 0;
        partsByBatch.AppendTo(proposals);
    }

    /// <summary>Why a faint proposal is only the side effect of a stronger edge, or null if it is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reason? FindSideEffect(in EdgeSampler sampler, Span<int> profile)
    {
        sampler.ReadProfile(profile);
        if (!settings.KeepsHalos && HaloTest.IsHalo(profile, sampler.ProfileWhite))
        {
            return Reason.Halo;
        }

        return HaloTest.IsFlank(profile) ? Reason.Unsupported : null;
    }

    private void ReviewBatch(int batch, int worker)
    {
        NativeList<Proposal> parts = partsByBatch.Open(batch, worker);
        Span<int> profile = stackalloc int[(2 * HaloTest.Radius) + 1];
        int first = batch * BatchSize;
        int count = Math.Min(BatchSize, proposals!.Count - first);
        foreach (ref readonly Proposal proposal in proposals.Span.Slice(first, count))
        {
            ReviewProposal(proposal, splitterByWorker[worker], profile, parts);
        }

        partsByBatch.Close(batch);
    }

    /// <summary>Appends what passes of one proposal to the parts. The profile is a buffer to work in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReviewProposal(
        in Proposal proposal, PathSplitter splitter, Span<int> profile, NativeList<Proposal> parts)
    {
        if (AContrario.Score(proposal) <= settings.MinScore)
        {
            DecisionLog.Drop(proposal, Reason.Chance);
            return;
        }

        // The review only shortens a proposal, and this one is too short to be part of a wanted curve either.
        if (proposal.Length < settings.MinPartLength)
        {
            return;
        }

        // A proposal that was fitted at full resolution keeps its shape if it is short, or if the fit saw it straight.
        bool keepsShape = proposal.Scale == 1
            && (proposal.IsStraight || proposal.Length < settings.MinJudgedLength);
        bool mayBeHalo = proposal.Contrast < MaxHaloContrast;
        if (keepsShape && !mayBeHalo)
        {
            parts.Add(proposal);
            return;
        }

        ReadOnlySpan<PyramidLevel> levels = PyramidLevel.OfChannel(pyramid.Levels, proposal.Channel);
        var sampler = new EdgeSampler(proposal, levels, settings.SampleStride);
        if (mayBeHalo && FindSideEffect(sampler, profile) is { } reason)
        {
            DecisionLog.Drop(proposal, reason);
            return;
        }

        if (keepsShape)
        {
            parts.Add(proposal);
            return;
        }

        Span<PathSample> samples = sampler.ReadPath(splitter.ReserveSamples(sampler.MaxSamples));
        if (samples.Length < MinPeakShare * sampler.MaxSamples)
        {
            DecisionLog.Drop(proposal, Reason.Unsupported);
            return;
        }

        splitter.Split(proposal, samples, sampler.Scale, settings.MaxBend, parts);
    }
}
