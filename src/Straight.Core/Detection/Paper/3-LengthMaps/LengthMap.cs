using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// The paper's length maps L+ and L- (Section III-A), which take the place of the Hough accumulator. Each cell of a
/// square grid stands for a line near the seed. Its row gives the line's offset δp, in pixels to the left of the seed,
/// and its column the line's angle, in radians from the octant's centre. The cell holds the last equidistant curve to
/// which that line is connected, once for half-plane 0, ahead of the seed, and once for half-plane 1, behind it.
/// Equidistant curve e is the square of pixels at a Chebyshev distance of e from the seed, so a length is about a count
/// of pixels along the nearer image axis.
/// </summary>
/// <remarks>
/// Columns are vector lanes, so every row is padded to whole vectors. A set of cells is held as bit masks in one of two
/// ways. The scan has an int for each column, with a bit for each row. A <see cref="CellSet"/> has a uint for each row.
/// </remarks>
internal unsafe struct LengthMap
{
    /// <summary>The most rows and columns, which are the bits of a mask.</summary>
    public const int MaxSize = Settings.MaxMapSize;

    // In pixels: a map is zoomed once the lines of neighbouring columns have drifted this far apart. A greater value
    // saves zooms, but lets a true line slip between two columns.
    private const float MaxColumnDrift = 0.7f;

    // However coarse a map is, its scan runs to 1.5 times its first curve, plus this many. That bounds the number of
    // zooms, and LengthMapSearch counts on it.
    private const int MinExtraCurves = 3;

    // The enlargement steps through the coarser map in 16.16 fixed point.
    private const int FractionBits = 16;

    // For each column: its angle, and the sine and the cosine of its direction in the image.
    private readonly float* angles;
    private readonly float* sines;
    private readonly float* cosines;

    // The rows of half-plane 0, and then those of half-plane 1. Lengths are whole numbers.
    private readonly float* lengths;
    private readonly int stride;
    private readonly int size;

    // The values at the centres of column 0 and row 0.
    private float firstAngle;
    private float firstOffset;
    private float offsetStep;
    private float rowsPerPixel;

    /// <param name="storage">Memory for <see cref="StorageFor"/> floats.</param>
    /// <param name="size">The number of rows, and of columns.</param>
    public LengthMap(float* storage, int size)
    {
        Debug.Assert(size is > 0 and <= MaxSize, "A row or a column fits a bit mask.");
        this.size = size;
        stride = StrideFor(size);
        angles = storage;
        sines = angles + stride;
        cosines = sines + stride;
        lengths = cosines + stride;
    }

    /// <summary>The number of rows, and of columns.</summary>
    public readonly int Size => size;

    /// <summary>The columns, and the spare lanes after them.</summary>
    public readonly int Stride => stride;

    /// <summary>In radians, from one column to the next.</summary>
    public float AngleStep { get; private set; }

