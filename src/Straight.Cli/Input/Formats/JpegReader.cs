using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace Straight.Cli;

internal static class JpegReader
{
    private const byte Progressive = 0xC2, HuffmanTables = 0xC4, FirstArithmeticFrame = 0xC9, EndOfImage = 0xD9,
        StartOfImage = 0xD8, StartOfScan = 0xDA, Density = 0xE0, RestartInterval = 0xDD, Metadata = 0xE1, MoreMetadata = 0xE2;

    private const int ImageCountTag = 0xB001;

    private static readonly Lazy<byte[]> StandardTables = new(EncodeStandardTables);

    public static long Length(Feed feed) => Segments(feed).Last().End;

    /// <summary>Zeros if it is not given.</summary>
    public static (long Width, long Height) Size(Feed feed) => Segments(feed).Where(part => part.IsFrame && feed.Has(part.Start + 9))
        .Select(part => (feed.Number(part.Start + 7, 2, isBigEndian: true), feed.Number(part.Start + 5, 2, isBigEndian: true))).FirstOrDefault();

    public static (long Width, long Height) Size(byte[] file)
    {
        using var feed = new Feed(new MemoryStream(file));
        return Size(feed);
    }

    /// <summary>How many of the images after this one belong to it, as a phone's previews and depth maps do.</summary>
    public static int AttachedImages(byte[] file) => Segments(file).TakeWhile(part => part.Marker != StartOfScan)
        .Where(part => part.End - part.Start > 4 && part.End <= file.Length)
        .Select(part => part.Marker == MoreMetadata && part.Body(file).StartsWith("MPF\0"u8) ? Exif.Number(part.Body(file)[4..], ImageCountTag) - 1 ?? 0
            : part.Marker == Metadata && part.Body(file).IndexOf("Container:Directory"u8) >= 0 ? part.Body(file).Count("image/jpeg"u8) - 1 : 0)
        .Append(0).Max();

    /// <summary>
    /// Some cameras leave the end mark out. Such a frame is whole if it decodes alike whatever follows it, for the decoder
    /// itself fills a short one up in silence.
    /// </summary>
    public static Raster Read(byte[] file)
    {
        if (Segments(file).Last().Marker == EndOfImage)
        {
            return ReadWhole(file);
        }

        byte[] data = file[..Math.Min(file.Length, file.AsSpan().LastIndexOfAnyExcept((byte)0) + 2)];
        Raster? one = null;
        try
        {
            using Raster other = ReadWhole([.. data, .. Enumerable.Repeat((byte)0, 64), 0xFF, EndOfImage]);
            one = ReadWhole([.. data, .. Enumerable.Repeat((byte)0xB5, 64), 0xFF, EndOfImage]);
            if (!Segments(file).Any(part => part.Marker == Progressive) && Enumerable.Range(0, one.Height).All(y => one.Row<byte>(y).SequenceEqual(other.Row<byte>(y))))
            {
                return one;
            }
        }
        catch (InvalidDataException)
        {
            // Whatever the decoder says, the cause is the missing end.
        }

        one?.Dispose();
        throw Damage.Truncated();
    }

    /// <summary>ImageSharp is given the segments alone, since it loses its way at stray bytes between them.</summary>
    private static Raster ReadWhole(byte[] file)
    {
        (double, double)? dpi = null;
        using var plain = new MemoryStream(file.Length + 1024);
        plain.Write(file, 0, 2);
        (int channels, int? orientation, long leastBits, long scanBytes, bool hasTables) = (3, null, 0, 0, false);
        Part? restarts = null, scan = null;
        foreach (Part part in Segments(file))
        {
            if (scan is { } coded)
            {
                plain.Write(file.AsSpan((int)coded.End..(int)part.Start));
                scanBytes += part.Start - coded.End;
            }

            scan = part.Marker == StartOfScan ? part : null;
            restarts = part.Marker == RestartInterval ? part : restarts;
            hasTables |= part.Marker == HuffmanTables;
            if (part.IsFrame)
            {
                (channels, leastBits) = (CheckFrame(part.Marker, part.Whole(file)), LeastBits(part.Marker, part.Whole(file)));
            }
            else if (part.Marker == Metadata && part.Body(file).StartsWith("Exif"u8))
            {
                orientation ??= Exif.Orientation(part.Body(file));
                dpi ??= Exif.Dpi(part.Body(file));
            }
            else if (part.Marker == Density && part.Body(file) is [(byte)'J', (byte)'F', (byte)'I', (byte)'F', 0, _, _, var unit and (1 or 2), var x, var dx, var y, var dy, ..])
            {
                dpi = (((256 * x) + dx) * (unit == 1 ? 1 : 2.54), ((256 * y) + dy) * (unit == 1 ? 1 : 2.54));
            }
            else if (part.Marker == StartOfScan)
            {
                // Webcams leave the tables out, and mean those that the standard gives as an example.
                plain.Write(hasTables ? [] : StandardTables.Value);
                hasTables = true;

                // The count to the next restart begins anew with each scan, but in ImageSharp only with this segment.
                plain.Write(restarts is { } interval ? interval.Whole(file) : []);
            }

            plain.Write(part.Marker is Metadata or MoreMetadata ? [] : part.Whole(file));
        }

        return 8 * scanBytes < leastBits ? throw Damage.In("JPEG", "its data cannot fill the size that its header gives")
            : Codec.Decode("JPEG", new JpegDecoder(), plain, channels).At(dpi).Upright(orientation ?? 1);
    }

