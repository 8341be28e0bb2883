using System.Globalization;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Straight.Cli;

/// <summary>A TIFF file of one page. LibTiff.NET decompresses its strips or tiles.</summary>
internal static class TiffReader
{
    [ThreadStatic]
    private static string? firstError;

    static TiffReader() => Tiff.SetErrorHandler(new ErrorKeeper());

    public static Raster Read(byte[] file)
    {
        firstError = null;
        using Tiff tiff = Guarded(() => Tiff.ClientOpen("", "r", new MemoryStream(file), new TiffStream()))
            ?? throw Failure();
        return Guarded(() => ReadPage(tiff));
    }

    public static int Number(this Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    public static InvalidDataException Failure() =>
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

    private static Raster ReadPage(Tiff tiff)
    {
        int width = tiff.Number(TiffTag.IMAGEWIDTH), height = tiff.Number(TiffTag.IMAGELENGTH);
        Damage.CheckSize(width, height);
        CheckCompression(tiff);
        int orientation = tiff.Number(TiffTag.ORIENTATION);
        Raster image = TiffPixels.Of(tiff) is { } pixels
            ? new Raster(width, height, pixels.Channels, pixels.SampleBytes).FilledBy(image => ReadPlain(tiff, pixels, image))
            : TiffLumaChroma.Of(tiff) is { } blocks ? new Raster(width, height, 3, 1).FilledBy(blocks.Read)
            : new Raster(width, height, 4, 1).FilledBy(image => ReadConverted(tiff, (Orientation)orientation, image));
        double perUnit = (ResUnit)tiff.Number(TiffTag.RESOLUTIONUNIT) switch { ResUnit.INCH => 1, ResUnit.CENTIMETER => 2.54, _ => 0 };
        return image.At((perUnit * tiff.GetField(TiffTag.XRESOLUTION)?[0].ToDouble() ?? 0, perUnit * tiff.GetField(TiffTag.YRESOLUTION)?[0].ToDouble() ?? 0))
            .Upright(orientation);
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

    private static void ReadPlain(Tiff tiff, TiffPixels pixels, Raster image)
    {
        ReadBlocks(tiff, pixels, image);
        if (pixels.HasPalette && Masks.IsWhollyTransparent(image))
        {
            pixels.HasLostAlpha = true;
            ReadBlocks(tiff, pixels, image);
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
        long[] lengths = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
        float[] row = new float[width * image.Channels];
        for (int top = 0; top < image.Height; top += height)
        {
            for (int left = 0; left < image.Width; left += width)
            {
                int rows = Math.Min(height, image.Height - top), columns = Math.Min(width, image.Width - left);
                bool isLeftOut = false;
                for (short plane = 0; plane < planes.Length && !isLeftOut; plane++)
                {
                    // GDAL leaves the empty blocks of a sparse file out.
                    int block = isTiled ? tiff.ComputeTile(left, top, 0, plane) : tiff.ComputeStrip(top, plane);
                    isLeftOut = lengths[block] == 0;
                    int read = isLeftOut ? int.MaxValue : isTiled ? tiff.ReadEncodedTile(block, planes[plane], 0, -1)
                        : tiff.ReadEncodedStrip(block, planes[plane], 0, -1);
                    _ = read >= rows * rowBytes ? read : throw Failure();
                }

                Array.Fill(row, pixels.Missing);
                for (int y = 0; y < rows; y++)
                {
                    if (!isLeftOut)
                    {
                        pixels.Convert(planes, y * rowBytes, row.AsSpan(0, columns * image.Channels));
                    }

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
