using System.Runtime.InteropServices;

namespace Straight.Wasm;

/// <summary>What JavaScript writes into the engine's memory for a call. bridge.js has the same list.</summary>
internal enum Input
{
    Image,
    Mask,
    FirstSegments,
    FirstDescriptors,
    SecondSegments,
    SecondDescriptors,
    Pairs,
    Points,
    Edges,
    Camera,
    Quadrilateral,
    Polylines,
    Vertices,
    Sheet,
}

/// <summary>
/// One buffer of native memory for each <see cref="Input"/>. It only grows, so a video of one size allocates once.
/// </summary>
internal static unsafe class Inputs
{
    private static readonly Buffer[] Buffers = new Buffer[(int)Input.Sheet + 1];

    /// <summary>Makes an input so many bytes long, and returns the address at which JavaScript writes them.</summary>
    public static nint Reserve(Input input, int length)
    {
        ref Buffer buffer = ref Buffers[(int)input];
        if (length > buffer.Capacity)
        {
            // The old bytes go first, so that a failure leaves an empty buffer, and two large ones never coexist.
            NativeMemory.Free(buffer.Bytes);
            buffer = default;
            buffer.Bytes = (byte*)NativeMemory.Alloc((nuint)length);
            buffer.Capacity = length;
        }

        buffer.Length = length;
        return (nint)buffer.Bytes;
    }

    public static Span<T> Items<T>(Input input)
        where T : unmanaged => new(Buffers[(int)input].Bytes, Buffers[(int)input].Length / sizeof(T));

    /// <summary>A struct that an earlier call gave to JavaScript, which has kept its bytes from the user.</summary>
    public static ref T Value<T>(Input input)
        where T : unmanaged => ref Items<T>(input)[0];

    /// <summary>Memory, the bytes of it that are in use, and those that it has.</summary>
    private struct Buffer
    {
        public byte* Bytes;
        public int Length;
        public int Capacity;
    }
}
