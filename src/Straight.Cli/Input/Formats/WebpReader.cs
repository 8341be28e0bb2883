using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Webp;

namespace Straight.Cli;

internal static class WebpReader
{
    private const int RiffHeader = 12, ChunkHeader = 8, FrameHeader = 16;
    private const byte Animated = 0x02, HasAlpha = 0x10;

    public static long Length(Feed feed) => ChunkHeader + feed.Number(4, 4, isBigEndian: false);

    public static Raster Read(byte[] file, Action isAnimated) =>
        ReadAsStored(file, isAnimated).Upright(Exif.Orientation(Chunk(file, "EXIF"u8)));

    private static Raster ReadAsStored(byte[] file, Action isAnimated)
    {
        if (!file.AsSpan(RiffHeader).StartsWith("VP8X"u8))
        {
            return Decode(file);
        }

        // Only this extended form can be animated, or larger than 16,384 px a side.
        (int width, int height) = (1 + ThreeBytes(file.AsSpan(24)), 1 + ThreeBytes(file.AsSpan(27)));
        Damage.CheckSize(width, height);
        if ((file[20] & Animated) == 0)
        {
            return Decode(file);
        }

        isAnimated();
        ReadOnlySpan<byte> frame = Chunk(file, "ANMF"u8);
        (int left, int top) = (2 * ThreeBytes(frame), 2 * ThreeBytes(frame[3..]));
        using Raster part = Decode(AsStill(frame));
        return new Raster(width, height, part.Channels, part.SampleBytes)
            .FilledBy(canvas => canvas.Paste(part, left, top));
    }

    private static Raster Decode(byte[] file)
    {
        using var stream = new MemoryStream(file);
        return Codec.Decode("WebP", new WebpDecoder { IgnoreMetadata = true }, stream, channels: 4);
    }

    /// <summary>The body of the first chunk of a kind, or nothing.</summary>
    private static ReadOnlySpan<byte> Chunk(ReadOnlySpan<byte> file, ReadOnlySpan<byte> kind)
    {
        for (ReadOnlySpan<byte> rest = file[RiffHeader..]; rest.Length > ChunkHeader;)
        {
            int length = (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(rest[4..]), rest.Length - ChunkHeader);
            if (rest.StartsWith(kind))
            {
                return rest.Slice(ChunkHeader, length);
            }

            rest = rest[Math.Min(rest.Length, ChunkHeader + length + (length % 2))..];
        }

        return [];
    }

    /// <summary>
    /// A frame holds the chunks of a still image. With a chunk of alpha, those need the extended header.
    /// </summary>
    private static byte[] AsStill(ReadOnlySpan<byte> frame)
    {
        ReadOnlySpan<byte> chunks = frame[FrameHeader..], size = frame[6..12];
        byte[] extended = chunks.StartsWith("ALPH"u8) ? [.. "VP8X"u8, 10, 0, 0, 0, HasAlpha, 0, 0, 0, .. size] : [];
        byte[] still = [.. "RIFF\0\0\0\0WEBP"u8, .. extended, .. chunks];
        BinaryPrimitives.WriteInt32LittleEndian(still.AsSpan(4), still.Length - ChunkHeader);
        return still;
    }

    private static int ThreeBytes(ReadOnlySpan<byte> bytes) => bytes[0] | (bytes[1] << 8) | (bytes[2] << 16);
}
