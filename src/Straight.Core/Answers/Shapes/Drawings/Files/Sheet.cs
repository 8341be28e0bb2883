using System.Globalization;
using System.Numerics;

namespace Straight.Shapes;

/// <summary>
/// The grid of pixels in which a drawing's positions are given, and the image that it came from. Both cover the same
/// area of paper. They differ if the image's pixels were not square, and have been resampled.
/// </summary>
/// <param name="Width">The columns of the grid.</param>
/// <param name="Height">The rows of the grid.</param>
/// <param name="ImageWidth">The columns of the image.</param>
/// <param name="ImageHeight">The rows of the image.</param>
/// <param name="DpiX">The image's columns to the inch, or 0 if that is unknown.</param>
/// <param name="DpiY">The image's rows to the inch, likewise.</param>
internal readonly record struct Sheet(int Width, int Height, int ImageWidth, int ImageHeight, double DpiX, double DpiY)
{
    // In pixels to the inch: the range of a valid resolution. The error's message states it too.
    private const double MinDpi = 0.001;
    private const double MaxDpi = 1e7;

    // An axis is enlarged by no more than this factor, which bounds time and memory. The other is then reduced.
    private const double MaxEnlargement = 4;

    public bool HasScale => DpiX > 0;

    public bool IsResampled => Width != ImageWidth || Height != ImageHeight;

    /// <summary>The grid's columns for each of the image's.</summary>
    public double StretchX => Width == ImageWidth ? 1 : (double)Width / ImageWidth;

    /// <summary>The grid's rows for each of the image's.</summary>
    public double StretchY => Height == ImageHeight ? 1 : (double)Height / ImageHeight;

    /// <summary>The image's own grid. A resolution of (0, 0) is unknown, and an impossible one is refused.</summary>
    public static Sheet Of(int width, int height, double dpiX, double dpiY)
    {
        if (height < 0)
        {
            throw new ArgumentException($"the image's height must not be negative, but is {height}");
        }

        bool isUnknown = dpiX == 0 && dpiY == 0;
        bool isInRange = dpiX is >= MinDpi and <= MaxDpi && dpiY is >= MinDpi and <= MaxDpi;
        if (!isUnknown && !isInRange)
        {
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture, $"dpi must be from 0.001 to 10,000,000, not ({dpiX}, {dpiY})"));
        }

        return new Sheet(width, height, width, height, dpiX, dpiY);
    }

    /// <summary>
    /// The grid whose pixels are square, to within half a pixel over the whole sheet. It has the finer of the two
    /// resolutions, as far as the limits of enlargement and of an image's size allow.
    /// </summary>
    public Sheet WithSquarePixels()
    {
        if (DpiX == DpiY || ImageWidth == 0 || ImageHeight == 0)
        {
            return this;
        }

        double inchesAcross = ImageWidth / DpiX;
        double inchesDown = ImageHeight / DpiY;
        double wanted = Math.Min(Math.Max(DpiX, DpiY), MaxEnlargement * Math.Min(DpiX, DpiY));
        double limitBySide = ImageView.MaxSide / Math.Max(inchesAcross, inchesDown);

        // Rounding adds up to half a row and half a column, for which this leaves room.
        double limitByArea = Math.Sqrt((ImageView.MaxPixels - ImageView.MaxSide) / (inchesAcross * inchesDown));
        double dpi = Math.Min(wanted, Math.Min(limitBySide, limitByArea));
        return this with
        {
            Width = Math.Max(1, (int)Math.Round(inchesAcross * dpi)),
            Height = Math.Max(1, (int)Math.Round(inchesDown * dpi)),
        };
    }

    /// <summary>A point of the grid in the image's pixels.</summary>
    public Vector2 ToImage(Vector2 point) => IsResampled
        ? new Vector2((float)(((point.X + 0.5) / StretchX) - 0.5), (float)(((point.Y + 0.5) / StretchY) - 0.5))
        : point;
}
