using System.Buffers.Binary;

namespace Straight.Cli;

/// <summary>Single numbers from a block of metadata that is laid out as a TIFF file. Damaged metadata says nothing.</summary>
internal static class Exif
{
    private const int OrientationTag = 0x112, EntryBytes = 12, Byte = 1, Short = 3, SignedShort = 8;

    public static int Orientation(ReadOnlySpan<byte> block) =>
        Number(block.StartsWith("Exif\0\0"u8) ? block[6..] : block, OrientationTag) ?? 1;

    /// <summary>Pixels to the inch, across and down.</summary>
    public static (double, double)? Dpi(ReadOnlySpan<byte> block)
    {
        const int across = 0x11A, down = 0x11B, unit = 0x128;
        block = block.StartsWith("Exif\0\0"u8) ? block[6..] : block;
        double perUnit = Number(block, unit) switch { null or 2 => 1, 3 => 2.54, _ => 0 };
        return (perUnit * Ratio(block, across), perUnit * Ratio(block, down));

        static double Ratio(ReadOnlySpan<byte> block, int tag) => Number(block, tag) is int at and > 0 && at <= block.Length - 8
            ? (double)Read(block.Slice(at, 4), block[0] == 'M') / Read(block.Slice(at + 4, 4), block[0] == 'M') : 0;
    }

    /// <summary>The value of a tag in the first directory, of whichever whole type.</summary>
    public static int? Number(ReadOnlySpan<byte> block, int tag)
    {
        bool isBig = block.StartsWith("MM"u8);
        long first = block.Length >= 8 ? Read(block[4..8], isBig) : block.Length;
        ReadOnlySpan<byte> rest = block[(int)Math.Min(first + 2, block.Length)..];
        for (long left = rest.IsEmpty ? 0 : Read(block.Slice((int)first, 2), isBig); left > 0 && rest.Length >= EntryBytes; left--)
        {
            if (Read(rest[..2], isBig) == tag)
            {
                long type = Read(rest[2..4], isBig);
                return (int)Read(rest.Slice(8, type == Byte ? 1 : type is Short or SignedShort ? 2 : 4), isBig);
            }

            rest = rest[EntryBytes..];
        }

        return null;
    }

    private static long Read(ReadOnlySpan<byte> bytes, bool isBig) => (bytes.Length, isBig) switch
    {
        (1, _) => bytes[0],
        (2, true) => BinaryPrimitives.ReadUInt16BigEndian(bytes),
        (2, false) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        (_, true) => BinaryPrimitives.ReadUInt32BigEndian(bytes),
        _ => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
    };
}
