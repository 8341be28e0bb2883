using System.Buffers;

namespace Straight.Cli;

/// <summary>Cuts a file or a pipe into its pages. The format of each is known by its content.</summary>
internal static class ImageFile
{
    public const string Formats = "JPEG, PNG, TIFF, BMP, GIF, WebP or PGM";

    // Beside padding, so many bytes may stand before a frame. Only a pipe is searched further.
    private const int LongestPause = 4096;

    private static readonly SearchValues<byte> Padding = SearchValues.Create([0, 0xFF, .. " \r\n"u8]),
        Initials = SearchValues.Create([0xFF, 0x89, .. "BGIMPR"u8]), NumberBytes = SearchValues.Create("0123456789 \t\r\n"u8);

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
        source.IsStream = feed.IsPipe;
        Format? format = First(feed);
        for (int attached = 0; format is { } kind;)
        {
            (bool isWhole, (long, long) size) = (true, default);
            if (kind == Format.Tiff)
            {
                foreach (byte[] page in new TiffFile(feed).Pages())
                {
                    yield return () => Checked(() => TiffReader.Read(page));
                }
            }
            else
            {
                (byte[] file, Exception? failure) = Cut(kind, feed);
                (isWhole, size) = (failure is null, kind == Format.Jpeg && failure is null ? JpegReader.Size(file) : default);
                if (attached-- == 0)
                {
                    yield return () => failure is not null ? throw failure : Checked(() => Decode(kind, file, () => note("only the first frame is read")));
                    attached = kind == Format.Jpeg && isWhole ? JpegReader.AttachedImages(file) : 0;
                }
            }

            (format, byte[] pause) = Next(feed, kind, isWhole ? note : null);
            attached = format == Format.Jpeg && kind == Format.Jpeg && isWhole && IsInTrailer(feed, pause, size) ? Math.Max(attached, 1) : attached;
        }
    }

    /// <summary>A camera's stream may begin with the headers of its first part.</summary>
    private static Format First(Feed feed)
    {
        if (FormatAt(feed, 0) is { } format)
        {
            return format;
        }

        byte[] signature = feed.Has(1) ? [.. feed.Copy(0, feed.LengthUpTo(Refusals.SignatureBytes)), .. new byte[Refusals.SignatureBytes]]
            : throw new InvalidDataException("the file is empty");
        for (int at = 1; IsHeader(signature) && at < LongestPause && feed.Has(at + 4); at++)
        {
            if (feed[at - 1] == '\n' && FormatAt(feed, at) is { } first)
            {
                feed.Advance(at);
                return first;
            }
        }

        throw Refusals.Of(signature);
    }

    private static bool IsHeader(ReadOnlySpan<byte> bytes) => bytes.TrimStart("\r\n\0"u8) is var text
        && (text.StartsWith("--"u8) || text.StartsWith("HTTP/"u8) || text.StartsWith("Content-"u8));

    /// <summary>Takes one image off the feed. Of one that is cut short it takes a byte, so that the next is sought within it.</summary>
    private static (byte[] File, Exception? Failure) Cut(Format format, Feed feed)
    {
        try
        {
            byte[] file = Checked(() => feed.Copy(0, LengthOf(format, feed)));

            // Plain pixels do not show where they break off, but the next frame's header does.
            int header = !feed.IsPipe ? 0 : format == Format.Netpbm ? 11 : format == Format.Bmp ? 30 : 0;
            feed.Advance(header > 0 && file.Length > header && file.AsSpan(1).IndexOf(file.AsSpan(0, header)) >= 0 ? throw Damage.Truncated() : file.Length);
            return (file, null);
        }
        catch (InvalidDataException failure)
        {
            feed.Advance(1);
            return ([], failure);
        }
    }

    /// <summary>
    /// Whether the JPEG in hand belongs to the photograph before it. It does if Samsung's trailer names it, or if it has
    /// another size and follows bytes that are neither padding nor a boundary.
    /// </summary>
    private static bool IsInTrailer(Feed feed, ReadOnlySpan<byte> pause, (long, long) sizeBefore)
    {
        int name = pause.Length - 1 - pause.LastIndexOfAnyExceptInRange((byte)' ', (byte)'~');
        bool isNamed = name > 3 && pause.Length >= name + 4 && BitConverter.ToInt32(pause[^(name + 4)..]) == name;
        return isNamed || (pause.ContainsAnyExcept(Padding) && !IsHeader(pause) && JpegReader.Size(feed) != sizeBefore);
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

    /// <summary>Goes on to the next image, if there is one, and gives the last bytes before it. Many files end in data that is none.</summary>
    private static (Format?, byte[] Pause) Next(Feed feed, Format last, Action<string>? note)
    {
        (long at, long passed, long stray) = (0, 0, 0);
        for (; (feed.IsPipe || stray < LongestPause || (note is null && last != Format.Jpeg)) && feed.Has(at + 4); at++)
        {
            // Two letters can turn up by chance, so after other bytes it takes more.
            byte first = feed[at];
            stray += Padding.Contains(first) ? 0 : 1;
            if (Initials.Contains(first) && FormatAt(feed, at) is { } format && (passed + at == 0 || format == last) && IsSure(feed, at, format))
            {
                byte[] pause = feed.Copy(0, at);
                feed.Advance(at);
                return (format, pause);
            }

            if (at == 16 * LongestPause)
            {
                feed.Advance(at - LongestPause);
                (passed, at) = (passed + at - LongestPause, LongestPause);
            }
        }

        if (feed.IsPipe && stray >= LongestPause)
        {
            note?.Invoke("what follows the last image is no image, and is not read");
        }

        return (null, []);
    }

    private static bool IsSure(Feed feed, long at, Format format) => format switch
    {
        Format.Jpeg => feed[at + 2] == 0xFF && feed[at + 3] is (>= 0xC0 and <= 0xC4) or 0xDB or 0xDD or (>= 0xE0 and <= 0xEF) or 0xFE or 0xFF,
        Format.Bmp => feed.Has(at + 18) && feed.Number(at + 15, 3, isBigEndian: false) == 0 && feed[at + 14] >= 12,
        Format.Netpbm => at == 0 || (feed.Has(at + 7) && (feed[at + 3] == '#' || !feed.Copy(at + 2, 5).AsSpan().ContainsAnyExcept(NumberBytes))),
        _ => true,
    };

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
}
