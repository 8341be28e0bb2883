namespace Straight.Cli;

/// <summary>
/// Where the overlays go: to the file that --overlay names, or to a folder, under the names of their images.
/// </summary>
internal sealed class OverlayPlan
{
    private readonly TargetGuard guard;
    private readonly string[] paths;

    public OverlayPlan(string target, Request request, Source[] sources, TargetGuard guard)
    {
        this.guard = guard;
        bool looksLikeFile = target == "" || target.EndsWith(".png", StringComparison.OrdinalIgnoreCase);
        bool isForMany = sources.Length > 1 || (request.Inputs.Any(Source.IsFolder) && !Path.HasExtension(target));
        IsFolder = Source.IsFolder(target) || Path.EndsInDirectorySeparator(target) || (isForMany && !looksLikeFile);
        if (isForMany && !IsFolder)
        {
            throw new ArgumentException(
                $"--overlay FILE.png takes one image, but there are {sources.Length}; name a folder");
        }

        paths = IsFolder ? [.. DistinctNames(sources).Select(name => Path.Join(target, name))] : [target];
        Array.ForEach(paths, guard.Claim);
    }

    public bool IsFolder { get; }

    /// <summary>Which tells the format.</summary>
    public string Extension => Path.GetExtension(paths[0]);

    /// <summary>The file for a page of a source. Null for a later page, if there is only one file.</summary>
    public OutputFile? Create(int source, int page)
    {
        if (!IsFolder)
        {
            return page == 1 ? OutputFile.Create(paths[source]) : null;
        }

        string path = page == 1 ? paths[source] : Path.ChangeExtension(paths[source], $"page{page}.png");
        if (page > 1)
        {
            guard.Check(path);
        }

        string folder = Path.GetDirectoryName(path)!;
        if (!Source.IsFolder(folder))
        {
            Directory.CreateDirectory(Paths.Physical(folder));
        }

        return OutputFile.Create(path);
    }

    /// <summary>
    /// An image's name with .png for its extension or, where two would then be alike, after it, and then with a number.
    /// </summary>
    private static IEnumerable<string> DistinctNames(Source[] sources)
    {
        string[] names = [.. sources.Select(source => RawNames.Printable(source.ShortPath))];
        ILookup<string, string> alike =
            names.ToLookup(name => Path.ChangeExtension(name, null), StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            string stem = Path.ChangeExtension(name, null);
            stem = alike[stem].Distinct().Count() > 1 ? name : stem;
            string distinct = stem;
            for (int number = 2; !taken.Add(distinct); number++)
            {
                distinct = $"{stem}-{number}";
            }

            yield return distinct + ".png";
        }
    }
}
