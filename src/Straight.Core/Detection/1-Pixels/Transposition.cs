using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>Turns rows into columns.</summary>
internal static unsafe class Transposition
{
    public const int BandRows = 64;

    /// <summary>
    /// Writes column x of up to <see cref="BandRows"/> rows, from a row on, to row x of the target. It works in blocks of 16
    /// columns and 8 rows, and the last of these reach into the margins.
    /// </summary>
    public static void Transpose(in BytePlane source, int top, byte* target, nint targetStride)
    {
        (nint stride, int rows) = (source.Stride, Math.Min(BandRows, source.Height - top));
        for (int x = 0; x < source.Width; x += 16)
        {
            for (int y = 0; y < rows; y += 8)
            {
                // Interleaving rows that are four apart, three times over, leaves two columns in each vector.
                byte* block = source.Row(top + y) + x;
                (Vector128<byte> a0, Vector128<byte> a1) =
                    Interleave(Vector128.Load(block), Vector128.Load(block + (4 * stride)));
                (Vector128<byte> a2, Vector128<byte> a3) =
                    Interleave(Vector128.Load(block + stride), Vector128.Load(block + (5 * stride)));
                (Vector128<byte> a4, Vector128<byte> a5) =
                    Interleave(Vector128.Load(block + (2 * stride)), Vector128.Load(block + (6 * stride)));
                (Vector128<byte> a6, Vector128<byte> a7) =
                    Interleave(Vector128.Load(block + (3 * stride)), Vector128.Load(block + (7 * stride)));
                byte* columns = target + (x * targetStride) + y;
                Finish(Interleave(a0, a4), Interleave(a2, a6), columns, targetStride);
                Finish(Interleave(a1, a5), Interleave(a3, a7), columns + (8 * targetStride), targetStride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(
        (Vector128<byte> Low, Vector128<byte> High) even, (Vector128<byte> Low, Vector128<byte> High) odd,
            byte* columns, nint stride)
    {
        Store(Interleave(even.Low, odd.Low), columns, stride);
        Store(Interleave(even.High, odd.High), columns + (4 * stride), stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store((Vector128<byte> Low, Vector128<byte> High) four, byte* columns, nint stride)
    {
        *(ulong*)columns = four.Low.AsUInt64()[0];
        *(ulong*)(columns + stride) = four.Low.AsUInt64()[1];
        *(ulong*)(columns + (2 * stride)) = four.High.AsUInt64()[0];
        *(ulong*)(columns + (3 * stride)) = four.High.AsUInt64()[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<byte> Low, Vector128<byte> High) Interleave(Vector128<byte> one, Vector128<byte> other) =>
        Sse2.IsSupported ? (Sse2.UnpackLow(one, other), Sse2.UnpackHigh(one, other))
        : AdvSimd.Arm64.IsSupported ? (AdvSimd.Arm64.ZipLow(one, other), AdvSimd.Arm64.ZipHigh(one, other))
        : ((Vector128.WidenLower(one) | (Vector128.WidenLower(other) << 8)).AsByte(),
            (Vector128.WidenUpper(one) | (Vector128.WidenUpper(other) << 8)).AsByte());
}
