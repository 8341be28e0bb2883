using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>
/// Locates one end of an accepted run to a fraction of a row, from the ink of its trace. A free end lies where the
/// ridge falls to half its height. An end on a crossing stroke lies in the middle of that stroke, and one with an
/// arrowhead or a dot lies beyond it. Where the ink disagrees with the network, the network's end stands. Positions are
/// rows of the trace's level.
/// </summary>
internal readonly ref struct StrokeEndLocator
{
    // Blur spreads an end over this many rows.
    private const int BlurRows = 3;

    // In rows: how well the network places an end. Ink that ends within this distance gives the exact position.
    private const int Tolerance = 1;

    // A bare row that is lower than this share of the contrast does not belong to the stroke's end.
    private const float MaxBlankHeightShare = 1f / 8;

    // In columns. A ridge that lies further from the run's line may be that of a neighbour.
    private const float MaxOwnOffset = 1;

    // An end has strayed if it has this many rows without ink, and no more than that many ridges of a neighbour.
    private const int MinStrayGap = 4;
    private const int MaxStrayRidges = 6;

    // A pixel is part of the ink that covers an end unless it is paler than that by this share of the contrast.
    private const float CoverMarginShare = 0.5f;

    // In gray levels. It keeps the interpolation from dividing by zero.
    private const float MinFall = 1e-3f;

    private readonly ReadOnlySpan<TracedRow> trace;
    private readonly float contrast;
    private readonly int direction;

    // The run's row at this end and at the opposite one, and the trace's last row in this direction.
    private readonly int runEnd;
    private readonly int oppositeEnd;
    private readonly int traceEnd;

    private StrokeEndLocator(StrokeFollower follower, in StrokeRun run, int direction)
    {
        trace = follower.Trace;
        contrast = follower.StartContrast;
        this.direction = direction;
        runEnd = direction > 0 ? run.To : run.From;
        oppositeEnd = direction > 0 ? run.From : run.To;
        traceEnd = follower.EndRow(direction);
    }

    /// <summary>The upper end of a run if the direction is -1, and the lower end if it is +1.</summary>
    public static float Locate(
        in OrientedLevel level, StrokeFollower follower, in StrokeRun run, in Parabola line, int direction) =>
        new StrokeEndLocator(follower, run, direction).Locate(level, line);

    private float Locate(in OrientedLevel level, in Parabola line)
    {
        int maxCrossingRows = Settings.MaxStrokeWidth / level.Level.Scale;
        int judgedEnd = LastOwnRow(LastRowWithInk(), line);
        int ridgeEnd = LastRidgeNear(judgedEnd, maxCrossingRows);
        int coverRows = CountInkedRowsAfter(ridgeEnd);

        // The rows by which the network's end lies past the ridge's. It is negative if the ridge goes further.
        int overshoot = direction * (judgedEnd - ridgeEnd);

        // The ridge goes on as other ink, or the follower did not see the last part of the stroke.
        if (!trace[ridgeEnd].IsRidge || overshoot < -Tolerance || overshoot > coverRows + Tolerance)
        {
            return OuterEdgeOf(judgedEnd);
        }

        if (ridgeEnd == traceEnd)
        {
            return OuterEdgeOf(ridgeEnd);
        }

        if (coverRows > 0 && coverRows <= maxCrossingRows && HasBackgroundAfter(ridgeEnd + (direction * coverRows)))
        {
            return EndInCover(level, ridgeEnd, coverRows);
        }

        return overshoot > Tolerance ? OuterEdgeOf(judgedEnd) : EndAtHalfHeight(ridgeEnd);
    }

    private float OuterEdgeOf(int row) => row + (direction * 0.5f);

    /// <summary>The run's end without its blank rows, in which the network may have expected another dash.</summary>
    private int LastRowWithInk()
    {
        int row = runEnd;
        while (row != oppositeEnd && trace[row].IsBare && trace[row].Height < MaxBlankHeightShare * contrast)
        {
            row -= direction;
        }

        return row;
    }

    /// <summary>
    /// Where lines part at a shallow angle, a run may go on over paper and then touch a neighbour. This gives the last
    /// row with ink on the run's line if so, and otherwise the given end.
    /// </summary>
    private int LastOwnRow(int end, in Parabola line)
    {
        int gapRows = 0;
        int ridgeRows = 0;
        for (int row = end; row != oppositeEnd && ridgeRows <= MaxStrayRidges; row -= direction)
        {
            bool isOwnInk = trace[row].IsRidge
                ? Math.Abs(trace[row].X - line.At(row)) <= MaxOwnOffset
                : trace[row].IsInked || trace[row].Height >= MaxBlankHeightShare * contrast;
            if (isOwnInk)
            {
                return gapRows >= MinStrayGap ? row : end;
            }

            ridgeRows += trace[row].IsRidge ? 1 : 0;
            gapRows += trace[row].IsRidge ? 0 : 1;
        }

        return end;
    }

    /// <summary>
    /// The row near the network's end in which the ridge ends. It is searched inwards for some rows if that end is no
    /// ridge, and otherwise outwards, until just past the tolerance. If there is none, the row returned is no ridge.
    /// </summary>
    private int LastRidgeNear(int judgedEnd, int maxRowsBack)
    {
        int row = judgedEnd;
        while (row != oppositeEnd && !trace[row].IsRidge && direction * (judgedEnd - row) < maxRowsBack)
        {
            row -= direction;
        }

        while (row != traceEnd
            && trace[row].IsRidge
            && trace[row + direction].IsRidge
            && direction * (row - judgedEnd) <= Tolerance)
        {
            row += direction;
        }

        return row;
    }

    private int CountInkedRowsAfter(int row)
    {
        int last = row;
        while (last != traceEnd && trace[last + direction].IsInked)
        {
            last += direction;
        }

        return direction * (last - row);
    }

    /// <summary>Beyond a crossing stroke the background returns. Beyond the edge of the paper it does not.</summary>
    private bool HasBackgroundAfter(int row)
    {
        for (int step = 0; step < BlurRows && row != traceEnd; step++)
        {
            row += direction;
            if (trace[row].IsBare)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The end of a stroke whose ridge runs into some rows of wider ink. A crossing stroke goes on sideways, and the
    /// end is its middle. An arrowhead or a dot is no wider than it is long, and is part of the stroke.
    /// </summary>
    private float EndInCover(in OrientedLevel level, int ridgeEnd, int coverRows)
    {
        int middleRow = ridgeEnd + (direction * (coverRows + 1) / 2);
        TracedRow middle = trace[middleRow];
        int left = level.NearestPixel(middle.X - coverRows, middleRow);
        int right = level.NearestPixel(middle.X + coverRows, middleRow);
        bool goesOnSideways = Math.Max(left, right) > middle.Intensity - (CoverMarginShare * contrast);
        bool isCrossing = coverRows <= BlurRows || goesOnSideways;
        float rowsIntoCover = isCrossing ? (coverRows + 1) / 2f : coverRows;
        return ridgeEnd + (direction * rowsIntoCover);
    }

    /// <summary>Where the height falls to half the peak of the ridge's last rows, by linear interpolation.</summary>
    private float EndAtHalfHeight(int ridgeEnd)
    {
        float halfHeight = 0;
        for (int rowsBack = 0; rowsBack < 2 * BlurRows; rowsBack++)
        {
            int y = ridgeEnd - (direction * rowsBack);
            if (direction * (y - oppositeEnd) < 0 || !trace[y].IsRidge)
            {
                break;
            }

            halfHeight = Math.Max(halfHeight, trace[y].Height / 2);
        }

        int lastAbove = ridgeEnd;
        while (trace[lastAbove].Height < halfHeight)
        {
            lastAbove -= direction;
        }

        float fall = trace[lastAbove].Height - trace[lastAbove + direction].Height;
        float fraction = Math.Min(1, (trace[lastAbove].Height - halfHeight) / Math.Max(fall, MinFall));
        return lastAbove + (direction * fraction);
    }
}
