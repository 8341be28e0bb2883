using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats;

namespace Straight.Cli;

/// <summary>What must be known of a file before it is decoded.</summary>
/// <param name="IsWide">Its samples have more than 8 bits.</param>
/// <param name="Orientation">Its EXIF orientation, where the decoder would not pass that on.</param>
/// <param name="HasMorePages">It holds further images.</param>
internal readonly record struct Layout(bool IsWide = false, int? Orientation = null, bool HasMorePages = false);

/// <summary>Refuses files that are too large, and truncated ones, which ImageSharp would fill up in silence.</summary>
internal static class Preflight
{
    public static Layout Check(byte[] file, IImageFormat format)
    {
        try
        {
            return format.Name.ToUpperInvariant() switch
            {
                "JPEG" => Jpeg(file),
                "PNG" => PngPreflight.Check(file),
                "BMP" => Bmp(file),
                "WEBP" => Webp(file),
                "TIFF" => new TiffPreflight(file).Check(),
                _ => NetpbmPreflight.Check(file),
            };
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentOutOfRangeException or OverflowException)
        {
            throw Truncated();
        }
    }

    public static void RequireLength(ReadOnlySpan<byte> file, long length)
    {
        if (file.Length < length)
        {
            throw Truncated();
        }
    }

    public static InvalidDataException Truncated() => new("the file is truncated");

    private static Layout Jpeg(ReadOnlySpan<byte> file)
    {
        const byte endOfImage = 0xD9;
        for (int at = 2; ;)
        {
            at += file[at..].IndexOf(byte.MaxValue) is >= 0 and var skipped ? skipped + 1 : throw Truncated();
            byte marker = file[at];
            if (marker == endOfImage)
            {
                return default;
            }

            if (marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                ImageView.CheckSize(BinaryPrimitives.ReadUInt16BigEndian(file[(at + 6)..]), BinaryPrimitives.ReadUInt16BigEndian(file[(at + 4)..]));
            }

            // Stuffed zeros, fill bytes and restart markers have no length. Other segments are skipped, with any thumbnail in them.
            if (marker is not (0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8)))
            {
                at += 1 + BinaryPrimitives.ReadUInt16BigEndian(file[(at + 1)..]);
            }
        }
    }

    private static Layout Bmp(ReadOnlySpan<byte> file)
    {
        bool oldHeader = BinaryPrimitives.ReadInt32LittleEndian(file[14..]) == 12;
        long width = oldHeader ? BinaryPrimitives.ReadUInt16LittleEndian(file[18..]) : BinaryPrimitives.ReadInt32LittleEndian(file[18..]);
        long height = oldHeader ? BinaryPrimitives.ReadUInt16LittleEndian(file[20..]) : Math.Abs((long)BinaryPrimitives.ReadInt32LittleEndian(file[22..]));
        ImageView.CheckSize(width, height);
        long rowBytes = ((width * BinaryPrimitives.ReadUInt16LittleEndian(file[(oldHeader ? 24 : 28)..])) + 31) / 32 * 4;
        bool compressed = !oldHeader && BinaryPrimitives.ReadInt32LittleEndian(file[30..]) is not (0 or 3 or 6);
        RequireLength(file, BinaryPrimitives.ReadUInt32LittleEndian(file[10..]) + (compressed ? BinaryPrimitives.ReadUInt32LittleEndian(file[34..]) : rowBytes * height));
        return default;
    }

    private static Layout Webp(ReadOnlySpan<byte> file)
    {
        // Only the extended format can declare a size beyond 16,384 px a side.
        if (file[12..16].SequenceEqual("VP8X"u8))
        {
            ImageView.CheckSize(1 + (BinaryPrimitives.ReadUInt32LittleEndian(file[23..]) >> 8), 1 + (BinaryPrimitives.ReadUInt32LittleEndian(file[26..]) >> 8));
        }

        RequireLength(file, 8L + BinaryPrimitives.ReadUInt32LittleEndian(file[4..]));
        return default;
    }
}
