namespace Straight.Cli;

/// <summary>Names the formats that the command does not read, and says what to do with them.</summary>
internal static class Refusals
{
    public const int SignatureBytes = 16;

    public static InvalidDataException Of(ReadOnlySpan<byte> signature)
    {
        if (signature.StartsWith("%PDF"u8))
        {
            return Damage.Unsupported("PDF", "render its pages with: pdftoppm -r 200 -gray FILE.pdf | straight -");
        }

        ReadOnlySpan<byte> box = signature[4..], brand = box.StartsWith("ftyp"u8) ? signature[8..] : [];
        bool isStill = brand.StartsWith("avi"u8) || brand.StartsWith("he"u8) || brand.StartsWith("mif1"u8) || brand.StartsWith("msf1"u8);
        if ((!brand.IsEmpty && !isStill) || IsOtherVideo(signature))
        {
            return Damage.Unsupported("video", "pipe its frames with: ffmpeg -i FILE -f image2pipe - | straight -");
        }

        string? name = brand.StartsWith("avi"u8) ? "AVIF"
            : isStill ? "HEIC (HEIF)"
            : box.StartsWith("jP  "u8) || signature is [0xFF, 0x4F, ..] ? "JPEG 2000"
            : box.StartsWith("JXL "u8) || signature is [0xFF, 0x0A, ..] ? "JPEG XL"
            : signature.StartsWith("SIMPLE  ="u8) ? "FITS"
            : signature is [(byte)'P', (byte)'7' or (byte)'f' or (byte)'F', (byte)'\n', ..] ? "PAM or PFM"
            : null;
        return name is not null ? Damage.Unsupported(name) : new($"unsupported format: this is not a {ImageFile.Formats} image");
    }

    /// <summary>The numbers begin Matroska, ASF, MXF, a transport stream, and a bare stream of H.264, H.265 or MPEG.</summary>
    private static bool IsOtherVideo(ReadOnlySpan<byte> signature) =>
        signature[8..].StartsWith("AVI "u8) || signature.StartsWith("YUV4MPEG"u8) || signature.StartsWith("FLV\x01"u8)
        || signature.StartsWith("OggS"u8) || signature.StartsWith("nut/"u8) || signature.StartsWith("DKIF"u8)
        || signature[4..].StartsWith("moov"u8) || signature[4..].StartsWith("mdat"u8) || signature[4..].StartsWith("moof"u8)
        || signature is [0x1A, 0x45, 0xDF, 0xA3, ..] or [0x30, 0x26, 0xB2, 0x75, ..] or [0x06, 0x0E, 0x2B, 0x34, ..]
            or [0x47, 0x40 or 0x41, _, >= 0x10 and < 0x40, ..] or [0, 0, 0, 1, not 0, ..] or [0, 0, 1, not 0, ..];
}
