namespace Straight;

/// <summary>
/// Finds line segments in images. A detector keeps its buffers between calls, so reuse it for a sequence. It serves
/// one call at a time; give each thread its own.
/// </summary>
public sealed class Detector : IDisposable
{
    /// <summary>Creates a detector.</summary>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range; the message names it.</exception>
    public Detector(DetectorOptions? options = null)
    {
        Options = options ?? new DetectorOptions();
        Guard = new GuardedEngine(Options, nameof(Detector));
    }

    /// <summary>The options that the detector was created with.</summary>
    public DetectorOptions Options { get; }

    internal GuardedEngine Guard { get; }

    /// <summary>Finds the segments of an image, best score first.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <returns>A new array, which is empty if there are no segments.</returns>
    /// <exception cref="ArgumentException">The mask does not suit the image, or a sample that it keeps is NaN or
    /// infinite.</exception>
    /// <exception cref="InvalidOperationException">Another call is using this detector.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="progress"/> returned false.</exception>
    /// <exception cref="OutOfMemoryException">Memory ran out. The detector is still usable.</exception>
    public Segment[] Detect(ImageView image, ImageView mask = default, ProgressCallback? progress = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        return call.Engine.Detect(image, mask, progress).Segments.ToArray();
    }

    /// <summary>
    /// As <see cref="Detect"/>, but into a list that is reused, so that nothing is allocated once it is long enough.
    /// </summary>
    /// <param name="segments">Receives the segments in place of its contents. It is unchanged if the call
    /// fails.</param>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    public void DetectInto(
        List<Segment> segments, ImageView image, ImageView mask = default, ProgressCallback? progress = null)
    {
        ArgumentNullException.ThrowIfNull(segments);
        using GuardedEngine.Call call = Guard.Enter();
        ReadOnlySpan<Segment> found = call.Engine.Detect(image, mask, progress).Segments;
        segments.EnsureCapacity(found.Length);
        segments.Clear();
        segments.AddRange(found);
    }

    /// <summary>As <see cref="Detect"/>, with descriptors if <see cref="DetectorOptions.Describe"/> is set.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    public SegmentSet DetectSet(
        ImageView image, ImageView mask = default, ProgressCallback? progress = null, SegmentSet? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        return (into ?? new SegmentSet()).Take(call.Engine.Detect(image, mask, progress));
    }

    /// <summary>Describes lines from anywhere. They stay as they are, and their direction does not matter.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="lines">The lines. Of one that leaves the image, the part within is described.</param>
    /// <param name="progress">Receives progress, and can cancel.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    /// <exception cref="ArgumentException">A line is not finite, has no length, or lies outside the image.</exception>
    public SegmentSet Describe(
        ImageView image, ReadOnlySpan<Segment> lines, ProgressCallback? progress = null, SegmentSet? into = null)
    {
        using GuardedEngine.Call call = Guard.Enter();
        return (into ?? new SegmentSet()).Take(call.Engine.Describe(image, default, lines, progress));
    }

    /// <summary>Describes lines as a detection with a mask does, so that what the mask hides may be NaN.</summary>
    /// <param name="image">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size.</param>
    /// <param name="lines">The lines.</param>
    /// <returns>A new result.</returns>
    public SegmentSet Describe(ImageView image, ImageView mask, ReadOnlySpan<Segment> lines)
    {
        using GuardedEngine.Call call = Guard.Enter();
        return new SegmentSet().Take(call.Engine.Describe(image, mask, lines, null));
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose() => Guard.Close();
}
