using Straight.Geometry;
using Straight.Judge;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// The smooth centre line of a trace, along which the stroke network's input is sampled. It has one step for each row
/// of the trace, and some more beyond both ends. At every fourth step, a knot, its column comes from local linear
/// regression of the traced columns, with weights that fall exponentially with distance. One pass down and one pass up
/// gather the sums for all knots. Positions are rows and columns of an oriented level.
/// </summary>
internal sealed class SmoothedPath(Arena arena)
{
    // In steps. The path goes on for about this far or more past each end, so that the network sees the line end.
    private const int MinOverhang = 6;

    // In steps. The path is straight between knots.
    private const int KnotSpacing = 4;

    // The share of their weight that rows keep from one knot to the next, on a steady and on an agile trace. Nearer
    // to 1, the path is smoother, and cuts further into curves.
    private const double SteadyDecay = 0.8;
    private const double AgileDecay = 0.5;

    // It is added to the weight of each row, so that the path stays near the trace through a long gap.
    private const double BaseWeight = 0.002;

    private readonly NativeList<float> columns = new(arena);
    private readonly NativeList<KnotMoments> knots = new(arena);

    /// <summary>
    /// The row of step 0, which may lie outside the level. It is even, so that each pair of steps shares one row of the
    /// next coarser level.
    /// </summary>
    public int FirstRow { get; private set; }

    /// <summary>A multiple of <see cref="StrokeNetwork.Block"/>.</summary>
    public int Steps => columns.Count - 1;

    /// <summary>The column of each step, and of one more.</summary>
    public ReadOnlySpan<float> Columns => columns.Span;

    /// <summary>Replaces the path by that of another trace.</summary>
    /// <param name="trace">Indexed by row.</param>
    /// <param name="firstRow">The first row of the trace.</param>
    /// <param name="lastRow">The last row, which is included.</param>
    /// <param name="isAgile">Whether to smooth less, so as to follow tight curves.</param>
    public void Fit(ReadOnlySpan<TracedRow> trace, int firstRow, int lastRow, bool isAgile)
    {
        int rowCount = lastRow - firstRow + 1;
        int steps = StrokeNetwork.WholeBlocks(rowCount + (2 * MinOverhang));
        FirstRow = (firstRow - ((steps - rowCount) / 2)) & ~1;
        columns.Count = 0;
        columns.Extend(steps + 1);
        knots.Count = 0;
        knots.Extend((steps / KnotSpacing) + 1);

        double decay = isAgile ? AgileDecay : SteadyDecay;
        SumDownwards(trace, firstRow, lastRow, decay);
        SolveUpwards(decay);
    }

    /// <summary>Fills <see cref="knots"/>.</summary>
    private void SumDownwards(ReadOnlySpan<TracedRow> trace, int firstRow, int lastRow, double decay)
    {
        Span<KnotMoments> moments = knots.Span;
        LineMoments above = default;
        for (int knot = 0; knot < moments.Length; knot++)
        {
            LineMoments own = default;
            for (int step = knot * KnotSpacing; step < (knot + 1) * KnotSpacing; step++)
            {
                int y = FirstRow + step;
                if (y >= firstRow && y <= lastRow)
                {
                    own.Add(trace[y].Weight + BaseWeight, step, trace[y].X);
                }
            }

            moments[knot].Own = own;
            moments[knot].Above = above;
            above.Scale(decay);
            above += own;
        }
    }

    /// <summary>Adds the rows below each knot to those above it, fits the knot, and interpolates to the next.</summary>
    private void SolveUpwards(double decay)
    {
        ReadOnlySpan<KnotMoments> moments = knots.Span;
        Span<float> path = columns.Span;
        LineMoments below = default;
        for (int knot = moments.Length - 1; knot >= 0; knot--)
        {
            below.Scale(decay);
            below += moments[knot].Own;
            int step = knot * KnotSpacing;
            path[step] = (float)(below + moments[knot].Above).LineAt(step);
            if (knot == moments.Length - 1)
            {
                continue;
            }

            float change = path[step + KnotSpacing] - path[step];
            for (int offset = 1; offset < KnotSpacing; offset++)
            {
                path[step + offset] = path[step] + (change * offset * (1f / KnotSpacing));
            }
        }
    }

    /// <summary>The least-squares sums of the traced columns around one knot, with t in steps.</summary>
    private struct KnotMoments
    {
        /// <summary>Of the rows from this knot to the next.</summary>
        public LineMoments Own;

        /// <summary>Of all rows above it, with their decayed weights.</summary>
        public LineMoments Above;
    }
}
