using System.Diagnostics.CodeAnalysis;

namespace Straight.Runtime;

/// <summary>
/// Owns the native memory of one engine. Every <see cref="NativeBlock"/> registers here, in a linked list, so that one
/// call or the finalizer frees them all. It is no bump allocator: each block is allocated and grown by itself.
/// </summary>
internal sealed class Arena
{
    private NativeBlock? newest;

    ~Arena() => Release();

    /// <summary>Makes a block the head of the list, and returns the previous head. Any thread may call it.</summary>
    public NativeBlock? Link(NativeBlock block) => Interlocked.Exchange(ref newest, block);

    /// <summary>Frees all memory. The blocks stay usable and allocate again on demand.</summary>
    public void Release()
    {
        for (NativeBlock? block = newest; block is not null; block = block.Previous)
        {
            block.Release();
        }

        // Without this, the finalizer could start to free the same blocks while the loop runs.
        GC.KeepAlive(this);
    }

    /// <summary>
    /// Frees all memory for good. Without a finalizer to wait for, the next collection frees the blocks' objects too.
    /// That matters in WebAssembly, which runs finalizers only while JavaScript is idle.
    /// </summary>
    [SuppressMessage("Usage", "CA1816", Justification = "Most arenas are released and used again, and never closed.")]
    public void Close()
    {
        Release();
        GC.SuppressFinalize(this);
    }
}
