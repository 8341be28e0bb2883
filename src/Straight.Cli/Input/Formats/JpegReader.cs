using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace Straight.Cli;

internal static class JpegReader
{
    private const byte HuffmanTables = 0xC4, LastPlainFrame = 0xC2, FirstArithmeticFrame = 0xC9, StartOfScan = 0xDA,
        EndOfImage = 0xD9;

    public static Raster Read(byte[] file)
    {
        int channels = 3;
        bool hasTables = false, hasScanned = false;
        foreach ((byte marker, int start, int length) in Segments(file))
        {
            hasScanned |= marker == StartOfScan;
            hasTables |= marker == HuffmanTables && !hasScanned;
            if (marker is >= 0xC0 and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC))
            {
                channels = CheckFrame(marker, file.AsSpan(start, length));
            }
        }

        // Webcams leave the tables out, and mean those that the standard gives as an example.
        using var whole = new MemoryStream(hasTables ? file : [.. file[..2], .. StandardTables(), .. file[2..]]);
        return Codec.Decode("JPEG", new JpegDecoder(), whole, channels);
    }

    /// <summary>Returns the channels to decode to.</summary>
    private static int CheckFrame(byte marker, ReadOnlySpan<byte> frame)
    {
        if (marker > LastPlainFrame)
        {
            throw Damage.Unsupported(marker >= FirstArithmeticFrame ? "arithmetic-coded JPEG"
                : "lossless or hierarchical JPEG");
        }

        if (frame[4] != 8)
        {
            throw Damage.Unsupported($"{frame[4]}-bit JPEG");
        }

        Damage.CheckSize(
            BinaryPrimitives.ReadUInt16BigEndian(frame[7..]), BinaryPrimitives.ReadUInt16BigEndian(frame[5..]));
        return frame[9] == 1 ? 1 : 3;
    }

    /// <summary>The segments that have a length, each with its marker, up to the end of the image.</summary>
    private static IEnumerable<(byte Marker, int Start, int Length)> Segments(byte[] file)
    {
        for (int at = 2; ;)
        {
            at = Array.IndexOf(file, byte.MaxValue, at) is >= 0 and var found ? found + 1 : throw Damage.Truncated();
            byte marker = file[at];
            if (marker == EndOfImage)
            {
                yield break;
            }

            // Stuffed zeros, fill bytes and restart markers have no length. A thumbnail is skipped with its segment.
            if (marker is not (0 or 1 or 0xFF or (>= 0xD0 and <= 0xD8)))
            {
                int length = BinaryPrimitives.ReadUInt16BigEndian(file.AsSpan(at + 1));
                yield return (marker, at - 1, length + 2);
                at += 1 + length;
            }
        }
    }

    /// <summary>ImageSharp's encoder writes them.</summary>
    private static IEnumerable<byte> StandardTables()
    {
        using var picture = new Image<Rgb24>(Codec.Configuration, 8, 8);
        using var stream = new MemoryStream();
        new JpegEncoder().Encode(picture, stream);
        byte[] file = stream.ToArray();
        return Segments(file).Where(part => part.Marker == HuffmanTables)
            .SelectMany(part => file.Skip(part.Start).Take(part.Length));
    }
}
