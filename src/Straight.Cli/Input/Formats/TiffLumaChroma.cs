using BitMiracle.LibTiff.Classic;

namespace Straight.Cli;

/// <summary>
/// Strips of YCbCr whose colour is shared by blocks 4 px wide, as in 4:1:0. LibTiff.NET misjudges the size of those.
/// </summary>
internal sealed class TiffLumaChroma(Tiff tiff, int blockHeight)
{
    private const int BlockWidth = 4;

    /// <summary>Null for any other page.</summary>
    public static TiffLumaChroma? Of(Tiff tiff) =>
        (Photometric)tiff.Number(TiffTag.PHOTOMETRIC) == Photometric.YCBCR && !tiff.IsTiled()
        && (Compression)tiff.Number(TiffTag.COMPRESSION) != Compression.OJPEG && tiff.Number(TiffTag.BITSPERSAMPLE) == 8
        && (PlanarConfig)tiff.Number(TiffTag.PLANARCONFIG) == PlanarConfig.CONTIG
        && tiff.GetFieldDefaulted(TiffTag.YCBCRSUBSAMPLING) is [var across, var down] && across.ToInt() == BlockWidth
            ? new TiffLumaChroma(tiff, down.ToInt()) : null;

    public void Read(Raster image)
    {
        int lumas = BlockWidth * blockHeight, rowBytes = (image.Width + BlockWidth - 1) / BlockWidth * (lumas + 2);
        int stripRows = (int)Math.Min((uint)tiff.Number(TiffTag.ROWSPERSTRIP), image.Height);
        byte[] strip = new byte[checked((stripRows + blockHeight - 1) / blockHeight * rowBytes)];
        float[] range = tiff.GetField(TiffTag.REFERENCEBLACKWHITE)?[0].ToFloatArray() ?? [0, 255, 128, 255, 128, 255];
        float[] row = new float[3 * image.Width];
        for (int y = 0; y < image.Height; y++)
        {
            int needed = (Math.Min(stripRows, image.Height - y) + blockHeight - 1) / blockHeight * rowBytes;
            if (y % stripRows == 0 && tiff.ReadEncodedStrip(y / stripRows, strip, 0, needed) < needed)
            {
                throw TiffReader.Failure();
            }

            for (int x = 0; x < image.Width; x++)
            {
                Span<byte> block = strip.AsSpan((y % stripRows / blockHeight * rowBytes) + (x / BlockWidth * (lumas + 2)));
                float luma = (block[(y % stripRows % blockHeight * BlockWidth) + (x % BlockWidth)] - range[0]) * 255 / (range[1] - range[0]);
                float blue = (block[lumas] - range[2]) * 127 / (range[3] - range[2]);
                float red = (block[lumas + 1] - range[4]) * 127 / (range[5] - range[4]);

                // The weights of ITU-R BT.601.
                (row[3 * x], row[(3 * x) + 1], row[(3 * x) + 2]) =
                    (luma + (1.402f * red), luma - (0.344f * blue) - (0.714f * red), luma + (1.772f * blue));
            }

            image.Store(0, y, row);
        }
    }
}
