using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using SixLabors.ImageSharp.Formats.Png;

namespace Straight.Cli;

/// <summary>
/// ImageSharp is reliable on a PNG that is not interlaced and has one chunk of data, so it is given only such files:
/// an interlaced image is seven of them.
/// </summary>
internal sealed class PngReader : IDisposable
{
    private const int Signature = 8, ChunkFrame = 12, HeaderBytes = 13;
    private const byte Gray = 0, Colour = 2, Indexed = 3, GrayAlpha = 4, ColourAlpha = 6;

    private static readonly (int Left, int Top, int StepX, int StepY)[] Passes =
        [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    private readonly MemoryStream data = new();
    private byte[] header = [], palette = [], transparency = [], exif = [], density = [];

    private byte Depth => header[8];

    private byte ColourType => header[9];

    private int Channels => transparency.Length > 0 || ColourType is GrayAlpha or ColourAlpha ? 4
        : ColourType switch { Gray => 1, Indexed => Codec.ChannelsOf(palette, 3), _ => 3 };

    private (double, double)? Dpi => density is [_, _, _, _, _, _, _, _, 1]
        ? (0.0254 * BinaryPrimitives.ReadUInt32BigEndian(density), 0.0254 * BinaryPrimitives.ReadUInt32BigEndian(density.AsSpan(4))) : null;

    public static Raster Read(byte[] file, Action isAnimated)
    {
        using var reader = new PngReader();
        reader.Gather(file, isAnimated);
        return reader.Decode().At(reader.Dpi).Upright(Exif.Orientation(reader.exif));
    }

    public static long Length(Feed feed)
    {
        long at = Signature;
        while (!feed.Copy(at + 4, 4).AsSpan().SequenceEqual("IEND"u8))
        {
            // Where a frame breaks off, its last chunk leads into the middle of the next frame.
            at += feed.Copy(at + 4, 4).All(letter => char.IsAsciiLetter((char)letter))
                ? ChunkFrame + feed.Number(at, 4, isBigEndian: true) : throw Damage.In("PNG", "a chunk is truncated or has no name");
        }

        return feed.LengthUpTo(at + ChunkFrame);
    }

    public void Dispose() => data.Dispose();

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> kind, ReadOnlySpan<byte> body)
    {
        var check = new Crc32();
        check.Append(kind);
        check.Append(body);
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, body.Length);
        file.Write(number);
        file.Write(kind);
        file.Write(body);
        BinaryPrimitives.WriteUInt32BigEndian(number, check.GetCurrentHashAsUInt32());
        file.Write(number);
    }

    /// <summary>Fails if the rows end early, which ImageSharp would pass over or wait on.</summary>
    private static void CopyInflated(Stream rows, Stream target, long length)
    {
        byte[] scratch = new byte[1 << 16];
        try
        {
            for (int count; length > 0; length -= count)
            {
                count = (int)Math.Min(length, scratch.Length);
                rows.ReadExactly(scratch, 0, count);
                target.Write(scratch, 0, count);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw error is EndOfStreamException ? Damage.Truncated() : Damage.In("PNG", "its pixels do not decompress");
        }
    }

    private void Gather(ReadOnlySpan<byte> file, Action isAnimated)
    {
        for (ReadOnlySpan<byte> rest = file[Signature..]; !rest[4..8].SequenceEqual("IEND"u8);)
        {
            ReadOnlySpan<byte> kind = rest[4..8], body = rest.Slice(8, BinaryPrimitives.ReadInt32BigEndian(rest));
            bool isCritical = char.IsAsciiLetterUpper((char)kind[0]);
            uint check = BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + body.Length)..]);
            if (isCritical && Crc32.HashToUInt32(rest[4..(8 + body.Length)]) != check)
            {
                throw Damage.In("PNG", "a checksum is wrong");
            }

            data.Write(kind.SequenceEqual("IDAT"u8) ? body : []);
            header = kind.SequenceEqual("IHDR"u8) ? body[..HeaderBytes].ToArray() : header;
            palette = kind.SequenceEqual("PLTE"u8) ? body.ToArray() : palette;
            transparency = kind.SequenceEqual("tRNS"u8) ? body.ToArray() : transparency;
            exif = kind.SequenceEqual("eXIf"u8) ? body.ToArray() : exif;
            density = kind.SequenceEqual("pHYs"u8) ? body.ToArray() : density;
            if (kind.SequenceEqual("acTL"u8))
            {
                isAnimated();
            }

            rest = rest[(ChunkFrame + body.Length)..];
        }
    }

    private Raster Decode()
    {
        long width = BinaryPrimitives.ReadUInt32BigEndian(header),
            height = BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4));
        Damage.CheckSize(width, height);
        data.Position = 0;
        using var rows = new ZLibStream(data, CompressionMode.Decompress, leaveOpen: true);
        if (header[12] == 0)
        {
            CopyInflated(rows, Stream.Null, FilteredBytes(width, height));
            return DecodePlain(width, height, data);
        }

        return new Raster(width, height, Channels, Depth == 16 ? 2 : 1).FilledBy(image =>
        {
            foreach ((int left, int top, int stepX, int stepY) in Passes.Where(pass =>
                pass.Left < width && pass.Top < height))
            {
                long columns = (width - left + stepX - 1) / stepX, count = (height - top + stepY - 1) / stepY;
                using var packed = new MemoryStream();
                using (var deflater = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
                {
                    CopyInflated(rows, deflater, FilteredBytes(columns, count));
                }

                using Raster pass = DecodePlain(columns, count, packed);
                image.Paste(pass, left, top, stepX, stepY);
            }
        });
    }

    /// <summary>Each row begins with a byte that names its filter.</summary>
    private long FilteredBytes(long width, long height)
    {
        int samples = ColourType switch { Colour => 3, GrayAlpha => 2, ColourAlpha => 4, _ => 1 };
        return height * (1 + (((width * samples * Depth) + 7) / 8));
    }

    private Raster DecodePlain(long width, long height, MemoryStream packed)
    {
        byte[] plain = [.. header[..^1], 0];
        BinaryPrimitives.WriteInt32BigEndian(plain, (int)width);
        BinaryPrimitives.WriteInt32BigEndian(plain.AsSpan(4), (int)height);
        using var file = new MemoryStream((int)packed.Length + 4096);
        file.Write([0x89, .. "PNG\r\n\x1A\n"u8]);
        WriteChunk(file, "IHDR"u8, plain);
        if (palette.Length > 0)
        {
            WriteChunk(file, "PLTE"u8, palette);
        }

        if (transparency.Length > 0)
        {
            WriteChunk(file, "tRNS"u8, transparency);
        }

        WriteChunk(file, "IDAT"u8, packed.GetBuffer().AsSpan(0, (int)packed.Length));
        WriteChunk(file, "IEND"u8, []);
        return Codec.Decode("PNG", new PngDecoder(), file, Channels, Depth == 16);
    }
}
