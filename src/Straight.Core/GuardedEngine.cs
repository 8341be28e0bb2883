namespace Straight;

/// <summary>Lends an engine to one call at a time, and keeps its buffers alive until that returns.</summary>
internal sealed class GuardedEngine
{
    private const int Idle = 0, Busy = 1, Closed = 2;

    private readonly Engine engine = new();
    private readonly string owner;
    private int state;

    public GuardedEngine(DetectorOptions options, string owner)
    {
        this.owner = owner;
        engine.Configure(new Settings(options));
    }

    public Call Enter() => Interlocked.CompareExchange(ref state, Busy, Idle) switch
    {
        Idle => new Call(this),
        Busy => throw new InvalidOperationException($"the {owner.ToLowerInvariant()} is in use by another call"),
        _ => throw new ObjectDisposedException($"{nameof(Straight)}.{owner}"),
    };

    /// <summary>Frees the buffers, at once or when a running call returns.</summary>
    public void Close()
    {
        if (Interlocked.Exchange(ref state, Closed) == Idle)
        {
            engine.Release();
        }
    }

    public readonly ref struct Call(GuardedEngine guard)
    {
        public Engine Engine => guard.engine;

        public void Dispose()
        {
            if (Interlocked.CompareExchange(ref guard.state, Idle, Busy) == Closed)
            {
                Engine.Release();
            }
        }
    }
}
