using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Strokes;

namespace Straight.Assembly;

/// <summary>From the ridges of all regions, levels and channels to one piece for each stroke.</summary>
internal sealed class StrokeAssembly
{
    private readonly ProgressReporter progress;
    private readonly NativeList<Piece> ridges, strokes;
    private readonly RadixOrder<Piece> order;
    private readonly Claims claims;
    private readonly StrokeFitter fitter;
    private readonly Joining joining;

    public StrokeAssembly(Arena arena, WorkerTeam team, ProgressReporter progress)
    {
        this.progress = progress;
        (ridges, strokes, order, claims) = (new(arena), new(arena), new(arena), new(arena));
        fitter = new StrokeFitter(arena, claims);
        joining = new Joining(arena, team, worker: 0);
    }

    /// <summary>The pieces, which are valid until the next call.</summary>
    public Span<Piece> Assemble(
        RegionExtraction regions, ReadOnlySpan<Level> levels, Vector2 imageSize, in Settings settings)
    {
        strokes.Count = 0;
        claims.Clear(imageSize);
        FitRidges(regions, levels, settings);
        Span<Piece> joined = joining.Join(strokes.Span, imageSize, settings.FinestScale, settings);
        foreach (ref Piece stroke in joined)
        {
            // A fit may have turned it past the diagonal.
            Vector2 heading = stroke.End - stroke.Start;
            stroke = (Math.Abs(heading.X) > Math.Abs(heading.Y) ? heading.X : heading.Y) < 0 ? stroke.Reversed : stroke;
        }

        return joined;
    }

    /// <summary>
    /// The most promising ridge first; those of other levels and channels then find their stroke claimed.
    /// </summary>
    private void FitRidges(RegionExtraction regions, ReadOnlySpan<Level> levels, in Settings settings)
    {
        ridges.Count = 0;
        for (int level = 0; level < levels.Length; level++)
        {
            regions.Collect(level, ridges);
        }

        order.GreatestFirst<ByEvidence>(ridges.Span);
        foreach (Piece ridge in ridges.Span)
        {
            progress.PollAndThrow();
            fitter.Fit(ridge, Level.Of(levels, ridge.Channel), settings, strokes);
        }
    }
}
