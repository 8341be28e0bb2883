using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>
/// Reads a pyramid level so that one line runs down its rows, whatever the line's direction and polarity. For a flat
/// line, x and y are swapped: it reads the level's transposed copy if there is one, and otherwise swaps the strides.
/// Positions are in pixels of the level, after that swap. Signed intensities are gray levels times <see cref="Sign"/>.
/// </summary>
internal readonly unsafe struct OrientedLevel
{
    // The pixels that one 32-bit load holds, and that one 128-bit vector holds once they are widened.
    private const int GroupSize = 4;

    private readonly byte* origin;

    // In bytes, from one row to the next.
    private readonly nint rowStep;

    public OrientedLevel(in PyramidLevel level, bool transposed, int sign)
    {
        Level = level;
        Transposed = transposed;
        Sign = sign;
        BytePlane plane = transposed && level.HasTransposedImage ? level.TransposedImage : level.Image;
        bool swapsStrides = transposed && !level.HasTransposedImage;
        origin = plane.Origin;
        rowStep = swapsStrides ? 1 : plane.Stride;
        ColumnStep = swapsStrides ? plane.Stride : 1;
        LastRow = (transposed ? level.Image.Width : level.Image.Height) - 1;
        LastColumn = (transposed ? level.Image.Height : level.Image.Width) - 1;
    }

    public PyramidLevel Level { get; }

    /// <summary>Whether its rows are the level's columns.</summary>
    public bool Transposed { get; }

    /// <summary>+1 or -1: the factor that makes a stroke's ink high, or an edge rise from left to right.</summary>
    public int Sign { get; }

    /// <summary>In bytes, from one column to the next.</summary>
    public nint ColumnStep { get; }

    public int LastRow { get; }

    public int LastColumn { get; }

    /// <summary>The address of a pixel. The caller must read only within the image and its margins.</summary>
    public byte* Pixel(int x, int y) => origin + (y * rowStep) + (x * ColumnStep);

    /// <summary>
    /// The signed intensity of the pixel nearest to a position. The row is clamped to the image, and the column to one
    /// pixel beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NearestPixel(float x, int y)
    {
        // Truncation rounds down only from 0 up, so x is shifted by one column meanwhile, and by a half for rounding.
        int column = float.ConvertToIntegerNative<int>(float.ClampNative(x + 1.5f, 0, LastColumn + 2)) - 1;
        return Sign * *Pixel(column, ClampRow(y));
    }

    /// <summary>
    /// For each of eight positions, the unsigned pixels of columns x to x + 3, as the bytes of a lane from the lowest
    /// up. Rows are clamped to the image. The caller must keep the columns within the margins.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> GatherFourPixels(Vector256<int> x, Vector256<int> y)
    {
        Debug.Assert(Vector256.GreaterThanOrEqualAll(x, Vector256.Create(-BytePlane.MarginRows)));
        Debug.Assert(Vector256.LessThanOrEqualAll(x, Vector256.Create(LastColumn + BytePlane.MarginRows - 3)));
        nint step = ColumnStep;
        Vector256<int> rows = Vector256.Min(Vector256.Max(y, default), Vector256.Create(LastRow));
        Vector256<int> offsets = (rows * (int)rowStep) + (x * (int)step);
        byte* first = origin;
        if (step == 1)
        {
            return Simd.Gather(first, offsets);
        }

        // The columns are not adjacent in memory, so each takes a gather of its own, of which one byte is kept.
        var lowByte = Vector256.Create(0xFF);
        return (Simd.Gather(first, offsets) & lowByte)
            | ((Simd.Gather(first + step, offsets) & lowByte) << 8)
            | ((Simd.Gather(first + (2 * step), offsets) & lowByte) << 16)
            | (Simd.Gather(first + (3 * step), offsets) << 24);
    }

    /// <summary>
    /// Sums four profiles of signed intensities. Each runs along a row, with the pixel nearest to its position at index
    /// Length / 2. The sums must be short enough for the margins to cover half of them.
    /// </summary>
    public void SumFourProfiles(ReadOnlySpan<(float X, int Y)> positions, Span<int> sums)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sums.Length, 2 * BytePlane.MarginRows);
        nint step = ColumnStep;
        int sign = Sign;
        byte* first = NearestInImage(positions[0].X, positions[0].Y);
        nint toSecond = (nint)(NearestInImage(positions[1].X, positions[1].Y) - first);
        nint toThird = (nint)(NearestInImage(positions[2].X, positions[2].Y) - first);
        nint toFourth = (nint)(NearestInImage(positions[3].X, positions[3].Y) - first);
        byte* pixel = first - (sums.Length / 2 * step);
        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] = sign * (*pixel + pixel[toSecond] + pixel[toThird] + pixel[toFourth]);
            pixel += step;
        }
    }

    /// <summary>
    /// Reads the signed intensities at x, x + 1, x + 2 and so on, by linear interpolation along a row. The row is
    /// clamped to the image, and the columns to one pixel beyond it.
    /// </summary>
    public void ReadRow(float x, int y, Span<float> intensities)
    {
        // All samples have the same fraction of a column, so they share their weights, which also carry the sign.
        int column = (int)MathF.Floor(x);
        float rightWeight = Sign * (x - column);
        float leftWeight = Sign - rightWeight;
        byte* row = Pixel(0, ClampRow(y));
        nint step = ColumnStep;
        int maxColumn = LastColumn + 1;
        bool needsNoClamping = column >= -1 && column + intensities.Length <= maxColumn;
        if (needsNoClamping && intensities.Length >= GroupSize)
        {
            InterpolateGroups(row + (column * step), step, leftWeight, rightWeight, intensities);
            return;
        }

        float left = row[Math.Min(Math.Max(column, -1), maxColumn) * step];
        for (int index = 0; index < intensities.Length; index++)
        {
            column++;
            float right = row[Math.Min(Math.Max(column, -1), maxColumn) * step];
            intensities[index] = (leftWeight * left) + (rightWeight * right);
            left = right;
        }
    }

    /// <summary>Converts a position to input pixels, in the input's own orientation.</summary>
    public Vector2 ToInput(float x, float y) => Transposed
        ? new Vector2(Level.ToInput(y), Level.ToInput(x))
        : new Vector2(Level.ToInput(x), Level.ToInput(y));

    /// <summary>
    /// The line through two points of the input, with the rows that lie between them and within the image. Of more than
    /// <paramref name="maxRows"/>, it takes those in the middle.
    /// </summary>
    public RowSpan RowsBetween(Vector2 start, Vector2 end, int maxRows)
    {
        Vector2 from = FromInput(start);
        Vector2 to = FromInput(end);
        float slope = (to.X - from.X) / (to.Y - from.Y);
        var line = new SteepLine(from.X - (slope * from.Y), slope, Sign);
        float middleRow = (from.Y + to.Y) / 2;
        float halfHeight = Math.Min(Math.Abs(to.Y - from.Y), maxRows - 1) / 2;
        int firstRow = Math.Clamp((int)(middleRow - halfHeight + 0.5f), 0, LastRow);
        int lastRow = Math.Clamp((int)(middleRow + halfHeight + 0.5f), 0, LastRow);
        return new RowSpan(line, firstRow, lastRow);
    }

    /// <summary>Blends each of some pixels with its right neighbour, four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InterpolateGroups(
        byte* pixels, nint step, float leftWeight, float rightWeight, Span<float> intensities)
    {
        Debug.Assert(intensities.Length >= GroupSize);
        for (int done = 0; done < intensities.Length; done += GroupSize)
        {
            // The last group overlaps the one before it, so that no remainder is left.
            int first = Math.Min(done, intensities.Length - GroupSize);
            byte* pixel = pixels + (first * step);
            uint left = step == 1 ? *(uint*)pixel : PackFourPixels(pixel, step);

            // The right neighbours are the same bytes moved down by one, with a fifth pixel on top.
            uint right = (left >> 8) | ((uint)pixel[GroupSize * step] << 24);
            ((ToFloats(left) * leftWeight) + (ToFloats(right) * rightWeight)).CopyTo(intensities[first..]);
        }
    }

    /// <summary>Four pixels that lie a step apart, as the bytes of an integer from the lowest up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PackFourPixels(byte* pixel, nint step) =>
        *pixel | ((uint)pixel[step] << 8) | ((uint)pixel[2 * step] << 16) | ((uint)pixel[3 * step] << 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> ToIntegers(uint fourPixels) =>
        Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(fourPixels).AsByte())).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ToFloats(uint fourPixels) => SimdConvert.ToSingle(ToIntegers(fourPixels));

    /// <summary>The address of the pixel of the image that is nearest to a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* NearestInImage(float x, int y) =>
        Pixel(float.ConvertToIntegerNative<int>(float.ClampNative(x + 0.5f, 0, LastColumn)), ClampRow(y));

    private int ClampRow(int y) => Math.Min(Math.Max(y, 0), LastRow);

    private Vector2 FromInput(Vector2 point) => Transposed
        ? new Vector2(Level.FromInput(point.Y), Level.FromInput(point.X))
        : new Vector2(Level.FromInput(point.X), Level.FromInput(point.Y));
}
