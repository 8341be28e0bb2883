using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Straight.Runtime;

/// <summary>
/// A view of a single-channel 8-bit image in native memory, padded with margins on all four sides, so that vector loops
/// and small windows need no bounds checks. Whoever writes the pixels also fills the margins. Coordinates are in
/// pixels, and the centre of the top-left pixel is (0, 0).
/// </summary>
internal readonly unsafe struct BytePlane
{
    /// <summary>In pixels: the padding above and below. No window may reach further beyond the image.</summary>
    public const int MarginRows = 16;

    /// <summary>In pixels: the padding left and right. It holds one vector of the greatest width, 512 bits.</summary>
    public const int MarginColumns = 64;

    // In bytes. The stride is a multiple of it, so every row is aligned.
    private const int CacheLine = 64;

    private BytePlane(byte* origin, int width, int height)
    {
        Origin = origin;
        Width = width;
        Height = height;
        Stride = StrideFor(width);
    }

    /// <summary>The address of the pixel (0, 0).</summary>
    public byte* Origin { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The bytes from one row to the next.</summary>
    public nint Stride { get; }

    private nint PaddedBytes => Stride * (Height + (2 * MarginRows));

    /// <summary>A pixel of the image or of its margins. Unlike <see cref="Row"/>, it checks its bounds.</summary>
    public byte this[int x, int y] =>
        (uint)(x + MarginColumns) < (uint)(Width + (2 * MarginColumns))
        && (uint)(y + MarginRows) < (uint)(Height + (2 * MarginRows))
            ? Row(y)[x]
            : throw new ArgumentOutOfRangeException(nameof(x));

    /// <summary>
    /// Lays out <paramref name="count"/> planes one after another in a buffer, and returns the first. Their pixels and
    /// margins are undefined.
    /// </summary>
    public static BytePlane Reserve(NativeBuffer<byte> buffer, int width, int height, int count = 1)
    {
        Debug.Assert(width >= 0 && height >= 0 && count > 0);
        long stride = StrideFor(width);
        byte* start = buffer.Reserve(stride * (height + (2 * MarginRows)) * count);
        return new BytePlane(start + (MarginRows * stride) + MarginColumns, width, height);
    }

    /// <summary>One of the planes that were reserved together with this first one.</summary>
    public BytePlane PlaneAt(int index) => new(Origin + (index * PaddedBytes), Width, Height);

    /// <summary>The address of the pixel (0, y). It is unchecked, and y may lie in a margin.</summary>
    public byte* Row(int y) => Origin + (y * Stride);

    public bool Contains(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height;

    /// <summary>
    /// Fills the margins that touch a finished row with its border pixels. Once that is done for every row, the plane
    /// is padded as by OpenCV's BORDER_REPLICATE.
    /// </summary>
    public void ReplicateBorder(int y)
    {
        byte* row = Row(y);
        FillSideMargins(y, row[0], row[Width - 1]);
        if (y == 0)
        {
            CopyToMargin(y, firstMarginRow: -MarginRows);
        }

        if (y == Height - 1)
        {
            CopyToMargin(y, firstMarginRow: Height);
        }
    }

    /// <summary>Fills the margins that touch a row with zeros.</summary>
    public void ClearBorder(int y)
    {
        FillSideMargins(y, 0, 0);
        if (y == 0)
        {
            ClearMargin(firstMarginRow: -MarginRows);
        }

        if (y == Height - 1)
        {
            ClearMargin(firstMarginRow: Height);
        }
    }

    /// <summary>
    /// Surrounds a finished plane with a frame of one intensity, <see cref="MarginRows"/> wide on every side, so that a
    /// stroke along the border has background on both of its sides.
    /// </summary>
    public void FillMargins(byte level)
    {
        for (int y = -MarginRows; y < Height + MarginRows; y++)
        {
            // Above and below the image, the left part runs on to meet the right one.
            int leftLength = (uint)y < (uint)Height ? MarginRows : MarginRows + Width;
            new Span<byte>(Row(y) - MarginRows, leftLength).Fill(level);
            new Span<byte>(Row(y) + Width, MarginRows).Fill(level);
        }
    }

    /// <summary>The intensity at a point, by bilinear interpolation. The point is first clamped to the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Interpolate(float x, float y)
    {
        x = float.ClampNative(x, 0, Width - 1);
        y = float.ClampNative(y, 0, Height - 1);
        int column = float.ConvertToIntegerNative<int>(x);
        int row = float.ConvertToIntegerNative<int>(y);
        Debug.Assert(Contains(column, row), "The plane is empty, or the point is NaN.");

        // At the last row or column, the neighbour lies in the margin and has a weight of 0.
        byte* pixel = Row(row) + column;
        float top = pixel[0] + ((x - column) * (pixel[1] - pixel[0]));
        float bottom = pixel[Stride] + ((x - column) * (pixel[Stride + 1] - pixel[Stride]));
        return top + ((y - row) * (bottom - top));
    }

    /// <summary>As <see cref="Interpolate"/> for an integer y, so by linear interpolation along one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float InterpolateInRow(float x, int y)
    {
        x = float.ClampNative(x, 0, Width - 1);
        int column = float.ConvertToIntegerNative<int>(x);
        Debug.Assert(Contains(column, 0), "The plane is empty, or x is NaN.");
        byte* pixel = Row(Math.Min(Math.Max(y, 0), Height - 1)) + column;
        return pixel[0] + ((x - column) * (pixel[1] - pixel[0]));
    }

    /// <summary>As <see cref="InterpolateInRow"/>, at eight points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> InterpolateInRows(Vector256<float> x, Vector256<int> y)
    {
        x = Vector256.ClampNative(x, default, Vector256.Create(Width - 1f));
        Vector256<int> column = SimdConvert.Truncate(x);
        Vector256<int> row = Vector256.Clamp(y, default, Vector256.Create(Height - 1));
        Vector256<int> pixels = GatherFourPixels((row * (int)Stride) + column, 0);

        var lowByte = Vector256.Create(0xFF);
        Vector256<int> left = pixels & lowByte;
        Vector256<int> right = (pixels >>> 8) & lowByte;
        Vector256<float> fraction = x - SimdConvert.ToSingle(column);
        return SimdConvert.ToSingle(left) + (fraction * SimdConvert.ToSingle(right - left));
    }

    /// <summary>
    /// The 2 x 2 blocks at eight pixels of the image. From its lowest byte up, a lane holds the pixel, its right
    /// neighbour, and the two pixels below these.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Gather2x2(Vector256<int> x, Vector256<int> y)
    {
        Vector256<int> offsets = (y * (int)Stride) + x;
        Vector256<int> upperPairs = GatherFourPixels(offsets, 0) & Vector256.Create(0xFFFF);
        Vector256<int> lowerPairs = GatherFourPixels(offsets, 1) << 16;
        return upperPairs | lowerPairs;
    }

    /// <summary>
    /// Four consecutive pixels from each of eight byte offsets, which count from the start of a row. The leftmost pixel
    /// is the lowest byte of its lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> GatherFourPixels(Vector256<int> offsets, int row)
    {
        Debug.Assert(AreReadable(offsets, row), "A gather leaves the plane and its margins.");
        return Simd.Gather(Row(row), offsets);
    }

    /// <summary>
    /// The padded width, rounded up to an odd number of cache lines. With an even number, the pixels of a steep line
    /// would compete for only some of the cache's sets.
    /// </summary>
    private static int StrideFor(int width) =>
        ((width + (2 * MarginColumns) + (CacheLine - 1)) & ~(CacheLine - 1)) | CacheLine;

    private bool AreReadable(Vector256<int> offsets, int row)
    {
        long rowStart = ((long)(row + MarginRows) * Stride) + MarginColumns;
        for (int lane = 0; lane < Vector256<int>.Count; lane++)
        {
            long start = rowStart + offsets[lane];
            if (start < 0 || start + sizeof(int) > PaddedBytes)
            {
                return false;
            }
        }

        return true;
    }

    private Span<byte> PaddedRow(int y) => new(Row(y) - MarginColumns, Width + (2 * MarginColumns));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillSideMargins(int y, byte left, byte right)
    {
        Debug.Assert((uint)y < (uint)Height);
        byte* row = Row(y);
        for (int x = 0; x < MarginColumns; x += Vector<byte>.Count)
        {
            new Vector<byte>(left).Store(row - MarginColumns + x);
            new Vector<byte>(right).Store(row + Width + x);
        }
    }

    private void CopyToMargin(int sourceRow, int firstMarginRow)
    {
        for (int y = firstMarginRow; y < firstMarginRow + MarginRows; y++)
        {
            PaddedRow(sourceRow).CopyTo(PaddedRow(y));
        }
    }

    private void ClearMargin(int firstMarginRow)
    {
        for (int y = firstMarginRow; y < firstMarginRow + MarginRows; y++)
        {
            PaddedRow(y).Clear();
        }
    }
}
