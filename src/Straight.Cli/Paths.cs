namespace Straight.Cli;

/// <summary>Paths as the system follows them. .NET takes "link/.." for the folder that the link stands in.</summary>
internal static class Paths
{
    private const int MostLinks = 40;

    /// <summary>A spelling of a path that .NET does not misread.</summary>
    public static string Physical(string path) => path.Split('/').Contains("..") ? Real(path) : path;

    /// <summary>The whole path, through no link.</summary>
    public static string Real(string path) => Resolve(path, 0, stopsAtDescriptor: false);

    /// <summary>The open file that a path such as /dev/stdout or /dev/fd/3 stands for, if any.</summary>
    public static int? DescriptorOf(string path) =>
        Resolve(path, 0, stopsAtDescriptor: true) is var last && IsDescriptorFolder(Path.GetDirectoryName(last))
        && int.TryParse(Path.GetFileName(last), out int number) ? number : null;

    private static bool IsDescriptorFolder(string? folder) => folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd";

    private static string Resolve(string path, int links, bool stopsAtDescriptor)
    {
        // Windows itself takes ".." as text.
        string full = Path.TrimEndingDirectorySeparator(
            OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path));
        if (Path.GetDirectoryName(full) is not { } folder || links > MostLinks)
        {
            return full;
        }

        folder = Resolve(folder, links, stopsAtDescriptor: false);
        full = Path.GetFullPath(Path.Join(folder, Path.GetFileName(full)));
        return !(stopsAtDescriptor && IsDescriptorFolder(folder)) && new FileInfo(full).LinkTarget is { } link
            ? Resolve(Path.Combine(folder, link), links + 1, stopsAtDescriptor) : full;
    }
}
