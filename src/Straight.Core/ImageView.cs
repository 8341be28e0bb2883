using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Straight;

/// <summary>Borrowed pixels. The detector only reads them, and only during the call.</summary>
public readonly ref struct ImageView
{
    /// <summary>The longest side that the detector accepts, in pixels.</summary>
    public static int MaxSide => 65_535;

    /// <summary>The most pixels that the detector accepts.</summary>
    public static long MaxPixels => 1L << 30;

    private readonly ref byte topRow;

    /// <summary>
    /// Views pixels in a span; <see cref="MemoryMarshal.AsBytes{T}(ReadOnlySpan{T})"/> gives one for wider samples.
    /// </summary>
    /// <param name="pixels">All rows.</param>
    /// <param name="width">Columns.</param>
    /// <param name="height">Rows.</param>
    /// <param name="format">The layout of one pixel.</param>
    /// <param name="stride">Bytes from one row to the next; 0 for packed rows, negative when the bottom row comes
    /// first.</param>
    /// <exception cref="ArgumentException">The size, stride or format is impossible, or the span is too
    /// short.</exception>
    public ImageView(
        ReadOnlySpan<byte> pixels, int width, int height, PixelFormat format = PixelFormat.Gray8, long stride = 0)
        : this(width, height, format, stride)
    {
        long lastRow = Math.Abs(Stride) * (height - 1);
        if (IsEmpty)
        {
            return;
        }

        if (lastRow + RowBytes > pixels.Length)
        {
            throw new ArgumentException(
                $"a {width}x{height} image needs {lastRow + RowBytes} bytes, but the buffer holds {pixels.Length}");
        }

        topRow = ref Unsafe.Add(ref MemoryMarshal.GetReference(pixels), Stride < 0 ? (nint)lastRow : 0);
    }

    private ImageView(int width, int height, PixelFormat format, long stride)
    {
        CheckSize(width, height);
        if (format is < PixelFormat.Gray8 or > PixelFormat.RgbaF32)
        {
            throw new ArgumentException($"the pixel format has no value {(int)format}");
        }

        (Width, Height, Format) = (width, height, format);
        Stride = stride == 0 ? RowBytes : stride;
        const long farthest = 1L << 47;
        if (Stride < -farthest || Stride > farthest || Math.Abs(Stride) * height > farthest)
        {
            throw new ArgumentException($"a stride of {stride} bytes puts rows beyond the address space");
        }

        if (Math.Abs(Stride) < RowBytes)
        {
            throw new ArgumentException($"a stride of {stride} bytes is less than the {RowBytes} bytes of one row");
        }
    }

    private unsafe ImageView(ImageView shape, nint address)
    {
        this = shape;
        topRow = ref *(byte*)address;
    }

    /// <summary>Columns.</summary>
    public int Width { get; }

    /// <summary>Rows.</summary>
    public int Height { get; }

    /// <summary>Bytes from one row to the next.</summary>
    public long Stride { get; }

    /// <summary>The layout of one pixel.</summary>
    public PixelFormat Format { get; }

    internal ref byte TopRow => ref topRow;

    internal bool IsEmpty => Width == 0 || Height == 0;

    internal int Channels => Format >= PixelFormat.Rgba8 ? 4 : Format >= PixelFormat.Rgb8 ? 3 : 1;

    internal int SampleBytes => 1 << ((int)Format % 3);

    private long RowBytes => (long)Width * Channels * SampleBytes;

    /// <summary>Views native memory, which the caller vouches for.</summary>
    /// <param name="topRow">The address of the top-left pixel.</param>
    /// <param name="width">Columns.</param>
    /// <param name="height">Rows.</param>
    /// <param name="format">The layout of one pixel.</param>
    /// <param name="stride">Bytes from one row to the next, of either sign; 0 for packed rows.</param>
    /// <returns>The view.</returns>
    /// <exception cref="ArgumentException">The address is null, or the size, stride or format is
    /// impossible.</exception>
    public static ImageView FromPointer(nint topRow, int width, int height, PixelFormat format, long stride)
    {
        var shape = new ImageView(width, height, format, stride);
        return topRow != 0 || shape.IsEmpty ? new ImageView(shape, topRow)
            : throw new ArgumentException("the pixel pointer is null");
    }

    /// <summary>Refuses a size that the detector cannot take; call it before decoding or copying an image.</summary>
    /// <param name="width">Columns.</param>
    /// <param name="height">Rows.</param>
    /// <exception cref="ArgumentException">A side is negative, or the size is beyond the limits.</exception>
    public static void CheckSize(long width, long height)
    {
        if (width < 0 || height < 0)
        {
            throw new ArgumentException($"width and height must not be negative, but the size is {width}x{height}");
        }

        if (width > MaxSide || height > MaxSide || width * height > MaxPixels)
        {
            throw new ArgumentException(
                $"a {width}x{height} image is too large: the size limit is {MaxSide} px a side and {MaxPixels} pixels");
        }
    }

    /// <summary>The default view, which has no pixels at all, stands for no mask.</summary>
    internal void CheckAsMaskOf(ImageView image)
    {
        if (Width == 0 && Height == 0 && Unsafe.IsNullRef(ref topRow))
        {
            return;
        }

        if (Format != PixelFormat.Gray8)
        {
            throw new ArgumentException("the mask must be 8-bit gray");
        }

        if (Width != image.Width || Height != image.Height)
        {
            throw new ArgumentException(
                $"the mask is {Width}x{Height}, but must have the image's shape, {image.Width}x{image.Height}");
        }
    }
}
