namespace Straight.Cli;

/// <summary>A file to read, or a folder that gave none, with the reason.</summary>
internal sealed record Source(string Path, Exception? Failure = null)
{
    public const string StandardInput = "-";

    private static readonly HashSet<string> Extensions = new(
        [".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".bmp", ".webp", ".pgm", ".ppm", ".pbm", ".pnm"], StringComparer.OrdinalIgnoreCase);

    public string Name => Path == StandardInput ? "(stdin)" : Path;

    /// <summary>Replaces each folder with the images in it and below it, by name. Hidden files are passed over.</summary>
    public static Source[] Expand(string[] inputs) => inputs.Count(input => input == StandardInput) > 1
        ? throw new ArgumentException("standard input can be read only once")
        : [.. inputs.SelectMany(input => Directory.Exists(input) ? InFolder(input).DefaultIfEmpty(new(input, new IOException("the folder holds no images"))) : [new Source(input)])];

    /// <summary>A stream that can seek, so that the format can be detected before the rest is read.</summary>
    public Stream Open()
    {
        Stream stream = Failure is not null ? throw Failure : Path == StandardInput ? Console.OpenStandardInput() : File.OpenRead(Path);
        if (stream.CanSeek)
        {
            return stream;
        }

        using (stream)
        {
            var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }

    private static List<Source> InFolder(string folder)
    {
        try
        {
            var sources = new List<Source>();
            foreach (string entry in Directory.EnumerateFileSystemEntries(folder).Where(entry => System.IO.Path.GetFileName(entry)[0] != '.').Order(StringComparer.Ordinal))
            {
                // Links to folders are not followed, since they can form a loop.
                if (Directory.Exists(entry))
                {
                    sources.AddRange(new DirectoryInfo(entry).LinkTarget is null ? InFolder(entry) : []);
                }
                else if (Extensions.Contains(System.IO.Path.GetExtension(entry)))
                {
                    sources.Add(new Source(entry));
                }
            }

            return sources;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [new Source(folder, error)];
        }
    }
}
