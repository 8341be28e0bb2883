using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Straight.Runtime;

/// <summary>The few operations that <see cref="Vector{T}"/> lacks.</summary>
internal static class Lanes
{
    /// <summary>The most floats a vector holds on any CPU; scratch rows are padded by this.</summary>
    public const int MaxFloats = 16;

    /// <summary>Asks for memory that is needed soon. Any address is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(byte* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>One bit for each lane of a comparison's result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bits<T>(Vector<T> mask) => Vector<byte>.Count switch
    {
        16 => mask.AsVector128().ExtractMostSignificantBits(),
        32 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => mask.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Vector<float> lanes)
    {
        Vector128<float> most = lanes.AsVector128();
        for (int lane = 4; lane < Vector<float>.Count; lane += 4)
        {
            most = Vector128.MaxNative(
                most, Unsafe.Add(ref Unsafe.As<Vector<float>, Vector128<float>>(ref lanes), lane / 4));
        }

        return float.MaxNative(float.MaxNative(most[0], most[1]), float.MaxNative(most[2], most[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short Max(Vector<short> lanes)
    {
        Vector128<short> most = lanes.AsVector128();
        for (int part = 1; part < Vector<short>.Count / 8; part++)
        {
            most = Vector128.Max(most, Unsafe.Add(ref Unsafe.As<Vector<short>, Vector128<short>>(ref lanes), part));
        }

        return Max(most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short Max(Vector128<short> lanes)
    {
        Vector128<short> most = Vector128.Max(lanes, Vector128.Shuffle(lanes.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        most = Vector128.Max(most, (most.AsUInt64() >>> 32).AsInt16());
        return Vector128.Max(most, (most.AsUInt32() >>> 16).AsInt16()).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Distance(Vector<byte> one, Vector<byte> other) =>
        Vector.Max(one, other) - Vector.Min(one, other);

    /// <summary>The sum of each two neighbouring lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> SumPairs(Vector<short> lanes) =>
        (Vector.AsVectorInt32(lanes) >> 16) + ((Vector.AsVectorInt32(lanes) << 16) >> 16);

    /// <summary>Eight bytes, widened. Sixteen are read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector128<short> Eight(byte* bytes) => Vector128.WidenLower(Vector128.Load(bytes)).AsInt16();

    /// <summary>Four sums that together hold the products of all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> SumProducts(Vector128<short> one, Vector128<short> other) =>
        Sse2.IsSupported ? Sse2.MultiplyAddAdjacent(one, other)
        : (Vector128.WidenLower(one) * Vector128.WidenLower(other)) + (Vector128.WidenUpper(one) * Vector128.WidenUpper(other));

    /// <summary>Each lane holds two 16-bit numbers. The result is the sum of the two products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyPairs(Vector<int> one, Vector<int> other)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            return Avx2.MultiplyAddAdjacent(one.AsVector256().AsInt16(), other.AsVector256().AsInt16()).AsVector();
        }

        if (Sse2.IsSupported && Vector<int>.Count == Vector128<int>.Count)
        {
            return Sse2.MultiplyAddAdjacent(one.AsVector128().AsInt16(), other.AsVector128().AsInt16()).AsVector();
        }

        if (AdvSimd.Arm64.IsSupported && Vector<int>.Count == Vector128<int>.Count)
        {
            (Vector128<short> left, Vector128<short> right) = (one.AsVector128().AsInt16(), other.AsVector128().AsInt16());
            return AdvSimd.Arm64.AddPairwise(
                AdvSimd.MultiplyWideningLower(left.GetLower(), right.GetLower()), AdvSimd.MultiplyWideningUpper(left, right)).AsVector();
        }

        return ((one >> 16) * (other >> 16)) + (((one << 16) >> 16) * ((other << 16) >> 16));
    }

    /// <summary>As <see cref="Vector.NarrowWithSaturation(Vector{int}, Vector{int})"/>, which is slow without AVX-512.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> NarrowSaturating(Vector<int> lower, Vector<int> upper) =>
        Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count
            ? Avx2.Permute4x64(Avx2.PackSignedSaturate(lower.AsVector256(), upper.AsVector256()).AsInt64(), 0b11_01_10_00).AsInt16().AsVector()
            : Vector.NarrowWithSaturation(lower, upper);

    /// <summary>One bit of each of 32 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe uint BitOfEach(byte* bytes, int bit) => Vector256.IsHardwareAccelerated
        ? (Vector256.Load((ushort*)bytes) << (7 - bit)).AsByte().ExtractMostSignificantBits()
        : (Vector128.Load((ushort*)bytes) << (7 - bit)).AsByte().ExtractMostSignificantBits()
            | ((Vector128.Load((ushort*)(bytes + 16)) << (7 - bit)).AsByte().ExtractMostSignificantBits() << 16);

    /// <summary>In each lane, the bits from a place up. The place is 0 to 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> BitsFrom(Vector<int> place)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
        {
            return Avx2.ShiftLeftLogicalVariable(Vector256<int>.AllBitsSet, place.AsVector256().AsUInt32()).AsVector();
        }

        // Those are the bits of minus two to that power, which is built as a float.
        Vector<int> power = (place << 23) + new Vector<int>(BitConverter.SingleToInt32Bits(-1));
        return Vector.ConvertToInt32Native(Vector.AsVectorSingle(power)) & Vector.LessThan(place, new Vector<int>(32));
    }

    /// <summary>Adds four lanes in a fixed order, so that every CPU rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector128<float> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> AtLeast(Vector<byte> value, Vector<byte> limit) =>
        Vector.Equals(Vector.Max(value, limit), value);
}