    private static ReadOnlySpan<int> BitOfLane =>
        [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

    /// <summary>How many floats a map needs: three rows that describe the columns, and two half-planes.</summary>
    public static int StorageFor(int size) => (3 + (2 * size)) * StrideFor(size);

    /// <summary>A row of the lengths of half-plane 0, ahead of the seed, or 1, behind it.</summary>
    public readonly float* Lengths(int half, int row = 0) => lengths + (((half * size) + row) * stride);

    /// <summary>The unit vector of a column's lines, in the image.</summary>
    public readonly Vector2 Direction(int column) => new(cosines[column], sines[column]);

    /// <summary>The offset of a row's lines.</summary>
    public readonly float Offset(int row) => firstOffset + (row * offsetStep);

    public readonly Peak Cell(int row, int column)
    {
        Debug.Assert((uint)row < size && (uint)column < size, "The cell lies in the map.");
        int forward = ToInt(Lengths(0, row)[column]);
        int backward = ToInt(Lengths(1, row)[column]);
        return new Peak(angles[column], Direction(column), Offset(row), forward, backward);
    }

    /// <summary>The last curve of a scan that starts at a given one. After it, the map must be zoomed.</summary>
    public readonly int LastCurve(int firstCurve)
    {
        int lastResolved = (int)Math.Min(MaxColumnDrift / AngleStep, ImageView.MaxSide);
        return Math.Max(firstCurve + (firstCurve / 2) + MinExtraCurves, lastResolved);
    }

    /// <summary>
    /// Becomes the first map of a seed. It has all offsets, and the angles of the seed's bin with a guard range on each
    /// side. That range catches the lines of other bins, which would otherwise leave false peaks (Section III-D).
    /// </summary>
    public void CoverBin(int octant, int bin, in Settings settings)
    {
        float reach = (settings.BinWidth / 2) + settings.GuardAngle;
        Cover(octant, settings.BinCentre(bin) - reach, 2 * reach, -settings.PositionRange, 2 * settings.PositionRange);
    }

    /// <summary>Spreads the cells evenly over ranges of angles and of offsets, and sets all lengths to 0.</summary>
    public void Cover(int octant, float fromAngle, float angleSpan, float fromOffset, float offsetSpan)
    {
        AngleStep = angleSpan / size;
        offsetStep = offsetSpan / size;
        rowsPerPixel = 1 / offsetStep;
        firstAngle = fromAngle + (AngleStep / 2);
        firstOffset = fromOffset + (offsetStep / 2);

        Vector2 centre = Octants.Centre(octant);
        for (int column = 0; column < stride; column += Vector<float>.Count)
        {
            Vector<float> columns = Vector<float>.Indices + new Vector<float>(column);
            Vector<float> angle = new Vector<float>(firstAngle) + (columns * AngleStep);
            Vector<float> sin = Sin(angle);
            Vector<float> cos = Cos(angle);
            angle.Store(angles + column);
            ((cos * centre.X) - (sin * centre.Y)).Store(cosines + column);
            ((sin * centre.X) + (cos * centre.Y)).Store(sines + column);
        }

        float* end = lengths + (2 * size * stride);
        for (float* cell = lengths; cell < end; cell += Vector<float>.Count)
        {
            Vector<float>.Zero.Store(cell);
        }
    }

    /// <summary>
    /// The zoom of Section IV: becomes the bounding box of a region of a coarser map, enlarged by nearest-neighbour
    /// interpolation. Cells outside the region get a length of 0, because other regions get maps of their own.
    /// </summary>
    /// <param name="coarse">A map of the same size.</param>
    /// <param name="region">A <see cref="CellSet"/> of that map, which is not empty.</param>
    /// <param name="octant">The octant of both maps.</param>
    public void ZoomOn(in LengthMap coarse, uint* region, int octant)
    {
        Debug.Assert(coarse.size == size && coarse.lengths != lengths, "The maps are alike, but not the same.");
        CellBox box = CellSet.BoundingBox(region, size);
        Cover(
            octant,
            fromAngle: coarse.firstAngle + ((box.FirstColumn - 0.5f) * coarse.AngleStep),
            angleSpan: box.Columns * coarse.AngleStep,
            fromOffset: coarse.firstOffset + ((box.FirstRow - 0.5f) * coarse.offsetStep),
            offsetSpan: box.Rows * coarse.offsetStep);

        int rowStep = (box.Rows << FractionBits) / size;
        int columnStep = (box.Columns << FractionBits) / size;
        for (int row = 0; row < size; row++)
        {
            // The lengths are copied as bits, so that a mask can clear them without a branch.
            int coarseRow = box.FirstRow + (((row * rowStep) + (rowStep / 2)) >> FractionBits);
            int* coarseAhead = (int*)coarse.Lengths(0, coarseRow);
            int* coarseBehind = (int*)coarse.Lengths(1, coarseRow);
            int* ahead = (int*)Lengths(0, row);
            int* behind = (int*)Lengths(1, row);
            uint regionColumns = region[coarseRow];
            int position = (box.FirstColumn << FractionBits) + (columnStep / 2);
            for (int column = 0; column < size; column++)
            {
                int coarseColumn = position >> FractionBits;
                int inRegionMask = -(int)((regionColumns >> coarseColumn) & 1);
                ahead[column] = coarseAhead[coarseColumn] & inRegionMask;
                behind[column] = coarseBehind[coarseColumn] & inRegionMask;
                position += columnStep;
            }
        }
    }

    /// <summary>
    /// The update region U of a candidate match (Section III-B, Equations 6 to 8), in a vector of columns. Each lane
    /// has a bit for every row whose line crosses the match's uncertainty ball. Bits beyond the map's size may be set.
    /// </summary>
    /// <param name="column">The first column.</param>
    /// <param name="dx">The match's x, in pixels from the seed.</param>
    /// <param name="dy">Its y.</param>
    /// <param name="radius">The ball's radius R, in pixels.</param>
    /// <param name="removed">The angles that earlier segments have taken from the match. They get no bits.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<int> UpdateRegion(int column, float dx, float dy, float radius, AngleInterval removed)
    {
        Debug.Assert(column >= 0 && column + Vector<float>.Count <= stride, "The vector lies in a row.");

        // Equation 5 gives the offset of the line through the match's centre. The region is within R of that.
        Vector<float> offset = (Vector.Load(sines + column) * dx) - (Vector.Load(cosines + column) * dy);
        Vector<float> firstRow = Vector.Ceiling((offset - new Vector<float>(firstOffset + radius)) * rowsPerPixel);
        Vector<float> lastRow = Vector.Floor((offset - new Vector<float>(firstOffset - radius)) * rowsPerPixel);
        Vector<int> region = RowsFrom(firstRow) & ~RowsFrom(lastRow + Vector<float>.One);
        if (!removed.IsEmpty)
        {
            Vector<float> fromRemoved = Vector.Abs(Vector.Load(angles + column) - new Vector<float>(removed.Centre));
            region &= Vector.GreaterThan(fromRemoved, new Vector<float>(removed.HalfWidth));
        }

        return region;
    }

    /// <summary>
    /// For a vector of columns of one half-plane, a bit for each row whose length is exactly a given curve. Curve 0 is
    /// the seed, to which every line is connected. No cell has a negative length.
    /// </summary>
    public readonly Vector<int> RowsEndingAt(int half, int column, int curve)
    {
        if (curve < 0)
        {
            return Vector<int>.Zero;
        }

        if (curve == 0)
        {
            Vector<int> isInMap = Vector.LessThan(Vector<int>.Indices, new Vector<int>(size - column));
            return new Vector<int>((int)CellSet.FirstBits(size)) & isInMap;
        }

        Vector<int> rows = default;
        for (int row = 0; row < size; row++)
        {
            Vector<int> endsThere = Vector.Equals(Vector.Load(Lengths(half, row) + column), new Vector<float>(curve));
            rows |= endsThere & new Vector<int>(1 << row);
        }

        return rows;
    }

    /// <summary>Writes the <see cref="CellSet"/> of the lines that have reached a curve in either half-plane.</summary>
    public readonly void CellsReaching(int curve, uint* cells)
    {
        for (int row = 0; row < size; row++)
        {
            ulong columns = 0;
            for (int column = 0; column < stride; column += Vector<float>.Count)
            {
                Vector<float> ahead = Vector.Load(Lengths(0, row) + column);
                Vector<float> behind = Vector.Load(Lengths(1, row) + column);
                Vector<float> longer = Vector.MaxNative(ahead, behind);
                columns |= Simd.MoveMask(Vector.GreaterThanOrEqual(longer, new Vector<float>(curve))) << column;
            }

            cells[row] = (uint)columns & CellSet.FirstBits(size);
        }
    }

    /// <summary>The greatest total length, L+ plus L-, in the columns that have a bit in a mask.</summary>
    public readonly int MaxLength(uint columns)
    {
        Vector<float> maxima = default;
        for (int column = 0; column < stride; column += Vector<float>.Count)
        {
            Vector<float> columnMaxima = default;
            for (int row = 0; row < size; row++)
            {
                columnMaxima = Vector.MaxNative(columnMaxima, TotalLengths(row, column));
            }

            Vector<int> ownBit = new Vector<int>((int)(columns >> column)) & new Vector<int>(BitOfLane);
            Vector<int> isInMask = Vector.GreaterThan(ownBit, Vector<int>.Zero);
            maxima = Vector.MaxNative(maxima, columnMaxima & Vector.AsVectorSingle(isInMask));
        }

        return ToInt(Simd.Max(maxima));
    }

    /// <summary>
    /// The middle one of the cells that have a given total length, in the columns of a mask. There must be such a cell.
    /// A peak is mostly a plateau, because many lines cross the same uncertainty balls.
    /// </summary>
    public readonly (int Row, int Column) MiddleOfPlateau(int length, uint columns)
    {
        uint* plateau = stackalloc uint[MaxSize];
        uint plateauColumns = 0;
        for (int row = 0; row < size; row++)
        {
            ulong hasLength = 0;
            for (int column = 0; column < stride; column += Vector<float>.Count)
            {
                Vector<int> isEqual = Vector.Equals(TotalLengths(row, column), new Vector<float>(length));
                hasLength |= Simd.MoveMask(isEqual) << column;
            }

            plateau[row] = (uint)hasLength & columns;
            plateauColumns |= plateau[row];
        }

        int middleColumn = CellSet.MiddleBit(plateauColumns);
        uint rowsInColumn = 0;
        for (int row = 0; row < size; row++)
        {
            rowsInColumn |= ((plateau[row] >> middleColumn) & 1) << row;
        }

        return (CellSet.MiddleBit(rowsInColumn), middleColumn);
    }

    /// <summary>The size, rounded up to whole vectors.</summary>
    private static int StrideFor(int size) => (size + Vector<float>.Count - 1) & -Vector<float>.Count;

    private static int ToInt(float length) => float.ConvertToIntegerNative<int>(length);

    /// <summary>In each lane, the bits from a whole-numbered row up. The row may lie outside the map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> RowsFrom(Vector<float> row)
    {
        Vector<float> clamped = Vector.ClampNative(row, Vector<float>.Zero, new Vector<float>(MaxSize));
        return Simd.MaskFromBit(SimdConvert.Truncate(clamped));
    }

    /// <summary>
    /// Four terms of the Taylor series, which suffice under a radian. The framework's sine differs between CPUs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sin(Vector<float> angle)
    {
        Vector<float> one = Vector<float>.One;
        Vector<float> square = angle * angle;
        return angle * (one - (square * (1f / 6) * (one - (square * (1f / 20) * (one - (square * (1f / 42)))))));
    }

    /// <summary>Four terms of the Taylor series, as in <see cref="Sin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Cos(Vector<float> angle)
    {
        Vector<float> one = Vector<float>.One;
        Vector<float> square = angle * angle;
        return one - (square * 0.5f * (one - (square * (1f / 12) * (one - (square * (1f / 30))))));
    }

    /// <summary>L+ plus L-, for a vector of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<float> TotalLengths(int row, int column) =>
        Vector.Load(Lengths(0, row) + column) + Vector.Load(Lengths(1, row) + column);
}
