using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Straight.Proposals;

namespace Straight.Fit;

/// <summary>
/// Moves the ends of a span to the rows where its edge really stops. The length map's ends fall short, because a
/// direction stops being prominent half a window before an end, and at every blemish. Here each row has a support, from
/// about -1 to 1, and an end goes where the cumulative sum of support is greatest. As in a CUSUM test, the search stops
/// once the sum has dropped too far below its maximum. A direction is +1 for the lower end, and -1 for the upper.
/// </summary>
internal sealed class EndpointExtension(EdgeProfile profile)
{
    // Rows are measured in batches, at first of this many. Larger ones use the vectors better, but waste more rows
    // beyond the end.
    private const int MinBatchRows = 8;

    // On a long line the batches double, up to a quarter of its rows or this many.
    private const int MaxBatchRows = 4 * MinBatchRows;

    // How far the sum may drop below its maximum before the edge is given up. A row without the edge takes off 1, so
    // this is about the longest gap, in rows, that the shortest edge crosses.
    private const float BaseAllowedDrop = 2.2f;

    // A longer edge is more surely a line, and is allowed this much more for each of its rows.
    private const float AllowedDropPerRow = 0.02f;

    // The allowed drop grows no further than this, or an edge would run on from one building to the next.
    private const float MaxAllowedDrop = 10;

    // The line is refitted each time that its rows have grown by this factor, so that it stays on the edge.
    private const float RefitGrowth = 1.4f;

    // The edge's strength is the mean of this many rows inside an end, so that it follows a change along the line.
    private const int StrengthRows = 24;

    // A line of this many rows is followed even where a soft background slopes against it, as a wire must be.
    private const int MinRowsForOpposedSlope = 100;

    // In gray levels over two pixels: the steepest such slope that is made up for.
    private const float MaxOpposedSlope = 12;

    /// <summary>How many more rows a gap may have because the user has raised max_gap.</summary>
    public float ExtraGap { get; set; }

    /// <summary>
    /// Shrinks a span of measured rows to the run with the greatest sum of support, by Kadane's algorithm for the
    /// maximum subarray. That drops the rows at both ends that speak against the edge.
    /// </summary>
    public void Trim(ref RowSpan span, in EdgeModel model)
    {
        profile.ComputeSupport(model, span.Line, span.From, span.To);
        ReadOnlySpan<float> support = profile.Support[span.From..(span.To + 1)];

        // For each row, the greatest sum of any run that ends there, or 0.
        Span<float> sums = profile.Scratch[..support.Length];
        float sum = 0;
        float maxSum = 0;
        for (int row = 0; row < support.Length; row++)
        {
            sum = float.MaxNative(sum + support[row], 0);
            sums[row] = sum;
            maxSum = float.MaxNative(maxSum, sum);
        }

        // The best run ends at the maximum, and starts after the last 0 before it. No sum is negative, so their bits
        // can be searched as integers, which the framework does in vectors.
        ReadOnlySpan<int> sumBits = MemoryMarshal.Cast<float, int>(sums);
        int last = sumBits.IndexOf(BitConverter.SingleToInt32Bits(maxSum));
        int first = sumBits[..last].LastIndexOf(0) + 1;
        span.To = span.From + last;
        span.From += first;
    }

    /// <summary>The model of the edge just inside one end.</summary>
    public EdgeModel ModelAtEnd(in RowSpan span, int direction)
    {
        int count = Math.Min(span.Count, StrengthRows);
        int from = direction > 0 ? span.To - count + 1 : span.From;
        return profile.ModelOf(from, from + count - 1);
    }

    /// <summary>Moves one end outwards as far as the edge runs, and refits the line as the span grows.</summary>
    public void Extend(ref RowSpan span, int direction)
    {
        EdgeModel model = ModelAtEnd(span, direction);
        ReadOnlySpan<float> support = profile.Support;
        float drop = 0;
        int rowsAtLastFit = span.Count;
        int lastMeasured = span.End(direction);
        int batchRows = MinBatchRows;
        while (true)
        {
            bool allowsOpposedSlope = span.Count >= MinRowsForOpposedSlope && !profile.View.Level.IsNoisy;
            float maxOpposedSlope = allowsOpposedSlope ? MaxOpposedSlope : 0;
            int count = MeasureBeyond(span.Line, model, lastMeasured, direction, batchRows, maxOpposedSlope);

            float earnedDrop = BaseAllowedDrop + (AllowedDropPerRow * span.Count);
            float allowedDrop = float.MinNative(MaxAllowedDrop, earnedDrop) + ExtraGap;
            int gainedRows = RowsToMaximum(support, lastMeasured, direction, count, allowedDrop, ref drop);
            if (gainedRows > 0)
            {
                span.MoveEnd(direction, lastMeasured + (direction * gainedRows));
            }

            lastMeasured += direction * count;
            if (span.Count >= rowsAtLastFit * RefitGrowth)
            {
                rowsAtLastFit = span.Count;
                model = ModelAtEnd(span, direction);
                SubpixelFit.FitToPeaks(profile, ref span, model);
            }

            bool hasLeftView = count < batchRows;
            if (drop > allowedDrop || hasLeftView)
            {
                return;
            }

            batchRows = Math.Min(2 * batchRows, Math.Clamp(span.Count / 4, MinBatchRows, MaxBatchRows));
        }
    }

    /// <summary>
    /// Measures up to <paramref name="maxRows"/> rows beyond row <paramref name="y"/>, and computes their support.
    /// Returns how many, which is fewer where the line leaves the view.
    /// </summary>
    public int MeasureBeyond(
        in SteepLine line, in EdgeModel model, int y, int direction, int maxRows, float maxOpposedSlope = 0)
    {
        int lastRow = profile.View.Image.Height - 1;
        int count = Math.Min(maxRows, direction > 0 ? lastRow - y : y);

        // The line may also leave through a side.
        int width = profile.View.Image.Width;
        float middleX = (width - 1) / 2f;
        while (count > 0 && Math.Abs(line.At(y + (direction * count)) - middleX) > width / 2f)
        {
            count--;
        }

        if (count > 0)
        {
            int from = direction > 0 ? y + 1 : y - count;
            int to = from + count - 1;
            profile.Measure(line, from, to, maxOpposedSlope);
            profile.ComputeSupport(model, line, from, to);
        }

        return count;
    }

    /// <summary>
    /// Carries the cumulative sum through <paramref name="count"/> rows beyond row <paramref name="y"/>. Returns how
    /// many of them lead to the last one at which the sum is at its maximum, or 0 if it is so at none.
    /// <paramref name="drop"/> is how far the sum lies below its maximum. Once that passes
    /// <paramref name="allowedDrop"/>, no later row counts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RowsToMaximum(
        ReadOnlySpan<float> support, int y, int direction, int count, float allowedDrop, ref float drop)
    {
        float runningDrop = drop;
        int rowsToMaximum = 0;
        for (int row = 1; row <= count && runningDrop <= allowedDrop; row++)
        {
            y += direction;
            runningDrop = float.MaxNative(runningDrop - support[y], 0);

            // The mask is all ones at a maximum. A branch on that would be mispredicted.
            int isAtMaximum = (BitConverter.SingleToInt32Bits(runningDrop) - 1) >> 31;
            rowsToMaximum += (row - rowsToMaximum) & isAtMaximum;
        }

        drop = runningDrop;
        return rowsToMaximum;
    }
}
