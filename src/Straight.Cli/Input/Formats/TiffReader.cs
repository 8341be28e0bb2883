using System.Globalization;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Straight.Cli;

/// <summary>The pages of a TIFF or BigTIFF file. LibTiff.NET decompresses their strips or tiles.</summary>
internal static class TiffReader
{
    // Bits of a directory's type: a thumbnail and a transparency mask are no pages.
    private const int Thumbnail = 1, TransparencyMask = 4;

    [ThreadStatic]
    private static string? firstError;

    static TiffReader() => Tiff.SetErrorHandler(new ErrorKeeper());

    public static IEnumerable<Raster> Pages(byte[] file)
    {
        firstError = null;
        using Tiff tiff = Guarded(() => Tiff.ClientOpen("", "r", new MemoryStream(file), new TiffStream()))
            ?? throw Failure();
        bool isFirst = true;
        do
        {
            if (isFirst || (tiff.Number(TiffTag.SUBFILETYPE) & (Thumbnail | TransparencyMask)) == 0)
            {
                yield return Guarded(() => ReadPage(tiff, file));
            }

            (isFirst, firstError) = (false, null);
        }
        while (!tiff.LastDirectory() && (Guarded(tiff.ReadDirectory) ? true : throw Failure()));
    }

    public static int Number(this Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private static InvalidDataException Failure() =>
        new($"truncated or damaged TIFF file: {firstError ?? "it cannot be decoded"}");

    /// <summary>A damaged file can raise nearly anything in a decoder.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            throw error.Message.Contains("too large", StringComparison.Ordinal) ? error : Failure();
        }
    }

    private static Raster ReadPage(Tiff tiff, byte[] file)
    {
        int width = tiff.Number(TiffTag.IMAGEWIDTH), height = tiff.Number(TiffTag.IMAGELENGTH);
        Damage.CheckSize(width, height);
        CheckCompression(tiff);
        long[] offsets = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray();
        foreach ((long offset, long length) in offsets.Zip(tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray()))
        {
            Damage.RequireLength(file, offset + length);
        }

        int orientation = tiff.Number(TiffTag.ORIENTATION);
        Raster image = TiffPixels.Of(tiff) is { } pixels
            ? new Raster(width, height, pixels.Channels, pixels.SampleBytes)
            .FilledBy(image => ReadBlocks(tiff, pixels, image))
            : new Raster(width, height, 4, 1).FilledBy(image => ReadConverted(tiff, (Orientation)orientation, image));
        return image.Upright(orientation);
    }

    private static void CheckCompression(Tiff tiff)
    {
        int compression = tiff.Number(TiffTag.COMPRESSION);
        if (!tiff.IsCodecConfigured((Compression)compression))
        {
            string name = compression switch
            {
                34712 or 33003 or 33005 => "JPEG 2000",
                34887 => "LERC",
                34925 => "LZMA",
                50000 => "Zstandard",
                50001 => "WebP",
                _ => $"type {compression}",
            };
            throw Damage.Unsupported($"TIFF with {name} compression", "save it with LZW or Deflate");
        }
    }

    /// <summary>A strip is a tile as wide as the image.</summary>
    private static void ReadBlocks(Tiff tiff, TiffPixels pixels, Raster image)
    {
        bool isTiled = tiff.IsTiled();
        int width = isTiled ? tiff.Number(TiffTag.TILEWIDTH) : image.Width;
        int height = isTiled ? tiff.Number(TiffTag.TILELENGTH)
            : (int)Math.Min((uint)tiff.Number(TiffTag.ROWSPERSTRIP), image.Height);
        Damage.CheckSize(width, height);
        int rowBytes = pixels.RowBytes(width);
        byte[][] planes = [.. Enumerable.Range(0, pixels.Planes).Select(_ => new byte[checked(rowBytes * height)])];
        float[] row = new float[width * image.Channels];
        for (int top = 0; top < image.Height; top += height)
        {
            for (int left = 0; left < image.Width; left += width)
            {
                int rows = Math.Min(height, image.Height - top), columns = Math.Min(width, image.Width - left);
                for (short plane = 0; plane < planes.Length; plane++)
                {
                    int read = isTiled
                        ? tiff.ReadEncodedTile(tiff.ComputeTile(left, top, 0, plane), planes[plane], 0, -1)
                        : tiff.ReadEncodedStrip(tiff.ComputeStrip(top, plane), planes[plane], 0, -1);
                    _ = read >= rows * rowBytes ? read : throw Failure();
                }

                for (int y = 0; y < rows; y++)
                {
                    pixels.Convert(planes, y * rowBytes, row.AsSpan(0, columns * image.Channels));
                    image.Store(left, top + y, row.AsSpan(0, columns * image.Channels));
                }
            }
        }
    }

    /// <summary>For rare colour spaces, which the library turns into 8-bit RGBA.</summary>
    private static void ReadConverted(Tiff tiff, Orientation stored, Raster image)
    {
        if (!tiff.RGBAImageOK(out string reason))
        {
            throw Damage.Unsupported($"this kind of TIFF ({reason})");
        }

        int[] packed = new int[image.Width * image.Height];
        if (!tiff.ReadRGBAImageOriented(image.Width, image.Height, packed, stored, stopOnError: true))
        {
            throw Failure();
        }

        for (int y = 0; y < image.Height; y++)
        {
            MemoryMarshal.AsBytes(packed.AsSpan(y * image.Width, image.Width)).CopyTo(image.Row<byte>(y));
        }
    }

    /// <summary>The library would print its messages.</summary>
    private sealed class ErrorKeeper : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
            firstError ??= string.Format(CultureInfo.InvariantCulture, format, args).TrimStart(':', ' ');

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
