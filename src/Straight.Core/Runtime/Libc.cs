using System.Runtime.InteropServices;

namespace Straight;

/// <summary>The few Linux calls that make threads and large buffers cheap. Everything also works without them.</summary>
internal static unsafe partial class Libc
{
    public const int AdviseHugePages = 14;

    /// <summary>False on other systems, and before glibc 2.34, whose libc has no threads.</summary>
    public static bool IsAvailable { get; } = OperatingSystem.IsLinux()
        && NativeLibrary.TryLoad("libc", typeof(Libc).Assembly, null, out nint libc) && NativeLibrary.TryGetExport(libc, nameof(pthread_create), out _);

    [LibraryImport("libc")]
    public static partial int getpid();

    [LibraryImport("libc")]
    public static partial int usleep(uint microseconds);

    [LibraryImport("libc")]
    public static partial int madvise(nint start, nint bytes, int advice);

    [LibraryImport("libc")]
    public static partial int pthread_attr_init(long* attributes);

    [LibraryImport("libc")]
    public static partial int pthread_attr_setstacksize(long* attributes, nuint bytes);

    [LibraryImport("libc")]
    public static partial int pthread_attr_destroy(long* attributes);

    [LibraryImport("libc")]
    public static partial int pthread_create(out nint thread, long* attributes, delegate* unmanaged<nint, nint> start, nint argument);

    [LibraryImport("libc")]
    public static partial int pthread_join(nint thread, nint* result);
}
