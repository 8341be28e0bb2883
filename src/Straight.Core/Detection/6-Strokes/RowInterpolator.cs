using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Samples a row of an oriented level at eight fixed offsets from a subpixel column, by linear interpolation in fixed
/// point. One load of 16 pixels and one byte shuffle serve all eight, so the offsets must lie within 14 columns.
/// </summary>
internal readonly unsafe struct RowInterpolator
{
    // In columns. With the position's own fraction and the right neighbour, this reaches the last of 16 pixels.
    private const float MaxSpan = 14;

    // Positions are in these fractions of a column. The two weights of a sample add up to it, which leaves the
    // intensities in the fractions of a gray level that the quantizer takes.
    private const int Fractions = InputQuantizer.SubLevels;
    private const int FractionBits = 6;

    private const int Margin = BytePlane.MarginColumns;

    // The first byte of row 0's left margin. Positions count from there, so that none is negative.
    private readonly byte* origin;
    private readonly nint stride;

    // Of each sample from the leftmost one, in fractions of a column.
    private readonly Vector128<short> laneOffsets;

    // In columns: what turns a column of the level into the leftmost sample's position.
    private readonly float toLeftmost;
    private readonly float maxColumn;
    private readonly int maxRow;

    /// <param name="level">The level to read. The pixels of a row must be adjacent in memory.</param>
    /// <param name="offsets">In columns, one for each lane.</param>
    /// <param name="leftmost">The least offset that is wanted. Only lanes from it to 14 columns on are valid.</param>
    public RowInterpolator(in OrientedLevel level, Vector256<float> offsets, float leftmost)
    {
        Debug.Assert(Fractions == 1 << FractionBits, "A shift must find the whole column.");
        Debug.Assert(level.ColumnStep == 1, "A transposed level needs its transposed copy.");
        Debug.Assert(Math.Abs(leftmost) + 1 + Vector128<byte>.Count <= Margin, "A load must stay within the margins.");
        Vector256<float> fromLeftmost =
            Vector256.ClampNative(offsets - Vector256.Create(leftmost), default, Vector256.Create(MaxSpan));
        Vector256<int> fixedPoint = SimdConvert.Truncate(fromLeftmost * Fractions);
        laneOffsets = Vector128.Narrow(fixedPoint.GetLower(), fixedPoint.GetUpper());
        origin = level.Pixel(-Margin, 0);
        stride = (nint)(level.Pixel(-Margin, 1) - origin);
        toLeftmost = Margin + leftmost;
        maxColumn = level.LastColumn + 1;
        maxRow = level.LastRow + 1;
    }

    /// <summary>
    /// The eight intensities around a point, without the level's sign, in <see cref="InputQuantizer.SubLevels"/>ths of
    /// a gray level. The point is first clamped to the level and one pixel around it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<short> At(float x, int y)
    {
        float column = float.ClampNative(x, -1, maxColumn);
        int leftmost = float.ConvertToIntegerNative<int>((column + toLeftmost) * Fractions);
        int row = Math.Min(Math.Max(y, -1), maxRow);
        Vector128<byte> pixels = Vector128.Load(origin + (row * stride) + ((uint)leftmost / Fractions));
        Vector128<short> positions = laneOffsets + Vector128.Create((short)(leftmost & (Fractions - 1)));

        // The two bytes of a lane become i and i + 1: the indices of the pixels on either side of its position.
        Vector128<short> indices = ((positions >>> FractionBits) * 0x0101) + Vector128.Create((short)0x0100);

        // For a fraction f, the two bytes become Fractions - f and f, since that is the number 255 f + Fractions.
        Vector128<short> fractions = positions & Vector128.Create((short)(Fractions - 1));
        Vector128<short> weights = (fractions * 0xFF) + Vector128.Create((short)Fractions);
        return Simd.MultiplyAddPairs(Vector128.ShuffleNative(pixels, indices.AsByte()), weights.AsSByte());
    }
}
