using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Traces a stroke up and down from a <see cref="FollowerStart"/>, one row of an oriented level at a time. In each row
/// it predicts the stroke's column from a <see cref="FollowerState"/>, measures there with a <see cref="RowSampler"/>,
/// and updates the state if the row is a ridge. Through gaps and crossings it goes straight on. The result is a trace:
/// one <see cref="TracedRow"/> for each row.
/// </summary>
/// <remarks>
/// It cannot tell a line from text; the stroke network does that. So it stops early by a budget, its patience, which
/// rows without the stroke use up and rows with it restore. <see cref="Extend"/> then takes it further where the
/// network sees a line. A direction is -1 for upwards and +1 for downwards.
/// </remarks>
internal sealed class StrokeFollower(Arena arena, VisitedMask visited)
{
    // A row is a ridge if it has this share of the stroke's contrast and of its mass, and stands over the noise.
    private const float MinRidgeShare = 1f / 3;

    // A row that is no ridge is covered if it stands this share of the contrast over the recent background.
    private const float MinCoverShare = 0.5f;

    // The patience with which each walk begins. It can grow to the number of rows in the longest gap.
    private const float InitialPatience = 10;

    // The patience that a row costs if it is empty among other ink, as between lines of text.
    private const float ClutteredGapCost = 1;

    // The cost of a covered row, or of an empty one with clean surroundings, as between dashes.
    private const float CleanGapCost = 0.4f;

    // The cost of a ridge, which restores some patience.
    private const float RidgeCost = -0.25f;

    // The cost of a ridge that lies on an accepted stroke. Without it, each stray ridge beside a long stroke would have
    // that stroke traced again. One row in so many is looked up; that must be a power of 2.
    private const float VisitedRidgeCost = 2;
    private const int RowsPerVisitedLookup = 4;

    // Clutter is how far the intensity beside the stroke differs from the usual. Each row moves its mean by this share
    // of the difference, and the surroundings count as clean while that mean is low.
    private const float ClutterRate = 1f / 8;

    // After about this many rows without the stroke, the prediction may be a pixel or two off.
    private const int LostRows = 6;

    // In columns: how far to each side the stroke is then looked for.
    private const int ReacquisitionRadius = 2;

    // In columns. A stroke that is lost with a greater drift has curved away from the prediction.
    private const float MaxStraightDrift = 0.45f;

    // In rows: how far ahead pixels are prefetched. Each row lies in another cache line.
    private const int PrefetchDistance = 8;

    private readonly NativeList<TracedRow> rows = new(arena);
    private RowSampler sampler;
    private TraceEnd upper;
    private TraceEnd lower;
    private int maxGap;
    private int lastColumn;
    private int scale;

    /// <summary>Indexed by row, and valid from <see cref="FirstRow"/> to <see cref="LastRow"/>.</summary>
    public ReadOnlySpan<TracedRow> Trace => rows.Span;

    public int FirstRow => upper.Row;

    public int LastRow => lower.Row;

    /// <summary>In gray levels: the stroke's height over its background at the start.</summary>
    public float StartContrast { get; private set; }

    /// <summary>Whether the trace was begun so as to follow tight curves.</summary>
    public bool IsAgile { get; private set; }

    /// <summary>Begins a new trace, and follows it both ways. False if the start shows no ridge.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="isAgile">Whether to follow tight curves, at the price of being misled more easily.</param>
    /// <param name="maxGapRows">The most rows without ink that the stroke may cross.</param>
    public bool Begin(in FollowerStart start, bool isAgile, int maxGapRows)
    {
        IsAgile = isAgile;
        maxGap = maxGapRows;
        lastColumn = start.Level.LastColumn;
        scale = start.Scale;
        sampler = new RowSampler(start.Level, start.Width, start.TwinOffset);
        rows.Count = 0;
        rows.Extend(start.Level.LastRow + 1);
        if (FollowerState.Initialize(start.Level, sampler, start.Rows, isAgile) is not { } state)
        {
            return false;
        }

        // The trace begins empty, between the origin row and the next, and the upward walk reads the origin row.
        StartContrast = state.Contrast;
        upper = new TraceEnd { State = state, Row = state.OriginRow + 1 };
        lower = new TraceEnd { State = state, Row = state.OriginRow };
        Walk(ref upper, -1, start.Rows.From);
        Walk(ref lower, +1, start.Rows.To);
        return FirstRow < LastRow;
    }

    /// <summary>The row at one end of the trace.</summary>
    public int EndRow(int direction) => direction > 0 ? lower.Row : upper.Row;

    /// <summary>Whether an end has reached the border, passed the longest gap, or been truncated.</summary>
    public bool IsFinished(int direction) => direction > 0 ? lower.IsFinished : upper.IsFinished;

    /// <summary>Extends one end by at least some rows, unless it finishes first.</summary>
    /// <param name="direction">Which end.</param>
    /// <param name="minRows">How many rows to trace before patience counts.</param>
    /// <param name="isOnLine">Whether the network sees a line at that end.</param>
    /// <returns>Whether it met a ridge or other ink. It is false if the trace left by a side of the level.</returns>
    public bool Extend(int direction, int minRows, bool isOnLine)
    {
        ref TraceEnd end = ref direction > 0 ? ref lower : ref upper;
        if (isOnLine && end.MissedRows > LostRows)
        {
            // The network sees a line where the follower sees none, as in a shadow.
            end.State.Relearn(sampler, Trace, end.Row, -direction, Math.Min(end.MissedRows, LastRow - FirstRow));
            end.EmptyRows = 0;
            end.MissedRows = 0;
        }

        int oldEmptyRows = end.EmptyRows;
        int oldRow = end.Row;
        Walk(ref end, direction, oldRow + (direction * minRows));
        int addedRows = direction * (end.Row - oldRow);
        return end.EmptyRows - oldEmptyRows < addedRows;
    }

