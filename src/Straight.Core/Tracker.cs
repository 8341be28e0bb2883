namespace Straight;

/// <summary>
/// Follows lines through a video. An id stands once in a frame, and is never given to another line. A line that is lost
/// for up to 8 frames gets its id back. A cut or a new size starts afresh. It serves one call at a time.
/// </summary>
/// <param name="options">How to detect, or null for the defaults.</param>
public sealed class Tracker(DetectorOptions? options = null) : IDisposable
{
    private readonly GuardedEngine guard = new(options ?? new DetectorOptions(), nameof(Tracker));

    /// <summary>Finds the segments of the next frame, with their descriptors, ids and ages.</summary>
    /// <param name="frame">The pixels.</param>
    /// <param name="mask">An 8-bit gray image of the same size; segments are kept where it is not zero.</param>
    /// <param name="progress">Receives progress, and can cancel. A frame that is cancelled or refused is as if not
    /// given.</param>
    /// <param name="into">A result to reuse, so that nothing is allocated. It is unchanged if the call fails.</param>
    /// <returns><paramref name="into"/>, or else a new result.</returns>
    public SegmentSet Track(ImageView frame, ImageView mask = default, ProgressCallback? progress = null, SegmentSet? into = null)
    {
        using GuardedEngine.Call call = guard.Enter();
        SegmentSet found = (into ?? new SegmentSet()).Take(call.Engine.Track(frame, mask, progress));
        call.Engine.CommitFrame();
        return found;
    }

    /// <summary>Forgets every line. Their ids are not used again.</summary>
    public void Reset()
    {
        using GuardedEngine.Call call = guard.Enter();
        call.Engine.ResetTracks();
    }

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Dispose() => guard.Close();
}
