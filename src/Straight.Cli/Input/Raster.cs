using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>A decoded, upright image in one native block, which may be larger than any array.</summary>
internal sealed unsafe class Raster(int width, int height, PixelFormat format, int pixelBytes) : IDisposable
{
    private byte* pixels = (byte*)NativeMemory.Alloc((nuint)((long)width * height), (nuint)pixelBytes);

    public int Width => width;

    public int Height => height;

    public ImageView View => ImageView.FromPointer((nint)pixels, width, height, format, 0);

    public Span<T> Row<T>(int y)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)height);
        return new Span<T>(pixels + ((long)y * width * pixelBytes), width * pixelBytes / sizeof(T));
    }

    public void ForEachPixel(Action<int, int> visit)
    {
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                visit(x, y);
            }
        }
    }

    /// <summary>A rough brightness from 0 to 1, over white, for pictures.</summary>
    public float Brightness(int x, int y)
    {
        (float colour, float alpha) = Pixel(x, y);
        return float.Lerp(1, colour, alpha);
    }

    /// <summary>The detector takes an alpha channel of zeros for padding, but in a file it means a blank picture.</summary>
    public void WhitenIfTransparent()
    {
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                if (Pixel(x, y).Alpha > 0)
                {
                    return;
                }
            }
        }

        ForEachPixel((x, y) => Row<byte>(y).Slice(x * pixelBytes, pixelBytes * 3 / 4).Fill(byte.MaxValue));
    }

    /// <summary>Keeps what is neither black nor transparent.</summary>
    public Raster ToMask()
    {
        var mask = new Raster(width, height, PixelFormat.Gray8, 1);
        ForEachPixel((x, y) => mask.Row<byte>(y)[x] = Pixel(x, y) is ( > 0, > 0) ? byte.MaxValue : byte.MinValue);
        return mask;
    }

    public void Dispose()
    {
        NativeMemory.Free(pixels);
        pixels = null;
    }

    private (float Colour, float Alpha) Pixel(int x, int y)
    {
        bool wide = format == PixelFormat.Rgba16;
        int channels = wide ? 4 : pixelBytes;
        return ((Sample(0) + (2 * Sample(1)) + Sample(2)) / 4, channels == 4 ? Sample(3) : 1);

        float Sample(int channel) => wide ? Row<ushort>(y)[(x * channels) + channel] / 65535f : Row<byte>(y)[(x * channels) + channel] / 255f;
    }
}
