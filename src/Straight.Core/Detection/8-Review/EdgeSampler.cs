using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Review;

/// <summary>
/// Measures where a proposed edge really lies. In evenly spaced rows of a pyramid level, it finds the sub-pixel
/// gradient peak that is nearest to the proposal's arc. The level is transposed for a flat proposal, so that the rows
/// always cross it. It also reads the intensity profile across the proposal. Rows and columns are the level's, and the
/// samples that it returns are in pixels of the input image, in the proposal's frame.
/// </summary>
internal readonly struct EdgeSampler
{
    // In pixels of its level. An edge with a narrower transition may be sharp in the next finer level too.
    private const float MaxSharpWidth = 3;

    // That finer level is read only if the edge's contrast is more than this many times its noise.
    private const float MinFinerSignalToNoise = 20;

    // A gradient peak under this share of the one that the edge's contrast would give belongs to something else.
    private const float MinContrastShare = 0.3f;

    // How far from the arc a peak is looked for, beyond the proposal's own deviation. It is in pixels of the proposal's
    // level, or of the one that is read if that is coarser. A greater radius would take in more neighbouring edges.
    private const int SearchRadius = 3;

    // A proposal with fewer rows is sampled in every row. In a longer one, the step grows with the root of its rows.
    private const int DenseRows = 24;

    // In rows: the longest step from one sample to the next, before the caller's stride multiplies it.
    private const int MaxRowStep = 4;

    // A corner displaces the gradient peak, so this many rows are left out at each end.
    private const int CornerRows = 2;

    // A short proposal loses no more than one in this many of its rows at either end.
    private const int RowsPerCornerRow = 6;

    // The ends of a proposal's arc lie this share of its sagitta to the right of its best-fit line.
    private const float ChordOffsetShare = 2f / 3;

    // In pixels: the sagittas from which it takes one, two and four iterations to intersect a row with the arc. Under
    // the first, the chord stands in for the arc.
    private const float SagittaForOneIteration = 0.1f;
    private const float SagittaForTwoIterations = 1;
    private const float SagittaForFourIterations = 3;

    // The rows that are summed in a profile.
    private const int ProfileRows = 4;

    private readonly OrientedLevel level;
    private readonly SegmentFrame frame;
    private readonly float sagitta;

    // The chord between the ends of the proposal's arc, and the rows of it that may be sampled.
    private readonly RowSpan chord;

    private readonly int rowStep;
    private readonly int searchColumns;
    private readonly int minGradient;

    /// <param name="proposal">The proposed edge.</param>
    /// <param name="levels">The levels of its channel.</param>
    /// <param name="stride">A long proposal is sampled in only one in this many of the usual rows.</param>
    /// <param name="includesEnds">Whether to sample up to its ends, because they are known not to be corners.</param>
    public EdgeSampler(
        in Proposal proposal, ReadOnlySpan<PyramidLevel> levels, int stride = 1, bool includesEnds = false)
    {
        PyramidLevel source = ChooseLevel(proposal, levels);
        frame = proposal.Frame;
        sagitta = proposal.Bend;

        // The brighter side is on an edge's left, so its direction gives the sign of the gradient along a row.
        bool isTransposed = Math.Abs(frame.Direction.X) > Math.Abs(frame.Direction.Y);
        bool risesAlongRows = (isTransposed ? -frame.Direction.X : frame.Direction.Y) > 0;
        level = new OrientedLevel(source, isTransposed, risesAlongRows ? +1 : -1);

        Vector2 chordStart = frame.ToImage(0, ChordOffsetShare * sagitta);
        Vector2 chordEnd = frame.ToImage(frame.Length, ChordOffsetShare * sagitta);
        RowSpan allRows = level.RowsBetween(chordStart, chordEnd, int.MaxValue);
        int skippedRows = includesEnds ? 0 : Math.Min(CornerRows, allRows.Count / RowsPerCornerRow);
        chord = new RowSpan(allRows.Line, allRows.From + skippedRows, allRows.To - skippedRows);

        int usualStep = Math.Min(1 + (int)MathF.Sqrt((float)chord.Count / DenseRows), MaxRowStep);
        rowStep = chord.Count < DenseRows ? 1 : stride * usualStep;

        float searchDistance = (SearchRadius * Math.Max(proposal.Scale, source.Scale)) + proposal.Deviation;
        searchColumns = (int)(searchDistance / source.Scale);
        minGradient = 1 + (int)(MinContrastShare * GradientPeakFinder.Gain * proposal.Contrast * source.Exposure);
    }

    /// <summary>The scale of the level that it reads.</summary>
    public int Scale => level.Level.Scale;

    /// <summary>The distance along the proposal from one sampled row to the next, in input pixels.</summary>
    public float Spacing => rowStep * Scale * chord.Line.StepLength;

    /// <summary>The number of rows that are sampled. Each gives one sample at most.</summary>
    public int MaxSamples => ((chord.Count - 1) / rowStep) + 1;

    /// <summary>The value that white has in a profile.</summary>
    public int ProfileWhite => ProfileRows * byte.MaxValue * level.Sign;

    /// <summary>How far a step of one column moves to the right of the proposal, in input pixels.</summary>
    private float OffsetPerColumn => (level.Transposed ? frame.Normal.Y : frame.Normal.X) * Scale;

    /// <summary>How far a step of one column moves along the proposal, in input pixels.</summary>
    private float AlongPerColumn => (level.Transposed ? frame.Direction.Y : frame.Direction.X) * Scale;

    /// <summary>
    /// Reads the intensities across the proposal, one column apart and centred on it. Each is the sum over four rows
    /// that are spread along it, with the sign that makes the profile rise at the edge.
    /// </summary>
    public void ReadProfile(Span<int> profile) =>
        level.SumFourProfiles([PointAtEighths(1), PointAtEighths(3), PointAtEighths(5), PointAtEighths(7)], profile);

    /// <summary>Finds the edge in each sampled row, and returns the samples in order along the proposal.</summary>
    /// <param name="buffer">Memory for exactly <see cref="MaxSamples"/> samples.</param>
    public Span<PathSample> ReadPath(Span<PathSample> buffer)
    {
        Debug.Assert(buffer.Length == MaxSamples, "A longer buffer would have rows beyond the level read.");
        RowSequence rows = SampledRows();
        float offsetPerColumn = OffsetPerColumn;
        float alongPerColumn = AlongPerColumn;
        float sagittaColumns = sagitta / offsetPerColumn;
        float positionPerPixel = 2 / frame.Length;
        int iterations = IterationsFor(Math.Abs(sagitta));

        int lanes = Vector256<float>.Count;
        Span<float> peakAlongs = stackalloc float[Vector256<float>.Count];
        Span<float> peakOffsets = stackalloc float[Vector256<float>.Count];
        int count = 0;
        float lastAlong = float.MinValue;
        for (int first = 0; first < buffer.Length; first += lanes)
        {
            // Find where each of eight rows meets the chord.
            Vector256<int> indices = Vector256<int>.Indices + Vector256.Create(first);
            Vector256<int> y = Vector256.Create(rows.FirstRow) + (indices * rows.RowStep);
            Vector256<float> chordX =
                Vector256.Create(chord.Line.Intercept) + (SimdConvert.ToSingle(y) * chord.Line.Slope);
            Vector256<float> chordAlong =
                Vector256.Create(rows.FirstAlong) + (SimdConvert.ToSingle(indices) * rows.AlongStep);

            // A row is slanted against the proposal, so it meets the arc further along than it meets the chord. A
            // fixed-point iteration finds the columns between the two. Positions run from -1 to 1 along the arc.
            Vector256<float> toArc = Vector256<float>.Zero;
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                Vector256<float> along = chordAlong + (toArc * alongPerColumn);
                Vector256<float> position = (along * positionPerPixel) - Vector256<float>.One;
                toArc = ((position * position) - Vector256<float>.One) * sagittaColumns;
            }

            // Find the peaks, and convert them to the proposal's frame.
            int usedLanes = Math.Min(lanes, buffer.Length - first);
            Vector256<float> peakX =
                GradientPeakFinder.FindNearest(level, chordX + toArc, y, usedLanes, searchColumns, minGradient);
            Vector256<float> toPeak = peakX - chordX;
            (chordAlong + (toPeak * alongPerColumn)).CopyTo(peakAlongs);
            ((toPeak * offsetPerColumn) + Vector256.Create(ChordOffsetShare * sagitta)).CopyTo(peakOffsets);
            for (int lane = 0; lane < usedLanes; lane++)
            {
                // This keeps the samples in order. It also skips a row without a peak, whose distance is NaN.
                if (peakAlongs[lane] > lastAlong)
                {
                    lastAlong = peakAlongs[lane];
                    buffer[count] = new PathSample(lastAlong, peakOffsets[lane]);
                    count++;
                }
            }
        }

        return buffer[..count];
    }

    /// <summary>
    /// The level in which the edge has the clearest gradient peak: the next finer one than its own if it is sharp and
    /// strong, the next coarser one if it is soft, and otherwise its own.
    /// </summary>
    private static PyramidLevel ChooseLevel(in Proposal proposal, ReadOnlySpan<PyramidLevel> levels)
    {
        PyramidLevel finer = PyramidLevel.AtScale(levels, proposal.Scale / 2);
        bool isSharp = proposal.Width < MaxSharpWidth * proposal.Scale;
        if (isSharp && proposal.Contrast * finer.Exposure > MinFinerSignalToNoise * finer.Noise)
        {
            return finer;
        }

        return PyramidLevel.AtScale(levels, proposal.IsSoft ? 2 * proposal.Scale : proposal.Scale);
    }

    private static int IterationsFor(float absoluteSagitta) => absoluteSagitta switch
    {
        < SagittaForOneIteration => 0,
        < SagittaForTwoIterations => 1,
        < SagittaForFourIterations => 2,
        _ => 4,
    };

    /// <summary>The rows to sample, centred on the chord and ordered from the proposal's start to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowSequence SampledRows()
    {
        int spareRows = (chord.Count - 1) % rowStep;
        int topRow = chord.From + (spareRows / 2);
        float topAlong = AlongAtRow(topRow);
        float alongStep = rowStep * (AlongAtRow(topRow + 1) - topAlong);
        if (alongStep < 0)
        {
            int steps = MaxSamples - 1;
            return new RowSequence(topRow + (steps * rowStep), -rowStep, topAlong + (steps * alongStep), -alongStep);
        }

        return new RowSequence(topRow, rowStep, topAlong, alongStep);
    }

    /// <summary>The distance along the proposal at which a row meets the chord.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float AlongAtRow(int y) => frame.ToLocal(level.ToInput(chord.Line.At(y), y)).X;

    /// <summary>The point of the proposal's best-fit line in the row that lies some eighths down its rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float X, int Y) PointAtEighths(int eighths)
    {
        int y = chord.From + (chord.Count * eighths / 8);
        return (chord.Line.At(y) - (ChordOffsetShare * sagitta / OffsetPerColumn), y);
    }

    /// <summary>Evenly spaced rows, and the distances along the proposal at which they meet the chord.</summary>
    /// <param name="FirstRow">The row nearest to the proposal's start.</param>
    /// <param name="RowStep">The rows from one to the next. It is negative if the proposal runs upwards.</param>
    /// <param name="FirstAlong">The first row's distance, in input pixels.</param>
    /// <param name="AlongStep">The distance from one row to the next, which is positive.</param>
    private readonly record struct RowSequence(int FirstRow, int RowStep, float FirstAlong, float AlongStep);
}
