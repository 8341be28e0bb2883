using System.Diagnostics;
using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>
/// Searches all levels, and joins the pieces of each as soon as its last region is done, beside the search of the rest.
/// </summary>
internal sealed class LevelJoining
{
    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly RegionExtraction regions;
    private readonly NativeList<Piece>[] joined;
    private readonly Action<int, int> joinLevel;
    private Joining[] workers = [];
    private (Vector2 ImageSize, Settings Settings) job;

    public LevelJoining(Arena arena, WorkerTeam team)
    {
        (this.arena, this.team) = (arena, team);
        regions = new RegionExtraction(arena, team, memory => new EdgeExtractor(memory));
        joined = NativeList<Piece>.Several(arena, Pyramid.MostLevels);
        joinLevel = JoinLevel;
    }

    /// <summary>How long the finest level took to join.</summary>
    public long FinestTicks { get; private set; }

    /// <summary>The pieces of the level at a place in the pyramid, until the next search.</summary>
    public NativeList<Piece> this[int level] => joined[level];

    public void Search(ReadOnlySpan<Level> levels, in PinnedImage mask, Vector2 imageSize, in Settings settings)
    {
        while (workers.Length < team.Size)
        {
            workers = [.. workers, new Joining(arena, team, workers.Length)];
        }

        job = (imageSize, settings);
        regions.Extract(levels, mask, settings, joinLevel);
    }

    private void JoinLevel(int level, int worker)
    {
        long start = Stopwatch.GetTimestamp();
        NativeList<Piece> pieces = joined[level];
        pieces.Count = 0;
        regions.Collect(level, pieces);
        pieces.Count = workers[worker].Join(pieces.Span, job.ImageSize, regions.ScaleOf(level), job.Settings).Length;
        if (level == 0)
        {
            FinestTicks = Stopwatch.GetTimestamp() - start;
        }
    }
}
