namespace Straight.Cli;

/// <summary>Refuses outputs that are an input, or each other, under any spelling.</summary>
internal sealed class TargetGuard(IEnumerable<string?> inputs)
{
    private static readonly StringComparer Names = OperatingSystem.IsLinux() ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> written = new(Names);
    private readonly Lazy<HashSet<string>> read = new(() => inputs
        .Where(path => !string.IsNullOrEmpty(path))
        .Select(path => Paths.Real(path == Source.StandardInput ? "/dev/stdin" : path!))
        .ToHashSet(Names));

    public void Claim(string output) => Check(output, remembers: true);

    /// <summary>The overlays of later pages are not remembered, since a video has any number of them.</summary>
    public void Check(string output, bool remembers = false)
    {
        string target = output != "" ? Paths.Real(output)
            : throw new ArgumentException("an output's name is empty");
        lock (written)
        {
            if (read.Value.Contains(target))
            {
                throw new ArgumentException($"refusing to overwrite the input {output}");
            }

            if (remembers ? !written.Add(target) : written.Contains(target))
            {
                throw new ArgumentException($"two outputs are both named {output}");
            }
        }
    }
}
