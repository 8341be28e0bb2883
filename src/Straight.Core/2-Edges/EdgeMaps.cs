using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Directions;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>
/// The four signed directional edge maps of one tile and its surroundings, small enough to stay in cache.
/// Signs are stored plus one, so that histograms can add them as unsigned bytes.
/// </summary>
internal sealed unsafe class EdgeMaps(Arena arena)
{
    public const int Stride = Tile.DenseWidth + 64;
    public const int MapSize = Stride * (Tile.DenseHeight + (2 * HistogramWindow.MaxRadius));
    private const int HaloColumns = 16;

    private readonly NativeBuffer<byte> buffer = new(arena);
    private byte* origin;

    /// <summary>The first map at a position in the tile; the others follow <see cref="MapSize"/> apart.</summary>
    public byte* At(int x, int y) => origin + (y * Stride) + x;

    /// <summary>The threshold of one map. Diagonal kernels span a longer distance, which the paper ignores.</summary>
    public static Vector<byte> Threshold(Frame frame, int map)
    {
        bool isotropic = (map & 1) == 1 && frame.Settings.Has(Refinements.Thinning);
        return new Vector<byte>((byte)Math.Clamp(MathF.Ceiling(frame.EdgeThreshold * (isotropic ? 1.35f : 1)), 1, 255));
    }

    public void Fill(Frame frame, Tile tile)
    {
        origin = buffer.Reserve(Octants.EdgeMaps * MapSize) + (HistogramWindow.MaxRadius * Stride) + HaloColumns;
        int halo = (int)frame.Settings.WindowRadius;
        for (int map = 0; map < Octants.EdgeMaps; map++)
        {
            nint step = Octants.BrighterStep(map, frame.Image.Stride);
            Vector<byte> threshold = Threshold(frame, map);
            for (int y = -halo; y < tile.Height + halo; y++)
            {
                byte* pixels = frame.Image.Row(tile.Y + y) + tile.X, signs = At(0, y) + (map * MapSize);
                for (int x = -HaloColumns; x < tile.Width + HaloColumns; x += Vector<byte>.Count)
                {
                    Vector<byte> left = Vector.Load(pixels + x + step), right = Vector.Load(pixels + x - step);
                    Vector<byte> rising = Lanes.AtLeast(Vector.SubtractSaturate(left, right), threshold);
                    Vector<byte> falling = Lanes.AtLeast(Vector.SubtractSaturate(right, left), threshold);
                    (Vector<byte>.One - rising + falling).Store(signs + x);
                }
            }
        }
    }

    /// <summary>The paper's edge points: pixels that are an edge in any map.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> EdgePoints(byte* signs)
    {
        Vector<byte> all = Vector.Load(signs) & Vector.Load(signs + MapSize) & Vector.Load(signs + (2 * MapSize)) & Vector.Load(signs + (3 * MapSize));
        return Vector.Equals(all, Vector<byte>.Zero) | Vector.Equals(all, new Vector<byte>(2));
    }

    /// <summary>Thinning: pixels whose rise towards <paramref name="step"/> is an edge and is the peak across that edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Crests(byte* pixels, nint step, Vector<byte> threshold)
    {
        Vector<byte> centre = Vector.Load(pixels);
        Vector<byte> rise = Vector.SubtractSaturate(Vector.Load(pixels + step), Vector.Load(pixels - step));
        Vector<byte> ahead = Vector.SubtractSaturate(Vector.Load(pixels + (2 * step)), centre);
        Vector<byte> behind = Vector.SubtractSaturate(centre, Vector.Load(pixels - (2 * step)));
        return Vector.AndNot(Lanes.AtLeast(rise, Vector.Max(threshold, ahead)), Lanes.AtLeast(behind, rise));
    }
}
