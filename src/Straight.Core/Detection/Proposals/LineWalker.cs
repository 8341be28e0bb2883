using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Proposals;

/// <summary>
/// Steps down a <see cref="SteepLine"/> row by row, as a digital differential analyzer in 16.16 fixed point. Its column
/// stays within two pixels of the image, which the margins of a plane cover. A line that would end further out has that
/// end moved in, once, so that no step needs a test.
/// </summary>
internal struct LineWalker
{
    /// <summary>The bits of a position that hold its fraction of a pixel.</summary>
    public const int FractionBits = 16;

    private const int One = 1 << FractionBits;
    private const int ColumnsOutside = 2;

    // A step adds a whole stride of pixels besides the slope, so that the whole part is an offset in memory.
    private readonly long step;
    private long position;

    /// <param name="line">The line.</param>
    /// <param name="plane">The image.</param>
    /// <param name="from">The first row.</param>
    /// <param name="to">The last row.</param>
    /// <param name="shift">In pixels, added to x. With 0.5, the column is the nearest one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LineWalker(in SteepLine line, in BytePlane plane, int from, int to, float shift)
    {
        const int minX = -ColumnsOutside * One;
        int maxX = ((plane.Width + ColumnsOutside) * One) - 1;
        int slope = float.ConvertToIntegerNative<int>(line.Slope * One);
        int firstX = float.ConvertToIntegerNative<int>((line.At(from) + shift) * One);
        long lastX = firstX + ((long)slope * (to - from));
        if (firstX < minX || firstX > maxX || lastX < minX || lastX > maxX)
        {
            firstX = Math.Clamp(firstX, minX, maxX);
            slope = (int)(Math.Clamp(lastX, minX, maxX) - firstX) / Math.Max(1, to - from);
        }

        FirstX = firstX;
        Slope = slope;
        step = ((long)plane.Stride * One) + slope;
        position = ((long)plane.Stride * from * One) + firstX;
    }

    /// <summary>In fixed point: x in the first row.</summary>
    public int FirstX { get; }

    /// <summary>In fixed point: what each row adds to x.</summary>
    public int Slope { get; }

    /// <summary>From the plane's origin to the present row's pixel at x, rounded down.</summary>
    public readonly nint Offset => (nint)(position >> FractionBits);

    /// <summary>The same, with x rounded to the nearest column.</summary>
    public readonly nint NearestOffset => (nint)((position + (One / 2)) >> FractionBits);

    public void Advance() => position += step;
}
