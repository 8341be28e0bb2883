using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>From the ridges of all regions, levels and channels to the strokes that they lie on.</summary>
internal sealed class StrokeFollowing
{
    private readonly ProgressReporter progress;
    private readonly NativeList<Ridge> ridges;
    private readonly NativeList<Piece> strokes;
    private readonly RadixOrder<Ridge> order;
    private readonly Claims claims;
    private readonly StrokeFitter fitter;

    public StrokeFollowing(Arena arena, ProgressReporter progress)
    {
        this.progress = progress;
        (ridges, strokes, order, claims) = (new(arena), new(arena), new(arena), new(arena));
        fitter = new StrokeFitter(arena, claims);
    }

    /// <summary>
    /// The most promising ridge goes first; those of other levels and channels then find their stroke claimed. The
    /// pieces are valid until the next call.
    /// </summary>
    public Span<Piece> Follow(
        RegionExtraction<Ridge> regions, ReadOnlySpan<Level> levels, Vector2 imageSize, in Settings settings)
    {
        ridges.Count = strokes.Count = 0;
        claims.Clear(imageSize);
        for (int level = 0; level < levels.Length; level++)
        {
            regions.Collect(level, ridges);
        }

        order.GreatestFirst<ByPromise>(ridges.Span);
        foreach (Ridge ridge in ridges.Span)
        {
            progress.PollAndThrow();
            fitter.Fit(ridge, Level.Of(levels, ridge.Channel), settings, strokes);
        }

        return strokes.Span;
    }
}
