using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// From the ridges of all regions, levels and channels to the strokes that they lie on. Steep and flat strokes never
/// claim each other's rows, so they are followed side by side.
/// </summary>
internal sealed class StrokeFollowing
{
    private readonly WorkerTeam team;
    private readonly Pyramid pyramid;
    private readonly NativeList<Ridge> ridges;
    private readonly Half[] halves;
    private readonly Action<int, int> followHalf;
    private (Vector2 ImageSize, Settings Settings) job;

    public StrokeFollowing(Arena arena, WorkerTeam team, Pyramid pyramid)
    {
        (this.team, this.pyramid) = (team, pyramid);
        ridges = new NativeList<Ridge>(arena);
        halves = [new Half(arena), new Half(arena)];
        followHalf = FollowHalf;
    }

    /// <summary>The pieces, which are valid until the next call.</summary>
    public Span<Piece> Follow(RegionExtraction<Ridge> regions, Vector2 imageSize, in Settings settings)
    {
        ridges.Count = 0;
        for (int level = 0; level < pyramid.Levels.Length; level++)
        {
            regions.Collect(level, ridges);
        }

        job = (imageSize, settings);
        team.Run(halves.Length, followHalf);
        NativeList<Piece> all = halves[0].Strokes;
        halves[1].Strokes.Span.CopyTo(all.Extend(halves[1].Strokes.Count));
        return all.Span;
    }

    /// <summary>The most promising ridge goes first; those of other levels and channels then find their stroke claimed.</summary>
    private void FollowHalf(int item, int worker)
    {
        Half half = halves[item];
        bool isFlat = item == 1;
        half.Ridges.Count = half.Strokes.Count = 0;
        foreach (Ridge ridge in ridges.Span)
        {
            if (ridge.IsFlat == isFlat)
            {
                half.Ridges.Add(ridge);
            }
        }

        half.Order.GreatestFirst<ByPromise>(half.Ridges.Span);
        half.Claims.Clear(job.ImageSize, isFlat);
        for (int next = 0; next < half.Ridges.Count && (next % 64 > 0 || team.Advance(worker, 0)); next++)
        {
            Ridge ridge = half.Ridges.Span[next];
            half.Fitter.Fit(ridge, Level.Of(pyramid.Levels, ridge.Channel), job.Settings, half.Strokes);
        }
    }

    private sealed class Half
    {
        public Half(Arena arena)
        {
            (Ridges, Strokes, Order, Claims) = (new(arena), new(arena), new(arena), new(arena));
            Fitter = new StrokeFitter(arena, Claims);
        }

        public NativeList<Ridge> Ridges { get; }

        public NativeList<Piece> Strokes { get; }

        public RadixOrder<Ridge> Order { get; }

        public Claims Claims { get; }

        public StrokeFitter Fitter { get; }
    }
}
