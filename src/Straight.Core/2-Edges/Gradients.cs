using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>The gradient of each pixel of one tile.</summary>
internal sealed unsafe class Gradients(Arena arena)
{
    private readonly NativeBuffer<byte> buffer = new(arena);
    private byte* rows;

    /// <summary>The direction of each pixel's edge, in 256ths of a turn from the start of octant 0.</summary>
    public byte* Orientation(int row) => rows + (2 * row * Tile.DenseWidth);

    /// <summary>Each pixel's magnitude, to within a tenth.</summary>
    public byte* Strength(int row) => Orientation(row) + Tile.DenseWidth;

    public void Fill(Frame frame, Tile tile)
    {
        rows = buffer.Reserve(2 * Tile.DenseWidth * Tile.DenseHeight);
        nint stride = frame.Image.Stride;
        for (int y = 0; y < tile.Height; y++)
        {
            byte* pixels = frame.Image.Row(tile.Y + y) + tile.X, orientation = Orientation(y), strength = Strength(y);
            for (nint x = 0; x < tile.Width; x += Vector<byte>.Count)
            {
                // The edge runs along (above - below, right - left).
                Vector<byte> above = Vector.Load(pixels + x - stride), below = Vector.Load(pixels + x + stride);
                Vector<byte> left = Vector.Load(pixels + x - 1), right = Vector.Load(pixels + x + 1);
                Vector<byte> alongX = Vector.Max(above, below) - Vector.Min(above, below);
                Vector<byte> alongY = Vector.Max(right, left) - Vector.Min(right, left);
                Vector<byte> angle = QuadrantAngle(alongX, alongY);
                angle = Vector.ConditionalSelect(Lanes.AtLeast(above, below), angle, new Vector<byte>(128) - angle);
                angle = Vector.ConditionalSelect(Lanes.AtLeast(right, left), angle, Vector<byte>.Zero - angle);
                (angle + new Vector<byte>(Octants.OrientationUnits / 2)).Store(orientation + x);
                Vector<byte> lesser = Vector.Min(alongX, alongY);
                Vector.AddSaturate(Vector.Max(alongX, alongY), (lesser >>> 2) + (lesser >>> 3)).Store(strength + x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> QuadrantAngle(Vector<byte> x, Vector<byte> y)
    {
        Vector<int> xs = Vector.AsVectorInt32(x), ys = Vector.AsVectorInt32(y);
        return Vector.AsVectorByte(AngleOfLowBytes(xs, ys) | (AngleOfLowBytes(xs >>> 8, ys >>> 8) << 8)
            | (AngleOfLowBytes(xs >>> 16, ys >>> 16) << 16) | (AngleOfLowBytes(xs >>> 24, ys >>> 24) << 24));
    }

    // 45 degrees plus the arctangent of (y - x) / (y + x), by a parabola that is within a quarter of a degree.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> AngleOfLowBytes(Vector<int> xs, Vector<int> ys)
    {
        Vector<float> x = Vector.ConvertToSingle(xs & new Vector<int>(0xFF)), y = Vector.ConvertToSingle(ys & new Vector<int>(0xFF));
        Vector<float> tangent = (y - x) / Vector.MaxNative(y + x, Vector<float>.One);
        return Vector.ConvertToInt32Native(new Vector<float>(32.5f) + (tangent * (new Vector<float>(43.1f) - (11.1f * Vector.Abs(tangent)))));
    }
}
