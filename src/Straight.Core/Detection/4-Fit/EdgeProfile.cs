using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Edges;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// Measures the image along a steep line, row by row: the derivatives across and along the line, and the sub-pixel x of
/// the edge. It copies the four pixels on each side of the line from every row, and then computes a vector of rows at a
/// time. Every array is indexed by the view's row. Positions are in the view's pixels, and derivatives are central
/// differences in gray levels: the change over two pixels. A range of rows includes both its ends.
/// </summary>
internal sealed unsafe class EdgeProfile(Arena arena)
{
    // The arrays below share one buffer.
    private const int ArrayCount = 10;

    // In rows: vector loops read and write this far beyond either end of an array.
    private const int Padding = 2 * Simd.MaxFloats;

    // The line's x is in the 16.16 fixed point of LineWalker.
    private const int FractionBits = LineWalker.FractionBits;
    private const int FixedOne = 1 << FractionBits;
    private const int FractionMask = FixedOne - 1;

    // log2 of the most rows, 8, in which the transition is sampled. It bounds the cost on a long edge.
    private const int TransitionSamplesLog2 = 3;

    // The rebound is sampled in this many rows. It only spares most edges a closer look, so it must be cheap.
    private const int ReboundSamples = 4;

    private readonly NativeBuffer<float> buffer = new(arena);

    // What Gather copies from each row. Columns count from the one just left of the line, as in RowGradients. The left
    // pixels are columns -3 to 0 and the right ones 1 to 4, a byte each. A match is the nearest pixel's MatchBits.
    private int* leftPixels;
    private int* rightPixels;
    private int* matches;

    // What is computed for each row. A column is the x of column 0. A claimed mask has all bits set where an earlier
    // proposal runs.
    private float* columns;
    private float* across;
    private float* along;
    private float* peaks;
    private float* midpoints;
    private float* claimedMasks;
    private float* support;

    // The view's rows and the padding after them.
    private int paddedRows;
    private int firstMeasured;
    private int lastMeasured;
    private float threshold;
    private float gradientNoise;
    private RegionView view;

    public ref readonly RegionView View => ref view;

    /// <summary>The derivative across the line, towards the brighter side, less the background's slope.</summary>
    public ReadOnlySpan<float> Across => new(across, paddedRows);

    /// <summary>The magnitude of the derivative along the line.</summary>
    public ReadOnlySpan<float> Along => new(along, paddedRows);

    /// <summary>The sub-pixel x at which the gradient peaks.</summary>
    public ReadOnlySpan<float> Peaks => new(peaks, paddedRows);

    /// <summary>The sub-pixel x of half the contrast, after <see cref="MeasureMidpoints"/>.</summary>
    public ReadOnlySpan<float> Midpoints => new(midpoints, paddedRows);

    /// <summary>Each row's <see cref="EdgeModel.SupportOf">support</see>, after <see cref="ComputeSupport"/>.</summary>
    public ReadOnlySpan<float> Support => new(support, paddedRows);

    /// <summary>A buffer of one float a row for the caller. It shares the memory of <see cref="Midpoints"/>.</summary>
    public Span<float> Scratch => new(midpoints, paddedRows);

    /// <summary>Lays out the arrays for the lines of a view.</summary>
    public void Begin(in RegionView regionView)
    {
        view = regionView;
        threshold = regionView.Level.Threshold;
        gradientNoise = regionView.Level.GradientNoise;

        int spacing = view.Image.Height + (2 * Padding);
        leftPixels = (int*)buffer.Reserve(ArrayCount * spacing) + Padding;
        rightPixels = leftPixels + spacing;
        matches = rightPixels + spacing;
        columns = (float*)matches + spacing;
        across = columns + spacing;
        along = across + spacing;
        peaks = along + spacing;
        midpoints = peaks + spacing;
        claimedMasks = midpoints + spacing;
        support = claimedMasks + spacing;
        paddedRows = spacing - Padding;
    }

    /// <summary>Forgets the rows of the last line.</summary>
    public void BeginLine()
    {
        firstMeasured = int.MaxValue;
        lastMeasured = int.MinValue;
    }

    /// <summary>A line's rows are measured outwards, so none between the first and the last is left out.</summary>
    public bool HasMeasured(int y) => y >= firstMeasured && y <= lastMeasured;

    /// <summary>The model of an edge that has the mean strength of some measured rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EdgeModel ModelOf(int from, int to) => new(threshold, gradientNoise, RowBlocks.Mean(Across, from, to));

