using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Wasm;

namespace Straight.Runtime;

/// <summary>
/// Conversions between the types of lanes. For WebAssembly, the framework's own are compiled to a call or to one
/// operation for each lane, so these name its instructions. On other targets they are the framework's.
/// </summary>
internal static class SimdConvert
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ToSingle(Vector<int> lanes) =>
        PackedSimd.IsSupported ? ToSingle(lanes.AsVector128()).AsVector() : Vector.ConvertToSingle(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> ToSingle(Vector128<int> lanes) =>
        PackedSimd.IsSupported ? PackedSimd.ConvertToSingle(lanes) : Vector128.ConvertToSingle(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> ToSingle(Vector256<int> lanes) => PackedSimd.IsSupported
        ? Vector256.Create(ToSingle(lanes.GetLower()), ToSingle(lanes.GetUpper()))
        : Vector256.ConvertToSingle(lanes);

    /// <summary>Rounds towards zero. CPUs differ on NaN, and on a value that does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Truncate(Vector128<float> lanes) =>
        PackedSimd.IsSupported ? PackedSimd.ConvertToInt32Saturate(lanes) : Vector128.ConvertToInt32Native(lanes);

    /// <inheritdoc cref="Truncate(Vector128{float})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Truncate(Vector<float> lanes) =>
        PackedSimd.IsSupported ? Truncate(lanes.AsVector128()).AsVector() : Vector.ConvertToInt32Native(lanes);

    /// <inheritdoc cref="Truncate(Vector128{float})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Truncate(Vector256<float> lanes) => PackedSimd.IsSupported
        ? Vector256.Create(Truncate(lanes.GetLower()), Truncate(lanes.GetUpper()))
        : Vector256.ConvertToInt32Native(lanes);

    /// <summary>The first eight bytes, zero-extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ushort> WidenLower(Vector128<byte> lanes) =>
        PackedSimd.IsSupported ? PackedSimd.ZeroExtendWideningLower(lanes) : Vector128.WidenLower(lanes);

    /// <summary>The last eight bytes, zero-extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ushort> WidenUpper(Vector128<byte> lanes) =>
        PackedSimd.IsSupported ? PackedSimd.ZeroExtendWideningUpper(lanes) : Vector128.WidenUpper(lanes);

    /// <summary>All sixteen bytes, zero-extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Widen(Vector128<byte> lanes) => PackedSimd.IsSupported
        ? Vector256.Create(PackedSimd.ZeroExtendWideningLower(lanes), PackedSimd.ZeroExtendWideningUpper(lanes))
        : Vector256.WidenLower(lanes.ToVector256Unsafe());

    /// <summary>All eight lanes, sign-extended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Widen(Vector128<short> lanes) => PackedSimd.IsSupported
        ? Vector256.Create(PackedSimd.SignExtendWideningLower(lanes), PackedSimd.SignExtendWideningUpper(lanes))
        : Vector256.WidenLower(lanes.ToVector256Unsafe());

    /// <summary>Sixteen lanes as bytes. Each must be from 0 to 255.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> NarrowToBytes(Vector128<short> lower, Vector128<short> upper) =>
        PackedSimd.IsSupported
            ? PackedSimd.ConvertNarrowingSaturateUnsigned(lower, upper)
            : Vector128.Narrow(lower, upper).AsByte();
}
