using Straight.Edges;
using Straight.Fit;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>
/// Finds the steep edges of a view, as proposals in input pixels. It works greedily, from the strongest seed down. A
/// seed with a prominent direction gets a length map, the map's peak is fitted and extended, and the candidate matches
/// along the result are removed, so that no weaker seed finds the same edge. Edges that the caller does not want, and
/// those that another level explains, are dropped as early as they can be told.
/// </summary>
internal sealed class EdgeExtractor(Arena arena) : IViewExtractor<Proposal>
{
    // A coarse level is there for long, clear lines. So its seeds must be this many times as strong as usual, and their
    // peaks this many times as long.
    private const float CoarseStrictness = 1.4f;

    // In pixels of the level: the mean width of a region's edges from which it counts as blurred at all, and that from
    // which it counts as wholly blurred. A sharp edge measures 2.5.
    private const float BlurOnsetWidth = 2.6f;
    private const float FullBlurWidth = 3;

    // A view in which more of the pixels are seeds has an edge every few pixels, as a fine pattern or gravel has. It
    // is searched from fewer seeds, which bounds its time. The finest checkerboard that can be found has half as many.
    private const float CrowdedShare = 0.22f;

    // Seeds are tested for prominence this many at a time. Most of the weaker ones are used up before their turn comes,
    // so a larger batch would test more of them in vain.
    private const int BatchSize = 64;

    private readonly SeedSearch<EdgeResponse> search = new(arena);
    private readonly EdgeFitter fitter = new(arena);

    public void Extract(in RegionView view, in SearchJob job, NativeList<Proposal> found)
    {
        Settings settings = job.Settings;
        int firstFound = found.Count;
        var explained = new ExplainedEdges(in view, job);
        var wanted = new WantedLines(view, settings);
        SeedThresholds thresholds = wanted.Thin(ThresholdsFor(view.Level, settings), settings);
        ReadOnlySpan<PackedSeed> waiting = search.Begin(view, job.Mask, settings, thresholds);

        // This is the same view, but the search may have lowered its threshold.
        RegionView searchedView = search.View;
        fitter.Begin(searchedView, settings);
        Span<PackedSeed> batchBuffer = stackalloc PackedSeed[BatchSize];
        Span<OrientedSeed> prominentBuffer = stackalloc OrientedSeed[BatchSize];
        while (!waiting.IsEmpty)
        {
            Span<PackedSeed> batch = explained.RemoveFrom(TakeUnused(ref waiting, batchBuffer));
            ReadOnlySpan<OrientedSeed> prominent =
                EdgeProminenceTest.Filter(batch, searchedView, search.Thresholds, settings, prominentBuffer);
            foreach (OrientedSeed seed in prominent)
            {
                // An earlier seed of the same batch may have used this one up.
                if (!search.IsUnused(seed.Pixel)
                    || !wanted.AdmitsSeed(seed.Slope)
                    || !search.TryFindLine(seed, out SeedPeak line))
                {
                    continue;
                }

                RowSpan peak = line.Rows;
                RowSpan fitted = peak;
                bool isAccepted = wanted.AdmitsPeak(view, peak) && fitter.TryAdd(ref fitted, found);

                // The matches go after a failure too, or every other seed among them would repeat it.
                MatchRemoval.Remove(view, isAccepted ? fitted : peak, settings.RemovalAngle, claim: isAccepted);
            }
        }

        AssignBlur(found.Span[firstFound..]);
    }

    private static SeedThresholds ThresholdsFor(in PyramidLevel level, in Settings settings)
    {
        float minStrength = settings.SeedMultiple * level.Threshold;
        bool isCoarse = level.Scale > settings.FinestScale;
        if (isCoarse)
        {
            return new SeedThresholds(
                settings.SeedSpacing,
                CoarseStrictness * minStrength,
                (int)(CoarseStrictness * settings.MinPeakLength),
                StrongFrom: float.MaxValue)
            {
                // The later levels are small, and are crowded in ordinary photographs too.
                CrowdedShare = level.Scale == 2 * settings.FinestScale ? CrowdedShare : float.MaxValue,
            };
        }

        // In noise many seeds of a line fail, so it needs more of them.
        int rowSpacing = level.IsNoisy ? settings.SeedSpacing / 2 : settings.SeedSpacing;
        float strongFrom = settings.StrongSeedMultiple * level.Threshold;
        return new SeedThresholds(rowSpacing, minStrength, settings.MinPeakLength, strongFrom)
        {
            MinNeighbourStrength = settings.MinNeighbourStrength,
            CrowdedShare = CrowdedShare,
        };
    }

    /// <summary>
    /// Gives all proposals of a region the same <see cref="Proposal.Blur"/>, from the mean of their widths, weighted by
    /// length. One edge alone cannot tell, because a blurred thin line looks like a sharp step.
    /// </summary>
    private static void AssignBlur(Span<Proposal> proposals)
    {
        float totalLength = 0;
        float weightedWidths = 0;
        foreach (ref readonly Proposal proposal in proposals)
        {
            float length = proposal.Length;
            totalLength += length;
            weightedWidths += length * proposal.Width / proposal.Scale;
        }

        float meanWidth = weightedWidths / totalLength;
        float blur = Math.Clamp((meanWidth - BlurOnsetWidth) / (FullBlurWidth - BlurOnsetWidth), 0, 1);
        if (blur > 0)
        {
            foreach (ref Proposal proposal in proposals)
            {
                proposal = proposal with { Blur = blur };
            }
        }
    }

    /// <summary>
    /// Takes seeds from the front of a queue until the unused ones fill a buffer, or none is left, and returns those.
    /// </summary>
    private Span<PackedSeed> TakeUnused(scoped ref ReadOnlySpan<PackedSeed> waiting, Span<PackedSeed> buffer)
    {
        int taken = 0;
        int kept = 0;
        while (taken < waiting.Length && kept < buffer.Length)
        {
            // This is branchless on purpose: every seed is written, and the next overwrites it unless it is kept.
            PackedSeed seed = waiting[taken++];
            buffer[kept] = seed;
            kept += search.IsUnused(seed) ? 1 : 0;
        }

        waiting = waiting[taken..];
        return buffer[..kept];
    }
}