    /// <summary>Each block of 8 by 8 takes a code for its mean and, unless the file is progressive, one for the rest.</summary>
    private static long LeastBits(byte marker, ReadOnlySpan<byte> frame) =>
        (long)BinaryPrimitives.ReadUInt16BigEndian(frame[5..]) * BinaryPrimitives.ReadUInt16BigEndian(frame[7..])
        / (marker == Progressive ? 64 : 32);

    /// <summary>Returns the channels to decode to.</summary>
    private static int CheckFrame(byte marker, ReadOnlySpan<byte> frame)
    {
        if (marker > Progressive)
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

    private static IEnumerable<Part> Segments(byte[] file)
    {
        using var feed = new Feed(new MemoryStream(file));
        foreach (Part part in Segments(feed))
        {
            yield return part;
        }
    }

    /// <summary>The segments that have a length, and then the end mark. Without one, the last part is empty, and has no marker.</summary>
    private static IEnumerable<Part> Segments(Feed feed)
    {
        for (long at = 2; ; at++)
        {
            at = NextMarker(feed, at);
            if (!feed.Has(at + 2) || feed[at + 1] is EndOfImage or StartOfImage)
            {
                long end = feed.LengthUpTo(at);
                yield return feed.Has(at + 2) && feed[at + 1] == EndOfImage ? new Part(EndOfImage, at, at + 2) : new Part(0, end, end);
                yield break;
            }

            // Stuffed zeros, fill bytes and restart markers have no length. A thumbnail is skipped with its segment.
            if (feed[at + 1] is var marker and not (0 or 1 or 0xFF or (>= 0xD0 and <= 0xD7)))
            {
                long end = feed.LengthUpTo(at + 2 + (feed.Has(at + 4) ? Math.Max(2, feed.Number(at + 2, 2, isBigEndian: true)) : 2));

                // A frame may break off within a table, and the next begin there.
                int next = marker is > Density and <= 0xEF || (marker == Density && end - at > 20 && feed.Copy(at + 4, 4) is [(byte)'J', (byte)'F', _, (byte)'X']) ? -1
                    : feed.Copy(at + 2, end - at - 2).AsSpan().IndexOf((ReadOnlySpan<byte>)[0xFF, StartOfImage, 0xFF]);
                if (next < 0)
                {
                    yield return new Part(marker, at, end);
                }

                at = next < 0 ? end - 1 : at + 1 + next;
            }
        }
    }

    /// <summary>Its place, or that of the end.</summary>
    private static long NextMarker(Feed feed, long at)
    {
        for (ReadOnlySpan<byte> some; !(some = feed.From(at)).IsEmpty; at += some.Length)
        {
            if (some.IndexOf(byte.MaxValue) is >= 0 and var found)
            {
                return at + found;
            }
        }

        return at;
    }

    /// <summary>ImageSharp's encoder writes them.</summary>
    private static byte[] EncodeStandardTables()
    {
        using var picture = new Image<Rgb24>(Codec.Configuration, 8, 8);
        using var stream = new MemoryStream();
        new JpegEncoder().Encode(picture, stream);
        byte[] file = stream.ToArray();
        return [.. Segments(file).Where(part => part.Marker == HuffmanTables).SelectMany(part => part.Whole(file).ToArray())];
    }

    private readonly record struct Part(byte Marker, long Start, long End)
    {
        public bool IsFrame => Marker is >= 0xC0 and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC);

        public ReadOnlySpan<byte> Whole(byte[] file) => file.AsSpan((int)Start..(int)End);

        public ReadOnlySpan<byte> Body(byte[] file) => Whole(file)[4..];
    }
}
