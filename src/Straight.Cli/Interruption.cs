using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>Turns the signals that end a process into a request to stop, once there is something to finish or to clear away.</summary>
internal static class Interruption
{
    // Signals often come twice: from the shell and the terminal, or from `timeout`. Only a later one ends the process at once.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(2);

    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Handlers = [];
    private static long firstAt;

    public static CancellationToken Token => Source.Token;

    /// <summary>Until this is called, a signal ends the process the usual way, whatever that is waiting for.</summary>
    public static void Catch()
    {
        lock (Handlers)
        {
            PosixSignal[] signals = Handlers.Count > 0 ? [] : [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
            Handlers.AddRange(signals.Select(signal => PosixSignalRegistration.Create(signal, Stop)));
        }
    }

    private static void Stop(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstAt, Stopwatch.GetTimestamp(), 0);
        signal.Cancel = signal.Signal == PosixSignal.SIGHUP || Stopwatch.GetElapsedTime(firstAt) < Echo;
        Source.Cancel();
    }
}
