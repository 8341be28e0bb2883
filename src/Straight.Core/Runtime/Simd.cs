using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace Straight.Runtime;

/// <summary>
/// The SIMD operations that the framework lacks or compiles poorly. Where one uses an x86 instruction, it has a
/// portable fallback with the same result. The tests for an instruction set or a width are compile-time constants, and
/// cost nothing. <see cref="Vector{T}"/> has 128, 256 or 512 bits, as the CPU and the .NET host decide, so a loop over
/// such vectors must stay within its buffers and give the same result at each of these widths.
/// </summary>
internal static class Simd
{
    /// <summary>The most floats that a vector holds on any CPU. Scratch rows are padded by this many.</summary>
    public const int MaxFloats = 16;

    // The position of the exponent in a float's bits.
    private const int ExponentShift = 23;

    /// <summary>Hints that a cache line will be read soon. Any address is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>The four bytes at each of eight byte offsets from an address. All must be readable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<int> Gather(byte* origin, Vector256<int> offsets) =>
        Avx2.IsSupported
            ? Avx2.GatherVector256((int*)origin, offsets, 1)
            : Vector256.Create(GatherHalf(origin, offsets.GetLower()), GatherHalf(origin, offsets.GetUpper()));

    /// <summary>Eight bytes, zero-extended to 16 bits. Sixteen bytes must be readable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector128<short> LoadEightWidened(byte* bytes) =>
        SimdConvert.WidenLower(Vector128.Load(bytes)).AsInt16();

