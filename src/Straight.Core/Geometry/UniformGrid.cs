using System.Numerics;
using System.Runtime.CompilerServices;

namespace Straight.Geometry;

/// <summary>
/// The layout of a uniform grid: square cells over the bounding box of some segments, numbered row by row. If a few
/// distant segments make that box far too large, the cells cover only the <see cref="Bulk"/>. A position outside
/// belongs to the nearest cell. It holds no items; <see cref="SegmentGrid"/> does.
/// </summary>
internal readonly struct UniformGrid
{
    // The cells cover only the bulk if the bounding box is over this many times as long, and there are so many
    // segments. Fewer are quickly read even from a single cell.
    private const float MaxBoxPerBulk = 4;
    private const int MinLinesForBulk = 256;

    // The top left corners of the bounding box, and of the first cell.
    private readonly Vector2 boxCorner;
    private readonly Vector2 origin;
    private readonly bool coversOnlyBulk;
    private readonly float cellsPerPixel;

    /// <summary>Chooses the smallest cells that meet both limits, so that memory is linear in the segments.</summary>
    /// <param name="lines">The segments, in pixels.</param>
    /// <param name="linesPerCell">The mean number of midpoints that a cell holds, at least.</param>
    /// <param name="cellsPerLine">The cells that a segment of the mean length spans, at most.</param>
    public UniformGrid(ReadOnlySpan<LineSegment> lines, float linesPerCell, float cellsPerLine)
    {
        Vector2 min = lines.IsEmpty ? default : lines[0].Middle;
        Vector2 max = min;
        float halfLengths = 0;
        foreach (LineSegment line in lines)
        {
            Vector2 extent = Vector2.Abs(line.HalfLength * line.Direction);
            min = Vector2.MinNative(min, line.Middle - extent);
            max = Vector2.MaxNative(max, line.Middle + extent);
            halfLengths += line.HalfLength;
        }

        float count = Math.Max(1, lines.Length);
        boxCorner = min;
        Size = max - min;
        MeanLength = 2 * halfLengths / count;

        var box = new Bulk(min, max, MeanLength);
        Bulk bulk = lines.Length < MinLinesForBulk ? box : box.Clip(lines);
        coversOnlyBulk = MaxBoxPerBulk * bulk.LongerSide < box.LongerSide;
        Bulk covered = coversOnlyBulk ? bulk : box;
        origin = covered.Min;
        Vector2 size = covered.Max - covered.Min;

        // A flat box has no area, so its longer side limits the cells too.
        float sideByArea = MathF.Sqrt(linesPerCell / count * size.X) * MathF.Sqrt(size.Y);
        float sideByLength = linesPerCell / count * Math.Max(1, covered.LongerSide);
        cellsPerPixel = 1 / Math.Max(Math.Max(sideByArea, sideByLength), covered.MeanLength / cellsPerLine);
        Columns = (int)Math.Min(size.X * cellsPerPixel, count) + 1;
        Rows = (int)Math.Min(size.Y * cellsPerPixel, count) + 1;
    }

    /// <summary>The size of the bounding box, in pixels.</summary>
    public Vector2 Size { get; }

    /// <summary>The mean length of the segments, in pixels.</summary>
    public float MeanLength { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Count => Columns * Rows;

    /// <summary>Whether a position lies in the image, if that has the same margin on both sides of the box.</summary>
    public bool MayBeInImage(Vector2 position) =>
        Vector2.LessThanOrEqualAll(Vector2.Abs(position - boxCorner - (Size / 2)), boxCorner + (Size / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Column(float x) => Index(x - origin.X, Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Row(float y) => Index(y - origin.Y, Rows);

    /// <summary>The cells within a distance of a segment, as the first and the last of each row.</summary>
    public RowEnumerator RowsNear(in LineSegment line, float distance) => new(this, line, distance);

    /// <summary>NaN falls into the first cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Index(float offset, int count) =>
        offset > 0 ? float.ConvertToIntegerNative<int>(float.MinNative(offset * cellsPerPixel, count - 1)) : 0;

    /// <summary>A conservative rasterization of a thick segment, row by row.</summary>
    internal struct RowEnumerator
    {
        // In pixels. A segment whose half spans less in y is taken as level, since its slope would overflow.
        private const float MinHalfHeight = 0.5f;

        private readonly UniformGrid grid;
        private readonly Vector2 middle;
        private readonly Vector2 extent;
        private readonly float distance;

        // The change of x for each pixel of y, or NaN for a level segment.
        private readonly float slope;
        private readonly int lastRow;
        private int row;

        public RowEnumerator(in UniformGrid grid, in LineSegment line, float distance)
        {
            this.grid = grid;
            this.distance = distance;
            middle = line.Middle;
            extent = Vector2.Abs(line.HalfLength * line.Direction);
            row = grid.Row(middle.Y - extent.Y - distance) - 1;
            lastRow = grid.Row(middle.Y + extent.Y + distance);
            slope = extent.Y > MinHalfHeight ? line.Direction.X / line.Direction.Y : float.NaN;
        }

        public (int First, int Last) Current { get; private set; }

        public readonly RowEnumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            row++;
            if (row > lastRow)
            {
                return false;
            }

            // Where the segment enters and leaves the row, widened by the distance. Both count from its midpoint.
            float enter = -extent.X;
            float leave = extent.X;

            // Beyond the bulk, the first and the last row have no outer border.
            bool isOpen = grid.coversOnlyBulk && (row == 0 || row == grid.Rows - 1);
            if (!float.IsNaN(slope) && !isOpen)
            {
                float side = 1 / grid.cellsPerPixel;
                float top = grid.origin.Y + (row * side) - middle.Y;
                enter = slope * float.ClampNative(top - distance, -extent.Y, extent.Y);
                leave = slope * float.ClampNative(top + side + distance, -extent.Y, extent.Y);
            }

            int firstColumn = grid.Column(middle.X + float.MinNative(enter, leave) - distance);
            int lastColumn = grid.Column(middle.X + float.MaxNative(enter, leave) + distance);
            Current = ((row * grid.Columns) + firstColumn, (row * grid.Columns) + lastColumn);
            return true;
        }
    }
}
