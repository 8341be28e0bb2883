using Straight.Directions;
using Straight.Edges;
using Straight.Fit;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>
/// The paper's Algorithm 2 for all seeds of one octant. An octant writes only to its own directions, so the four
/// on the axes run side by side, then the four diagonal ones, with the same result on any number of threads.
/// </summary>
internal sealed unsafe class OctantSearch
{
    private const int SeedsBetweenPolls = 128;

    // A fit may turn this far from the octant's centre. Under 45 degrees, no two octants that run together share a line.
    private const float FarthestTurn = 0.6f;

    private readonly Frame frame;
    private readonly SeedQueue seeds;
    private readonly OctantDirections directions;
    private readonly LengthMapSearch search;
    private readonly SegmentFitter fitter;

    public OctantSearch(Arena arena, Frame frame, DirectionStage stage)
    {
        this.frame = frame;
        seeds = new SeedQueue(arena, frame, stage);
        directions = new OctantDirections(arena, frame);
        search = new LengthMapSearch(arena, frame, directions);
        fitter = new SegmentFitter(arena, frame, directions);
    }

    public void Begin(int octant)
    {
        directions.Begin(octant);
        search.Prepare();
        fitter.Prepare();
    }

    /// <summary>Removes what a neighbouring octant has extracted near the shared border.</summary>
    public void Exclude(ReadOnlySpan<Segment> segments)
    {
        foreach (Segment segment in segments)
        {
            float angle = Octants.AngleFrom(directions.Octant, segment);
            if (Math.Abs(angle) < (Octants.Width / 2) + frame.Settings.RemovalAngle)
            {
                directions.Remove(Stretch.Of(segment, frame.Image), angle, claim: true);
            }
        }
    }

    /// <summary>Extracts the segments that have a seed in a block, however far they run.</summary>
    public void Search(Tile block, NativeList<Segment> found, WorkerTeam team, int worker)
    {
        ref readonly Settings settings = ref frame.Settings;
        ReadOnlySpan<PackedSeed> queue = seeds.Order(directions.Octant, block);
        bool ownBinOnly = settings.Has(Refinements.GradientAgreement);
        directions.BytePlane.Warm(block.X, block.Y, block.Width, block.Height);
        for (int i = 0; i < queue.Length; i++)
        {
            if (i % SeedsBetweenPolls == 0 && !team.ShouldContinue(worker))
            {
                return;
            }

            (int x, int y) = (block.X + queue[i].X, block.Y + queue[i].Y);
            (int first, int last) = ownBinOnly ? (queue[i].Bin, queue[i].Bin) : (0, settings.BinsPerOctant - 1);
            for (int bin = first; bin <= last; bin++)
            {
                var seed = new Seed(x, y, bin);
                if (directions.IsFree(seed) && frame.Mask.Keeps(x * frame.Scale, y * frame.Scale))
                {
                    Extract(seed, found);
                }
            }
        }
    }

    private void Extract(Seed seed, NativeList<Segment> found)
    {
        ref readonly Settings settings = ref frame.Settings;
        foreach (ref readonly Peak peak in search.Find(seed))
        {
            // A peak in the guard range belongs to another bin. With gradient agreement, no other bin would try this seed.
            bool inGuardRange = Math.Abs(peak.Angle - settings.BinCentre(seed.Bin)) > (settings.BinWidth / 2) + (settings.GuardAngle / 8);
            if (inGuardRange && !settings.Has(Refinements.GradientAgreement))
            {
                continue;
            }

            Stretch matches = Stretch.Of(seed, peak, frame.Image);
            if (fitter.TryFit(matches, seed.Bin, out Stretch fitted, out Segment segment))
            {
                float angle = Octants.AngleFrom(directions.Octant, segment);
                if (Math.Abs(angle) <= FarthestTurn)
                {
                    found.Add(segment);
                    bool wide = settings.Has(Refinements.WideRemoval);
                    directions.Remove(wide ? fitted : matches, wide ? angle : peak.Angle, claim: true);
                    continue;
                }
            }

            // Otherwise every neighbour along these matches would repeat the failure.
            directions.Remove(matches, peak.Angle, claim: false);
        }
    }
}
