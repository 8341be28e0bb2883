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

    // Seeds are tested this many at a time. Most of the weaker ones are used up before their turn comes.
    private const int Batch = 64;

    private readonly SeedSearch<EdgeEvidence> search = new(arena);
    private readonly EdgeFitter fitter = new(arena);

    public void Extract(in View view, in SearchJob job, NativeList<Piece> found)
    {
        Settings settings = job.Settings;
        int first = found.Count;
        ReadOnlySpan<PackedSeed> picked = search.Begin(view, job.Mask, settings, RuleFor(view.Level, settings));
        View searched = search.View;
        fitter.Begin(searched, settings);
        Span<PackedSeed> room = stackalloc PackedSeed[Batch];
        Span<AimedSeed> prominent = stackalloc AimedSeed[Batch];
        while (!picked.IsEmpty)
        {
            Span<PackedSeed> free = SettledSeeds.Without(TakeFree(ref picked, room), view, job);
            foreach (AimedSeed seed in EdgeSeeds.Of(free, searched, search.Rule, settings, prominent))
            {
                if (search.IsFree(seed.Pixel) && search.TryFind(seed, out Finding finding))
                {
                    Fit(view, finding.Matches, settings, found);
                }
            }
        }

        RateBlur(found.Span[first..]);
    }

    /// <summary>Takes seeds from the front of some until those that no line has used up fill a room, and returns these.</summary>
    private Span<PackedSeed> TakeFree(scoped ref ReadOnlySpan<PackedSeed> picked, Span<PackedSeed> room)
    {
        int next = 0, free = 0;
        for (; next < picked.Length && free < room.Length; next++)
        {
            room[free] = picked[next];
            free += search.IsFree(picked[next]) ? 1 : 0;
        }

        picked = picked[next..];
        return room[..free];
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
