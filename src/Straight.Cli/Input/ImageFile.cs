namespace Straight.Cli;

/// <summary>Cuts a file or a pipe into its pages. The format of each is known by its content.</summary>
internal static class ImageFile
{
    public const string Formats = "JPEG, PNG, TIFF, BMP, GIF, WebP or PGM";

    private const int SignatureBytes = 16;

    // Padding, or the boundary lines of a camera's stream, may stand between two frames for this many bytes.
    private const int LongestPause = 4096;

    private enum Format
    {
        Jpeg,
        Png,
        Bmp,
        Gif,
        Tiff,
        Webp,
        Netpbm,
    }

    /// <summary>
    /// For each page, a function that decodes it on any thread. <paramref name="note"/> hears of what is left unread.
    /// </summary>
    public static IEnumerable<Func<Raster>> Pages(Source source, Action<string> note)
    {
        using var feed = new Feed(source.Open());
        Format? format = FormatAt(feed, 0) ?? throw (feed.Has(1)
            ? Refusal([.. feed.Copy(0, feed.LengthUpTo(SignatureBytes)), .. new byte[SignatureBytes]])
            : new InvalidDataException("the file is empty"));
        for (int attached = 0; format is { } kind; format = Next(feed, kind, note))
        {
            if (kind == Format.Tiff)
            {
                foreach (byte[] page in new TiffFile(feed).Pages())
                {
                    yield return () => Checked(() => TiffReader.Read(page));
                }

                continue;
            }

            byte[] file = Checked(() => feed.Copy(0, LengthOf(kind, feed)));
            feed.Advance(file.Length);
            if (attached-- == 0)
            {
                yield return () => Checked(() => Decode(kind, file, () => note("only the first frame is read")));
                attached = kind == Format.Jpeg ? JpegReader.AttachedImages(file) : 0;
            }
        }
    }

    private static long LengthOf(Format format, Feed feed) => format switch
    {
        Format.Jpeg => JpegReader.Length(feed),
        Format.Png => PngReader.Length(feed),
        Format.Bmp => BmpReader.Length(feed),
        Format.Gif => GifReader.Length(feed),
        Format.Webp => WebpReader.Length(feed),
        _ => NetpbmReader.Length(feed),
    };

    private static Raster Decode(Format format, byte[] file, Action isAnimated) => format switch
    {
        Format.Jpeg => JpegReader.Read(file),
        Format.Png => PngReader.Read(file, isAnimated),
        Format.Bmp => BmpReader.Read(file),
        Format.Gif => GifReader.Read(file, isAnimated),
        Format.Webp => WebpReader.Read(file, isAnimated),
        _ => NetpbmReader.Read(file),
    };

    private static Format? FormatAt(Feed feed, long at) => feed.Copy(at, feed.LengthUpTo(at + 4) - at) switch
    {
        [0xFF, 0xD8, ..] => Format.Jpeg,
        [0x89, (byte)'P', (byte)'N', (byte)'G'] => Format.Png,
        [(byte)'B', (byte)'M', ..] => Format.Bmp,
        [(byte)'G', (byte)'I', (byte)'F', (byte)'8'] => Format.Gif,
        [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43] => Format.Tiff,
        [(byte)'P', >= (byte)'1' and <= (byte)'6', <= (byte)' ' or (byte)'#', ..] => Format.Netpbm,
        [(byte)'R', (byte)'I', (byte)'F', (byte)'F'] when feed.Has(at + 12) && feed.Copy(at + 8, 4).AsSpan().SequenceEqual("WEBP"u8) => Format.Webp,
        _ => null,
    };

    /// <summary>Goes on to the next image, if there is one. Many files end in data that is none.</summary>
    private static Format? Next(Feed feed, Format last, Action<string> note)
    {
        for (int at = 0; at < LongestPause && feed.Has(at + 4); at++)
        {
            // Two letters can turn up by chance, so after other bytes it takes more.
            Format? format = FormatAt(feed, at);
            if (format is not null && (at == 0 || format == last) && (format != Format.Jpeg || feed[at + 2] == 0xFF)
                && (format != Format.Bmp || (feed.Has(at + 18) && feed.Number(at + 15, 3, isBigEndian: false) == 0)))
            {
                feed.Advance(at);
                return format;
            }
        }

        if (feed.IsPipe && feed.Has(LongestPause))
        {
            note("what follows the last image is no image, and is not read");
        }

        return null;
    }

    private static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is IndexOutOfRangeException or ArgumentOutOfRangeException or OverflowException)
        {
            // The readers index the file as its own numbers tell them, and leave the bounds to the runtime.
            throw new InvalidDataException("the file is truncated or damaged", error);
        }
    }

    private static InvalidDataException Refusal(ReadOnlySpan<byte> signature)
    {
        if (signature.StartsWith("%PDF"u8))
        {
            return Damage.Unsupported("PDF", "render its pages with: pdftoppm -r 200 -gray FILE.pdf | straight -");
        }

        ReadOnlySpan<byte> box = signature[4..], brand = box.StartsWith("ftyp"u8) ? signature[8..] : [];
        bool isStill = brand.StartsWith("avi"u8) || brand.StartsWith("he"u8) || brand.StartsWith("mif1"u8) || brand.StartsWith("msf1"u8);
        if ((!brand.IsEmpty && !isStill) || signature[8..].StartsWith("AVI "u8) || signature is [0x1A, 0x45, 0xDF, 0xA3, ..])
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
        return name is not null ? Damage.Unsupported(name) : new($"unsupported format: this is not a {Formats} image");
    }
}
