namespace Straight.Runtime;

/// <summary>A rectangle of pixels. Tiles depend on the image's size alone, never on the number of threads.</summary>
internal readonly record struct Tile(int X, int Y, int Width, int Height)
{
    public Tile Transposed => new(Y, X, Height, Width);

    public static int Count(BytePlane plane, int width, int height) =>
        Parts(plane.Width, width) * Parts(plane.Height, height);

    public static Tile At(BytePlane plane, int width, int height, int index)
    {
        (int row, int column) = Math.DivRem(index, Parts(plane.Width, width));
        int x = column * width, y = row * height;
        return new Tile(x, y, Math.Min(width, plane.Width - x), Math.Min(height, plane.Height - y));
    }

    private static int Parts(int whole, int part) => (whole + part - 1) / part;
}