    /// <summary>Takes an end back to an earlier row, and finishes it there.</summary>
    public void Truncate(int direction, int row)
    {
        ref TraceEnd end = ref direction > 0 ? ref lower : ref upper;
        end.Row = row;
        end.IsFinished = true;
    }

    /// <summary>Updates the state with a row that is a ridge, and returns the row's record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TracedRow AcceptRidge(ref FollowerState state, int y, in RowSample sample, RowInk ink, float clutter)
    {
        float relativeIntensity = 1 + ((sample.Intensity - state.Intensity) / state.Contrast);
        float weight = state.Update(y, sample, ink);
        return new TracedRow(
            ink.Centroid, sample.Intensity, sample.Height, ink.Mass, relativeIntensity, clutter, weight);
    }

    /// <summary>
    /// Traces rows from one end, until it reaches the border, passes the longest gap or runs out of patience. Rows up
    /// to the required one cost no patience. It is the stage's hottest loop, so it works on local copies of the end.
    /// </summary>
    private void Walk(ref TraceEnd end, int direction, int requiredRow)
    {
        Span<TracedRow> trace = rows.Span;
        FollowerState state = end.State;
        int emptyRows = end.EmptyRows;
        int missedRows = end.MissedRows;
        float noise = sampler.Noise;
        float patience = InitialPatience;
        float meanClutter = 0;
        int y = end.Row + direction;
        for (; (uint)y < (uint)trace.Length && emptyRows <= maxGap; y += direction)
        {
            bool isRequired = direction * (requiredRow - y) >= 0;
            if (!isRequired && patience <= 0)
            {
                break;
            }

            // Leaving by a side counts as an endless gap. The test is negated so that NaN leaves too.
            float x = state.PredictColumn(y);
            if (!(x >= -1 && x <= lastColumn + 1))
            {
                emptyRows = int.MaxValue;
                break;
            }

            // Measure at the prediction. After a clean gap, ink nearby may be the next dash, which it has missed.
            sampler.Prefetch(x, y + (PrefetchDistance * direction));
            RowSample sample = sampler.Read(x, y);
            float minHeight = float.MaxNative(MinRidgeShare * state.Contrast, noise);
            bool isClean = meanClutter < FollowerState.MaxClutterShare * state.Contrast;
            if (emptyRows >= LostRows && isClean && state.IsSlopeUncertain
                && float.MaxNative(sample.Intensity, sample.Surround) - state.Background > minHeight)
            {
                x = FindHighestRidge(x, y, sample.Height);
                sample = sampler.Read(x, y);
            }

            float clutter = Math.Abs(sample.Surround - state.Surround);
            meanClutter += (clutter - meanClutter) * ClutterRate;

            // Record the row as a ridge, or else as covered or empty.
            float cost;
            RowInk ink = sample.Height > minHeight ? sampler.MeasureInk(x, y, sample) : default;
            if (ink.Mass > MinRidgeShare * state.Mass)
            {
                trace[y] = AcceptRidge(ref state, y, sample, ink, clutter);
                emptyRows = 0;
                missedRows = 0;
                cost = IsOnAcceptedStroke(x, y, state.Slope) ? VisitedRidgeCost : RidgeCost;
            }
            else
            {
                float cover = sample.Intensity - state.Background;
                trace[y] = new TracedRow(
                    x, sample.Intensity, sample.Height, Mass: 0, cover / state.Contrast, clutter, Weight: 0)
                {
                    IsLostInCurve = missedRows == 0 && Math.Abs(state.Drift) > MaxStraightDrift,
                };
                missedRows++;
                bool isCovered = cover > float.MaxNative(minHeight, MinCoverShare * state.Contrast);
                if (!isCovered)
                {
                    emptyRows++;
                }

                cost = isCovered || isClean ? CleanGapCost : ClutteredGapCost;
            }

            float spent = isRequired ? float.MinNative(cost, 0) : cost;
            patience = float.MinNative(patience - spent, maxGap);
        }

        end.State = state;
        end.Row = y - direction;
        end.EmptyRows = emptyRows;
        end.MissedRows = missedRows;
        end.IsFinished = (uint)y >= (uint)trace.Length || emptyRows > maxGap;
    }

    /// <summary>Whether a row is due to be looked up, and lies on an accepted stroke of a similar direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOnAcceptedStroke(float x, int y, float slope) =>
        (y & (RowsPerVisitedLookup - 1)) == 0
        && (visited.BitsAt(x, y, scale) & VisitedMask.SimilarDirectionBits(slope)) != 0;

    /// <summary>The column near a predicted one where a row's ridge is highest, given the height there.</summary>
    private float FindHighestRidge(float predictedX, int y, float predictedHeight)
    {
        float bestX = predictedX;
        float bestHeight = predictedHeight;
        for (int shift = -ReacquisitionRadius; shift <= ReacquisitionRadius; shift++)
        {
            float x = float.ClampNative(predictedX + shift, 0, lastColumn);
            float height = sampler.Read(x, y).Height;
            if (height > bestHeight)
            {
                bestX = x;
                bestHeight = height;
            }
        }

        return bestX;
    }

    /// <summary>One end of the trace, with all that is needed to go on from there.</summary>
    private struct TraceEnd
    {
        public FollowerState State;

        /// <summary>The last row that was traced.</summary>
        public int Row;

        /// <summary>The number of rows since the last ridge.</summary>
        public int MissedRows;

        /// <summary>How many of those were not covered by other ink. It is the length of the present gap.</summary>
        public int EmptyRows;

        public bool IsFinished;
    }
}
