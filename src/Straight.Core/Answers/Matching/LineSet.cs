using Straight.Runtime;

namespace Straight.Matching;

/// <summary>The lines of one image, and their looks.</summary>
internal readonly ref struct LineSet(ReadOnlySpan<Line> lines, ReadOnlySpan<Descriptor> looks)
{
    public ReadOnlySpan<Line> Lines { get; } = lines;

    public ReadOnlySpan<Descriptor> Looks { get; } = looks;

    public int Count => Lines.Length;
}

/// <summary>A possible match.</summary>
/// <param name="First">Its line in the first view.</param>
/// <param name="Second">Its line in the second.</param>
/// <param name="Cost">Lower is surer.</param>
/// <param name="Map">The map that led to it, or -1.</param>
internal readonly record struct Pair(int First, int Second, float Cost, int Map = -1) : ISortKey<Pair>
{
    /// <summary>Orders the surest first.</summary>
    public static float Of(in Pair item) => -item.Cost;
}
