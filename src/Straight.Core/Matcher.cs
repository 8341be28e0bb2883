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

    /// <summary>Matches two views of a plane, or from one place, and fits the homography from the first to the second.</summary>
    /// <param name="first">The described segments of one view.</param>
    /// <param name="second">Those of the other.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <returns>Null if too few pairs agree on one, or if they leave it open, as parallel lines do.</returns>
    /// <exception cref="ArgumentException">As for <see cref="Match"/>.</exception>
    public Matrix3? Homography(SegmentSet first, SegmentSet second, ProgressCallback? progress = null)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        using GuardedEngine.Call call = guard.Enter();
        return call.Engine.Homography(first.AsFound, second.AsFound, progress);
    }

    /// <summary>As <see cref="Homography"/>, from pairs that are known already. Some may be wrong.</summary>
    /// <param name="first">The segments of one view.</param>
    /// <param name="second">Those of the other.</param>
    /// <param name="pairs">Indices into them.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <returns>The homography, or null.</returns>
    /// <exception cref="ArgumentException">An index is out of range, or a line is not finite or has no length.</exception>
    public Matrix3? HomographyOfPairs(
        ReadOnlySpan<Segment> first, ReadOnlySpan<Segment> second, ReadOnlySpan<SegmentPair> pairs, ProgressCallback? progress = null)
    {
        using GuardedEngine.Call call = guard.Enter();
        return call.Engine.Homography(first, second, pairs, progress);
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose() => guard.Close();
}
