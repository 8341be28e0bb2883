using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// The image as cells of 2, 4, 8 and more pixels, so that one read describes an area of any size. A cell is four bytes:
/// its mean brightness, its greatest brightness, its redness and its yellowness. The greatest brightness is that of the
/// paper between any print, and its excess over the mean measures texture.
/// </summary>
internal sealed unsafe class AppearancePyramid(Arena arena, ProgressReporter progress)
{
    /// <summary>The value of a colour channel for gray.</summary>
    public const int Neutral = 128;

    // A coarser level keeps at least this many cells on its shorter side. An image of 65,535 pixels then has 14.
    private const int MinCoarseSide = 2;
    private const int MaxLevels = 16;

    // The finest level is made this many cells at a time, and all rows are padded to that.
    private const int CellsPerVector = 16;

    private const int RowsPerPoll = 256;

    private readonly NativeBuffer<uint> memory = new(arena);
    private readonly AppearanceLevel[] levels = new AppearanceLevel[MaxLevels];
    private int levelCount;

    /// <summary>The brightness at full size.</summary>
    public BytePlane Gray { get; private set; }

    /// <summary>Whether the image has colour planes.</summary>
    public bool HasColour { get; private set; }

    /// <summary>Replaces the levels.</summary>
    /// <param name="gray">The brightness, at least two pixels wide and high.</param>
    /// <param name="redness">At half of that size, or empty for a gray image.</param>
    /// <param name="yellowness">Likewise.</param>
    public void Build(in BytePlane gray, in BytePlane redness, in BytePlane yellowness)
    {
        Debug.Assert(gray.Width >= 2 && gray.Height >= 2, "The finest level needs a cell.");
        Gray = gray;
        HasColour = redness.Width > 0;
        int width = gray.Width / 2;
        int height = gray.Height / 2;

        // Each coarser level has half the rows, so together they have no more cells than the finest. The last row of
        // one may be read a vector too far.
        uint* next = memory.Reserve((2L * PaddedWidth(width) * height) + CellsPerVector);
        levels[0] = new AppearanceLevel(next, width, height, PaddedWidth(width), cellSize: 2);
        FillFinest(levels[0], redness, yellowness);
        for (levelCount = 1; Math.Min(width, height) >= 2 * MinCoarseSide; levelCount++)
        {
            AppearanceLevel finer = levels[levelCount - 1];
            next += (long)finer.Stride * finer.Height;
            width /= 2;
            height /= 2;
            levels[levelCount] = new AppearanceLevel(next, width, height, PaddedWidth(width), 2 * finer.CellSize);
            FillCoarser(finer, levels[levelCount]);
        }
    }

    /// <summary>The coarsest level whose cells are no larger than some pixels, or else the finest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly AppearanceLevel WithCellsUpTo(float pixels)
    {
        int level = BitOperations.Log2((uint)float.ConvertToIntegerNative<int>(pixels)) - 1;
        return ref levels[Math.Clamp(level, 0, levelCount - 1)];
    }

    private static int PaddedWidth(int width) => (width + CellsPerVector - 1) / CellsPerVector * CellsPerVector;

    private static void FillCoarser(in AppearanceLevel finer, in AppearanceLevel level)
    {
        for (int y = 0; y < level.Height; y++)
        {
            ulong* upper = (ulong*)finer.Row(2 * y);
            ulong* lower = (ulong*)finer.Row((2 * y) + 1);
            for (int x = 0; x < level.Width; x += Vector256<uint>.Count)
            {
                int second = x + Vector256<ulong>.Count;
                Vector256.Narrow(Merge(upper + x, lower + x), Merge(upper + second, lower + second))
                    .Store(level.Row(y) + x);
            }
        }
    }

    /// <summary>
    /// Merges four blocks of 2 x 2 cells. A lane holds two cells of a row, and gets the result below.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Merge(ulong* upperCells, ulong* lowerCells)
    {
        // The even and the odd bytes are summed apart, so that each has room for the sum of four.
        var evenBytes = Vector256.Create(0x00FF00FF00FF00FFUL);
        var roundings = Vector256.Create(0x00020002UL);
        Vector256<ulong> upper = Vector256.Load(upperCells);
        Vector256<ulong> lower = Vector256.Load(lowerCells);
        Vector256<ulong> even = (upper & evenBytes) + (lower & evenBytes);
        Vector256<ulong> odd = ((upper >> 8) & evenBytes) + ((lower >> 8) & evenBytes);
        Vector256<ulong> evenMeans = ((even + (even >> 32) + roundings) >> 2) & evenBytes;
        Vector256<ulong> oddMeans = ((odd + (odd >> 32) + roundings) >> 2) & evenBytes;
        Vector256<ulong> columnMax = Vector256.Max(upper.AsByte(), lower.AsByte()).AsUInt64();
        Vector256<ulong> max = Vector256.Max(columnMax.AsByte(), (columnMax >> 32).AsByte()).AsUInt64();
        return Vector256.ConditionalSelect(Vector256.Create(0xFF00UL), max, evenMeans | (oddMeans << 8));
    }

    private static Vector256<ushort> LoadWidened(byte* bytes)
    {
        (Vector128<ushort> lower, Vector128<ushort> upper) = Vector128.Widen(Vector128.Load(bytes));
        return Vector256.Create(lower, upper);
    }

    /// <summary>It reads up to a vector past each row of the planes, which their margins allow.</summary>
    private void FillFinest(in AppearanceLevel level, in BytePlane redness, in BytePlane yellowness)
    {
        var lowByte = Vector256.Create((ushort)byte.MaxValue);
        var rounding = Vector256.Create((ushort)2);
        for (int y = 0; y < level.Height; y++)
        {
            if (y % RowsPerPoll == RowsPerPoll - 1)
            {
                progress.PollAndThrow();
            }

            for (int x = 0; x < level.Width; x += CellsPerVector)
            {
                // Each lane holds two neighbouring pixels.
                Vector256<ushort> upper = Vector256.Load((ushort*)Gray.Row(2 * y) + x);
                Vector256<ushort> lower = Vector256.Load((ushort*)Gray.Row((2 * y) + 1) + x);
                Vector256<ushort> sum = (upper & lowByte) + (upper >> 8) + (lower & lowByte) + (lower >> 8);
                Vector256<ushort> columnMax = Vector256.Max(upper.AsByte(), lower.AsByte()).AsUInt16();
                Vector256<ushort> max = Vector256.Max(columnMax & lowByte, columnMax >> 8);
                Vector256<ushort> brightness = ((sum + rounding) >> 2) | (max << 8);
                Vector256<ushort> colour = HasColour
                    ? LoadWidened(redness.Row(y) + x) | (LoadWidened(yellowness.Row(y) + x) << 8)
                    : Vector256.Create((ushort)(Neutral | (Neutral << 8)));

                uint* target = level.Row(y) + x;
                (Vector256.WidenLower(brightness) | (Vector256.WidenLower(colour) << 16)).Store(target);
                (Vector256.WidenUpper(brightness) | (Vector256.WidenUpper(colour) << 16)).Store(target + 8);
            }
        }
    }
}
