using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Straight;

/// <summary>
/// 32 bytes that tell how a line and its surroundings look. They keep their meaning in every later release.
/// </summary>
public readonly record struct Descriptor
{
    /// <summary>The number of bytes.</summary>
    public const int Size = 32;

    private readonly ulong first, second, third, fourth;

    /// <summary>Restores a descriptor that was stored.</summary>
    /// <param name="bytes">What <see cref="CopyTo"/> wrote.</param>
    /// <exception cref="ArgumentException">There are not 32 bytes.</exception>
    public Descriptor(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<ulong> words = bytes.Length == Size ? MemoryMarshal.Cast<byte, ulong>(bytes)
            : throw new ArgumentException($"a descriptor has {Size} bytes, not {bytes.Length}");
        (first, second, third, fourth) = (words[0], words[1], words[2], words[3]);
    }

    /// <summary>Writes the 32 bytes.</summary>
    /// <param name="bytes">Room for them.</param>
    public void CopyTo(Span<byte> bytes) => MemoryMarshal.Write(bytes, in this);

    /// <summary>The Hamming distance: 0 for the same look, and about 128 for unrelated lines.</summary>
    /// <param name="other">Another line's descriptor.</param>
    /// <returns>The number of bits that differ.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DistanceTo(in Descriptor other) =>
        ScaledDistanceTo(other) + BitOperations.PopCount(third ^ other.third) + BitOperations.PopCount(fourth ^ other.fourth);

    /// <summary>Over the half that bears any zoom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int ScaledDistanceTo(in Descriptor other) =>
        BitOperations.PopCount(first ^ other.first) + BitOperations.PopCount(second ^ other.second);
}
