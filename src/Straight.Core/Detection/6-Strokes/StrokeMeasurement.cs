using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Turns a run that the network has accepted into proposals, in input pixels. Its line is a least-squares fit to the
/// smoothed path, its width and contrast come from a <see cref="CrossSection"/>, its ends from a
/// <see cref="StrokeEndLocator"/> and its fill from <see cref="StrokeFill"/>. Specks are dropped, and
/// <see cref="PathSplitter"/> cuts the rest at corners and into chords.
/// </summary>
internal sealed class StrokeMeasurement(Arena arena)
{
    // In input pixels. A shorter run is dropped.
    private const int MinLength = 8;

    // The line and the cross-section are each measured at this many rows at most. It bounds the time.
    private const int MaxMeasuredRows = 32;

    // Below that limit, the cross-section takes about this many rows, and one more for each so many ridge rows, which
    // are those that show the stroke with background on both sides.
    private const int BaseSectionRows = 8;
    private const int RidgeRowsPerSectionRow = 8;

    // In columns: how far from the traced centroids the cross-section's peak is looked for.
    private const float PeakRadius = 1;

    // The log-odds that make one unit of significance. It scales the scores, and does not decide what is kept.
    private const float LogOddsPerSignificance = 4;

    private readonly PathSplitter splitter = new(arena);

    /// <summary>The <see cref="CrossSection.TwinOffset"/> of the last run that was added.</summary>
    public int TwinOffset { get; private set; }

    /// <summary>Adds the parts of a run. False if the run has no ridge row, or is a speck.</summary>
    /// <param name="start">Where its trace began.</param>
    /// <param name="follower">It holds the trace.</param>
    /// <param name="path">The smoothed trace.</param>
    /// <param name="run">In rows of the start's level.</param>
    /// <param name="maxBend">The greatest sagitta of one part, as a share of its length.</param>
    /// <param name="strokes">Receives the parts.</param>
    public bool TryAdd(
        in FollowerStart start,
        StrokeFollower follower,
        SmoothedPath path,
        in StrokeRun run,
        float maxBend,
        NativeList<Proposal> strokes)
    {
        ReadOnlySpan<TracedRow> trace = follower.Trace;
        int ridgeRows = CountRidgeRows(trace[run.From..(run.To + 1)]);
        if (ridgeRows == 0 || run.From == run.To)
        {
            return false;
        }

        // A twin is a similar line close beside the stroke. One that the start did not show means that two lines were
        // followed as one. The start's width spans both.
        OrientedLevel level = start.Level;
        CrossSection section = MeasureSection(level, trace, run, ridgeRows, start.Width);
        bool isMergedPair = section.TwinOffset != 0 && start.TwinOffset == 0;
        float widthInColumns = isMergedPair ? start.Width : section.Width;

        // The step length turns rows into length along the stroke, and columns into width across it.
        Parabola line = FitLine(path, run);
        float stepLength = MathF.Sqrt(1 + (float)(line.Slope * line.Slope));
        float top = StrokeEndLocator.Locate(level, follower, run, line, -1);
        float bottom = StrokeEndLocator.Locate(level, follower, run, line, +1);
        int firstRow = Math.Max(run.From, (int)(top + 0.5f));
        int lastRow = Math.Min(run.To, (int)(bottom + 0.5f));
        float length = (bottom - top) * stepLength;
        int scale = start.Scale;
        if (length * scale < MinLength || firstRow >= lastRow)
        {
            return false;
        }

        TwinOffset = section.TwinOffset;
        float significance = Proposal.LogTestCount + (run.ExcessLogOdds * stepLength / LogOddsPerSignificance);
        float width = Math.Max(1, widthInColumns * scale / stepLength);
        var stroke = new Proposal(
            level.ToInput(line.At(top), top), level.ToInput(line.At(bottom), bottom), significance, width, scale)
        {
            Contrast = section.Contrast / level.Level.Exposure,
            Fill = StrokeFill.Measure(trace[firstRow..(lastRow + 1)]),
            Channel = level.Level.Channel,
        };
        var sampler = new CentreLineSampler(trace, firstRow, lastRow, ridgeRows);
        Span<PathSample> centres = sampler.Sample(level, stroke, splitter.ReserveSamples(ridgeRows));
        splitter.Split(stroke, centres, scale, maxBend, strokes, isPlaced: false);
        return true;
    }

    private static int CountRidgeRows(ReadOnlySpan<TracedRow> rows)
    {
        int count = 0;
        foreach (ref readonly TracedRow row in rows)
        {
            if (row.IsRidge)
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>The straight line that gives the path's column for a row, from evenly spaced rows of a run.</summary>
    private static Parabola FitLine(SmoothedPath path, in StrokeRun run)
    {
        ParabolaMoments moments = default;
        int stride = 1 + ((run.To - run.From) / MaxMeasuredRows);
        for (int y = run.From; y <= run.To; y += stride)
        {
            moments = moments.With(y, path.Columns[y - path.FirstRow]);
        }

        return moments.FitLine();
    }

    /// <summary>The cross-section over every so many of a run's ridge rows, each centred on its own centroid.</summary>
    private static CrossSection MeasureSection(
        in OrientedLevel level, ReadOnlySpan<TracedRow> trace, in StrokeRun run, int ridgeRows, float expectedWidth)
    {
        int wantedRows = Math.Min(MaxMeasuredRows, BaseSectionRows + (ridgeRows / RidgeRowsPerSectionRow));
        int stride = (ridgeRows / wantedRows) + 1;
        Span<RowPoint> points = stackalloc RowPoint[MaxMeasuredRows];
        int count = 0;

        // The first point lies half a stride from the end.
        int rowsSincePoint = stride / 2;
        for (int y = run.From; y <= run.To && count < points.Length; y++)
        {
            if (!trace[y].IsRidge)
            {
                continue;
            }

            rowsSincePoint++;
            if (rowsSincePoint >= stride)
            {
                points[count++] = new RowPoint(trace[y].X, y);
                rowsSincePoint = 0;
            }
        }

        float backgroundRadius = CrossSection.BackgroundRadiusFor(expectedWidth);
        return CrossSection.Measure(level, points[..count], PeakRadius, backgroundRadius);
    }
}
