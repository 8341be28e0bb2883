using Straight.Extraction;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Turns one ridge into proposals of strokes. It traces the ridge (<see cref="StrokeFollower"/>), has the network judge
/// each row (<see cref="TraceJudge"/>), and repeats both while the line may go on (<see cref="TraceExtension"/>). Then
/// it decodes the log-odds into runs of rows (<see cref="RunDecoder"/>), measures the runs that overlap the start
/// (<see cref="StrokeMeasurement"/>), and marks them and the rejected rows as visited.
/// </summary>
internal sealed class StrokeFitter(Arena arena, VisitedMask visited)
{
    // In input pixels: the gap between dashes that the follower crosses. Past this scale the gap keeps its number of
    // rows, and so grows with the scale.
    private const int DashGap = 32;
    private const int MaxDashGapScale = 2;

    // In stroke widths: the gap that it crosses in a thick line, if that is longer.
    private const int DashGapPerWidth = 5;

    // A trace is extended only if more than this share of its start's rows have more than these log-odds. That is
    // under 0, because the network may become surer when it sees more.
    private const float MinPromisingShare = 0.25f;
    private const float MinPromisingLogOdds = -1.25f;

    // In columns: how far a rejected row is marked on each side.
    private const float RejectionRadius = 0.75f;

    // In columns. An accepted stroke is marked across its width, less the first of these on each side, where a wide one
    // may have an outline. It is marked at least as far as the second.
    private const float OutlineWidth = 1;
    private const float MinAcceptedRadius = 1;

    // From this many covered rows in succession, they are not marked with the stroke. The covering ink may be a stroke
    // of its own, such as a wall that a hairline runs along.
    private const int MinLongCover = 8;

    // In rows. In a curve, the network's line ends about this far before the follower loses the ink.
    private const int CurveLossLag = 6;

    // The network must have had more than these log-odds there. Texture is full of doubtful curves.
    private const float MinCurveLogOdds = 1.5f;

    // In rows: how far the ridge of a run's twin reaches each way.
    private const int TwinRadius = 16;

    private readonly StrokeFollower follower = new(arena, visited);
    private readonly TraceJudge judge = new(arena);
    private readonly StrokeMeasurement measurement = new(arena);

    // A similar line close beside the present one, as its accepted run or else its start shows it.
    private Ridge? twin;

    /// <summary>Adds the strokes that lie along a ridge and its twin, unless they have been visited already.</summary>
    /// <param name="ridge">What the search found.</param>
    /// <param name="levels">The levels of the ridge's channel, the finest first.</param>
    /// <param name="settings">They give the gap to bridge and the bend to allow.</param>
    /// <param name="strokes">Receives the proposals.</param>
    public void Fit(
        in Ridge ridge, ReadOnlySpan<PyramidLevel> levels, in Settings settings, NativeList<Proposal> strokes)
    {
        if (visited.IsVisited(ridge) || FollowerStart.FromRidge(ridge, levels) is not { } start)
        {
            return;
        }

        // A coarse ridge may lie beside a visited trace, so the start, which is centred on the ink, is looked up too.
        Ridge centred = start.ToRidge(ridge, 0) with { Scale = ridge.Scale };
        twin = start.TwinOffset == 0 ? null : start.ToRidge(ridge, start.TwinOffset);
        if (!visited.IsVisited(centred))
        {
            FitStart(start, ridge, levels, settings, strokes);
        }

        // The search blurs two close lines into one ridge, so the twin may have no ridge of its own. Past the diagonal
        // it would belong to the other mask.
        if (twin is { } second && second.IsFlat == ridge.IsFlat && !visited.IsVisited(second)
            && FollowerStart.FromRidge(second, levels) is { } beside)
        {
            FitStart(beside, second, levels, settings, strokes);
        }
    }

