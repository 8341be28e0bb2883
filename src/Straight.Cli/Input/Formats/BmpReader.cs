using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Bmp;

namespace Straight.Cli;

internal static class BmpReader
{
    private const int FileHeader = 14, OldHeader = 12, Rle8 = 1, Rle4 = 2;

    public static Raster Read(byte[] file)
    {
        int headerBytes = Long(file, FileHeader), start = Long(file, 10);
        bool isOld = headerBytes == OldHeader;
        long width = isOld ? Short(file, 18) : Long(file, 18), height = isOld ? Short(file, 20)
            : Math.Abs((long)Long(file, 22));
        int bits = Short(file, isOld ? 24 : 28), compression = isOld ? 0 : Long(file, 30);
        Damage.CheckSize(width, height);
        ReadOnlySpan<byte> palette = bits <= 8 ? file.AsSpan((FileHeader + headerBytes)..start) : [];
        int channels = bits <= 8 ? Codec.ChannelsOf(palette, isOld ? 3 : 4) : bits == 24 ? 3 : 4;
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

        Damage.RequireLength(file, start + (((width * bits) + 31) / 32 * 4 * height));
        using var stream = new MemoryStream(file);
        return Codec.Decode("BMP", new BmpDecoder(), stream, channels);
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
