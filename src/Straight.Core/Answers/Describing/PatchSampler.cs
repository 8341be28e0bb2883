using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Describing;

/// <summary>
/// Samples a pyramid level on a <see cref="PatchGrid"/>, by bilinear interpolation in fixed point, eight samples at a
/// time. Beyond the image, its border repeats. The rounding is part of the descriptors' stored format.
/// </summary>
internal static class PatchSampler
{
    // Positions are truncated to this many fractional bits. An intensity with as many still fits a short.
    private const int FractionBits = 7;

    // One pixel of the level, in fixed point.
    private const int OnePixel = 1 << FractionBits;

    /// <summary>Writes the intensities at the grid's positions.</summary>
    /// <param name="level">The pyramid level.</param>
    /// <param name="scale">The side of one of its pixels, in pixels of the input image.</param>
    /// <param name="grid">The positions.</param>
    /// <param name="patch">Receives the intensities, from 0 to 255, row by row.</param>
    public static void Sample(in BytePlane level, int scale, in PatchGrid grid, Span<float> patch)
    {
        int side = grid.Side;
        Debug.Assert(side % Vector256<float>.Count == 0, "A row must be a whole number of vectors.");
        Debug.Assert(level.Width > 0 && level.Height > 0, "The unchecked gather needs a pixel to clamp to.");

        // Pixel centres have whole coordinates in every level. So a position is measured from the image's corner,
        // half a pixel further out, while it is scaled.
        Vector2 fromCorner = grid.Centre + new Vector2(0.5f) - ((side - 1) * 0.5f * (grid.RowStep + grid.ColumnStep));
        float toFixedPoint = (float)OnePixel / scale;
        Vector2 firstSample = (toFixedPoint * fromCorner) - new Vector2(OnePixel / 2);
        Vector2 rowStep = toFixedPoint * grid.RowStep;
        Vector2 columnStep = toFixedPoint * grid.ColumnStep;

        var maxX = Vector256.Create((level.Width - 1f) * OnePixel);
        var maxY = Vector256.Create((level.Height - 1f) * OnePixel);
        Span<Vector256<float>> vectors = MemoryMarshal.Cast<float, Vector256<float>>(patch);

        // A local copy stays in registers while the patch is written.
        BytePlane image = level;
        for (int column = 0; column < side; column += Vector256<float>.Count)
        {
            Vector256<float> columns = Vector256<float>.Indices + Vector256.Create((float)column);
            Vector256<float> xs = Vector256.Create(firstSample.X) + (columns * columnStep.X);
            Vector256<float> ys = Vector256.Create(firstSample.Y) + (columns * columnStep.Y);
            for (int row = 0; row < side; row++)
            {
                Vector256<int> x = ClampAndTruncate(xs, maxX);
                Vector256<int> y = ClampAndTruncate(ys, maxY);
                Vector256<int> blocks = image.Gather2x2(x >> FractionBits, y >> FractionBits);
                Vector256<float> intensities = SimdConvert.ToSingle(Interpolate(blocks, x, y));

                // The shift divides by the eight lanes of a vector.
                vectors[((row * side) + column) >> 3] = intensities * (1f / (OnePixel * OnePixel));
                xs += Vector256.Create(rowStep.X);
                ys += Vector256.Create(rowStep.Y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ClampAndTruncate(Vector256<float> positions, Vector256<float> max) =>
        SimdConvert.Truncate(Vector256.MinNative(Vector256.MaxNative(positions, Vector256<float>.Zero), max));

    /// <summary>Bilinear interpolation. The result has twice <see cref="FractionBits"/> fractional bits.</summary>
    /// <param name="blocks">In each lane, from its low byte: top left, top right, bottom left, bottom right.</param>
    /// <param name="x">The positions' x, in fixed point.</param>
    /// <param name="y">Their y.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Interpolate(Vector256<int> blocks, Vector256<int> x, Vector256<int> y)
    {
        var fractionMask = Vector256.Create(OnePixel - 1);
        Vector256<int> fractionX = x & fractionMask;
        Vector256<int> fractionY = y & fractionMask;

        // The top and the bottom row are interpolated in x at once, each in one half of a lane.
        Vector256<short> left = blocks.AsInt16() & Vector256.Create((short)0xFF);
        Vector256<short> right = blocks.AsInt16() >>> 8;
        Vector256<short> fractionInBothHalves = (fractionX | (fractionX << 16)).AsInt16();
        Vector256<int> rows = ((left << FractionBits) + (fractionInBothHalves * (right - left))).AsInt32();

        Vector256<int> top = rows & Vector256.Create(0xFFFF);
        Vector256<int> bottom = rows >>> 16;
        return (top << FractionBits) + (fractionY * (bottom - top));
    }
}