    /// <summary>Follows a start steadily and, if that loses a line in a curve, once more with agility.</summary>
    private void FitStart(
        in FollowerStart start,
        in Ridge ridge,
        ReadOnlySpan<PyramidLevel> levels,
        in Settings settings,
        NativeList<Proposal> strokes)
    {
        // Both gaps are in rows. The follower crosses the longer one, and the network decides whether the line goes on.
        // Two lines with no more than the bridged gap between them are joined in any case, as the caller has asked.
        int bridgedGap = (settings.MaxGap - 1) / start.Scale;
        int dashGap = DashGap / Math.Min(start.Scale, MaxDashGapScale);
        int maxGap = (int)Math.Max(Math.Max(bridgedGap, DashGapPerWidth * start.Width), dashGap);
        if (!follower.Begin(start, isAgile: false, maxGap))
        {
            return;
        }

        bool isPromising = JudgeAndExtend(start, levels, bridgedGap);
        MarkRejectedRows(start.Scale, ridge.Scale);
        if (!isPromising)
        {
            // What looks like a twin here is mostly the next stem of a word.
            twin = null;
        }

        AddAcceptedRuns(start, ridge, bridgedGap, settings.MaxBend, strokes);
        if (isPromising && HasLostLineInCurve() && follower.Begin(start, isAgile: true, maxGap))
        {
            JudgeAndExtend(start, levels, bridgedGap);
            MarkRejectedRows(start.Scale, ridge.Scale);
            AddAcceptedRuns(start, ridge, bridgedGap, settings.MaxBend, strokes);
        }
    }

    /// <summary>Judges the trace, and extends it until its line has ended. False if it was not promising.</summary>
    private bool JudgeAndExtend(in FollowerStart start, ReadOnlySpan<PyramidLevel> levels, int bridgedGap)
    {
        judge.JudgeNew(follower, start, levels);
        if (!IsPromising(start.Rows))
        {
            return false;
        }

        // In the first round the start's rows count as a line, even if the network has accepted none of them yet.
        bool hasGrown = ExtendPastRuns(start.Rows, bridgedGap, includeStart: true);
        while (hasGrown)
        {
            judge.JudgeGrowth(follower, start, levels);
            hasGrown = ExtendPastRuns(start.Rows, bridgedGap, includeStart: false);
        }

        return true;
    }

    private bool IsPromising(in RowSpan startRows)
    {
        ReadOnlySpan<float> logOdds = judge.LogOdds;
        int lastRow = Math.Min(startRows.To, follower.LastRow);
        int promisingRows = 0;
        for (int y = Math.Max(startRows.From, follower.FirstRow); y <= lastRow; y++)
        {
            if (logOdds[y] > MinPromisingLogOdds)
            {
                promisingRows++;
            }
        }

        return promisingRows > MinPromisingShare * startRows.Count;
    }

    /// <summary>Extends the trace past the runs that overlap the start. True if it must be judged again.</summary>
    private bool ExtendPastRuns(in RowSpan startRows, int bridgedGap, bool includeStart)
    {
        int lineFrom = includeStart ? startRows.From : int.MaxValue;
        int lineTo = includeStart ? startRows.To : int.MinValue;
        foreach (StrokeRun decoded in DecodeRuns(bridgedGap))
        {
            StrokeRun run = InLevelRows(decoded);
            if (Overlaps(run, startRows))
            {
                lineFrom = Math.Min(lineFrom, run.From);
                lineTo = Math.Max(lineTo, run.To);
            }
        }

        return lineFrom <= lineTo && TraceExtension.Extend(follower, lineFrom, lineTo, bridgedGap);
    }

