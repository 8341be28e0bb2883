using Straight.Edges;
using Straight.Fit;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>Finds the steep edges of a view: seed, length map, fit, removal.</summary>
internal sealed class EdgeExtractor(Arena arena) : IViewExtractor<Piece>
{
    // A coarse level is there for long, plain lines, so its peaks and seeds must be this many times the usual.
    private const float CoarseCaution = 1.4f;

    // In pixels of the level: the mean transition at which a region begins to count as blurred. A sharp one has 2.5.
    private const float SharpWidth = 2.6f;

    // In pixels of the level: the mean transition of a region that is wholly blurred.
    private const float BlurredWidth = 3;

    // In the finest level, seeds go strongest first within bands of so many rows, whose pixels stay in the cache meanwhile.
    private const int BandRows = 128;

    private readonly SeedSearch<EdgeEvidence> search = new(arena);
    private readonly EdgeSeeds seeds = new(arena);
    private readonly EdgeFitter fitter = new(arena);

    public void Extract(in View view, in SearchJob job, NativeList<Piece> found)
    {
        Settings settings = job.Settings;
        int first = found.Count;
        Span<PackedSeed> picked = search.Begin(view, job.Mask, settings, RuleFor(view.Level, settings));
        View searched = search.View;
        fitter.Begin(searched, settings);
        int bandRows = view.Level.Scale > settings.FinestScale ? view.Image.Height : BandRows;
        while (!picked.IsEmpty)
        {
            foreach (Seed seed in seeds.Of(SettledSeeds.Without(NextBand(ref picked, bandRows), view, job), searched, search.Rule, settings))
            {
                if (search.IsFree(seed.Pixel) && search.TryFind(seed, out Finding finding))
                {
                    Fit(view, finding.Matches, settings, found);
                }
            }
        }

        RateBlur(found.Span[first..]);
    }

    /// <summary>Takes the seeds of the first band from some, and returns those of them that the earlier bands have left.</summary>
    private Span<PackedSeed> NextBand(ref Span<PackedSeed> picked, int rows)
    {
        Span<PackedSeed> all = picked;
        int next = 0, free = 0;
        for (int end = ((all[0].Y / rows) + 1) * rows; next < all.Length && all[next].Y < end; next++)
        {
            all[free] = all[next];
            free += search.IsFree(all[next]) ? 1 : 0;
        }

        picked = all[next..];
        return all[..free];
    }

    private void Fit(in View view, in Stretch matches, in Settings settings, NativeList<Piece> found)
    {
        Stretch fitted = matches;
        bool accepted = fitter.TryFit(ref fitted, out Piece piece);
        if (accepted)
        {
            found.Add(piece);
        }

        // After a failure too, or every neighbour along these matches would repeat it.
        Removal.Remove(view, accepted ? fitted : matches, settings.RemovalAngle, claim: accepted);
    }

    private static SeedRule RuleFor(in Level level, in Settings settings)
    {
        float weakest = settings.SeedMultiple * level.Threshold;
        if (level.Scale > settings.FinestScale)
        {
            return new SeedRule(
                settings.SeedSpacing, CoarseCaution * weakest, (int)(CoarseCaution * settings.ShortestPeak), float.MaxValue);
        }

        // In noise many seeds of a line fail, so it needs more of them.
        int spacing = level.IsNoisy ? settings.SeedSpacing / 2 : settings.SeedSpacing;
        return new SeedRule(spacing, weakest, settings.ShortestPeak, settings.BoldMultiple * level.Threshold) { Likeness = settings.Likeness };
    }

    /// <summary>
    /// A blurred thin line looks like a sharp step, so blur is a matter of the whole region.
    /// </summary>
    private static void RateBlur(Span<Piece> pieces)
    {
        float length = 0, widths = 0;
        foreach (ref readonly Piece piece in pieces)
        {
            length += piece.Length;
            widths += piece.Length * piece.Width / piece.Scale;
        }

        float blur = Math.Clamp(((widths / length) - SharpWidth) / (BlurredWidth - SharpWidth), 0, 1);
        foreach (ref Piece piece in blur > 0 ? pieces : [])
        {
            piece = piece with { Blur = blur };
        }
    }
}