    /// <summary>
    /// Fills <see cref="Across"/>, <see cref="Along"/> and <see cref="Peaks"/> for some rows of the view, and leaves
    /// the other rows as they are.
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="from">The first row.</param>
    /// <param name="to">The last row.</param>
    /// <param name="maxOpposedSlope">How much of a background slope against the edge is added back to it.</param>
    public void Measure(in SteepLine line, int from, int to, float maxOpposedSlope = 0)
    {
        Debug.Assert(from >= 0 && to < view.Image.Height, "The rows lie in the view.");

        // These come first, so that the root and the division are under way while the pixels are gathered.
        float stepLength = line.StepLength;
        float alongScale = 1 / stepLength / FixedOne;

        // The derivative along the line needs one more row at each end.
        var walker = new LineWalker(line, view.Image, from - 1, to + 1, shift: 0);
        Gather(walker, from - 1, to + 1);
        firstMeasured = Math.Min(firstMeasured, from);
        lastMeasured = Math.Max(lastMeasured, to);

        var sign = new Vector<float>(line.Sign);
        var signedSlope = new Vector<float>(line.Sign * line.Slope);
        var claimedBit = new Vector<int>(MatchBits.Claimed & MatchBits.OfSign(line.Sign));
        var xStep = new Vector<int>(walker.Slope);
        Vector<int> lineX = new Vector<int>(walker.FirstX) + ((Vector<int>.Indices + Vector<int>.One) * xStep);
        for (int y = from; y <= to; y += Vector<float>.Count)
        {
            var gradients = new RowGradients(Vector.Load(leftPixels + y), Vector.Load(rightPixels + y), sign);
            Vector<float> peakOffset = gradients.PeakOffset();
            Vector<float> background = gradients.BackgroundSlope(maxOpposedSlope);

            // A step in x is partly along the line, so that part of the derivative is taken out.
            Vector<int> change = IntensityAt(y + 1, lineX + xStep) - IntensityAt(y - 1, lineX - xStep);
            Vector<float> alongLine = SimdConvert.ToSingle(change) * alongScale;
            Vector<float> fraction = SimdConvert.ToSingle(lineX & new Vector<int>(FractionMask)) * (1f / FixedOne);
            Vector<float> inX = gradients.At(fraction) - background;
            Vector<float> acrossLine = (inX * stepLength) - (alongLine * signedSlope);

            Vector<int> isInRange = Vector.LessThanOrEqual(Vector<int>.Indices, new Vector<int>(to - y));
            Vector<float> column = SimdConvert.ToSingle(lineX >> FractionBits);
            StoreMasked(columns + y, isInRange, column);
            StoreMasked(peaks + y, isInRange, column + peakOffset);
            StoreMasked(across + y, isInRange, acrossLine);
            StoreMasked(along + y, isInRange, Vector.Abs(alongLine));
            Vector<int> isClaimed = Vector.Equals(Vector.Load(matches + y) & claimedBit, claimedBit);
            StoreMasked(claimedMasks + y, isInRange, Vector.AsVectorSingle(isClaimed));
            lineX += xStep * Vector<int>.Count;
        }
    }

    /// <summary>Fills <see cref="Support"/> for some measured rows, and leaves the rows after them undefined.</summary>
    public void ComputeSupport(in EdgeModel model, in SteepLine line, int from, int to)
    {
        Debug.Assert(HasMeasured(from) && HasMeasured(to), "The rows are measured.");
        var firstX = new Vector<float>(line.At(from));
        for (int y = from; y <= to; y += Vector<float>.Count)
        {
            Vector<float> lineX = firstX + ((Vector<float>.Indices + new Vector<float>(y - from)) * line.Slope);
            Vector<float> rowSupport = model.SupportOf(
                across: Vector.Load(across + y),
                along: Vector.Load(along + y),
                residual: Vector.Load(peaks + y) - lineX,
                isClaimed: Vector.Load(claimedMasks + y));
            rowSupport.Store(support + y);
        }
    }

    /// <summary>
    /// Fills <see cref="Midpoints"/> for some measured rows: the x at which the intensity is midway between its values
    /// three pixels to each side. It leaves the rows after them undefined.
    /// </summary>
    public void MeasureMidpoints(in RowSpan span)
    {
        Debug.Assert(HasMeasured(span.From) && HasMeasured(span.To), "The rows are measured.");
        float sign = span.Line.Sign;
        for (int y = span.From; y <= span.To; y += Vector<float>.Count)
        {
            // The second differences at columns 0 and 1, over three pixels to each side. The midpoint is their zero.
            Vector<int> left = Vector.Load(leftPixels + y);
            Vector<int> right = Vector.Load(rightPixels + y);
            Vector<float> around0 = RowGradients.Pixel(left, 0) + RowGradients.Pixel(right, 2);
            Vector<float> at0 = (around0 - (2 * RowGradients.Pixel(left, 3))) * sign;
            Vector<float> around1 = RowGradients.Pixel(left, 1) + RowGradients.Pixel(right, 3);
            Vector<float> at1 = (around1 - (2 * RowGradients.Pixel(right, 0))) * sign;
            Vector<float> offset = at0 / Vector.MaxNative(at0 - at1, Vector<float>.One);
            (Vector.Load(columns + y) + offset).Store(midpoints + y);
        }
    }