    /// <summary>
    /// A lane whose index is not a constant. It is read from memory, because the compiler for WebAssembly gives invalid
    /// code for the indexer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lane<T>(Vector<T> lanes, int index)
    {
        Debug.Assert((uint)index < (uint)Vector<T>.Count);
        return Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref lanes), index);
    }

    /// <summary>Packs the result of a comparison into one bit for each lane, with lane 0 in bit 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong MoveMask<T>(Vector<T> mask) => Vector<byte>.Count switch
    {
        16 => mask.AsVector128().ExtractMostSignificantBits(),
        32 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => mask.AsVector512().ExtractMostSignificantBits(),
    };

    /// <summary>Packs one chosen bit of each of 32 consecutive bytes, with the first byte's in bit 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe uint ExtractBitPlane(byte* bytes, int bit)
    {
        Debug.Assert(bit is >= 0 and < 8);

        // The bit is shifted to the top of its byte. The shift is of wider lanes, because x86 cannot shift bytes.
        if (Vector256.IsHardwareAccelerated)
        {
            return (Vector256.Load((uint*)bytes) << (7 - bit)).AsByte().ExtractMostSignificantBits();
        }

        if (PackedSimd.IsSupported)
        {
            Vector128<uint> lowerHalf = Vector128.Load((uint*)bytes);
            Vector128<uint> upperHalf = Vector128.Load((uint*)bytes + 4);
            int lowerBits = PackedSimd.Bitmask(PackedSimd.ShiftLeft(lowerHalf, 7 - bit).AsByte());
            int upperBits = PackedSimd.Bitmask(PackedSimd.ShiftLeft(upperHalf, 7 - bit).AsByte());
            return (uint)(lowerBits | (upperBits << 16));
        }

        uint lower = (Vector128.Load((uint*)bytes) << (7 - bit)).AsByte().ExtractMostSignificantBits();
        uint upper = (Vector128.Load((uint*)(bytes + 16)) << (7 - bit)).AsByte().ExtractMostSignificantBits();
        return lower | (upper << 16);
    }

    /// <summary>In each lane, a mask of all bits from a given one up. That is 0 to 32, and 32 sets none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MaskFromBit(Vector<int> lowestBit)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            Vector256<uint> shifts = lowestBit.AsVector256().AsUInt32();
            return Avx2.ShiftLeftLogicalVariable(Vector256<int>.AllBitsSet, shifts).AsVector();
        }

        // The mask from bit n up is the integer -2^n. It is built as a float, by adding n to the exponent of -1.
        Vector<int> floatBits = (lowestBit << ExponentShift) + new Vector<int>(BitConverter.SingleToInt32Bits(-1));
        Vector<int> mask = SimdConvert.Truncate(Vector.AsVectorSingle(floatBits));
        return mask & Vector.LessThan(lowestBit, new Vector<int>(32));
    }

    /// <summary>The greatest lane. No lane may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Vector<float> lanes)
    {
        Vector128<float> maxima = lanes.AsVector128();
        for (int lane = 4; lane < Vector<float>.Count; lane += 4)
        {
            Vector128<float> nextFour = Unsafe.Add(ref Unsafe.As<Vector<float>, Vector128<float>>(ref lanes), lane / 4);
            maxima = Vector128.MaxNative(maxima, nextFour);
        }

        return float.MaxNative(float.MaxNative(maxima[0], maxima[1]), float.MaxNative(maxima[2], maxima[3]));
    }

    /// <summary>The greatest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short Max(Vector<short> lanes)
    {
        if (Vector<short>.Count == Vector128<short>.Count)
        {
            return Max(lanes.AsVector128());
        }

        Vector256<short> maxima = Vector<short>.Count == Vector256<short>.Count
            ? lanes.AsVector256()
            : Vector256.Max(lanes.AsVector512().GetLower(), lanes.AsVector512().GetUpper());
        return Max(Vector128.Max(maxima.GetLower(), maxima.GetUpper()));
    }

    /// <summary>The greatest lane, found by folding the upper half onto the lower one three times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short Max(Vector128<short> lanes)
    {
        Vector128<short> swappedHalves = Vector128.Shuffle(lanes.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16();
        Vector128<short> four = Vector128.Max(lanes, swappedHalves);
        Vector128<short> two = Vector128.Max(four, (four.AsUInt64() >>> 32).AsInt16());
        return Vector128.Max(two, (two.AsUInt32() >>> 16).AsInt16()).ToScalar();
    }

    /// <summary>Adds four lanes in a fixed order, so that every CPU rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector128<float> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    /// <summary>Adds eight lanes in a fixed order, so that every CPU rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> lanes)
    {
        Vector128<float> four = lanes.GetLower() + lanes.GetUpper();
        Vector128<float> two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two[0] + two[1];
    }

    /// <summary>The absolute difference of unsigned bytes, which cannot wrap around.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AbsDiff(Vector<byte> one, Vector<byte> other) =>
        Vector.Max(one, other) - Vector.Min(one, other);

    /// <summary>Adds, and stops at the limits of the type. The framework's is slow in WebAssembly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> AddSaturate(Vector<short> one, Vector<short> other) => PackedSimd.IsSupported
        ? PackedSimd.AddSaturate(one.AsVector128(), other.AsVector128()).AsVector()
        : Vector.AddSaturate(one, other);

    /// <inheritdoc cref="AddSaturate(Vector{short}, Vector{short})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AddSaturate(Vector<byte> one, Vector<byte> other) => PackedSimd.IsSupported
        ? PackedSimd.AddSaturate(one.AsVector128(), other.AsVector128()).AsVector()
        : Vector.AddSaturate(one, other);

    /// <summary>Subtracts, and stops at 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> SubtractSaturate(Vector<byte> one, Vector<byte> other) => PackedSimd.IsSupported
        ? PackedSimd.SubtractSaturate(one.AsVector128(), other.AsVector128()).AsVector()
        : Vector.SubtractSaturate(one, other);

    /// <summary>All bits set in each lane whose value reaches its limit, and none in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> GreaterOrEqual(Vector<byte> value, Vector<byte> limit) =>
        Vector.Equals(Vector.Max(value, limit), value);

    /// <summary>The sum of each pair of adjacent lanes, widened to 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> SumPairs(Vector<short> lanes)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            return Avx2.MultiplyAddAdjacent(lanes.AsVector256(), Vector256<short>.One).AsVector();
        }

        if (PackedSimd.IsSupported)
        {
            return PackedSimd.AddPairwiseWidening(lanes.AsVector128()).AsVector();
        }

        Vector<int> pairs = Vector.AsVectorInt32(lanes);
        return (pairs >> 16) + ((pairs << 16) >> 16);
    }

    /// <summary>
    /// Four partial sums of a dot product. Which products go into which lane differs between CPUs, so only the total of
    /// the lanes may be used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> SumProducts(Vector128<short> one, Vector128<short> other)
    {
        if (Sse2.IsSupported)
        {
            return Sse2.MultiplyAddAdjacent(one, other);
        }

        if (PackedSimd.IsSupported)
        {
            return PackedSimd.Dot(one, other);
        }

        Vector128<int> lowerProducts = Vector128.WidenLower(one) * Vector128.WidenLower(other);
        Vector128<int> upperProducts = Vector128.WidenUpper(one) * Vector128.WidenUpper(other);
        return lowerProducts + upperProducts;
    }

    /// <summary>
    /// Multiplies unsigned bytes by signed ones, and adds each pair of adjacent products, as x86's PMADDUBSW does. Each
    /// sum must fit 16 bits, since that instruction would saturate where the fallback wraps around.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> MultiplyAddPairs(Vector128<byte> values, Vector128<sbyte> weights)
    {
        if (Ssse3.IsSupported)
        {
            return Ssse3.MultiplyAddAdjacent(values, weights);
        }

        Vector128<short> valuePairs = values.AsInt16();
        Vector128<short> weightPairs = weights.AsInt16();
        if (PackedSimd.IsSupported)
        {
            // This is the fallback below. There, WebAssembly's compiler would shift each half of a vector by itself.
            Vector128<short> evenWeights = PackedSimd.ShiftRightArithmetic(PackedSimd.ShiftLeft(weightPairs, 8), 8);
            Vector128<short> oddWeights = PackedSimd.ShiftRightArithmetic(weightPairs, 8);
            Vector128<short> oddValues = PackedSimd.ShiftRightLogical(valuePairs, 8);
            return ((valuePairs & Vector128.Create((short)0xFF)) * evenWeights) + (oddValues * oddWeights);
        }

        Vector128<short> evenProducts = (valuePairs & Vector128.Create((short)0xFF)) * ((weightPairs << 8) >> 8);
        Vector128<short> oddProducts = (valuePairs >>> 8) * (weightPairs >> 8);
        return evenProducts + oddProducts;
    }

    /// <inheritdoc cref="MultiplyAddPairs(Vector128{byte}, Vector128{sbyte})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> MultiplyAddPairs(Vector<byte> values, Vector<sbyte> weights)
    {
        if (Avx512BW.IsSupported && Vector<byte>.Count == Vector512<byte>.Count)
        {
            return Avx512BW.MultiplyAddAdjacent(values.AsVector512(), weights.AsVector512()).AsVector();
        }

        if (Avx2.IsSupported && Vector<byte>.Count == Vector256<byte>.Count)
        {
            return Avx2.MultiplyAddAdjacent(values.AsVector256(), weights.AsVector256()).AsVector();
        }

        if (Vector<byte>.Count == Vector128<byte>.Count)
        {
            return MultiplyAddPairs(values.AsVector128(), weights.AsVector128()).AsVector();
        }

        Vector<short> valuePairs = Vector.AsVectorInt16(values);
        Vector<short> weightPairs = Vector.AsVectorInt16(weights);
        Vector<short> evenProducts = (valuePairs & new Vector<short>(0xFF)) * ((weightPairs << 8) >> 8);
        Vector<short> oddProducts = (valuePairs >>> 8) * (weightPairs >> 8);
        return evenProducts + oddProducts;
    }

    /// <summary>The upper 16 bits of each lane's 32-bit product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> MultiplyHigh(Vector256<short> one, Vector256<short> other)
    {
        if (Avx2.IsSupported)
        {
            return Avx2.MultiplyHigh(one, other);
        }

        Vector128<short> lower = MultiplyHighHalf(one.GetLower(), other.GetLower());
        Vector128<short> upper = MultiplyHighHalf(one.GetUpper(), other.GetUpper());
        return Vector256.Create(lower, upper);
    }

    /// <summary>
    /// Clamps the lanes of four vectors to signed bytes, and packs them into one in their order.
    /// <see cref="Vector.NarrowWithSaturation(Vector{int}, Vector{int})"/> alone is slow without AVX-512.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<sbyte> NarrowSaturating(Vector<int> one, Vector<int> two, Vector<int> three, Vector<int> four)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            // AVX2 packs within each 128-bit half, so a permutation has to restore the order.
            Vector256<short> firstPair = Avx2.PackSignedSaturate(one.AsVector256(), two.AsVector256());
            Vector256<short> secondPair = Avx2.PackSignedSaturate(three.AsVector256(), four.AsVector256());
            Vector256<int> interleaved = Avx2.PackSignedSaturate(firstPair, secondPair).AsInt32();
            return Avx2.PermuteVar8x32(interleaved, Vector256.Create(0, 4, 1, 5, 2, 6, 3, 7)).AsSByte().AsVector();
        }

        if (PackedSimd.IsSupported)
        {
            Vector128<short> lower = PackedSimd.ConvertNarrowingSaturateSigned(one.AsVector128(), two.AsVector128());
            Vector128<short> upper = PackedSimd.ConvertNarrowingSaturateSigned(three.AsVector128(), four.AsVector128());
            return PackedSimd.ConvertNarrowingSaturateSigned(lower, upper).AsVector();
        }

        return Vector.NarrowWithSaturation(
            Vector.NarrowWithSaturation(one, two),
            Vector.NarrowWithSaturation(three, four));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector128<int> GatherHalf(byte* origin, Vector128<int> offsets) => Vector128.Create(
        *(int*)(origin + offsets[0]),
        *(int*)(origin + offsets[1]),
        *(int*)(origin + offsets[2]),
        *(int*)(origin + offsets[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> MultiplyHighHalf(Vector128<short> one, Vector128<short> other)
    {
        if (Sse2.IsSupported)
        {
            return Sse2.MultiplyHigh(one, other);
        }

        if (PackedSimd.IsSupported)
        {
            return PackedSimd.ConvertNarrowingSaturateSigned(
                PackedSimd.MultiplyWideningLower(one, other) >> 16, PackedSimd.MultiplyWideningUpper(one, other) >> 16);
        }

        Vector128<int> lowerProducts = Vector128.WidenLower(one) * Vector128.WidenLower(other);
        Vector128<int> upperProducts = Vector128.WidenUpper(one) * Vector128.WidenUpper(other);
        return Vector128.Narrow(lowerProducts >> 16, upperProducts >> 16);
    }
}
