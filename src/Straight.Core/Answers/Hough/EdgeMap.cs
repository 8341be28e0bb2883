using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Hough;

/// <summary>What has become of a pixel of an <see cref="EdgeMap"/>.</summary>
internal enum PixelState : byte
{
    /// <summary>It is no edge pixel.</summary>
    Blank,

    /// <summary>It belongs to a line.</summary>
    Taken,

    /// <summary>It is free, but was part of a run that was rejected.</summary>
    Tried,

    /// <summary>It is free, and no run has led over it.</summary>
    Fresh,
}

/// <summary>
/// The state of each pixel of a caller's edge map, as a view of a buffer. A pixel is addressed by its step along the
/// longer axis of a line and its place across that axis. These are x and y, or y and x in the transposed view, so the
/// same code serves flat and steep lines.
/// </summary>
internal readonly ref struct EdgeMap
{
    private readonly Span<PixelState> states;
    private readonly int stepStride;
    private readonly int acrossStride;

    private EdgeMap(Span<PixelState> states, int width, int height, bool isTransposed)
    {
        this.states = states;
        IsTransposed = isTransposed;
        Steps = isTransposed ? height : width;
        Breadth = isTransposed ? width : height;
        stepStride = isTransposed ? width : 1;
        acrossStride = isTransposed ? 1 : width;
    }

    public bool IsTransposed { get; }

    /// <summary>In pixels: the size along the axis of the steps.</summary>
    public int Steps { get; }

    /// <summary>In pixels: the size across that axis.</summary>
    public int Breadth { get; }

    private int Width => IsTransposed ? Breadth : Steps;

    private int Height => IsTransposed ? Steps : Breadth;

    /// <summary>The state of a pixel. All that lies outside the map is blank.</summary>
    public PixelState this[int step, int across]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)step < (uint)Steps && (uint)across < (uint)Breadth
            ? states[(step * stepStride) + (across * acrossStride)]
            : PixelState.Blank;
    }

    /// <summary>Copies an 8-bit gray image, whose pixels that are not zero become fresh.</summary>
    public static EdgeMap Read(ImageView image, NativeList<PixelState> buffer, ProgressReporter progress)
    {
        Debug.Assert(image.Format == PixelFormat.Gray8 && !image.IsEmpty);
        buffer.Count = 0;
        Span<PixelState> states = buffer.Extend(image.Width * image.Height);
        progress.BeginPhase(image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            progress.Step();
            ref byte rowStart = ref Unsafe.Add(ref image.TopRow, (nint)(y * image.Stride));
            ReadOnlySpan<byte> source = MemoryMarshal.CreateReadOnlySpan(ref rowStart, image.Width);
            Span<PixelState> target = states.Slice(y * image.Width, image.Width);
            for (int x = 0; x < source.Length; x++)
            {
                target[x] = (PixelState)((source[x] != 0 ? 1 : 0) * (int)PixelState.Fresh);
            }
        }

        return new EdgeMap(states, image.Width, image.Height, isTransposed: false);
    }

    /// <summary>The view of the same pixels whose steps run along y for steep lines, and else along x.</summary>
    public EdgeMap Facing(bool isSteep) => new(states, Width, Height, isSteep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFree(int step, int across) => this[step, across] >= PixelState.Tried;

    public void Mark(int step, int across, PixelState state)
    {
        Debug.Assert(IsFree(step, across));
        states[(step * stepStride) + (across * acrossStride)] = state;
    }

    /// <summary>Makes every tried pixel fresh again.</summary>
    public void ForgetTries() =>
        MemoryMarshal.AsBytes(states).Replace((byte)PixelState.Tried, (byte)PixelState.Fresh);

    /// <summary>The first column from x on in which a row of the image has a fresh pixel, or -1.</summary>
    public int NextFreshInRow(int x, int y)
    {
        int offset = MemoryMarshal.AsBytes(states.Slice((y * Width) + x, Width - x)).IndexOf((byte)PixelState.Fresh);
        return offset < 0 ? -1 : x + offset;
    }
}
