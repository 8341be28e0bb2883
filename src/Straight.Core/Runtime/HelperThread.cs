using System.Runtime.InteropServices;

namespace Straight;

/// <summary>
/// A thread that can be started and joined again and again. On Linux it is a bare POSIX thread: a managed one takes
/// several times as long to start, and leaves garbage whose collection is unsafe in a forked child.
/// </summary>
internal sealed unsafe class HelperThread(ThreadStart body)
{
    private const int StackBytes = 256 * 1024;

    // The process that started helpers, in the high half, and how many of them are running.
    private static long running;

    private readonly ThreadStart body = body;
    private Thread? managed;
    private GCHandle self;
    private nint posix;

    /// <summary>Sleeps for about a millisecond.</summary>
    public static void Nap()
    {
        if (Libc.IsAvailable)
        {
            _ = Libc.MicroSleep(1000);
        }
        else
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>False if the system cannot give another thread.</summary>
    public bool TryStart()
    {
        if (Libc.IsAvailable)
        {
            return TryStartPosix();
        }

        try
        {
            var thread = new Thread(body, StackBytes) { IsBackground = true };
            thread.UnsafeStart();
            managed = thread;
            return true;
        }
        catch (Exception refusal) when (refusal is OutOfMemoryException or ThreadStartException)
        {
            return false;
        }
    }

    /// <summary>Waits for the thread, if it was started.</summary>
    public void Join()
    {
        managed?.Join();
        managed = null;
        if (self.IsAllocated)
        {
            _ = Libc.JoinThread(posix, null);
            CountOut();
        }
    }

    [UnmanagedCallersOnly]
    private static nint Enter(nint handle)
    {
        ((HelperThread)GCHandle.FromIntPtr(handle).Target!).body();
        return 0;
    }

    /// <summary>
    /// A fork in the middle of a threaded call leaves the runtime with records of threads that are gone, and perhaps a
    /// held lock. New threads would crash or hang on those, so such a child works on the calling thread alone.
    /// </summary>
    private static bool TryCountIn()
    {
        long process = Libc.GetPid(), seen;
        do
        {
            seen = Volatile.Read(ref running);
            if ((int)seen > 0 && seen >> 32 != process)
            {
                return false;
            }
        }
        while (Interlocked.CompareExchange(ref running, (process << 32) + (int)seen + 1, seen) != seen);

        return true;
    }

    private void CountOut()
    {
        self.Free();
        Interlocked.Decrement(ref running);
    }

    private bool TryStartPosix()
    {
        // Twice the size of any libc's pthread_attr_t.
        long* attributes = stackalloc long[16];
        self = GCHandle.Alloc(this);
        if (!TryCountIn())
        {
            self.Free();
            return false;
        }

        nint thread = 0;
        bool started = Libc.InitAttributes(attributes) == 0 && Libc.SetStackSize(attributes, StackBytes) == 0
            && Libc.CreateThread(&thread, attributes, (delegate* unmanaged<nint, nint>)&Enter, GCHandle.ToIntPtr(self)) == 0;
        _ = Libc.DestroyAttributes(attributes);
        posix = thread;
        if (!started)
        {
            CountOut();
        }

        return started;
    }
}
