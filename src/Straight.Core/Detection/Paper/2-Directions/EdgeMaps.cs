using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// The paper's four directional edge maps E (Section II), for one tile and its surroundings. Each takes a central
/// difference, Equation 1, and keeps only its sign: +1 from the threshold T up, -1 from -T down, and otherwise 0. Map k
/// is +1 on the edges of octant k, and -1 on those of octant k + 4. A sign is stored plus one, as 0, 1 or 2, so that
/// histograms can add signs as unsigned bytes.
/// </summary>
internal sealed unsafe class EdgeMaps(Arena arena)
{
    /// <summary>There is one map for each pair of opposite octants.</summary>
    public const int Count = Octants.Count / 2;

    /// <summary>In pixels. With <see cref="TileHeight"/>, it lets a tile's maps fit the second-level cache.</summary>
    public const int TileWidth = 640;

    /// <summary>In pixels. A lower tile spends more of its time on the rows that it shares with others.</summary>
    public const int TileHeight = 48;

    /// <summary>In bytes: a row with its margins, rounded up to whole vectors of the greatest width, 64.</summary>
    public const int Stride = TileWidth + 64;

    /// <summary>In bytes: one map, with room for the greatest window above and below the tile.</summary>
    public const int MapSize = Stride * (TileHeight + (2 * Settings.MaxWindowRadius));

    // The columns that are computed on each side of the tile. They must cover the greatest window's radius.
    private const int MarginColumns = 16;

    private readonly NativeBuffer<byte> buffer = new(arena);

    // The first map, at the tile's top left pixel.
    private byte* origin;

    /// <summary>
    /// All bits set for the paper's edge points, which are the pixels that are not 0 in some map.
    /// </summary>
    /// <param name="signs">A vector's worth of pixels, from <see cref="At"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> EdgePoints(byte* signs)
    {
        // The stored values 0, 1 and 2 have no bit in common, so the result is 1 only if no map has an edge.
        Vector<byte> common = Vector.Load(signs)
            & Vector.Load(signs + MapSize)
            & Vector.Load(signs + (2 * MapSize))
            & Vector.Load(signs + (3 * MapSize));
        return Vector.Equals(common, Vector<byte>.Zero) | Vector.Equals(common, new Vector<byte>(2));
    }

    /// <summary>The first map at a position in the tile. The others follow, <see cref="MapSize"/> apart.</summary>
    public byte* At(int x, int y) => origin + (y * Stride) + x;

    /// <summary>Computes the maps of a tile, and of some rows above and below it.</summary>
    public void Fill(in PyramidLevel level, Tile tile, int marginRows)
    {
        Debug.Assert(tile.Width <= TileWidth && tile.Height <= TileHeight, "The tile fits the maps.");
        Debug.Assert(marginRows <= Settings.MaxWindowRadius, "The margin fits the maps, and the image's own margin.");
        origin = buffer.Reserve(Count * MapSize) + (Settings.MaxWindowRadius * Stride) + MarginColumns;
        var threshold = new Vector<byte>((byte)MathF.Ceiling(level.Threshold));
        for (int map = 0; map < Count; map++)
        {
            nint toLeft = Octants.StepToLeft(map, level.Image.Stride);
            for (int y = -marginRows; y < tile.Height + marginRows; y++)
            {
                byte* pixels = level.Image.Row(tile.Y + y) + tile.X;
                byte* signs = At(0, y) + (map * MapSize);
                for (int x = -MarginColumns; x < tile.Width + MarginColumns; x += Vector<byte>.Count)
                {
                    Vector<byte> left = Vector.Load(pixels + x + toLeft);
                    Vector<byte> right = Vector.Load(pixels + x - toLeft);
                    Vector<byte> isPositive = Simd.GreaterOrEqual(Simd.SubtractSaturate(left, right), threshold);
                    Vector<byte> isNegative = Simd.GreaterOrEqual(Simd.SubtractSaturate(right, left), threshold);

                    // A true comparison is -1, so this is the sign plus one.
                    (Vector<byte>.One - isPositive + isNegative).Store(signs + x);
                }
            }
        }
    }
}
