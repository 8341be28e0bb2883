namespace Straight.Cli;

/// <summary>A file to read, or a folder that gave none, with the reason.</summary>
internal sealed record Source(string Path, Exception? Failure = null)
{
    public const string StandardInput = "-";

    private static readonly HashSet<string> Extensions = new(
        [".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".bmp", ".gif", ".webp", ".pgm", ".ppm", ".pbm",
            ".pnm"], StringComparer.OrdinalIgnoreCase);

    public string Name => Path == StandardInput ? "(stdin)" : RawNames.Printable(Path);

    /// <summary>Its path within the folder that was named, or else its file's name.</summary>
    public string ShortPath { get; init; } = Path == StandardInput ? "stdin" : System.IO.Path.GetFileName(Path);

    /// <summary>
    /// Replaces each folder with the images in it and below it, by name. Hidden files are passed over.
    /// </summary>
    public static Source[] Expand(string[] inputs) => inputs.Count(input => input == StandardInput) > 1
        ? throw new ArgumentException("standard input can be read only once")
        : [.. inputs.SelectMany(input => IsFolder(input) ? InNamedFolder(input) : [new Source(input)])];

    public static bool IsFolder(string path) => RawNames.With(path, Directory.Exists);

    /// <summary>A stream that can seek, so that the format can be detected before the rest is read.</summary>
    public Stream Open()
    {
        Stream stream = Failure is not null ? throw Failure
            : Path == StandardInput ? Console.OpenStandardInput() : RawNames.With(Path, File.OpenRead);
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

    private static IEnumerable<Source> InNamedFolder(string folder) => InFolder(folder)
        .Select(source => source with { ShortPath = System.IO.Path.GetRelativePath(folder, source.Path) })
        .DefaultIfEmpty(new(folder, new IOException("the folder holds no images")));

    private static List<Source> InFolder(string folder)
    {
        try
        {
            var sources = new List<Source>();
            foreach (string entry in RawNames.InFolder(folder).Order(StringComparer.Ordinal)
                .Select(name => System.IO.Path.Join(folder, name)))
            {
                // Links to folders are not followed, since they can form a loop.
                if (IsFolder(entry))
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
