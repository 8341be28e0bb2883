namespace Straight.Cli;

/// <summary>The errors of the readers. Each names its cause.</summary>
internal static class Damage
{
    public static InvalidDataException Truncated() => new("the file is truncated");

    public static InvalidDataException TooLarge() => new("the image is too large: the size limit is 2 GB of data");

    public static InvalidDataException In(string format, string cause) => new($"damaged {format} file: {cause}");

    public static InvalidDataException Unsupported(string what, string remedy = "convert it to PNG or TIFF") =>
        new($"{what} is unsupported; {remedy}");

    public static void RequireLength(ReadOnlySpan<byte> file, long length)
    {
        if (file.Length < length)
        {
            throw Truncated();
        }
    }

    public static void CheckSize(long width, long height)
    {
        if (width <= 0 || height <= 0)
        {
            throw new InvalidDataException($"damaged file: its size is given as {width}x{height}");
        }

        ImageView.CheckSize(width, height);
    }
}
