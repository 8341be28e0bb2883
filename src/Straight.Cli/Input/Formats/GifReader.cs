using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Metadata;

namespace Straight.Cli;

internal static class GifReader
{
    private const byte Extension = 0x21, Frame = 0x2C, FrameControl = 0xF9;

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

        CheckSize(file.AsSpan(at + 5));
        int end = AfterBlocks(file, at + 11 + PaletteBytes(file[at + 9]));
        if (file.AsSpan(end) is [Frame, ..] or [Extension, FrameControl, ..])
        {
            isAnimated();
        }

        using var stream = new MemoryStream(file);
        return Codec.Decode("GIF", new GifDecoder { DecodingMode = FrameDecodingMode.First }, stream, channels: 4);
    }

    private static void CheckSize(ReadOnlySpan<byte> size) =>
        Damage.CheckSize(
            BinaryPrimitives.ReadUInt16LittleEndian(size), BinaryPrimitives.ReadUInt16LittleEndian(size[2..]));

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
