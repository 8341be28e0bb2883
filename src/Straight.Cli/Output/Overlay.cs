using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Pbm;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;

namespace Straight.Cli;

/// <summary>Draws segments over their image. Colours alternate, so that every break shows.</summary>
internal static class Overlay
{
    private const int PixelsPerLineWidth = 700;
    private const int JpegQuality = 92;

    private static readonly Rgb24[] Colours =
        [new(255, 60, 60), new(255, 220, 0), new(0, 230, 255), new(70, 255, 70), new(255, 90, 255)];

    private static readonly Rgb24 Stray = new(128, 128, 128), HorizonColour = new(255, 128, 0);

    /// <summary>In the format of an extension, or else as PNG. A tracked line keeps its colour, and a direction or a quadrilateral has one.</summary>
    public static void Write(Raster source, Detection detection, Stream stream, string extension)
    {
        Segment[] segments = detection.Segments;
        using Image<Rgb24> picture = Picture(source);
        float width = Math.Max(1.5f, (float)Math.Max(source.Width, source.Height) / PixelsPerLineWidth);
        for (int i = segments.Length - 1; i >= 0; i--)
        {
            long colour = detection.Ids?[i] ?? detection.Camera?.Directions[i] ?? (detection.Quadrilaterals is null ? i : i / 4);
            Draw(picture, segments[i], width, colour < 0 ? Stray : Colours[colour % Colours.Length]);
        }

        if (detection.Camera is { Horizon: not null } camera)
        {
            DrawHorizon(picture, camera, 2 * width);
        }

        IImageEncoder encoder = extension.ToUpperInvariant() switch
        {
            ".JPG" or ".JPEG" or ".JPE" or ".JFIF" => new JpegEncoder { Quality = JpegQuality },
            ".BMP" => new BmpEncoder(),
            ".GIF" => new GifEncoder(),
            ".TIF" or ".TIFF" => new TiffEncoder(),
            ".WEBP" => new WebpEncoder(),
            ".PPM" or ".PNM" => new PbmEncoder { ColorType = PbmColorType.Rgb },
            _ => new PngEncoder(),
        };

        // Some encoders seek, which a pipe cannot.
        using var encoded = new MemoryStream();
        encoder.Encode(picture, encoded);
        encoded.WriteTo(stream);
    }

    /// <summary>Pixel by pixel, since the lens bends it.</summary>
    private static void DrawHorizon(Image<Rgb24> picture, Camera camera, float width)
    {
        (double a, double b, double c) = camera.Horizon.GetValueOrDefault();
        for (int x = 0; x < picture.Width; x++)
        {
            for (int y = 1; y < picture.Height; y++)
            {
                for (int row = (int)(y - (width / 2)); IsBelow(x, y) && !IsBelow(x, y - 1) && row < y + (width / 2); row++)
                {
                    picture[x, Math.Clamp(row, 0, picture.Height - 1)] = HorizonColour;
                }
            }
        }

        bool IsBelow(int x, int y) => camera.Undistort(new(x, y)) is var place && (a * place.X) + (b * place.Y) + c > 0;
    }

    private static Image<Rgb24> Picture(Raster source)
    {
        (float black, float white) = Levels(source);
        var picture = new Image<Rgb24>(Codec.Configuration, source.Width, source.Height);
        for (int y = 0; y < source.Height; y++)
        {
            for (int x = 0; x < source.Width; x++)
            {
                picture[x, y] = new Rgb24(Level(x, y, 0), Level(x, y, 1), Level(x, y, 2));
            }
        }

        return picture;

        byte Level(int x, int y, int channel)
        {
            float level = (source[x, y, channel % source.Channels] - black) / (white - black);
            float alpha = source.Channels == 4 ? source[x, y, 3] / source.FullScale : 1;
            return byte.CreateSaturating((byte.MaxValue * float.Lerp(1, level, alpha)) + 0.5f);
        }
    }

    /// <summary>
    /// Bytes are shown as they are. Other samples may fill a sliver of their range, and are stretched.
    /// </summary>
    private static (float Black, float White) Levels(Raster source)
    {
        const int samplesPerSide = 200, strays = 500;
        var values = new List<float>();
        for (int i = 0; i < samplesPerSide * samplesPerSide && source.SampleBytes > 1; i++)
        {
            int x = i % samplesPerSide * source.Width / samplesPerSide,
                y = i / samplesPerSide * source.Height / samplesPerSide;
            values.Add(source[x, y, i % Math.Min(3, source.Channels)]);
        }

        float[] sorted = [.. values.Where(float.IsFinite).Order()];
        int skipped = sorted.Length / strays;
        return sorted.Length > 0 && sorted[skipped] < sorted[^(skipped + 1)] ? (sorted[skipped], sorted[^(skipped + 1)])
            : (0, source.FullScale);
    }

    private static void Draw(Image<Rgb24> picture, Segment segment, float width, Rgb24 colour)
    {
        bool steep = Math.Abs(segment.Y2 - segment.Y1) > Math.Abs(segment.X2 - segment.X1);
        (float u1, float v1, float u2, float v2) = steep ? (segment.Y1, segment.X1, segment.Y2, segment.X2)
            : (segment.X1, segment.Y1, segment.X2, segment.Y2);
        float reach = (width * segment.Length / Math.Abs(u2 - u1) / 2) + 0.5f;
        for (int u = (int)MathF.Ceiling(Math.Min(u1, u2)); u <= Math.Max(u1, u2); u++)
        {
            float centre = v1 + ((u - u1) * (v2 - v1) / (u2 - u1));
            for (int v = (int)MathF.Ceiling(centre - reach); v <= centre + reach; v++)
            {
                (int x, int y) = steep ? (v, u) : (u, v);
                if ((uint)x < picture.Width && (uint)y < picture.Height)
                {
                    float cover = Math.Min(1, reach - Math.Abs(v - centre));
                    Rgb24 under = picture[x, y];
                    picture[x, y] = new Rgb24((byte)float.Lerp(under.R, colour.R, cover),
                        (byte)float.Lerp(under.G, colour.G, cover), (byte)float.Lerp(under.B, colour.B, cover));
                }
            }
        }
    }
}
