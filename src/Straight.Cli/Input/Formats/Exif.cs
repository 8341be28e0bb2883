using System.Buffers.Binary;

namespace Straight.Cli;

/// <summary>Single numbers from a block of metadata that is laid out as a TIFF file. Damaged metadata says nothing.</summary>
internal static class Exif
{
    private const int OrientationTag = 0x112, EntryBytes = 12, Byte = 1, Short = 3, SignedShort = 8;

    public static int Orientation(ReadOnlySpan<byte> block) =>
        Number(block.StartsWith("Exif\0\0"u8) ? block[6..] : block, OrientationTag) ?? 1;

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
