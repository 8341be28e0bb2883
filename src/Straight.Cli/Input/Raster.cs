using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>
/// A decoded image in one native block, which may be larger than any array. It starts black and transparent.
/// </summary>
internal sealed unsafe class Raster : IDisposable
{
    public const double CentimetresPerInch = 2.54;
    public const double MetresPerInch = 0.0254;

    private byte* pixels;

    /// <summary>Allocates 1, 3 or 4 channels, whose samples are bytes, 16-bit integers or floats.</summary>
    public Raster(long width, long height, int channels, int sampleBytes)
    {
        Damage.CheckSize(width, height);
        Width = (int)width;
        Height = (int)height;
        Channels = channels;
        SampleBytes = sampleBytes;
        pixels = (byte*)NativeMemory.AllocZeroed((nuint)(width * height), (nuint)PixelBytes);
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int SampleBytes { get; }

    /// <summary>Pixels to the inch, across and down, if the file tells.</summary>
    public (double X, double Y)? Dpi { get; private set; }

    /// <summary>The focal length in pixels, if the file's EXIF tells.</summary>
    public double? FocalPrior { get; private set; }

    /// <summary>The ICC profile of its red, green and blue, if a JPEG has one.</summary>
    public byte[]? ColourProfile { get; set; }

    /// <summary>The level of white and of opaque in a picture of this type.</summary>
    public float FullScale => SampleBytes switch { 1 => byte.MaxValue, 2 => ushort.MaxValue, _ => 1 };

    public ImageView View
    {
        get
        {
            PixelFormat layout =
                Channels switch { 1 => PixelFormat.Gray8, 3 => PixelFormat.Rgb8, _ => PixelFormat.Rgba8 };

            // Each layout's formats of 16 bits and of floats follow that of 8 bits.
            return ImageView.FromPointer((nint)pixels, Width, Height, layout + (SampleBytes / 2), 0);
        }
    }

    private int PixelBytes => Channels * SampleBytes;

    public float this[int x, int y, int channel]
    {
        get => SampleBytes switch
        {
            1 => Row<byte>(y)[(x * Channels) + channel],
            2 => Row<ushort>(y)[(x * Channels) + channel],
            _ => Row<float>(y)[(x * Channels) + channel],
        };
    }

    public Span<T> Row<T>(int y)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height);
        return new Span<T>(pixels + ((long)y * Width * PixelBytes), Width * PixelBytes / sizeof(T));
    }

    /// <summary>Stores whole pixels from a column on, rounded and clipped to the samples' type.</summary>
    public void Store(int x, int y, ReadOnlySpan<float> samples)
    {
        int first = x * Channels;
        if (SampleBytes == sizeof(float))
        {
            samples.CopyTo(Row<float>(y)[first..]);
            return;
        }

        Span<byte> row = Row<byte>(y)[(first * SampleBytes)..];
        Span<ushort> wide = MemoryMarshal.Cast<byte, ushort>(row);
        for (int i = 0; i < samples.Length; i++)
        {
            if (SampleBytes == 1)
            {
                row[i] = byte.CreateSaturating(samples[i] + 0.5f);
            }
            else
            {
                wide[i] = ushort.CreateSaturating(samples[i] + 0.5f);
            }
        }
    }

    /// <summary>Copies an image of the same type to every so many pixels from a corner on.</summary>
    public void Paste(Raster part, int left, int top, int stepX = 1, int stepY = 1)
    {
        for (int y = 0; y < part.Height; y++)
        {
            for (int x = 0; x < part.Width; x++)
            {
                part.Pixel(x, y).CopyTo(Pixel(left + (x * stepX), top + (y * stepY)));
            }
        }
    }

    /// <summary>Notes a resolution, unless it is absurd or a placeholder, and returns this image.</summary>
    public Raster WithDpi((double X, double Y)? dpi)
    {
        Dpi = dpi is { } recorded && RecordedScale.IsMeant(recorded) ? dpi : null;
        return this;
    }

    /// <summary>
    /// Applies one of EXIF's eight orientations. If that changes anything, it disposes of this image and returns a new
    /// one.
    /// </summary>
    public Raster Upright(int orientation)
    {
        if (orientation is < 2 or > 8)
        {
            return this;
        }

        // Each is a mirror in the stored axes, and then perhaps a transposition.
        bool mirrorX = orientation is 2 or 3 or 7 or 8;
        bool mirrorY = orientation is 3 or 4 or 6 or 7;
        bool transpose = orientation >= 5;
        var upright = new Raster(transpose ? Height : Width, transpose ? Width : Height, Channels, SampleBytes);
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                Span<byte> pixel = Pixel(mirrorX ? Width - 1 - x : x, mirrorY ? Height - 1 - y : y);
                pixel.CopyTo(transpose ? upright.Pixel(y, x) : upright.Pixel(x, y));
            }
        }

        Dispose();
        return upright.WithDpi(transpose && Dpi is { } dpi ? (dpi.Y, dpi.X) : Dpi);
    }

    /// <summary>
    /// Applies an EXIF block's orientation, notes its focal length, and forgets a camera's resolution. The result
    /// replaces this.
    /// </summary>
    public Raster WithExif(ReadOnlySpan<byte> exif)
    {
        Raster upright = Upright(Exif.Orientation(exif));
        upright.FocalPrior = RecordedFocal.InPixels(exif, upright.Width, upright.Height);
        return RecordedScale.IsPhotograph(exif) ? upright.WithDpi(null) : upright;
    }

    /// <summary>Fills a new image, and frees it if that fails.</summary>
    public Raster FilledBy(Action<Raster> fill)
    {
        try
        {
            fill(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        NativeMemory.Free(pixels);
        pixels = null;
    }

    private Span<byte> Pixel(int x, int y) => Row<byte>(y).Slice(x * PixelBytes, PixelBytes);
}
