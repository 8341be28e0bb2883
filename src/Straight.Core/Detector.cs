namespace Straight;

/// <summary>
/// Finds line segments in images. A detector keeps its buffers between calls, so reuse it for a sequence. It serves
/// one call at a time; give each thread its own.
/// </summary>
public sealed class Detector : IDisposable
{
    private const int Idle = 0, Busy = 1, Disposed = 2;

    private int state;

    /// <summary>Creates a detector.</summary>
    /// <param name="options">The options, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range; the message names it.</exception>
    public Detector(DetectorOptions? options = null)
    {
        Options = options ?? new DetectorOptions();
        Pipeline.Configure(new Settings(Options));
    }

    /// <summary>The options that the detector was created with.</summary>
    public DetectorOptions Options { get; }

    internal Pipeline Pipeline { get; } = new();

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
        using var call = new Call(this);
        return Pipeline.Run(image, mask, progress).ToArray();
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
        using var call = new Call(this);
        ReadOnlySpan<Segment> found = Pipeline.Run(image, mask, progress);
        segments.EnsureCapacity(found.Length);
        segments.Clear();
        segments.AddRange(found);
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref state, Disposed) == Idle)
        {
            Pipeline.Release();
        }
    }

    /// <summary>Holds the detector, and keeps its buffers alive, for one call.</summary>
    private readonly ref struct Call
    {
        private readonly Detector detector;

        public Call(Detector detector)
        {
            this.detector = detector;
            int previous = Interlocked.CompareExchange(ref detector.state, Busy, Idle);
            ObjectDisposedException.ThrowIf(previous == Disposed, detector);
            if (previous == Busy)
            {
                throw new InvalidOperationException("the detector is in use by another call");
            }
        }

        public void Dispose()
        {
            if (Interlocked.CompareExchange(ref detector.state, Idle, Busy) == Disposed)
            {
                detector.Pipeline.Release();
            }
        }
    }
}
