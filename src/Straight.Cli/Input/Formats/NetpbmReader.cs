namespace Straight.Cli;

/// <summary>PBM, PGM and PPM, in text or binary.</summary>
internal sealed class NetpbmReader
{
    private const int MostDigits = 9;

    private readonly Feed feed;
    private readonly int width, height, white, channels, sampleBytes, rowBytes;
    private readonly bool isBitmap, isText;
    private long at = 2;

    private NetpbmReader(Feed feed)
    {
        this.feed = feed;
        int kind = feed[1] - '0';
        (channels, isBitmap, isText) = (kind is 3 or 6 ? 3 : 1, kind is 1 or 4, kind <= 3);
        (width, height, white) = (Number(), Number(), isBitmap ? 1 : Number());
        Damage.CheckSize(width, height);
        sampleBytes = white is 0 or > ushort.MaxValue ? throw Damage.In("Netpbm", $"its white level is {white}")
            : white > byte.MaxValue ? 2 : 1;
        rowBytes = isBitmap ? (width + 7) / 8 : width * channels * sampleBytes;
    }

    private long RasterBytes => (long)rowBytes * height;

    public static long Length(Feed feed)
    {
        var reader = new NetpbmReader(feed);
        if (!reader.isText)
        {
            // One byte ends the header, whatever follows it. Two do if Windows wrote the line end, and the length shows
            // that.
            long end = reader.at + 1 + reader.RasterBytes;
            bool isWindows = feed[reader.at] == '\r' && feed[reader.at + 1] == '\n' && feed.Has(end + 1)
                && (!feed.Has(end + 2) || (feed[end + 1] == 'P' && feed[end] != 'P'));
            return isWindows ? end + 1 : end;
        }

        for (long left = (long)reader.width * reader.height * reader.channels; left > 0; left--)
        {
            reader.Number(reader.isBitmap ? 1 : MostDigits);
        }

        return reader.at;
    }

    public static Raster Read(byte[] file)
    {
        using var feed = new Feed(new MemoryStream(file));
        var reader = new NetpbmReader(feed);
        return new Raster(reader.width, reader.height, reader.channels, reader.sampleBytes)
            .FilledBy(image => reader.Fill(image, reader.isText ? [] : file.AsSpan((int)(file.Length - reader.RasterBytes))));
    }

    private static bool IsSpace(byte value) => value is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r');

    private void Fill(Raster image, ReadOnlySpan<byte> rows)
    {
        float[] samples = new float[width * channels];
        for (int y = 0; y < height; y++, rows = isText ? [] : rows[rowBytes..])
        {
            if (!isText && white == byte.MaxValue)
            {
                rows[..rowBytes].CopyTo(image.Row<byte>(y));
                continue;
            }

            for (int i = 0; i < samples.Length; i++)
            {
                int value = isText ? Number(isBitmap ? 1 : MostDigits)
                    : isBitmap ? (rows[i / 8] >> (7 - (i % 8))) & 1
                    : sampleBytes == 1 ? rows[i] : (rows[2 * i] << 8) | rows[(2 * i) + 1];
                samples[i] = (isBitmap ? 1 - value : value) * (image.FullScale / white);
            }

            image.Store(0, y, samples);
        }
    }

    private int Number(int mostDigits = MostDigits)
    {
        for (bool inComment = false; inComment || !char.IsAsciiDigit((char)feed[at]); at++)
        {
            inComment = feed[at] == '#' || (inComment && feed[at] is not ((byte)'\n' or (byte)'\r'));
            if (!inComment && !IsSpace(feed[at]))
            {
                throw Damage.In("Netpbm", $"byte {at} should be part of a number");
            }
        }

        int value = 0;
        for (int digits = 0; digits < mostDigits && feed.From(at) is [>= (byte)'0' and <= (byte)'9' and var digit, ..]; digits++, at++)
        {
            value = (10 * value) + (digit - '0');
        }

        return value;
    }
}
