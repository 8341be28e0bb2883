namespace Straight.Cli;

/// <summary>Reads the pages of a file, whose format is known by its content.</summary>
internal static class ImageFile
{
    public const string Formats = "JPEG, PNG, TIFF, BMP, GIF, WebP or PGM";

    private const int SignatureBytes = 16;

    /// <summary>The caller disposes of each page. <paramref name="note"/> hears of what is left unread.</summary>
    public static IEnumerable<Raster> Pages(Source source, Action<string> note)
    {
        using IEnumerator<Raster> pages = Open(source, () => note("only the first frame is read")).GetEnumerator();
        while (MoveNext(pages))
        {
            yield return pages.Current;
        }
    }

    private static bool MoveNext(IEnumerator<Raster> pages)
    {
        try
        {
            return pages.MoveNext();
        }
        catch (Exception error)
            when (error is IndexOutOfRangeException or ArgumentOutOfRangeException or OverflowException)
        {
            // The readers index the file as its own numbers tell them, and leave the bounds to the runtime.
            throw new InvalidDataException("the file is truncated or damaged", error);
        }
    }

    private static IEnumerable<Raster> Open(Source source, Action isAnimated)
    {
        using Stream stream = source.Open();
        byte[] signature = new byte[SignatureBytes];
        if (stream.ReadAtLeast(signature, SignatureBytes, throwOnEndOfStream: false) == 0)
        {
            throw new InvalidDataException("the file is empty");
        }

        Func<byte[], IEnumerable<Raster>> read = signature switch
        {
            [0xFF, 0xD8, ..] => file => One(() => JpegReader.Read(file)),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => file => One(() => PngReader.Read(file, isAnimated)),
            [(byte)'B', (byte)'M', ..] => file => One(() => BmpReader.Read(file)),
            [(byte)'G', (byte)'I', (byte)'F', (byte)'8', ..] => file => One(() => GifReader.Read(file, isAnimated)),
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => TiffReader.Pages,
            [(byte)'P', >= (byte)'1' and <= (byte)'6', ..] => file => new NetpbmReader(file).Pages(),
            _ when signature.AsSpan(8).StartsWith("WEBP"u8) => file => One(() => WebpReader.Read(file, isAnimated)),
            _ => throw Refusal(signature),
        };
        byte[] file = stream.Length <= Array.MaxLength ? new byte[stream.Length]
            : throw new InvalidDataException("the file is too large: the size limit is 2 GB");
        stream.Position = 0;
        stream.ReadExactly(file);
        return read(file);
    }

    private static IEnumerable<Raster> One(Func<Raster> read)
    {
        yield return read();
    }

    private static InvalidDataException Refusal(ReadOnlySpan<byte> signature)
    {
        if (signature.StartsWith("%PDF"u8))
        {
            return Damage.Unsupported("PDF", "render its pages with: pdftoppm -r 200 -gray FILE.pdf | straight -");
        }

        ReadOnlySpan<byte> box = signature[4..], brand = box.StartsWith("ftyp"u8) ? signature[8..] : [];
        string? name = brand.StartsWith("avi"u8) ? "AVIF"
            : brand.StartsWith("he"u8) || brand.StartsWith("mif1"u8) || brand.StartsWith("msf1"u8) ? "HEIC (HEIF)"
            : !brand.IsEmpty ? "video"
            : box.StartsWith("jP  "u8) || signature is [0xFF, 0x4F, ..] ? "JPEG 2000"
            : box.StartsWith("JXL "u8) || signature is [0xFF, 0x0A, ..] ? "JPEG XL"
            : signature.StartsWith("SIMPLE  ="u8) ? "FITS"
            : signature is [(byte)'P', (byte)'7' or (byte)'f' or (byte)'F', (byte)'\n', ..] ? "PAM or PFM"
            : null;
        return name is not null ? Damage.Unsupported(name) : new($"unsupported format: this is not a {Formats} image");
    }
}
