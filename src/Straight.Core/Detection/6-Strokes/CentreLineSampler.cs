using System.Numerics;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;

namespace Straight.Strokes;

/// <summary>
/// Picks from a run of a trace the centroids that show where the stroke's centre line lies, for
/// <see cref="PathSplitter"/> to cut and fit it by. It prefers rows that hold the stroke's own ink and nothing else,
/// since ink against or beside a row pulls its centroid aside. The samples are in the stroke's frame, in input pixels.
/// </summary>
internal readonly ref struct CentreLineSampler
{
    // Samples lie one row further apart for each so many ridge rows, up to a limit. It bounds the splitter's time.
    private const int RowsPerStrideStep = 64;
    private const int MaxStride = 4;

    // A row is clean with up to this share of the run's mean clutter, even if that is much for its contrast.
    private const float CleanShareOfMeanClutter = 0.5f;

    // In rows: the memory of the moving average of the mass. A swollen row moves that average less.
    private const int MassMemory = 16;
    private const int SwollenMassMemory = 64;

    // The clean samples must span this share of the stroke, or all rows are taken. Crowded rows place a line badly, but
    // a turn that no sample shows would be cut across.
    private const float MinCleanSpan = 0.5f;

    // An end has turned away if this many ridge rows at it all lie beside the line of the clean samples.
    private const int TurnedRows = 3;

    // In input pixels: how far beside that line, if the stroke is narrower.
    private const float MinTurnedOffset = 2;

    private readonly ReadOnlySpan<TracedRow> trace;
    private readonly int firstRow;
    private readonly int lastRow;
    private readonly int stride;
    private readonly float meanMass;
    private readonly float maxClutter;

    /// <param name="trace">Indexed by row.</param>
    /// <param name="firstRow">The stroke's first row.</param>
    /// <param name="lastRow">Its last row, which is included.</param>
    /// <param name="ridgeRows">The number of ridges in its run.</param>
    public CentreLineSampler(ReadOnlySpan<TracedRow> trace, int firstRow, int lastRow, int ridgeRows)
    {
        float clutterSum = 0;
        float heightSum = 0;
        float massSum = 0;
        foreach (ref readonly TracedRow row in trace[firstRow..(lastRow + 1)])
        {
            if (row.IsRidge)
            {
                clutterSum += row.Clutter;
                heightSum += row.Height;
                massSum += row.Mass;
            }
        }

        this.trace = trace;
        this.firstRow = firstRow;
        this.lastRow = lastRow;
        stride = Math.Min(MaxStride, 1 + (ridgeRows / RowsPerStrideStep));
        meanMass = massSum / ridgeRows;
        maxClutter =
            Math.Max(FollowerState.MaxClutterShare * heightSum, CleanShareOfMeanClutter * clutterSum) / ridgeRows;
    }

    /// <summary>The samples in their order along a stroke. The buffer must have room for one per ridge.</summary>
    public Span<PathSample> Sample(scoped in OrientedLevel level, scoped in Proposal stroke, Span<PathSample> buffer)
    {
        SegmentFrame frame = stroke.Frame;
        Span<PathSample> clean = buffer[..Collect(level, frame, CleanRange.Everywhere, buffer)];
        if (clean.IsEmpty || clean[^1].Along - clean[0].Along < MinCleanSpan * frame.Length)
        {
            return buffer[..Collect(level, frame, CleanRange.Nowhere, buffer)];
        }

        // In a crowd, a trace may pass on to another line at a shallow angle. Only the crowded rows show that corner,
        // and without them the stroke would run straight on, beside the ink.
        ParabolaMoments moments = default;
        foreach (PathSample sample in clean)
        {
            moments = moments.With(sample.Along, sample.Offset);
        }

        Parabola line = moments.FitLine();
        float minOffset = Math.Max(MinTurnedOffset, stroke.Width);
        bool hasStartTurned = HasTurned(level, frame, line, minOffset, firstRow, +1);
        bool hasEndTurned = HasTurned(level, frame, line, minOffset, lastRow, -1);
        if (!hasStartTurned && !hasEndTurned)
        {
            return clean;
        }

        var withoutTurnedEnds = new CleanRange(
            From: hasStartTurned ? clean[0].Along : float.MinValue,
            To: hasEndTurned ? clean[^1].Along : float.MaxValue);
        return buffer[..Collect(level, frame, withoutTurnedEnds, buffer)];
    }

    /// <summary>Whether the ridges nearest to one end all lie further than an offset from a line.</summary>
    private bool HasTurned(
        in OrientedLevel level, in SegmentFrame frame, in Parabola line, float minOffset, int endRow, int inwards)
    {
        int turnedRows = 0;
        for (int y = endRow; y >= firstRow && y <= lastRow && turnedRows < TurnedRows; y += inwards)
        {
            if (!trace[y].IsRidge)
            {
                continue;
            }

            Vector2 local = frame.ToLocal(level.ToInput(trace[y].X, y));
            if (Math.Abs(local.Y - line.At(local.X)) <= minOffset)
            {
                return false;
            }

            turnedRows++;
        }

        return turnedRows == TurnedRows;
    }

    /// <summary>Writes samples to the buffer, and returns how many.</summary>
    private int Collect(in OrientedLevel level, in SegmentFrame frame, CleanRange cleanRange, Span<PathSample> buffer)
    {
        int count = 0;
        float usualMass = meanMass;
        int y = firstRow + 1;
        while (y < lastRow)
        {
            // The first and the last row of a slanted dash hold only a corner of it, which lies off the centre line.
            ref readonly TracedRow row = ref trace[y];
            bool isEndOfDash = trace[y - 1].IsRidge != trace[y + 1].IsRidge;
            if (!row.IsRidge || (isEndOfDash && row.Mass < usualMass))
            {
                y++;
                continue;
            }

            bool isSwollen = row.Mass >= FollowerState.SwollenMassRatio * usualMass;
            usualMass += (row.Mass - usualMass) * stride / (isSwollen ? SwollenMassMemory : MassMemory);
            bool isClean = !isSwollen && row.Clutter <= maxClutter;
            Vector2 local = frame.ToLocal(level.ToInput(row.X, y));
            bool mustBeClean = cleanRange.Contains(local.X);
            if ((isClean || !mustBeClean) && (count == 0 || local.X > buffer[count - 1].Along))
            {
                buffer[count++] = new PathSample(local.X, local.Y);
            }

            y += stride;
        }

        return count;
    }

    /// <summary>The distances along the stroke between which only clean rows are taken.</summary>
    private readonly record struct CleanRange(float From, float To)
    {
        public static CleanRange Everywhere => new(float.MinValue, float.MaxValue);

        public static CleanRange Nowhere => new(float.MaxValue, float.MinValue);

        public bool Contains(float along) => along >= From && along <= To;
    }
}
