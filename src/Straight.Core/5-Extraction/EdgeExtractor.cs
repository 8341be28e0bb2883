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
    // A coarse level is there for long lines, so its peaks must be this much longer, and its seeds stronger.
    private const float CoarsePeak = 1.5f, CoarseSeed = 1.3f;

    // Transition widths: the mean of a region, and that of a piece, at which blur begins, and the range over which it
    // grows.
    private const float SharpAround = 2.6f, SharpPiece = 0.8f, BlurRange = 0.4f;

    private readonly SeedSearch<EdgeEvidence> search = new(arena);
    private readonly EdgeFitter fitter = new(arena);

    public void Extract(in View view, in SearchJob job, NativeList<Piece> found)
    {
        Settings settings = job.Settings;
        int first = found.Count;
        fitter.Begin(view, settings);
        foreach (PackedSeed seed in search.Begin(view, job.Mask, settings, RuleFor(view.Level, settings)))
        {
            if (!search.IsFree(seed) || SettledSeeds.Contains(view, seed, job.Brightness)
                || !search.TryFind(seed, out Finding finding))
            {
                continue;
            }

            Stretch matches = finding.Matches, fitted = matches;
            bool accepted = fitter.TryFit(ref fitted, out Piece piece);
            if (accepted)
            {
                found.Add(piece);
            }

            // After a failure too, or every neighbour along these matches would repeat it.
            Removal.Remove(view, accepted ? fitted : matches, settings.RemovalAngle, claim: accepted);
        }

        // For measuring, no piece gives way to a coarser one.
        RateBlur(settings.MaxBend > 0 ? found.Span[first..] : []);
    }

    private static SeedRule RuleFor(in Level level, in Settings settings)
    {
        float weakest = settings.SeedMultiple * level.Threshold;
        if (level.Scale > settings.FinestScale)
        {
            return new SeedRule(
                settings.SeedSpacing, CoarseSeed * weakest, (int)(CoarsePeak * settings.ShortestPeak), float.MaxValue);
        }

        // In noise many seeds of a line fail, so it needs more of them.
        int spacing = level.IsNoisy ? settings.SeedSpacing / 2 : settings.SeedSpacing;
        return new SeedRule(spacing, weakest, settings.ShortestPeak, settings.BoldMultiple * level.Threshold);
    }

    /// <summary>
    /// A blurred thin line looks like a sharp step, so a piece's own width says too little without those around it.
    /// </summary>
    private static void RateBlur(Span<Piece> pieces)
    {
        float length = 0, widths = 0;
        foreach (Piece piece in pieces)
        {
            length += piece.Length;
            widths += piece.Length * piece.Width / piece.Scale;
        }

        float around = Math.Clamp(((widths / length) - SharpAround) / BlurRange, 0, 1);
        foreach (ref Piece piece in pieces)
        {
            float own = Math.Clamp(((piece.Width / piece.Scale) - SharpPiece) / BlurRange, 0, 1);
            piece = piece with { Blur = around * own };
        }
    }
}