    /// <summary>The contrast and the width of the edge, from an even sample of some measured rows.</summary>
    public EdgeTransition TransitionOf(in RowSpan span)
    {
        Debug.Assert(HasMeasured(span.From) && HasMeasured(span.To), "The rows are measured.");
        int riseSum = 0;
        int peakSum = 0;
        int samples = 0;
        int sign = span.Line.Sign;
        int rowStep = 1 + (span.Count >> TransitionSamplesLog2);
        int firstRow = span.From + (span.Count >> (TransitionSamplesLog2 + 1));
        for (int y = firstRow; y <= span.To; y += rowStep)
        {
            byte* left = (byte*)(leftPixels + y);
            byte* right = (byte*)(rightPixels + y);

            // The rise is from column -2 to column 3.
            riseSum += sign * (right[2] - left[1]);

            // The greater of the derivatives at columns 0 and 1, without a branch, which would be mispredicted.
            int at0 = sign * (right[0] - left[2]);
            int at1 = sign * (right[1] - left[3]);
            peakSum += at0 + ((at1 - at0) & ((at0 - at1) >> 31));
            samples++;
        }

        // A derivative spans two pixels, so the steepest slope is half of the peak.
        float contrast = (float)Math.Max(riseSum, peakSum / 2) / samples;
        float width = 2f * riseSum / (Math.Max(peakSum, 1) * span.Line.StepLength);
        return new EdgeTransition(contrast, Math.Max(1, width));
    }

    /// <summary>
    /// In gray levels, as a mean over a few measured rows: how far the intensity turns back beside the edge, as it does
    /// at the other edge of a thin stroke. It is the derivative against the edge at column -2 or 3, whichever is more.
    /// </summary>
    public float ReboundOf(in RowSpan span)
    {
        Debug.Assert(HasMeasured(span.From) && HasMeasured(span.To), "The rows are measured.");
        int leftFall = 0;
        int rightFall = 0;
        int rowStep = span.Count / ReboundSamples;
        int y = span.From + (rowStep / 2);
        for (int sample = 0; sample < ReboundSamples; sample++)
        {
            byte* left = (byte*)(leftPixels + y);
            byte* right = (byte*)(rightPixels + y);
            leftFall += left[0] - left[2];
            rightFall += right[1] - right[3];
            y += rowStep;
        }

        return float.MaxNative(span.Line.Sign * leftFall, span.Line.Sign * rightFall) / ReboundSamples;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreMasked(float* target, Vector<int> mask, Vector<float> values) =>
        Vector.ConditionalSelect(mask, values, Vector.Load(target)).Store(target);

    /// <summary>The intensity on the line in fixed point, by linear interpolation between columns 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> IntensityAt(int y, Vector<int> lineX)
    {
        Vector<int> at0 = Vector.Load(leftPixels + y) >>> 24;
        Vector<int> at1 = Vector.Load(rightPixels + y) & new Vector<int>(0xFF);
        Vector<int> fraction = lineX & new Vector<int>(FractionMask);
        return (at0 << FractionBits) + (fraction * (at1 - at0));
    }

    /// <summary>Copies four pixels on each side of the line, and the nearest pixel's match bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(LineWalker walker, int from, int to)
    {
        Debug.Assert(from >= -1 && to <= view.Image.Height, "The rows lie in the view, or next to it in its margin.");
        Debug.Assert(view.Matches.Stride == view.Image.Stride, "One offset leads from any pixel to its match bits.");

        // The three arrays are evenly spaced. One pointer serves them all, which leaves the loop enough registers.
        byte* pixels = view.Image.Origin;
        byte* matchBits = view.Matches.Origin;
        nint spacing = (nint)(rightPixels - leftPixels);
        int* last = leftPixels + to;
        for (int* target = leftPixels + from; target <= last; target++)
        {
            byte* column0 = pixels + walker.Offset;
            target[0] = *(int*)(column0 - 3);
            target[spacing] = *(int*)(column0 + 1);
            target[2 * spacing] = matchBits[walker.NearestOffset];
            walker.Advance();
        }
    }
}
