using System.Text.RegularExpressions;

namespace Straight.Cli;

/// <summary>Orders files as the frames of a video.</summary>
internal static partial class Sequence
{
    /// <summary>By name, with each run of digits taken as a number: 2.png comes before 10.png.</summary>
    public static IOrderedEnumerable<Source> ByNumber(IEnumerable<Source> files) =>
        files.OrderBy(file => Digits().Replace(file.Path, digits => digits.Value.PadLeft(40, '0')), StringComparer.Ordinal);

    /// <summary>
    /// Image files of one folder and kind that were named in a row, as by a wildcard, become one input. If their names
    /// differ only in numbers, they are put in the order of those.
    /// </summary>
    public static IEnumerable<Source> Joined(Source[] sources, string[] inputs)
    {
        for (int start = 0, end; start < sources.Length; start = end)
        {
            Source first = sources[start];
            for (end = start + 1; end < sources.Length && (sources[end].Input == first.Input || AreFrames(inputs[first.Input], inputs[sources[end].Input])); end++)
            {
            }

            Source[] run = sources[start..end];
            bool isNumbered = run[^1].Input == first.Input || run.DistinctBy(file => Digits().Replace(file.Path, "0")).Count() == 1;
            foreach (Source file in isNumbered ? [.. ByNumber(run)] : run)
            {
                yield return file with { Input = first.Input };
            }
        }
    }

    private static bool AreFrames(string one, string other) => Source.IsImageName(one) && !Source.IsFolder(one) && !Source.IsFolder(other)
        && (Path.GetDirectoryName(one), Path.GetExtension(one)) == (Path.GetDirectoryName(other), Path.GetExtension(other));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
