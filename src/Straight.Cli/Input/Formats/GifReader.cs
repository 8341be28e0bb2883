using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Metadata;

namespace Straight.Cli;

internal static class GifReader
{
    private const byte Extension = 0x21, Frame = 0x2C, FrameControl = 0xF9;

    // A code of 12 bits stands for 4,096 pixels at most.
    private const int MostPixelsPerByte = 2731;

    /// <summary>Up to the trailer, or to the end if later frames are cut short.</summary>
    public static long Length(Feed feed)
    {
        long at = 13 + PaletteBytes(feed[10]);
        while (feed.Has(at + 1) && feed[at] is Extension or Frame)
        {
            at += feed[at] == Extension ? 2 : 11 + (feed.Has(at + 10) ? PaletteBytes(feed[at + 9]) : 0);
            while (feed.Has(at + 1) && feed[at++] is > 0 and var length)
            {
                at += length;
            }
        }

        return feed.LengthUpTo(at + 1);
    }

    public static Raster Read(byte[] file, Action isAnimated)
    {
        CheckSize(file.AsSpan(6));
        int at = 13 + PaletteBytes(file[10]);
        for (; file[at] == Extension; at = AfterBlocks(file, at + 2))
        {
            // Only the first frame is decoded, so it alone must be whole.
        }

        if (file[at] != Frame)
        {
            throw Damage.In("GIF", "it holds no image");
        }

        int end = AfterBlocks(file, at + 11 + PaletteBytes(file[at + 9]));
        if (CheckSize(file.AsSpan(at + 5)) > (long)MostPixelsPerByte * (end - at))
        {
            throw Damage.In("GIF", "its data cannot fill the size that its header gives");
        }

        if (file.AsSpan(end) is [Frame, ..] or [Extension, FrameControl, ..])
        {
            isAnimated();
        }

        using var stream = new MemoryStream(file);
        return Codec.Decode("GIF", new GifDecoder { DecodingMode = FrameDecodingMode.First }, stream, channels: 4);
    }

    /// <summary>Returns the number of pixels.</summary>
    private static long CheckSize(ReadOnlySpan<byte> size)
    {
        long width = BinaryPrimitives.ReadUInt16LittleEndian(size), height = BinaryPrimitives.ReadUInt16LittleEndian(size[2..]);
        Damage.CheckSize(width, height);
        return width * height;
    }

    private static int PaletteBytes(byte flags) => flags >= 0x80 ? 6 << (flags & 7) : 0;

    private static int AfterBlocks(byte[] file, int at)
    {
        while (file[at] > 0)
        {
            at += 1 + file[at];
        }

        return at + 1;
    }
}
