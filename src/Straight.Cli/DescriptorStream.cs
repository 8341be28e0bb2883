using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>Whoever read the output has stopped, as head does.</summary>
internal sealed class ReaderGoneException() : Exception("the reader of the output has gone");

/// <summary>
/// Reads or writes an open file of the process, blocking or not. The console's streams hide a closed pipe and cannot be
/// interrupted, and a FileStream keeps a position of its own, which the shell does not see.
/// </summary>
/// <param name="descriptor">The file's number, or -1 if it is closed.</param>
/// <param name="owner">What to close with this stream.</param>
internal sealed partial class DescriptorStream(int descriptor, IDisposable? owner = null) : Stream
{
    private const int Interrupted = 4, BrokenPipe = 32;
    private const short Readable = 1, Writable = 4, Error = 8, HungUp = 16;

    // A pipe that is said to be writable takes this many bytes without blocking.
    private const int SureBytes = 4096;

    // In milliseconds: after a signal, a reader that takes nothing for so long is given up.
    private const int Patience = 250;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>
    /// A file that the process was started with. The number of one that was closed may since have gone to a file of the
    /// runtime, which is known by being closed on exec.
    /// </summary>
    public static Stream Inherited(int descriptor)
    {
        const int getFlags = 1;
        return !OperatingSystem.IsWindows() ? new DescriptorStream(Control(descriptor, getFlags) == 0 ? descriptor : -1)
            : descriptor switch { 0 => Console.OpenStandardInput(), 1 => Console.OpenStandardOutput(), _ => Console.OpenStandardError() };
    }

    /// <summary>Notices a closed pipe even when there is nothing to write.</summary>
    public override void Flush()
    {
        if ((Events(Writable, timeout: 0) & (Error | HungUp)) != 0)
        {
            throw new ReaderGoneException();
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            bool wasStopped = Interruption.Token.IsCancellationRequested;
            if (descriptor >= 0 && Events(Writable, Patience) == 0)
            {
                (wasStopped ? Interruption.Token : default).ThrowIfCancellationRequested();
                continue;
            }

            nint written = Write(descriptor, buffer, Math.Min(buffer.Length, SureBytes));
            int error = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (error is not (0 or Interrupted) && error != WouldBlock)
            {
                throw error == BrokenPipe ? new ReaderGoneException() : new IOException($"cannot write the output: {Cause(error)}");
            }

            buffer = buffer[(int)Math.Max(written, 0)..];
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        for (; ; Events(Readable, timeout: -1))
        {
            nint count = Read(descriptor, buffer, buffer.Length);
            int error = count < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (error != Interrupted && error != WouldBlock)
            {
                return count >= 0 ? (int)count : throw new IOException($"cannot be read: {Cause(error)}");
            }
        }
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        owner?.Dispose();
        base.Dispose(disposing);
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int descriptor, Span<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int timeout);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command);

    private string Cause(int error) => descriptor < 0 ? "it is closed" : new Win32Exception(error).Message;

    private short Events(short wanted, int timeout)
    {
        var request = new PollRequest(descriptor, wanted, 0);
        return Poll(ref request, 1, timeout) > 0 ? request.Happened : default;
    }

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
