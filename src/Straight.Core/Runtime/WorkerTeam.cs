using System.Runtime.ExceptionServices;

namespace Straight.Runtime;

/// <summary>Shares each stage's items among the calling thread and helpers that work for one call.</summary>
internal sealed class WorkerTeam(ProgressReporter progress)
{
    private IHelperThread[] helpers = [];
    private Action<int, int>? work;
    private int started, unclaimed, unfinished, total;
    private volatile bool dismissed;
    private volatile Exception? failure;

    /// <summary>Workers are numbered from 0 to one less than this.</summary>
    public int Size { get; private set; } = 1;

    /// <summary>Starts the helpers. If the system refuses a thread, the others do its share.</summary>
    public void Start(int threads)
    {
        Size = threads;
        started = unclaimed = 0;
        dismissed = false;
        failure = null;
        for (int i = 0; i < threads - 1; i++)
        {
            if (i == helpers.Length)
            {
                helpers = [.. helpers, Host.Current.NewHelper(Help)];
            }

            if (!helpers[i].TryStart())
            {
                break;
            }
        }
    }

    /// <summary>Lets the helpers go, without waiting for them.</summary>
    public void Dismiss() => dismissed = true;

    public void Join()
    {
        Dismiss();
        foreach (IHelperThread helper in helpers)
        {
            helper.Join();
        }
    }

    /// <summary>
    /// Calls <paramref name="job"/> with (item, worker) for every item. Worker 0 is the calling thread.
    /// </summary>
    public void Run(int items, Action<int, int> job)
    {
        work = job;
        total = unfinished = items;
        Volatile.Write(ref unclaimed, items);
        int waits = 0;
        while (Volatile.Read(ref unfinished) > 0)
        {
            if (!TryWork(0))
            {
                Pause(ref waits);
            }

            progress.Poll();
        }

        if (failure is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
        }

        progress.ThrowIfCancelled();
    }

    /// <summary>Records that a share of the search is done, and tells any worker whether to go on.</summary>
    public bool Advance(int worker, double share)
    {
        progress.Advance(share);
        if (worker == 0)
        {
            progress.Poll();
        }
        else
        {
            Host.Current.AllowFork();
        }

        return failure is null && !progress.IsCancelled;
    }

    // Stages follow each other within microseconds, so sleeping pays only after a long wait. SpinWait is avoided
    // because its sleeps allocate on every new thread, and a fork during a collection hangs the child.
    private static void Pause(ref int waits)
    {
        const int spins = 20, yields = 2000;
        if (waits < spins)
        {
            Thread.SpinWait(spins);
        }
        else if (waits < yields)
        {
            Thread.Yield();
        }
        else
        {
            Host.Current.Nap();
        }

        waits = Math.Min(waits + 1, yields);
    }

    private void Help()
    {
        int worker = Interlocked.Increment(ref started);
        int waits = 0;
        while (!dismissed)
        {
            Host.Current.AllowFork();
            if (TryWork(worker))
            {
                waits = 0;
            }
            else
            {
                Pause(ref waits);
            }
        }
    }

    private bool TryWork(int worker)
    {
        int left;
        do
        {
            left = Volatile.Read(ref unclaimed);
            if (left == 0)
            {
                return false;
            }
        }
        while (Interlocked.CompareExchange(ref unclaimed, left - 1, left) != left);

        try
        {
            if (failure is null && !progress.IsCancelled)
            {
                work!(total - left, worker);
            }
        }
        catch (Exception error)
        {
            failure = error;
        }

        Interlocked.Decrement(ref unfinished);
        return true;
    }
}
