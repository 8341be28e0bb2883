using System.Buffers.Binary;
using System.IO.Compression;

namespace Straight.Cli;

/// <summary>Checks that a PNG file reaches its last chunk, and that its data holds every row.</summary>
internal static class PngPreflight
{
    private const int Signature = 8, ChunkFrame = 12, Depth = 24, ColourType = 25;

    public static Layout Check(ReadOnlySpan<byte> file)
    {
        long width = BinaryPrimitives.ReadUInt32BigEndian(file[16..]), height = BinaryPrimitives.ReadUInt32BigEndian(file[20..]);
        ImageView.CheckSize(width, height);
        using var data = new MemoryStream();
        bool animated = false;
        for (ReadOnlySpan<byte> rest = file[Signature..]; !rest[4..8].SequenceEqual("IEND"u8);)
        {
            ReadOnlySpan<byte> body = rest.Slice(8, BinaryPrimitives.ReadInt32BigEndian(rest));
            data.Write(rest[4..8].SequenceEqual("IDAT"u8) ? body : []);
            animated |= rest[4..8].SequenceEqual("acTL"u8);
            rest = rest[(ChunkFrame + body.Length)..];
        }

        // Each row has a filter byte. Interlacing only adds to this.
        int channels = file[ColourType] switch { 2 => 3, 4 => 2, 6 => 4, _ => 1 };
        data.Position = 0;
        RequireInflated(data, height * (1 + (((width * channels * file[Depth]) + 7) / 8)));
        return new Layout(IsWide: file[Depth] == 16, HasMorePages: animated);
    }

    private static void RequireInflated(Stream data, long length)
    {
        using var inflater = new ZLibStream(data, CompressionMode.Decompress);
        byte[] scratch = new byte[1 << 16];
        try
        {
            for (int read = 1; length > 0 && read > 0; length -= read)
            {
                read = inflater.Read(scratch);
            }
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("damaged PNG file: its pixels do not decompress", error);
        }

        if (length > 0)
        {
            throw Preflight.Truncated();
        }
    }
}
