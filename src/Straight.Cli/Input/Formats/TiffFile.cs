namespace Straight.Cli;

/// <summary>
/// Cuts a TIFF or BigTIFF file into classic TIFF files of one page each. Those can be decoded side by side and take
/// little memory, and LibTiff.NET reads them in either byte order.
/// </summary>
internal sealed class TiffFile(Feed feed)
{
    private const int Kind = 254, StripOffsets = 273, StripLengths = 279, TileOffsets = 324, TileLengths = 325, Below = 330,
        JpegOffset = 513, JpegLength = 514, FirstJpegTable = 519, LastJpegTable = 521;

    // Bits of a directory's kind: a thumbnail and a transparency mask are no pages.
    private const int Thumbnail = 1, TransparencyMask = 4;

    private const int LongType = 4, FirstWideType = 16, LongestJpegTable = 272;

    private readonly bool isBigEndian = feed[0] == 'M';
    private readonly int word = feed[2] == 43 || feed[3] == 43 ? 8 : 4;

    // How far the file is known to reach.
    private long end;

    private static ReadOnlySpan<byte> TypeBytes => [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

    /// <summary>Leaves the feed at the end of the file.</summary>
    public IEnumerable<byte[]> Pages()
    {
        var seen = new HashSet<long>();
        List<Entry>? thumbnail = null;
        bool hasPage = false;
        for (long at = Number(word, word); at != 0;)
        {
            List<Entry> entries = seen.Add(at) ? ReadDirectory(ref at) : throw Damage.In("TIFF", "its pages form a loop");
            if ((Values(entries, Kind).FirstOrDefault() & (Thumbnail | TransparencyMask)) == 0)
            {
                hasPage = true;
                yield return Page(entries);
            }
            else
            {
                thumbnail ??= entries;
                end = Blocks(entries, StripOffsets).Concat(Blocks(entries, TileOffsets)).Select(block => block.At + block.Length).Append(end).Max();
            }
        }

        if (!hasPage)
        {
            yield return thumbnail is null ? throw Damage.In("TIFF", "it holds no image")
                : Values(thumbnail, Below).Length == 0 ? Page(thumbnail)
                : throw Damage.Unsupported("a picture that lies below a thumbnail, as in a camera's raw file,");
        }

        feed.Advance(feed.LengthUpTo(end));
    }

    private long Number(long at, int bytes) => feed.Number(at, bytes, isBigEndian);

    /// <summary>Moves on to the next directory.</summary>
    private List<Entry> ReadDirectory(ref long at)
    {
        var entries = new List<Entry>();
        int countBytes = word == 8 ? 8 : 2;
        long count = Number(at, countBytes);
        for (at += countBytes; count > 0 && entries.Count < ushort.MaxValue; count--, at += 4 + (2 * word))
        {
            (int tag, int type, long values) = ((int)Number(at, 2), (int)Number(at + 2, 2), Number(at + 4, word));
            int size = type < TypeBytes.Length && values is >= 0 and < int.MaxValue / 8 ? TypeBytes[type] : 0;
            long place = size * values <= word ? at + 4 + word : Number(at + 4 + word, word);

            // A tag that cannot be read is left out. The decoder complains if it needs it.
            if (size > 0 && place >= 0 && feed.Has(place + (size * values)))
            {
                entries.Add(new Entry(tag, type, (int)values, place));
                end = Math.Max(end, place + (size * values));
            }
        }

        (end, at) = (Math.Max(end, at + word), feed.Has(at + word) ? Number(at, word) : 0);
        return entries;
    }

    private long[] Values(List<Entry> entries, int tag) => entries.Find(entry => entry.Tag == tag) is { } found ? Values(found) : [];

    private long[] Values(Entry entry) =>
        [.. Enumerable.Range(0, entry.Count).Select(i => Number(entry.At + ((long)i * TypeBytes[entry.Type]), TypeBytes[entry.Type]))];

    /// <summary>The data that a tag points to, or nothing if it is no such tag.</summary>
    private (long At, long Length)[] Blocks(List<Entry> entries, int tag)
    {
        bool isTable = tag is >= FirstJpegTable and <= LastJpegTable;
        int lengthTag = tag switch { StripOffsets => StripLengths, TileOffsets => TileLengths, JpegOffset => JpegLength, _ => 0 };
        long[] places = isTable || lengthTag > 0 ? Values(entries, tag) : [], lengths = places.Length > 0 ? Values(entries, lengthTag) : [];

        // Old writers give a single strip no length. A block of a sparse file has no place either.
        return [.. places.Select((at, i) => (at, at == 0 ? 0 : i < lengths.Length && (lengths[i] > 0 || places.Length > 1) ? lengths[i]
            : i + 1 < places.Length && !isTable ? places[i + 1] - at
            : feed.LengthUpTo(at + (isTable ? LongestJpegTable : Array.MaxLength)) - at))];
    }

    /// <summary>The header, the directory, and then the values and blocks that it points to.</summary>
    private byte[] Page(List<Entry> entries)
    {
        const int header = 8, entryBytes = 12;
        (long At, long Length)[][] blocks = [.. entries.Select(entry => Blocks(entries, entry.Tag))];
        long free = header + 2 + (entryBytes * entries.Count) + 4;
        long size = free + entries.Sum(entry => (long)entry.Count * Math.Max(4, (int)TypeBytes[entry.Type]));
        foreach ((long at, long length) in blocks.SelectMany(some => some))
        {
            size += length is < 0 or > int.MaxValue || at is < 0 or > long.MaxValue / 2 || !feed.Has(at + length)
                ? throw Damage.Truncated() : length;
            end = Math.Max(end, at + length);
        }

        byte[] page = size <= Array.MaxLength ? new byte[size] : throw Damage.TooLarge();
        using var directory = new MemoryStream(page);
        directory.Write([feed[0], feed[1], .. Bytes(42, 2), .. Bytes(header, 4), .. Bytes(entries.Count, 2)]);
        foreach ((Entry entry, (long At, long Length)[] own) in entries.Zip(blocks))
        {
            long[]? numbers = own.Length > 0 ? [.. own.Select(AppendBlock)] : entry.Type >= FirstWideType ? Values(entry) : null;
            byte[] values = numbers is null ? feed.Copy(entry.At, (long)entry.Count * TypeBytes[entry.Type])
                : [.. numbers.SelectMany(number => Bytes(number, 4))];
            directory.Write([.. Bytes(entry.Tag, 2), .. Bytes(numbers is null ? entry.Type : LongType, 2), .. Bytes(entry.Count, 4)]);
            directory.Write(values.Length > 4 ? Bytes(free, 4) : [.. values, .. new byte[4 - values.Length]]);
            values.CopyTo(page, free);
            free += values.Length;
        }

        return page;

        long AppendBlock((long At, long Length) block)
        {
            feed.CopyTo(block.At, page.AsSpan((int)free, (int)block.Length));
            free += block.Length;
            return block.Length > 0 ? free - block.Length : 0;
        }
    }

    private byte[] Bytes(long number, int count) =>
        [.. Enumerable.Range(0, count).Select(i => (byte)(number >> (8 * (isBigEndian ? count - 1 - i : i))))];

    /// <summary>A tag, and where its values lie.</summary>
    private sealed record Entry(int Tag, int Type, int Count, long At);
}
