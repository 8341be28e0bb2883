namespace Straight;

/// <summary>Tells which line is which in two views. It keeps its buffers, and serves one call at a time.</summary>
public sealed class Matcher : IDisposable
{
    private readonly GuardedEngine guard = new(new DetectorOptions(), nameof(Matcher));

    /// <summary>Matches by appearance and local geometry. Unrelated images give nothing.</summary>
    /// <param name="first">The described segments of one view.</param>
    /// <param name="second">Those of the other.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A list to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns>The matches, one to one and surest first, in <paramref name="into"/> or else in a new list.</returns>
    /// <exception cref="ArgumentException">A result has no descriptors, or a line is not finite or has no
    /// length.</exception>
    public List<SegmentPair> Match(SegmentSet first, SegmentSet second, ProgressCallback? progress = null, List<SegmentPair>? into = null)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        using GuardedEngine.Call call = guard.Enter();
        ReadOnlySpan<SegmentPair> matches = call.Engine.Match(first.AsFound, second.AsFound, progress);
        (into ??= []).Clear();
        into.AddRange(matches);
        return into;
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose() => guard.Close();
}
