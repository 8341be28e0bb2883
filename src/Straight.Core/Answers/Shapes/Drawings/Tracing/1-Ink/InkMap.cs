using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>What the tracer has found out about a pixel.</summary>
[Flags]
internal enum Marks : byte
{
    None = 0,

    Ink = 1,

    /// <summary>Ink that lies deep within a shape.</summary>
    Core = 2,

    /// <summary>Ink of a filled area.</summary>
    Filled = 4,

    /// <summary>Ink on the centre of a line.</summary>
    Skeleton = 8,

    /// <summary>A skeleton pixel that has been traced, or a filled one whose left side has.</summary>
    Traced = 16,

    /// <summary>Ink that a dashed line explains.</summary>
    Dash = 32,

    /// <summary>
    /// Ink that is dark enough to be sure of. A line needs some, and fainter ink only keeps it whole.
    /// </summary>
    Clear = 64,
}

/// <summary>
/// The planes in which a drawing is traced: its brightness with dark ink, and for each pixel its marks and its depth
/// within the ink. They share one layout with a margin of paper, so a pixel is one offset, and its neighbours need no
/// test of the border. Ink is sparse, so most passes run over <see cref="InkPixels"/> and not over the planes.
/// </summary>
internal sealed class InkMap(Arena arena)
{
    /// <summary>In pixels: no read lies further outside the image.</summary>
    public const int Margin = 32;

    /// <summary>The depth that one pixel along a row stands for, and one along a diagonal (Borgefors, 1986).</summary>
    public const int DepthStep = 3;

    /// <inheritdoc cref="DepthStep"/>
    public const int DiagonalDepthStep = 4;

    private readonly NativeList<byte> gray = new(arena);
    private readonly NativeList<Marks> marks = new(arena);
    private readonly NativeList<byte> depths = new(arena);
    private readonly NativeList<byte> scratch = new(arena);
    private readonly NativeList<int> inkPixels = new(arena);

    public int Width { get; private set; }

    public int Height { get; private set; }

    public int Stride { get; private set; }

    public float Diagonal => MathF.Sqrt(((float)Width * Width) + ((float)Height * Height));

    /// <summary>The brightness of the paper, over the whole sheet.</summary>
    public int Paper { get; set; }

    public Span<byte> Gray => gray.Span;

    public Span<Marks> Marks => marks.Span;

    /// <summary>For ink, the chamfer distance to the nearest paper, up to 255. For paper, 0.</summary>
    public Span<byte> Depths => depths.Span;

    /// <summary>A plane for any step's own use.</summary>
    public Span<byte> Scratch => scratch.Span;

    /// <summary>The offsets of all ink, in rising order.</summary>
    public ReadOnlySpan<int> InkPixels => inkPixels.Span;

    /// <summary>Starts a sheet without marks. The other planes are undefined.</summary>
    public void Reset(int width, int height)
    {
        Width = width;
        Height = height;
        Stride = width + (2 * Margin);
        int length = checked(Stride * (height + (2 * Margin)));
        marks.Assign(length, Shapes.Marks.None);
        Resize(gray, length);
        Resize(depths, length);
        Resize(scratch, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OffsetOf(int x, int y) => ((y + Margin) * Stride) + x + Margin;

    /// <summary>The nearest pixel. A point far outside the image gets one of the margin, and so does NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OffsetAt(Vector2 point) => OffsetOf(Floor(point.X + 0.5f, Width), Floor(point.Y + 0.5f, Height));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 PositionOf(int offset)
    {
        (int row, int column) = Math.DivRem(offset, Stride);
        return new Vector2(column - Margin, row - Margin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int offset, Marks any) => (marks.Span[offset] & any) != 0;

    /// <summary>Whether the nearest pixel or one of its eight neighbours has some mark.</summary>
    public bool IsNear(Vector2 point, Marks any)
    {
        ReadOnlySpan<Marks> all = marks.Span;
        int offset = OffsetAt(point);
        Marks found = Shapes.Marks.None;
        for (int row = offset - Stride; row <= offset + Stride; row += Stride)
        {
            found |= all[row - 1] | all[row] | all[row + 1];
        }

        return (found & any) != 0;
    }

    /// <summary>The brightness by bilinear interpolation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float GrayAt(Vector2 point)
    {
        int x = Floor(point.X, Width);
        int y = Floor(point.Y, Height);
        ReadOnlySpan<byte> pixels = gray.Span.Slice(OffsetOf(x, y), Stride + 2);
        float top = pixels[0] + ((point.X - x) * (pixels[1] - pixels[0]));
        float bottom = pixels[Stride] + ((point.X - x) * (pixels[Stride + 1] - pixels[Stride]));
        return top + ((point.Y - y) * (bottom - top));
    }

    /// <summary>Lists the pixels that are marked as ink, and measures their depths in two passes.</summary>
    public void FinishInk()
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(marks.Span);
        inkPixels.Count = 0;
        int offset = 0;
        int skipped = bytes.IndexOfAnyExcept((byte)0);
        while (skipped >= 0)
        {
            for (offset += skipped; bytes[offset] != 0; offset++)
            {
                inkPixels.Add(offset);
            }

            skipped = bytes[offset..].IndexOfAnyExcept((byte)0);
        }

        Span<byte> depth = depths.Span;
        depth.Clear();
        foreach (int pixel in InkPixels)
        {
            depth[pixel] = (byte)Math.Min(DepthFrom(depth, pixel, -1), byte.MaxValue);
        }

        for (int index = inkPixels.Count - 1; index >= 0; index--)
        {
            int pixel = InkPixels[index];
            depth[pixel] = (byte)Math.Min(DepthFrom(depth, pixel, +1), depth[pixel]);
        }
    }

    private static void Resize(NativeList<byte> plane, int length)
    {
        plane.Count = 0;
        plane.Extend(length);
    }

    /// <summary>Rounds a coordinate down, and keeps it a few pixels within the margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Floor(float coordinate, int size)
    {
        const int reach = Margin - 4;
        float shifted = coordinate > -reach ? float.MinNative(coordinate + reach, size + (2 * reach)) : 0;
        return float.ConvertToIntegerNative<int>(shifted) - reach;
    }

    /// <summary>A pixel's depth by way of its four neighbours that come before it (-1) or after it (+1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DepthFrom(ReadOnlySpan<byte> depth, int pixel, int way)
    {
        int row = pixel + (way * Stride);
        int straight = Math.Min(depth[pixel + way], depth[row]);
        int diagonal = Math.Min(depth[row - 1], depth[row + 1]);
        return Math.Min(straight + DepthStep, diagonal + DiagonalDepthStep);
    }
}