    /// <summary>Whether the ink curved away from the trace, just past a row in which the network saw a line.</summary>
    private bool HasLostLineInCurve()
    {
        ReadOnlySpan<TracedRow> trace = follower.Trace;
        ReadOnlySpan<float> logOdds = judge.LogOdds;
        for (int y = follower.FirstRow; y <= follower.LastRow; y++)
        {
            if (!trace[y].IsLostInCurve)
            {
                continue;
            }

            float above = logOdds[Math.Max(y - CurveLossLag, follower.FirstRow)];
            float below = logOdds[Math.Min(y + CurveLossLag, follower.LastRow)];
            if (Math.Max(above, below) > MinCurveLogOdds)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Measures the runs that overlap the start. Other runs of the trace are left to ridges of their own, which measure
    /// their widths and look past their ends.
    /// </summary>
    private void AddAcceptedRuns(
        in FollowerStart start, in Ridge ridge, int bridgedGap, float maxBend, NativeList<Proposal> strokes)
    {
        foreach (StrokeRun decoded in DecodeRuns(bridgedGap))
        {
            StrokeRun run = InLevelRows(decoded);
            if (Overlaps(run, start.Rows) && measurement.TryAdd(start, follower, judge.Path, run, maxBend, strokes))
            {
                MarkAcceptedRows(start, run);
                if (Math.Abs(measurement.TwinOffset) > start.Width)
                {
                    twin = RidgeBeside(start, ridge, run, measurement.TwinOffset);
                }
            }
        }
    }

    /// <summary>A ridge that lies some columns to the right of the middle of a run.</summary>
    private Ridge RidgeBeside(in FollowerStart start, in Ridge source, in StrokeRun run, int twinOffset)
    {
        // The offset is rounded, and a quarter of a column more keeps the ridge clear of the run's own marks.
        float offset = twinOffset + (0.25f * Math.Sign(twinOffset));
        ReadOnlySpan<float> columns = judge.Path.Columns;
        int middle = (run.From + run.To) / 2;
        int from = Math.Max(run.From, middle - TwinRadius);
        int to = Math.Min(run.To, middle + TwinRadius);
        return source with
        {
            Start = start.Level.ToInput(columns[from - judge.Path.FirstRow] + offset, from),
            End = start.Level.ToInput(columns[to - judge.Path.FirstRow] + offset, to),
            Scale = start.Scale,
        };
    }

    private void MarkRejectedRows(int levelScale, int ridgeScale)
    {
        ReadOnlySpan<float> columns = judge.Path.Columns;
        ReadOnlySpan<float> logOdds = judge.LogOdds;
        float maxLogOdds = CascadeThresholds.MaxRejectedLogOdds;
        int bit = VisitedMask.RejectionBit(ridgeScale);
        int spacing = VisitedMask.MarkedRowSpacing(levelScale);
        int firstMarkedRow = (follower.FirstRow + spacing - 1) & -spacing;
        for (int y = firstMarkedRow; y <= follower.LastRow; y += spacing)
        {
            if (logOdds[y] < maxLogOdds)
            {
                visited.Mark(columns[y - judge.Path.FirstRow], y, levelScale, RejectionRadius, bit);
            }
        }
    }

    private void MarkAcceptedRows(in FollowerStart start, in StrokeRun run)
    {
        ReadOnlySpan<TracedRow> trace = follower.Trace;
        ReadOnlySpan<float> columns = judge.Path.Columns;
        int scale = start.Scale;
        int spacing = VisitedMask.MarkedRowSpacing(scale);
        float radius = Math.Max(MinAcceptedRadius, (start.Width / 2) - OutlineWidth);
        int coveredRows = 0;
        for (int y = run.From; y <= run.To; y++)
        {
            coveredRows = trace[y].IsCovered ? coveredRows + 1 : 0;
            if (coveredRows < MinLongCover && (y & (spacing - 1)) == 0)
            {
                int step = y - judge.Path.FirstRow;
                float slope = columns[step + 1] - columns[step];
                visited.Mark(columns[step], y, scale, radius, VisitedMask.DirectionBit(slope));
            }
        }
    }

    /// <summary>The runs within the trace's own rows, counted from its first row.</summary>
    private RunDecoder DecodeRuns(int bridgedGap) =>
        new(judge.LogOdds[follower.FirstRow..(follower.LastRow + 1)], bridgedGap);

    private StrokeRun InLevelRows(in StrokeRun decoded) =>
        decoded with { From = follower.FirstRow + decoded.From, To = follower.FirstRow + decoded.To };

    private static bool Overlaps(in StrokeRun run, in RowSpan rows) => run.From <= rows.To && run.To >= rows.From;
}
