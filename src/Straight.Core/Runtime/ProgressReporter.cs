using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Straight.Runtime;

/// <summary>
/// Adds up the progress of one call, reports it to the user's callback as a fraction from 0 to 1, and remembers if the
/// callback has cancelled or thrown. The callback only ever runs on the calling thread. Helper threads may use
/// <see cref="Advance"/> and <see cref="IsCancelled"/>, and nothing else.
/// </summary>
internal sealed class ProgressReporter
{
    // Progress is a fixed-point number, so that threads can add to it atomically. This value stands for all the work.
    private const long AllWork = 1L << 40;

    // The fraction that is reported once all counted work is done. It is roughly the search's share of a detection's
    // time, since the stages after the search count nothing.
    private const double CountedShare = 0.9;

    // A phase takes one part in this many of the progress that remains. So any number of phases stays below the whole.
    private const int PhaseDivisor = 4;

    // A poll reads the clock, which costs too much for every step.
    private const int StepsPerPoll = 64;

    // A Python callback must take the GIL, so the rate is limited. A lower one would make cancelling slower.
    private const int MaxReportsPerSecond = 50;

    private static readonly long MinTicksBetweenReports = Stopwatch.Frequency / MaxReportsPerSecond;

    private ProgressCallback? callback;
    private Exception? callbackFailure;
    private volatile bool isCancelled;
    private long lastReportTimestamp;
    private double searchWork = AllWork;
    private long workDone;
    private long workPerStep;
    private long stepsInPhase;

    public bool IsCancelled => isCancelled;

    /// <summary>Starts a call and reports 0. Throws if the callback cancels at once.</summary>
    /// <param name="userCallback">Receives the reports.</param>
    /// <param name="searchShare">The part of the work that <see cref="Advance"/> counts. Phases take the rest.</param>
    public void Begin(ProgressCallback? userCallback, double searchShare = 1)
    {
        searchWork = searchShare * AllWork;
        callback = userCallback;
        callbackFailure = null;
        isCancelled = false;
        workDone = 0;
        Report(0);
        ThrowIfCancelled();
    }

    /// <summary>Records, from any thread, that a share of the work is done. A call's shares sum to 1 at most.</summary>
    public void Advance(double share) => Interlocked.Add(ref workDone, (long)(share * searchWork));

    /// <summary>
    /// Announces a loop on the calling thread that calls <see cref="Step"/> a number of times. It serves work in which
    /// the number of such loops is not known beforehand.
    /// </summary>
    public void BeginPhase(long count)
    {
        long remainingWork = Math.Max(0, AllWork - workDone);
        workPerStep = remainingWork / PhaseDivisor / Math.Max(count, 1);
        stepsInPhase = 0;
    }

    /// <summary>Records one step of a phase. Throws if the call has been cancelled.</summary>
    public void Step()
    {
        workDone += workPerStep;
        if (stepsInPhase++ % StepsPerPoll == 0)
        {
            PollAndThrow();
        }
    }

    /// <summary>Lets a waiting fork happen, and calls the callback if it is due.</summary>
    public void Poll()
    {
        Host.Current.AllowFork();
        if (callback is not null && Stopwatch.GetTimestamp() - lastReportTimestamp >= MinTicksBetweenReports)
        {
            Report(CountedShare * Volatile.Read(ref workDone) / AllWork);
        }
    }

    /// <summary>Polls, and throws on a cancellation. It is for loops during which no helper works.</summary>
    public void PollAndThrow()
    {
        Poll();
        ThrowIfCancelled();
    }

    /// <summary>Reports 1. Even then the callback can cancel, and this throws.</summary>
    public void Finish()
    {
        Report(1);
        ThrowIfCancelled();
    }

    /// <summary>Rethrows the callback's own exception, or throws if it has returned false.</summary>
    public void ThrowIfCancelled()
    {
        if (callbackFailure is not null)
        {
            ExceptionDispatchInfo.Throw(callbackFailure);
        }

        if (isCancelled)
        {
            throw new OperationCanceledException("the progress callback cancelled the detection");
        }
    }

    private void Report(double fraction)
    {
        // A callback that has cancelled is not asked again, so that a later answer cannot undo the cancellation.
        if (callback is null || isCancelled)
        {
            return;
        }

        try
        {
            isCancelled = !callback(fraction);
        }
        catch (Exception error)
        {
            // The exception is held back until the helper threads have stopped using the buffers.
            callbackFailure = error;
            isCancelled = true;
        }

        lastReportTimestamp = Stopwatch.GetTimestamp();
    }
}
