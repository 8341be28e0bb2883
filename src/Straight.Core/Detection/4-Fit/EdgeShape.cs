using Straight.Proposals;

namespace Straight.Fit;

/// <summary>
/// A quick test of an edge's shape, from the gradient peaks that its fit has measured already. It compares their mean
/// in each of a few equal parts with the line. Most edges pass, and the review then need not sample them again.
/// Lengths are in pixels of the level.
/// </summary>
/// <param name="IsStraight">Whether the review would find nothing to cut.</param>
/// <param name="Sagitta">Of a long, straight edge: how far its middle lies towards its brighter side.</param>
internal readonly record struct EdgeShape(bool IsStraight, float Sagitta)
{
    // A shorter edge has no room for a step, so it is straight unless it has this sagitta.
    private const float MaxShortLength = 32;
    private const float MaxShortSagitta = 0.75f;

    // A longer one is straight if no part's mean lies further from the line. That is what the least step or corner
    // that the review cuts would leave.
    private const float MaxPartResidual = 0.2f;

    // An edge has a part for each of so many rows, within the two limits.
    private const int RowsPerPart = 12;
    private const int MinParts = 4;
    private const int MaxParts = 16;

    // A corner displaces the gradient peak, so this many rows are left out at each end of a long edge.
    private const int CornerRows = 2;

    // A caller who allows more bend than this share of the length mostly measures it, as the camera does for its lens.
    // The review's fit of a long edge is the more exact.
    private const float MaxUnmeasuredBend = 0.01f;

    /// <summary>The shape of a span of measured rows, whose line has been fitted, under some max_bend.</summary>
    public static EdgeShape Of(EdgeProfile profile, in RowSpan span, float maxBend)
    {
        if (span.Count * span.Line.StepLength < MaxShortLength)
        {
            return OfShort(profile, span);
        }

        return maxBend > MaxUnmeasuredBend ? default : OfLong(profile, span);
    }

    /// <summary>
    /// On a parabola, the two outer quarters together lie a quarter of the sagitta aside of the mean of the whole,
    /// whatever its slope.
    /// </summary>
    private static EdgeShape OfShort(EdgeProfile profile, in RowSpan span)
    {
        int quarter = (span.Count + 3) / 4;
        float top = RowBlocks.Mean(profile.Peaks, span.From, span.From + quarter - 1);
        float bottom = RowBlocks.Mean(profile.Peaks, span.To - quarter + 1, span.To);
        float whole = RowBlocks.Mean(profile.Peaks, span.From, span.To);
        float sagitta = 2 * (top + bottom - (2 * whole));
        return new EdgeShape(Math.Abs(sagitta) < MaxShortSagitta, Sagitta: 0);
    }

    /// <summary>The sagitta is the least-squares coefficient of the parts' residuals on those of a parabola.</summary>
    private static EdgeShape OfLong(EdgeProfile profile, in RowSpan span)
    {
        int rows = span.Count - (2 * CornerRows);
        int parts = Math.Clamp(rows / RowsPerPart, MinParts, MaxParts);
        float rowsPerPart = (float)rows / parts;
        float positionStep = 2f / parts;

        // This is the mean of the squares of the parts' positions, which run from -1 to 1 along the edge.
        float meanSquare = (1 - (1f / (parts * parts))) / 3;
        float sumOfProducts = 0;
        float sumOfSquares = 0;
        int from = span.From + CornerRows;
        for (int part = 0; part < parts; part++)
        {
            int to = span.From + CornerRows + (int)(((part + 1) * rowsPerPart) - 0.5f);
            float residual = RowBlocks.Mean(profile.Peaks, from, to) - span.Line.At((from + to) / 2f);
            if (Math.Abs(residual) > MaxPartResidual)
            {
                return default;
            }

            float position = ((part + 0.5f) * positionStep) - 1;
            float onParabola = (position * position) - meanSquare;
            sumOfProducts += residual * onParabola;
            sumOfSquares += onParabola * onParabola;
            from = to + 1;
        }

        return new EdgeShape(IsStraight: true, -span.Line.Sign * sumOfProducts / (sumOfSquares * span.Line.StepLength));
    }
}
