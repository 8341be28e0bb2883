using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Gives each row of a trace the log-odds that a drawn line runs there. It smooths the trace into a path, samples a
/// strip along that, and runs <see cref="StrokeNetwork"/> on the strip. When the trace has grown, only a window at each
/// grown end is judged, which holds the new rows and those that are still in doubt. The rest keep their log-odds.
/// Lengths are in rows of the trace's level.
/// </summary>
internal sealed class TraceJudge(Arena arena)
{
    // The network is sure of a line from these log-odds. More context is unlikely to change its answer then.
    private const float MinSureLogOdds = 2;

    // So many rows at each end of a sure run are judged again all the same, since the line may end among them.
    private const int SureMargin = 32;

    // New rows are too far from a row that lies this many before a former end to change its log-odds.
    private const int NetworkReach = 270;

    // A window takes in at least this many rows more. They are only context, and keep their log-odds.
    private const int ContextRows = 32;

    private readonly StripSampler sampler = new(arena);
    private readonly StrokeNetwork network = new(arena);
    private readonly NativeList<float> windowLogOdds = new(arena);
    private readonly NativeList<float> rowLogOdds = new(arena);

    // The first and the last row of the trace as it was last judged.
    private int judgedFrom;
    private int judgedTo;

    public SmoothedPath Path { get; } = new(arena);

    /// <summary>Indexed by row, as the trace is, and valid for the same rows.</summary>
    public ReadOnlySpan<float> LogOdds => rowLogOdds.Span;

    /// <summary>Judges the whole of a trace that has just begun.</summary>
    /// <param name="follower">It holds the trace.</param>
    /// <param name="start">Where the trace began.</param>
    /// <param name="levels">The levels of its channel, the finest first.</param>
    public void JudgeNew(StrokeFollower follower, in FollowerStart start, ReadOnlySpan<PyramidLevel> levels)
    {
        rowLogOdds.Count = 0;
        rowLogOdds.Extend(follower.Trace.Length);
        FitPath(follower);
        JudgeWindow(follower, start, levels, 0, Path.Steps);
        KeepRows(0, judgedFrom, judgedTo);
    }

    /// <summary>Judges what the last trace has gained. The arguments are those of <see cref="JudgeNew"/>.</summary>
    public void JudgeGrowth(StrokeFollower follower, in FollowerStart start, ReadOnlySpan<PyramidLevel> levels)
    {
        bool grewUpwards = follower.FirstRow < judgedFrom;
        bool grewDownwards = follower.LastRow > judgedTo;
        (int sureFrom, int sureTo) = LongestSureRun(follower.Trace);
        int upperEnd = Math.Min(sureFrom + SureMargin, judgedFrom + NetworkReach);
        int lowerStart = Math.Max(sureTo - SureMargin, judgedTo - NetworkReach);
        FitPath(follower);
        int upperRows = upperEnd - Path.FirstRow;
        int lowerRows = Path.FirstRow + Path.Steps - lowerStart;
        int upperSteps = grewUpwards ? StrokeNetwork.WholeBlocks(upperRows + ContextRows) : 0;
        int lowerSteps = grewDownwards ? StrokeNetwork.WholeBlocks(lowerRows + ContextRows) : 0;
        if (upperSteps + lowerSteps >= Path.Steps)
        {
            JudgeWindow(follower, start, levels, 0, Path.Steps);
            KeepRows(0, judgedFrom, judgedTo);
            return;
        }

        if (grewUpwards)
        {
            JudgeWindow(follower, start, levels, 0, upperSteps);
            KeepRows(0, judgedFrom, upperEnd);
        }

        if (grewDownwards)
        {
            int firstStep = Path.Steps - lowerSteps;
            JudgeWindow(follower, start, levels, firstStep, lowerSteps);
            KeepRows(firstStep, lowerStart, judgedTo);
        }
    }

    /// <summary>
    /// Its first and last row. Both are ridges, since other ink may turn out to end the line. If there is no such run,
    /// they are the last and the first row that were judged.
    /// </summary>
    private (int From, int To) LongestSureRun(ReadOnlySpan<TracedRow> trace)
    {
        ReadOnlySpan<float> logOdds = LogOdds;
        (int From, int To) longest = (judgedTo, judgedFrom);
        int from = judgedFrom;
        for (int y = judgedFrom; y <= judgedTo; y++)
        {
            if (logOdds[y] < MinSureLogOdds || (y == from && !trace[y].IsRidge))
            {
                from = y + 1;
            }
            else if (trace[y].IsRidge && y - from > Math.Max(longest.To - longest.From, SureMargin))
            {
                longest = (from, y);
            }
        }

        return longest;
    }

    private void FitPath(StrokeFollower follower)
    {
        judgedFrom = follower.FirstRow;
        judgedTo = follower.LastRow;
        Path.Fit(follower.Trace, judgedFrom, judgedTo, follower.IsAgile);
    }

    /// <summary>Runs the network on some steps of the path, which are whole blocks.</summary>
    private void JudgeWindow(
        StrokeFollower follower, in FollowerStart start, ReadOnlySpan<PyramidLevel> levels, int firstStep, int steps)
    {
        ReadOnlySpan<float> columns = Path.Columns.Slice(firstStep, steps + 1);
        int firstRow = Path.FirstRow + firstStep;
        ReadOnlySpan<byte> strip = sampler.Sample(start, levels, columns, firstRow, follower.StartContrast);
        windowLogOdds.Count = 0;
        network.Predict(strip, windowLogOdds.Extend(steps));
        JudgedPath.Listener?.Invoke(new JudgedPath(start, Path, firstStep), strip, windowLogOdds.Span);
    }

    /// <summary>Takes the log-odds from one row to another, which is included, from the last window.</summary>
    private void KeepRows(int windowFirstStep, int from, int to)
    {
        int windowFirstRow = Path.FirstRow + windowFirstStep;
        windowLogOdds.Span[(from - windowFirstRow)..(to + 1 - windowFirstRow)].CopyTo(rowLogOdds.Span[from..]);
    }
}
