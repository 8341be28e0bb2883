using System.Buffers.Binary;
using System.Numerics;
using SixLabors.ImageSharp.Formats.Bmp;

namespace Straight.Cli;

internal static class BmpReader
{
    private const int FileHeader = 14, OldHeader = 12, Rle8 = 1, Rle4 = 2, PlainHeader = 40, Masks = 54;

    /// <summary>Not from the file's own word for it, which many writers get wrong, unless the rows are compressed.</summary>
    public static long Length(Feed feed)
    {
        byte[] header = feed.Copy(0, feed.LengthUpTo(Masks));
        (long width, long height, int bits, int compression) = Shape(header);
        return feed.LengthUpTo(compression is 0 or 3 or 6 ? Long(header, 10) + (RowBytes(width, bits) * height)
            : Long(header, 34) > 0 ? Math.Max(Long(header, 2), (long)Long(header, 10) + Long(header, 34)) : Array.MaxLength);
    }

    public static Raster Read(byte[] file) =>
        Pixels(file).At(Long(file, FileHeader) >= PlainHeader ? (0.0254 * Long(file, 38), 0.0254 * Long(file, 42)) : null);

    private static Raster Pixels(byte[] file)
    {
        int headerBytes = Long(file, FileHeader), start = Long(file, 10);
        bool isOld = headerBytes == OldHeader;
        (long width, long height, int bits, int compression) = Shape(file);
        ReadOnlySpan<byte> palette = bits <= 8 ? file.AsSpan((FileHeader + headerBytes)..start) : [];
        int channels = bits <= 8 ? Codec.ChannelsOf(palette, isOld ? 3 : 4) : 3;
        if (compression is Rle8 or Rle4)
        {
            byte[] colours = palette.ToArray();
            return new Raster(width, height, channels, 1)
                .FilledBy(image => Expand(file.AsSpan(start), compression, colours, image));
        }

        if (compression is not (0 or 3 or 6))
        {
            throw Damage.Unsupported($"BMP with compression {compression}");
        }

        Damage.RequireLength(file, start + (RowBytes(width, bits) * height));
        if (bits is 16 or 32)
        {
            return Unpack(file, (int)width, (int)height, bits, MasksOf(file, bits, compression));
        }

        using var stream = new MemoryStream(file);
        return Codec.Decode("BMP", new BmpDecoder(), stream, channels);
    }

    private static (long Width, long Height, int Bits, int Compression) Shape(byte[] file)
    {
        (long Width, long Height, int, int) shape = Long(file, FileHeader) == OldHeader
            ? (Short(file, 18), Short(file, 20), Short(file, 24), 0)
            : (Long(file, 18), Math.Abs((long)Long(file, 22)), Short(file, 28), Long(file, 30));
        Damage.CheckSize(shape.Width, shape.Height);
        return shape;
    }

    private static long RowBytes(long width, int bits) => ((width * bits) + 31) / 32 * 4;

    /// <summary>The bits of red, green, blue and alpha.</summary>
    private static uint[] MasksOf(byte[] file, int bits, int compression)
    {
        int header = Long(file, FileHeader);
        uint alpha = header >= PlainHeader + 16 || compression == 6 ? Mask(3) : 0;
        return compression != 0 ? [Mask(0), Mask(1), Mask(2), alpha] : bits == 16 ? [0x7C00, 0x3E0, 0x1F, 0]
            : [0xFF0000, 0xFF00, 0xFF, header == PlainHeader ? 0xFF000000 : alpha];

        uint Mask(int channel) => (uint)Long(file, Masks + (4 * channel));
    }

    /// <summary>ImageSharp misreads most masks. An alpha that is zero everywhere is unused.</summary>
    private static Raster Unpack(byte[] file, int width, int height, int bits, uint[] masks)
    {
        long start = Long(file, 10), rowBytes = RowBytes(width, bits);
        bool isBottomUp = Long(file, FileHeader) == OldHeader || Long(file, 22) > 0;
        bool hasAlpha = Enumerable.Range(0, height).Any(y => Enumerable.Range(0, width).Any(x => (Pixel(x, y) & masks[3]) != 0));
        return new Raster(width, height, hasAlpha ? 4 : 3, 1).FilledBy(image =>
        {
            for (int y = 0; y < height; y++)
            {
                Span<byte> row = image.Row<byte>(isBottomUp ? height - 1 - y : y);
                for (int channel = 0; channel < image.Channels; channel++)
                {
                    int shift = BitOperations.TrailingZeroCount(masks[channel]);
                    float gain = 255f / Math.Max(1, masks[channel] >> shift);
                    for (int x = 0; x < width; x++)
                    {
                        row[(x * image.Channels) + channel] = (byte)((gain * ((Pixel(x, y) & masks[channel]) >> shift)) + 0.5f);
                    }
                }
            }
        });

        uint Pixel(int x, int y) => (uint)(bits == 16 ? Short(file, (int)(start + (y * rowBytes)) + (2 * x))
            : Long(file, (int)(start + (y * rowBytes)) + (4 * x)));
    }

    /// <summary>
    /// Many writers pad the runs of a row beyond its width, which ImageSharp carries into the next row.
    /// </summary>
    private static void Expand(ReadOnlySpan<byte> runs, int compression, byte[] palette, Raster image)
    {
        const byte endOfRow = 0, endOfImage = 1, jump = 2;
        for (int at = 0, x = 0, y = image.Height - 1; y >= 0;)
        {
            (int count, int code) = (runs[at], runs[at + 1]);
            at += 2;
            if (count == 0 && code <= jump)
            {
                (x, y) = code switch
                {
                    endOfRow => (0, y - 1),
                    endOfImage => (0, -1),
                    _ =>
                    (x + runs[at], y - runs[at + 1])
                };
                at += code == jump ? 2 : 0;
                continue;
            }

            // A count repeats one byte. Without one, the code counts pixels that follow, padded to two bytes.
            int pixels = count > 0 ? count : code, perByte = compression == Rle4 ? 2 : 1;
            Span<byte> row = image.Row<byte>(y);
            for (int i = 0; i < pixels && x < image.Width; i++, x++)
            {
                int packed = count > 0 ? code : runs[at + (i / perByte)];
                int index = compression == Rle8 ? packed : (packed >> (i % 2 == 0 ? 4 : 0)) & 0xF;
                for (int channel = 0; channel < image.Channels; channel++)
                {
                    row[(x * image.Channels) + channel] = palette[(4 * index) + 2 - channel];
                }
            }

            at += count > 0 ? 0 : (((pixels + perByte - 1) / perByte) + 1) & ~1;
        }
    }

    private static int Long(byte[] file, int at) => BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(at));

    private static int Short(byte[] file, int at) => BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(at));
}
