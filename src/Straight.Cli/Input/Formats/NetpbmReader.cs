namespace Straight.Cli;

/// <summary>
/// PBM, PGM and PPM, in text or binary. Images that follow each other, as pdftoppm writes them, are pages.
/// </summary>
internal sealed class NetpbmReader(byte[] file)
{
    private const int MostDigits = 9;

    private int at;

    public IEnumerable<Raster> Pages()
    {
        while (file.AsSpan(at) is [(byte)'P', >= (byte)'1' and <= (byte)'6', ..])
        {
            yield return ReadPage();
            while (at < file.Length && IsSpace(file[at]))
            {
                at++;
            }
        }
    }

    private static bool IsSpace(byte value) => value is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r');

    private Raster ReadPage()
    {
        int kind = file[at + 1] - '0', channels = kind is 3 or 6 ? 3 : 1;
        bool isBitmap = kind is 1 or 4, isText = kind <= 3;
        at += 2;
        int width = Number(), height = Number(), white = isBitmap ? 1 : Number();
        Damage.CheckSize(width, height);
        if (white is 0 or > ushort.MaxValue)
        {
            throw Damage.In("Netpbm", $"its white level is {white}");
        }

        int sampleBytes = white > byte.MaxValue ? 2 : 1;
        int rowBytes = isText ? width * channels : isBitmap ? (width + 7) / 8 : width * channels * sampleBytes;
        long rasterBytes = (long)rowBytes * height;

        // One byte ends the header, whatever follows it. Two do if Windows wrote the line end, and the length shows
        // that.
        at += isText ? 0 : file.AsSpan(at).StartsWith("\r\n"u8) && file.Length == at + 2 + rasterBytes ? 2 : 1;
        Damage.RequireLength(file, at + rasterBytes);
        return new Raster(width, height, channels, sampleBytes).FilledBy(image =>
        {
            float[] samples = new float[width * channels];
            for (int y = 0; y < height; y++, at += isText ? 0 : rowBytes)
            {
                for (int i = 0; i < samples.Length; i++)
                {
                    int value = isText ? Number(isBitmap ? 1 : MostDigits)
                        : isBitmap ? (file[at + (i / 8)] >> (7 - (i % 8))) & 1
                        : sampleBytes == 1 ? file[at + i] : (file[at + (2 * i)] << 8) | file[at + (2 * i) + 1];
                    samples[i] = (isBitmap ? 1 - value : value) * (image.FullScale / white);
                }

                image.Store(0, y, samples);
            }
        });
    }

    private int Number(int mostDigits = MostDigits)
    {
        for (bool inComment = false; inComment || !char.IsAsciiDigit((char)file[at]); at++)
        {
            inComment = file[at] == '#' || (inComment && file[at] is not ((byte)'\n' or (byte)'\r'));
            if (!inComment && !IsSpace(file[at]))
            {
                throw Damage.In("Netpbm", $"byte {at} should be part of a number");
            }
        }

        int value = 0;
        for (int digits = 0; digits < mostDigits && at < file.Length && char.IsAsciiDigit((char)file[at]); digits++)
        {
            value = (10 * value) + (file[at++] - '0');
        }

        return value;
    }
}
