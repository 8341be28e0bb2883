using Straight.Fit;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Results;

/// <summary>
/// Joins pieces that meet end to end on one line: an edge that two searches shared, or, when polarity does not
/// matter, one whose contrast flips.
/// </summary>
internal sealed unsafe class Joining(Arena arena, Frame frame, ProgressReporter progress)
{
    private const int CellShift = 4, None = -1;

    // Gaps in pixels. The one between two windows must stay open; the blurred corner of a checkerboard must close.
    private const float Gap = 2;
    private const float GapPerLength = 0.02f;
    private const float FlipGap = 6, LongestGap = 8;

    // How far the pieces' ends may lie from their common line.
    private const float Tolerance = 0.7f;
    private const float TolerancePerLength = 0.0016f;

    // Pieces differ in direction by 8 degrees at most.
    private const float LeastCosine = 0.99f;

    private readonly NativeBuffer<int> cellBuffer = new(arena), nextBuffer = new(arena);
    private int* cells, next;
    private int columns, rows;

    /// <summary>Joins in place, and returns how many are left. The segments must come longest first.</summary>
    public int Join(Span<Segment> segments)
    {
        IndexEnds(segments);
        int kept = 0;
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = segments[i];
            if (segment != default)
            {
                while (Absorb(ref segment, segment.X1, segment.Y1, segments, i) || Absorb(ref segment, segment.X2, segment.Y2, segments, i))
                {
                    // Each join moves an end, which may then meet another piece.
                }

                segments[kept++] = segment;
            }

            if (i % 1024 == 1023)
            {
                progress.PollAndThrow();
            }
        }

        return kept;
    }

    private static int Cell(float position, int count) => Math.Clamp(float.ConvertToIntegerNative<int>(position) >> CellShift, 0, count - 1);

    private void IndexEnds(ReadOnlySpan<Segment> segments)
    {
        (columns, rows) = ((frame.Image.Width >> CellShift) + 1, (frame.Image.Height >> CellShift) + 1);
        cells = cellBuffer.Reserve(columns * rows);
        next = nextBuffer.Reserve(2L * segments.Length);
        new Span<int>(cells, columns * rows).Fill(None);
        for (int end = (2 * segments.Length) - 1; end >= 0; end--)
        {
            (float x, float y) = EndOf(segments, end);
            int* cell = cells + (Cell(y, rows) * columns) + Cell(x, columns);
            (next[end], *cell) = (*cell, end);
        }
    }

    private static (float X, float Y) EndOf(ReadOnlySpan<Segment> segments, int end)
    {
        ref readonly Segment segment = ref segments[end >> 1];
        return (end & 1) == 0 ? (segment.X1, segment.Y1) : (segment.X2, segment.Y2);
    }

    /// <summary>Takes in one shorter piece that has an end near (x, y), and blanks it.</summary>
    private bool Absorb(ref Segment segment, float x, float y, Span<Segment> segments, int index)
    {
        float reach = frame.Settings.Polarity == Polarity.Any ? LongestGap : LongestGap / 2;
        for (int row = Cell(y - reach, rows), lastRow = Cell(y + reach, rows); row <= lastRow; row++)
        {
            for (int column = Cell(x - reach, columns), lastColumn = Cell(x + reach, columns); column <= lastColumn; column++)
            {
                for (int end = cells[(row * columns) + column]; end != None; end = next[end])
                {
                    (float endX, float endY) = EndOf(segments, end);
                    bool near = ((endX - x) * (endX - x)) + ((endY - y) * (endY - y)) <= reach * reach;
                    if ((near & (end >> 1 > index)) && TryJoin(ref segment, segments[end >> 1]))
                    {
                        segments[end >> 1] = default;
                        return true;
                    }
                }
            }
        }

        return false;
    }

    private bool TryJoin(ref Segment segment, in Segment piece)
    {
        float length = segment.Length, pieceLength = piece.Length;
        float ux = (segment.X2 - segment.X1) / length, uy = (segment.Y2 - segment.Y1) / length;
        float t1 = ((piece.X1 - segment.X1) * ux) + ((piece.Y1 - segment.Y1) * uy), r1 = ((piece.Y1 - segment.Y1) * ux) - ((piece.X1 - segment.X1) * uy);
        float t2 = ((piece.X2 - segment.X1) * ux) + ((piece.Y2 - segment.Y1) * uy), r2 = ((piece.Y2 - segment.Y1) * ux) - ((piece.X2 - segment.X1) * uy);
        bool flips = t2 < t1;
        bool allowed = flips ? frame.Settings.Polarity == Polarity.Any : frame.Settings.Has(Refinements.Joining) || frame.Settings.Polarity == Polarity.Any;
        float first = Math.Min(t1, t2), last = Math.Max(t1, t2), gap = Math.Max(first - length, -last);
        float longestGap = Math.Max(Gap + (GapPerLength * pieceLength), flips ? FlipGap : 0);
        if (!allowed || last - first <= LeastCosine * pieceLength || gap > longestGap || gap < -LongestGap)
        {
            return false;
        }

        var moments = default(Moments);
        moments.AddEvenly(0, 0, length, 0);
        moments.AddEvenly(t1, r1, t2, r2);
        AxisLine common = moments.Correct(default, 0);
        (first, last) = (Math.Min(first, 0), Math.Max(last, length));
        double farthest = Math.Max(Math.Max(Math.Abs(common.At(0)), Math.Abs(common.At(length))), Math.Max(Math.Abs(common.At(t1) - r1), Math.Abs(common.At(t2) - r2)));
        if (farthest > Tolerance + Math.Min(1, TolerancePerLength * (last - first)))
        {
            return false;
        }

        float firstR = (float)common.At(first), lastR = (float)common.At(last);
        segment = new Segment(
            segment.X1 + (first * ux) - (firstR * uy),
            segment.Y1 + (first * uy) + (firstR * ux),
            segment.X1 + (last * ux) - (lastR * uy),
            segment.Y1 + (last * uy) + (lastR * ux),
            Significance.OfBoth(segment.Score, piece.Score, flips),
            ((segment.Width * length) + (piece.Width * pieceLength)) / (length + pieceLength));
        return true;
    }
}
