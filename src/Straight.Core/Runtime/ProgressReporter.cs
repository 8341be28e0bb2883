using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Straight.Runtime;

/// <summary>Calls the user's callback, on the calling thread only, and remembers a cancellation.</summary>
internal sealed class ProgressReporter
{
    private const long Whole = 1L << 40;

    // Roughly the search's share of a detection's time.
    private const double SearchShare = 0.9;

    // A Python callback must take the GIL, so calls are rationed.
    private static readonly long Interval = Stopwatch.Frequency / 50;

    private ProgressCallback? callback;
    private Exception? callbackFailure;
    private long done, lastCall, steps, perStep;
    private volatile bool cancelled;

    public bool IsCancelled => cancelled;

    public void Begin(ProgressCallback? userCallback)
    {
        callback = userCallback;
        callbackFailure = null;
        cancelled = false;
        done = 0;
        Report(0);
        ThrowIfCancelled();
    }

    /// <summary>Records, from any thread, that a share of the search is done.</summary>
    public void Advance(double share) => Interlocked.Add(ref done, (long)(share * Whole));

    /// <summary>For work on the calling thread whose rounds are not known: a quarter of what remains, in so many steps.</summary>
    public void BeginPhase(long count) => (steps, perStep) = (0, Math.Max(0, Whole - done) / 4 / Math.Max(count, 1));

    public void Step()
    {
        done += perStep;
        if (steps++ % 64 == 0)
        {
            PollAndThrow();
        }
    }

    public void Poll()
    {
        Host.Current.AllowFork();
        if (callback is not null && Stopwatch.GetTimestamp() - lastCall >= Interval)
        {
            Report(SearchShare * Volatile.Read(ref done) / Whole);
        }
    }

    /// <summary>For loops on the calling thread alone.</summary>
    public void PollAndThrow()
    {
        Poll();
        ThrowIfCancelled();
    }

    public void Finish()
    {
        Report(1);
        ThrowIfCancelled();
    }

    public void ThrowIfCancelled()
    {
        if (callbackFailure is not null)
        {
            ExceptionDispatchInfo.Throw(callbackFailure);
        }

        if (cancelled)
        {
            throw new OperationCanceledException("the progress callback cancelled the detection");
        }
    }

    private void Report(double fraction)
    {
        // A later answer must not undo a cancellation.
        if (callback is null || cancelled)
        {
            return;
        }

        try
        {
            cancelled = !callback(fraction);
        }
        catch (Exception error)
        {
            // Held until the helpers have left the buffers.
            callbackFailure = error;
            cancelled = true;
        }

        lastCall = Stopwatch.GetTimestamp();
    }
}
