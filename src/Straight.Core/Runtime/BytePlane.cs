namespace Straight.Runtime;

/// <summary>One byte a pixel, with margins so that vector loops and small windows need no bounds checks.</summary>
internal readonly unsafe struct BytePlane
{
    public const int MarginRows = 16;
    public const int MarginColumns = 64;

    private BytePlane(byte* origin, int width, int height)
    {
        Origin = origin;
        Width = width;
        Height = height;
        Stride = StrideFor(width);
    }

    public byte* Origin { get; }

    public int Width { get; }

    public int Height { get; }

    public nint Stride { get; }

    private nint Size => Stride * (Height + (2 * MarginRows));

    /// <summary>Lays out <paramref name="count"/> planes one after another and returns the first.</summary>
    public static BytePlane Reserve(NativeBuffer<byte> buffer, int width, int height, int count = 1)
    {
        long stride = StrideFor(width);
        byte* start = buffer.Reserve(stride * (height + (2 * MarginRows)) * count);
        return new BytePlane(start + (MarginRows * stride) + MarginColumns, width, height);
    }

    /// <summary>One of the planes that were reserved together with this first one.</summary>
    public BytePlane Layer(int index) => new(Origin + (index * Size), Width, Height);

    public byte* Row(int y) => Origin + (y * Stride);

    public bool Contains(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height;

    /// <summary>Reads a rectangle into the cache in order, which is much faster than missing it line by line.</summary>
    public void Warm(int x, int y, int width, int height)
    {
        const int cacheLine = 64;
        for (int row = y; row < y + height; row++)
        {
            for (byte* pixel = Row(row) + x, end = pixel + width; pixel < end; pixel += cacheLine)
            {
                Volatile.Read(ref *pixel);
            }
        }
    }

    /// <summary>Repeats the border pixels of a finished row into the margins that touch it.</summary>
    public void RepeatBorder(int y)
    {
        byte* row = Row(y);
        new Span<byte>(row - MarginColumns, MarginColumns).Fill(row[0]);
        new Span<byte>(row + Width, (int)Stride - MarginColumns - Width).Fill(row[Width - 1]);
        int first = y == 0 ? -MarginRows : y;
        int last = y == Height - 1 ? y + MarginRows : y;
        for (int copy = first; copy <= last; copy++)
        {
            if (copy != y)
            {
                Buffer.MemoryCopy(row - MarginColumns, Row(copy) - MarginColumns, Stride, Stride);
            }
        }
    }

    /// <summary>Bilinear brightness at a point, which is first clamped to the image.</summary>
    public float Interpolate(float x, float y)
    {
        x = float.ClampNative(x, 0, Width - 1);
        y = float.ClampNative(y, 0, Height - 1);
        int column = float.ConvertToIntegerNative<int>(x), row = float.ConvertToIntegerNative<int>(y);
        byte* pixel = Row(row) + column;
        float top = pixel[0] + ((x - column) * (pixel[1] - pixel[0]));
        float bottom = pixel[Stride] + ((x - column) * (pixel[Stride + 1] - pixel[Stride]));
        return top + ((y - row) * (bottom - top));
    }

    // An odd number of cache lines spreads the rows of a steep line over all cache sets.
    private static int StrideFor(int width) => ((width + 63 + (2 * MarginColumns)) & ~63) | 64;
}
