using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>One level of an <see cref="AppearancePyramid"/>: a grid of square cells of four bytes.</summary>
internal readonly unsafe struct AppearanceLevel(uint* cells, int width, int height, int stride, int cellSize)
{
    public int Width => width;

    public int Height => height;

    /// <summary>The cells from one row to the next.</summary>
    public int Stride => stride;

    /// <summary>The side of a cell, in pixels of the image.</summary>
    public int CellSize => cellSize;

    public uint* Row(int y) => cells + ((long)y * stride);

    /// <summary>The cells of a row, which must exist.</summary>
    public ReadOnlySpan<uint> CellsOfRow(int y) => new(Row(y), width);

    /// <summary>The cells at eight finite positions in pixels. One outside the image gets the nearest cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Appearance Read(Vector256<float> x, Vector256<float> y)
    {
        Vector256<int> offsets = (Index(y, height) * stride) + Index(x, width);
        return new Appearance(Simd.Gather((byte*)cells, offsets << 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> Index(Vector256<float> position, int count)
    {
        Vector256<int> index = SimdConvert.Truncate((position + Vector256.Create(0.5f)) * (1f / cellSize));
        return Vector256.Min(Vector256.Max(index, Vector256<int>.Zero), Vector256.Create(count - 1));
    }
}

/// <summary>Eight cells of an <see cref="AppearancePyramid"/>. Each channel runs from 0 to 255.</summary>
internal readonly struct Appearance(Vector256<int> cells)
{
    public Vector256<float> Mean => Channel(0);

    /// <summary>The greatest brightness, which is the paper's where there is print.</summary>
    public Vector256<float> Paper => Channel(8);

    public Vector256<float> Texture => Paper - Mean;

    public Vector256<float> Redness => Channel(16);

    public Vector256<float> Yellowness => Channel(24);

    /// <summary>The L1 distance of its colour from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> ColourDistance(Vector256<float> redness, Vector256<float> yellowness) =>
        Vector256.Abs(Redness - redness) + Vector256.Abs(Yellowness - yellowness);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Channel(int shift) =>
        SimdConvert.ToSingle((cells >>> shift) & Vector256.Create((int)byte.MaxValue));
}
