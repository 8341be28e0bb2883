using System.Runtime.InteropServices;

namespace Straight;

/// <summary>
/// The few Linux calls that make threads and large buffers cheap; everything also works without them. They are
/// looked up in the process itself, because DllImport binds on first use, which can fail when memory is short.
/// </summary>
internal static unsafe class Libc
{
    public const int AdviseHugePages = 14;

    public static readonly delegate* unmanaged<int> GetPid = (delegate* unmanaged<int>)Find("getpid");
    public static readonly delegate* unmanaged<uint, int> MicroSleep = (delegate* unmanaged<uint, int>)Find("usleep");
    public static readonly delegate* unmanaged<nint, nint, int, int> Advise = (delegate* unmanaged<nint, nint, int, int>)Find("madvise");
    public static readonly delegate* unmanaged<long*, int> InitAttributes = (delegate* unmanaged<long*, int>)Find("pthread_attr_init");
    public static readonly delegate* unmanaged<long*, nint, int> SetStackSize = (delegate* unmanaged<long*, nint, int>)Find("pthread_attr_setstacksize");
    public static readonly delegate* unmanaged<long*, int> DestroyAttributes = (delegate* unmanaged<long*, int>)Find("pthread_attr_destroy");
    public static readonly delegate* unmanaged<nint*, long*, void*, nint, int> CreateThread = (delegate* unmanaged<nint*, long*, void*, nint, int>)Find("pthread_create");
    public static readonly delegate* unmanaged<nint, nint*, int> JoinThread = (delegate* unmanaged<nint, nint*, int>)Find("pthread_join");

    public static bool IsAvailable => CreateThread is not null;

    private static nint Find(string name) =>
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint address) ? address : 0;
}
