namespace Straight.Cli;

/// <summary>Refuses outputs that are an input, or each other, under any spelling.</summary>
internal sealed class TargetGuard(IEnumerable<string?> inputs)
{
    private static readonly StringComparer Paths = OperatingSystem.IsLinux() ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> written = new(Paths);
    private readonly Lazy<HashSet<string>> read = new(() => inputs
        .Where(path => !string.IsNullOrEmpty(path))
        .Select(path => OutputFile.RealPath(path == Source.StandardInput ? "/dev/stdin" : path!))
        .ToHashSet(Paths));

    public void Claim(string output)
    {
        string target = output != "" ? OutputFile.RealPath(output)
            : throw new ArgumentException("an output's name is empty");
        lock (written)
        {
            if (read.Value.Contains(target))
            {
                throw new ArgumentException($"refusing to overwrite the input {output}");
            }

            if (!written.Add(target))
            {
                throw new ArgumentException($"two outputs are both named {output}");
            }
        }
    }
}
