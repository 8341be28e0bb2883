using Straight.Results;
using Straight.Runtime;

namespace Straight.Hough;

/// <summary>
/// Finds the line segments that the pixels of a binary edge map form, in whole pixels. A <see cref="RunSweep"/>
/// proposes runs, and a <see cref="RunFollower"/> grows them, the fullest first. As in the progressive Hough transform
/// of Matas, Galambos and Kittler (2000), an accepted line takes its pixels out of the search. There are two passes.
/// The first starts only from unbroken runs, so the lines of a hatching are taken before anything can run across them.
/// The second searches what is left for runs with gaps.
/// </summary>
internal sealed class HoughLineFinder(Arena arena, ProgressReporter progress)
{
    // In steps: the shortest unbroken run that starts a line. A shorter one says too little of its direction.
    private const int MinUnbrokenLength = 5;

    // With this many slopes from 0 to 1 for each step of a run's length, one stays within a pixel of the run.
    private const double DivisionsPerStep = 0.75;

    // The slopes from 0 to 1. The fewest suit the unbroken runs, and the most lie a degree apart.
    private const int MinSlopeDivisions = 9;
    private const int MaxSlopeDivisions = 45;

    private readonly NativeList<PixelState> states = new(arena);
    private readonly NativeList<Segment> segments = new(arena);
    private readonly RadixSort<Segment> sort = new(arena);
    private readonly RunSweep sweep = new(arena, progress);
    private readonly RunFollower follower = new(arena);

    /// <summary>The lines, those with the most pixels first. They are valid until the next call.</summary>
    public ReadOnlySpan<Segment> Find(ImageView edges, RunLimits asked)
    {
        if (edges.Format != PixelFormat.Gray8)
        {
            throw new ArgumentException("the edge map must be 8-bit gray");
        }

        segments.Count = 0;
        int longerSide = Math.Max(edges.Width, edges.Height);
        var limits = new RunLimits(
            Math.Max(asked.MinVotes, 0), Math.Max(asked.MinLength, 1), Math.Clamp(asked.MaxGap, 0, longerSide));
        if (edges.IsEmpty || limits.MinVotes > longerSide || limits.MinLength >= longerSide)
        {
            return [];
        }

        var map = EdgeMap.Read(edges, states, progress);
        var unbroken = new RunLimits(MinVotes: 0, MinUnbrokenLength, MaxGap: 0);
        Grow(map, sweep.Find(map, unbroken, MinSlopeDivisions), limits);

        // The sweep counts the votes of these runs itself.
        map.ForgetTries();
        Grow(map, sweep.Find(map, limits, SlopeDivisions(limits)), limits with { MinVotes = 0 });

        sort.SortDescending<ByScore>(segments.Span);
        return segments.Span;
    }

    /// <summary>Enough slopes that one digital line holds the shortest run, and the fewest votes.</summary>
    private static int SlopeDivisions(RunLimits limits)
    {
        int steps = Math.Max(limits.MinLength, limits.MinVotes);
        return Math.Clamp((int)(DivisionsPerStep * steps), MinSlopeDivisions, MaxSlopeDivisions);
    }

    /// <summary>Grows each run into a line, and takes those that meet the limits.</summary>
    private void Grow(EdgeMap map, ReadOnlySpan<Run> runs, RunLimits limits)
    {
        progress.BeginPhase(runs.Length);
        foreach (Run run in runs)
        {
            progress.Step();
            EdgeMap view = map.Facing(run.IsSteep);

            // Many runs lie on each line. Without this test, every one of them would walk it again.
            bool hasFreshEnd = view[run.First, run.AcrossAt(run.First)] == PixelState.Fresh
                || view[run.Last, run.AcrossAt(run.Last)] == PixelState.Fresh;
            if (!hasFreshEnd || !follower.TryStart(view, run))
            {
                continue;
            }

            follower.Extend(view, limits.MaxGap);
            if (follower.Length >= limits.MinLength && follower.HasVotes(view, limits.MinVotes))
            {
                segments.Add(follower.Take(view));
            }
            else
            {
                follower.Reject(view);
            }
        }
    }
}
