using System.Runtime.InteropServices;

namespace Straight;

/// <summary>
/// A thread that can be started and joined again and again. On Linux it is a bare POSIX thread: a managed one takes
/// several times as long to start, and leaves garbage whose collection is unsafe in a forked child.
/// </summary>
internal sealed unsafe partial class HelperThread(ThreadStart body)
{
    private const int StackBytes = 256 * 1024;

    // Before glibc 2.34, libc does not hold them.
    private static readonly bool HasPosixThreads = OperatingSystem.IsLinux()
        && NativeLibrary.TryLoad("libc", typeof(HelperThread).Assembly, null, out nint libc) && NativeLibrary.TryGetExport(libc, nameof(pthread_create), out _);

    private readonly ThreadStart body = body;
    private Thread? managed;
    private GCHandle self;
    private nint posix;

    /// <summary>False if the system has no room for another thread.</summary>
    public bool TryStart()
    {
        if (HasPosixThreads)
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
            _ = pthread_join(posix, null);
            self.Free();
        }
    }

    [UnmanagedCallersOnly]
    private static nint Enter(nint handle)
    {
        ((HelperThread)GCHandle.FromIntPtr(handle).Target!).body();
        return 0;
    }

    [LibraryImport("libc")]
    private static partial int pthread_attr_init(long* attributes);

    [LibraryImport("libc")]
    private static partial int pthread_attr_setstacksize(long* attributes, nuint bytes);

    [LibraryImport("libc")]
    private static partial int pthread_attr_destroy(long* attributes);

    [LibraryImport("libc")]
    private static partial int pthread_create(out nint thread, long* attributes, delegate* unmanaged<nint, nint> start, nint argument);

    [LibraryImport("libc")]
    private static partial int pthread_join(nint thread, nint* result);

    private bool TryStartPosix()
    {
        // Twice the size of any libc's pthread_attr_t.
        long* attributes = stackalloc long[16];
        self = GCHandle.Alloc(this);
        bool started = pthread_attr_init(attributes) == 0 && pthread_attr_setstacksize(attributes, StackBytes) == 0
            && pthread_create(out posix, attributes, &Enter, GCHandle.ToIntPtr(self)) == 0;
        _ = pthread_attr_destroy(attributes);
        if (!started)
        {
            self.Free();
        }

        return started;
    }
}
