using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>For each input pixel, a bit for the direction of every stroke that runs over it.</summary>
internal sealed unsafe class Claims(Arena arena)
{
    private readonly NativeBuffer<byte> buffer = new(arena);
    private byte* bits;
    private int width;
    private Vector2 last;

    /// <summary>The bit of a direction, and those of its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BitsNear(float slope, bool transposed)
    {
        int bit = Bit(slope, transposed), twice = bit | (bit << 8);
        return (byte)(bit | (twice >> 1) | (twice >> 7));
    }

    public void Clear(Vector2 imageSize)
    {
        (width, last) = ((int)imageSize.X, imageSize - Vector2.One);
        long size = (long)width * (int)imageSize.Y;
        bits = buffer.Reserve(size);
        NativeMemory.Clear(bits, (nuint)size);
    }

    public bool Holds(Vector2 point, int directions) => (*At(point) & directions) != 0;

    /// <summary>Whether a pixel of a sheet is claimed. One of a coarse level is, if either of its sides is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(in Sheet sheet, float x, int y, int directions) => sheet.Level.Scale == 1
        ? Holds(sheet.ToInput(x, y), directions)
        : Holds(sheet.ToInput(x - 0.4f, y), directions) || Holds(sheet.ToInput(x + 0.4f, y), directions);

    /// <summary>Claims some columns around a point, in the rows of the input that make up one row of a sheet.</summary>
    public void Add(in Sheet sheet, float x, int y, float halfWidth, float slope)
    {
        int scale = sheet.Level.Scale, reach = (int)((halfWidth * scale) + 0.5f);
        Vector2 centre = sheet.ToInput(x, y);
        Vector2 across = sheet.Transposed ? Vector2.UnitY : Vector2.UnitX, along = Vector2.One - across;
        byte bit = (byte)Bit(slope, sheet.Transposed);
        for (int row = 0; row < scale; row++)
        {
            Vector2 middle = centre + ((row - (0.5f * (scale - 1))) * (along + (slope * across)));
            for (int column = -reach; column <= reach; column++)
            {
                *At(middle + (column * across)) |= bit;
            }
        }
    }

    /// <summary>Eight sectors of a half turn, even in slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(float slope, bool transposed)
    {
        int sector = float.ConvertToIntegerNative<int>((2 * float.ClampNative(slope, -1.4f, 1.4f)) + 10);
        return 1 << ((transposed ? 15 - sector : sector - 8) & 7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte* At(Vector2 point)
    {
        point = Vector2.ClampNative(point + new Vector2(0.5f), Vector2.Zero, last);
        return bits + ((nint)float.ConvertToIntegerNative<int>(point.Y) * width)
            + float.ConvertToIntegerNative<int>(point.X);
    }
}
