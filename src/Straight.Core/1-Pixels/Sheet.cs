using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Pixels;

/// <summary>A level, read so that a stroke runs down its rows and its ink is high.</summary>
internal readonly unsafe struct Sheet
{
    private readonly nint rowStep;

    public Sheet(in Level level, bool transposed, int sign)
    {
        (Level, Transposed, Sign) = (level, transposed, sign);
        (rowStep, ColumnStep) = transposed ? ((nint)1, level.Image.Stride) : (level.Image.Stride, 1);
        (LastRow, LastColumn) = transposed ? (level.Image.Width - 1, level.Image.Height - 1)
            : (level.Image.Height - 1, level.Image.Width - 1);
    }

    public Level Level { get; }

    public bool Transposed { get; }

    public int Sign { get; }

    public nint ColumnStep { get; }

    public int LastRow { get; }

    public int LastColumn { get; }

    public byte* Pixel(int x, int y) => Level.Image.Origin + (y * rowStep) + (x * ColumnStep);

    /// <summary>The pixel nearest to a column of a row, within the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(float x, int y) =>
        Sign * *Pixel(float.ConvertToIntegerNative<int>(float.ClampNative(x + 0.5f, 0, LastColumn)), y);

    public Vector2 ToInput(float x, float y) =>
        Transposed ? new(Level.ToInput(y), Level.ToInput(x)) : new(Level.ToInput(x), Level.ToInput(y));

    /// <summary>The rows of a line between two input points, or the middle <paramref name="most"/> of them.</summary>
    public Stretch Locate(Vector2 start, Vector2 end, int most)
    {
        (start, end) = (FromInput(start), FromInput(end));
        float slope = (end.X - start.X) / (end.Y - start.Y), middle = (start.Y + end.Y) / 2;
        float half = Math.Min(Math.Abs(end.Y - start.Y), most - 1) / 2;
        var line = new SteepLine(start.X - (slope * start.Y), slope, Sign);
        return new Stretch(line, Math.Clamp((int)(middle - half + 0.5f), 0, LastRow),
            Math.Clamp((int)(middle + half + 0.5f), 0, LastRow));
    }

    private Vector2 FromInput(Vector2 point) =>
        Transposed ? new(Level.FromInput(point.Y), Level.FromInput(point.X))
            : new(Level.FromInput(point.X), Level.FromInput(point.Y));
}
