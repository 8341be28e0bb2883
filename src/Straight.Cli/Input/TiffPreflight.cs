namespace Straight.Cli;

/// <summary>Checks the first page of a TIFF or BigTIFF file, and unlinks the others so that they are not decoded.</summary>
internal sealed class TiffPreflight(byte[] file)
{
    private const int Width = 256, Height = 257, BitsPerSample = 258, StripOffsets = 273, Orientation = 274, StripByteCounts = 279, TileWidth = 322, SampleFormat = 339;
    private const int Short = 3, Long = 4, Unsigned = 1;

    private readonly Dictionary<long, long> entries = [];
    private readonly bool bigEndian = file[0] == 'M';
    private int offsetBytes;

    public Layout Check()
    {
        offsetBytes = Read(2, 2) == 43 ? 8 : 4;
        int countBytes = offsetBytes == 8 ? 8 : 2;
        long at = Read(offsetBytes, offsetBytes), count = Read(at, countBytes);
        for (at += countBytes; count-- > 0; at += 4 + (2 * offsetBytes))
        {
            entries[Read(at, 2)] = at;
        }

        ImageView.CheckSize(Values(Width).FirstOrDefault(), Values(Height).FirstOrDefault());
        if (entries.ContainsKey(TileWidth))
        {
            throw new InvalidDataException("tiled TIFF is unsupported; save it in strips");
        }

        // The decoder would clip these to 0..1, and so lose the picture.
        if (Values(SampleFormat).Any(format => format != Unsigned) || Values(BitsPerSample).Any(bits => bits > 16))
        {
            throw new InvalidDataException("TIFF with signed, floating-point or 32-bit samples is unsupported; save it with 16 bits, or pass the array from Python");
        }

        foreach ((long offset, long length) in Values(StripOffsets).Zip(Values(StripByteCounts)))
        {
            Preflight.RequireLength(file, checked(offset + length));
        }

        bool hasMorePages = Read(at, offsetBytes) != 0;
        file.AsSpan((int)at, offsetBytes).Clear();
        return new Layout(Values(BitsPerSample).Any(bits => bits > 8), (int)Values(Orientation).FirstOrDefault(1), hasMorePages);
    }

    private IEnumerable<long> Values(int tag)
    {
        if (entries.TryGetValue(tag, out long entry))
        {
            int size = Read(entry + 2, 2) switch { Short => 2, Long => 4, < Short => 1, _ => 8 };
            long count = Read(entry + 4, offsetBytes), field = entry + 4 + offsetBytes;
            long first = count <= offsetBytes / size ? field : Read(field, offsetBytes);
            for (long i = 0; i < count; i++)
            {
                yield return Read(first + (i * size), size);
            }
        }
    }

    private long Read(long at, int bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes; i++)
        {
            value = (value << 8) | file[at + (bigEndian ? i : bytes - 1 - i)];
        }

        return value;
    }
}
