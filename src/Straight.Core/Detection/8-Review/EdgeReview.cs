using Straight.Fit;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Review;

/// <summary>Puts every proposed edge before the judge, and does as it says.</summary>
internal sealed class EdgeReview
{
    private const int PiecesPerItem = 32;

    // In gray levels. No halo is bolder, so the surroundings of a bolder edge need no look.
    private const float BoldestHalo = 64;

    // A proposal whose edge shows at fewer of its stations than this share is a ghost.
    private const float LeastSeen = 0.2f;

    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly Pyramid pyramid;
    private readonly Gathering<Piece> gathering;
    private readonly Action<int, int> reviewItem;
    private Cutting[] workers = [];
    private (NativeList<Piece> Proposals, Settings Settings) job;

    public EdgeReview(Arena arena, WorkerTeam team, Pyramid pyramid)
    {
        (this.arena, this.team, this.pyramid) = (arena, team, pyramid);
        gathering = new Gathering<Piece>(arena);
        reviewItem = ReviewItem;
    }

    /// <summary>Replaces proposals with what is true of them.</summary>
    public void Review(NativeList<Piece> proposals, in Settings settings)
    {
        while (workers.Length < team.Size)
        {
            workers = [.. workers, new Cutting(arena)];
        }

        int items = (proposals.Count + PiecesPerItem - 1) / PiecesPerItem;
        job = (proposals, settings);
        gathering.Begin(items, team.Size);
        team.Run(items, reviewItem);
        proposals.Count = 0;
        gathering.AppendTo(proposals);
    }

    private void ReviewItem(int item, int worker)
    {
        NativeList<Piece> parts = gathering.Open(item, worker);
        Span<int> section = stackalloc int[(2 * SideJudge.Reach) + 1];
        ReadOnlySpan<Piece> rest = job.Proposals.Span[(item * PiecesPerItem)..];
        foreach (ref readonly Piece proposal in rest[..Math.Min(rest.Length, PiecesPerItem)])
        {
            if (Significance.Score(proposal) <= job.Settings.LeastScore)
            {
                Journal.Drop(proposal, Reason.Chance);
                continue;
            }

            bool isPlain = proposal.Scale == 1 && (proposal.IsPlain || proposal.Length < job.Settings.ShortestJudged);
            if (isPlain && proposal.Contrast >= BoldestHalo)
            {
                parts.Add(proposal);
                continue;
            }

            var trail = new EdgeTrail(proposal, Level.Of(pyramid.Levels, proposal.Channel), job.Settings.TrailStride);
            if (proposal.Contrast < BoldestHalo)
            {
                trail.ReadSection(section);
                bool isHalo = SideJudge.IsHalo(section, trail.White);
                if (isHalo || SideJudge.IsFlank(section))
                {
                    Journal.Drop(proposal, isHalo ? Reason.Halo : Reason.Ghost);
                    continue;
                }
            }

            if (isPlain)
            {
                parts.Add(proposal);
                continue;
            }

            Cutting cutting = workers[worker];
            Span<Station> stations = trail.Read(cutting.Room(trail.Capacity));
            if (stations.Length < LeastSeen * trail.Capacity)
            {
                Journal.Drop(proposal, Reason.Ghost);
                continue;
            }

            cutting.Cut(proposal, stations, trail.Scale, job.Settings.MaxBend, parts);
        }

        gathering.Close(item);
    }
}
