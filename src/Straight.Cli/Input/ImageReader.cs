using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Pbm;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;

namespace Straight.Cli;

/// <summary>Decodes a file by its content, after checking that it is whole and not too large.</summary>
internal static class ImageReader
{
    // The largest image at 8 bytes a pixel.
    private const int AllocationLimitMegabytes = 8 * 1024;

    private static readonly Configuration Codecs = new(
        new JpegConfigurationModule(), new PngConfigurationModule(), new TiffConfigurationModule(), new BmpConfigurationModule(), new WebpConfigurationModule(), new PbmConfigurationModule())
    {
        MemoryAllocator = MemoryAllocator.Create(new MemoryAllocatorOptions { AllocationLimitMegabytes = AllocationLimitMegabytes }),
    };

    public static Raster Read(Source source)
    {
        // ImageSharp asks for this array by reflection, and the AOT compiler would leave its type out.
        GC.KeepAlive(Enum.GetValues<ExifDataType>());
        using Stream stream = source.Open();
        IImageFormat format = stream.Length == 0 ? throw new InvalidDataException("the file is empty")
            : Image.DetectFormat(Codecs, stream) ?? throw new InvalidDataException("unsupported format: this is not a JPEG, PNG, TIFF, BMP, WebP or PGM image");
        byte[] file = new byte[stream.Length <= Array.MaxLength ? stream.Length : throw new InvalidDataException("the file is too large: the size limit is 2 GB")];
        stream.Position = 0;
        stream.ReadExactly(file);
        Layout layout = Preflight.Check(file, format);
        if (layout.HasMorePages)
        {
            Terminal.Report($"{source.Name}: only the first page is read");
        }

        try
        {
            return format is JpegFormat ? Decode<Rgb24>(file, layout, PixelFormat.Rgb8)
                : layout.IsWide ? Decode<Rgba64>(file, layout, PixelFormat.Rgba16) : Decode<Rgba32>(file, layout, PixelFormat.Rgba8);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A damaged file can raise nearly anything in a decoder.
            throw new InvalidDataException($"damaged or unsupported {format.Name} file: {error.Message}", error);
        }
    }

    private static unsafe Raster Decode<T>(byte[] file, Layout layout, PixelFormat format)
        where T : unmanaged, IPixel<T>
    {
        using Image<T> image = Image.Load<T>(Codecs, file);

        // EXIF's eight orientations, as a mirror in each stored axis and then a transposition.
        int orientation = layout.Orientation ?? image.Metadata.ExifProfile?.GetValue(ExifTag.Orientation)?.Value ?? 1;
        bool mirrorX = orientation is 2 or 3 or 7 or 8, mirrorY = orientation is 3 or 4 or 6 or 7, transpose = orientation is >= 5 and <= 8;
        var raster = new Raster(transpose ? image.Height : image.Width, transpose ? image.Width : image.Height, format, sizeof(T));
        image.ProcessPixelRows(rows =>
        {
            for (int y = 0; y < rows.Height; y++)
            {
                Span<T> row = rows.GetRowSpan(mirrorY ? rows.Height - 1 - y : y);
                if (mirrorX)
                {
                    row.Reverse();
                }

                if (!transpose)
                {
                    row.CopyTo(raster.Row<T>(y));
                    continue;
                }

                for (int x = 0; x < row.Length; x++)
                {
                    raster.Row<T>(x)[y] = row[x];
                }
            }
        });
        raster.WhitenIfTransparent();
        return raster;
    }
}
