using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>
/// Transposes an 8-bit image, a band of rows at a time. A block of 8 rows and 16 columns is loaded into eight vectors,
/// and three rounds of interleaving their bytes leave two whole columns in each vector.
/// </summary>
internal static unsafe class Transposition
{
    /// <summary>The rows of one band. They become one cache line in each row of the target.</summary>
    public const int BandRows = 64;

    private const int BlockRows = 8;
    private const int BlockColumns = 16;

    /// <summary>The number of bands that cover an image.</summary>
    public static int BandCount(in BytePlane source) => (source.Height + BandRows - 1) / BandRows;

    /// <summary>
    /// Writes the rows of one band to the same columns of the target. The last blocks reach into the margins of both
    /// images, so the caller fills the target's margins after the last band.
    /// </summary>
    public static void TransposeBand(in BytePlane source, int band, in BytePlane target)
    {
        Debug.Assert(target.Width == source.Height && target.Height == source.Width);
        Debug.Assert((uint)band < (uint)BandCount(source));
        int top = band * BandRows;
        int rows = Math.Min(BandRows, source.Height - top);
        nint stride = source.Stride;
        nint targetStride = target.Stride;
        byte* targetOrigin = target.Origin + top;
        for (int x = 0; x < source.Width; x += BlockColumns)
        {
            for (int y = 0; y < rows; y += BlockRows)
            {
                // The first round pairs rows that are four apart. A name gives the rows, and the half of the columns.
                byte* block = source.Row(top + y) + x;
                (Vector128<byte> left04, Vector128<byte> right04) =
                    Interleave(Vector128.Load(block), Vector128.Load(block + (4 * stride)));
                (Vector128<byte> left15, Vector128<byte> right15) =
                    Interleave(Vector128.Load(block + stride), Vector128.Load(block + (5 * stride)));
                (Vector128<byte> left26, Vector128<byte> right26) =
                    Interleave(Vector128.Load(block + (2 * stride)), Vector128.Load(block + (6 * stride)));
                (Vector128<byte> left37, Vector128<byte> right37) =
                    Interleave(Vector128.Load(block + (3 * stride)), Vector128.Load(block + (7 * stride)));

                byte* transposed = targetOrigin + (x * targetStride) + y;
                StoreEightColumns(left04, left15, left26, left37, transposed, targetStride);
                StoreEightColumns(right04, right15, right26, right37, transposed + (8 * targetStride), targetStride);
            }
        }
    }

    /// <summary>The second round, which gathers the even rows of four columns in a vector, and the odd rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreEightColumns(
        Vector128<byte> rows04,
        Vector128<byte> rows15,
        Vector128<byte> rows26,
        Vector128<byte> rows37,
        byte* target,
        nint stride)
    {
        (Vector128<byte> leftEven, Vector128<byte> rightEven) = Interleave(rows04, rows26);
        (Vector128<byte> leftOdd, Vector128<byte> rightOdd) = Interleave(rows15, rows37);
        StoreFourColumns(leftEven, leftOdd, target, stride);
        StoreFourColumns(rightEven, rightOdd, target + (4 * stride), stride);
    }

    /// <summary>The third round, after which each 64 bits are the eight rows of one column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreFourColumns(Vector128<byte> evenRows, Vector128<byte> oddRows, byte* target, nint stride)
    {
        (Vector128<byte> left, Vector128<byte> right) = Interleave(evenRows, oddRows);
        *(ulong*)target = left.AsUInt64()[0];
        *(ulong*)(target + stride) = left.AsUInt64()[1];
        *(ulong*)(target + (2 * stride)) = right.AsUInt64()[0];
        *(ulong*)(target + (3 * stride)) = right.AsUInt64()[1];
    }

    /// <summary>Alternates the bytes of two vectors: a0 b0 a1 b1 ... a7 b7, and then a8 b8 ... a15 b15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<byte> Low, Vector128<byte> High) Interleave(Vector128<byte> a, Vector128<byte> b)
    {
        if (Sse2.IsSupported)
        {
            return (Sse2.UnpackLow(a, b), Sse2.UnpackHigh(a, b));
        }

        if (AdvSimd.Arm64.IsSupported)
        {
            return (AdvSimd.Arm64.ZipLow(a, b), AdvSimd.Arm64.ZipHigh(a, b));
        }

        return (
            (SimdConvert.WidenLower(a) | (SimdConvert.WidenLower(b) << 8)).AsByte(),
            (SimdConvert.WidenUpper(a) | (SimdConvert.WidenUpper(b) << 8)).AsByte());
    }
}
