using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>Whoever read the output has stopped, as head does.</summary>
internal sealed class ReaderGoneException() : Exception("the reader of the output has gone");

/// <summary>
/// Writes to an open file of the process. The console's stream hides a closed pipe, and a FileStream keeps a position of
/// its own, which the shell does not see.
/// </summary>
internal sealed partial class DescriptorStream(int descriptor) : Stream
{
    private const int Interrupted = 4, BrokenPipe = 32;
    private const short Writable = 4, Error = 8, HungUp = 16;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Notices a closed pipe even when there is nothing to write.</summary>
    public override void Flush()
    {
        if ((Events(timeout: 0) & (Error | HungUp)) != 0)
        {
            throw new ReaderGoneException();
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = Write(descriptor, buffer, buffer.Length);
            int error = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (error == WouldBlock)
            {
                Events(timeout: -1);
            }
            else if (error is not (0 or Interrupted))
            {
                throw error == BrokenPipe ? new ReaderGoneException()
                    : new IOException($"cannot write the output: {new Win32Exception(error).Message}");
            }

            buffer = buffer[(int)Math.Max(written, 0)..];
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollRequest request, nuint count, int timeout);

    private short Events(int timeout)
    {
        var request = new PollRequest(descriptor, Writable, 0);
        return Poll(ref request, 1, timeout) > 0 ? request.Happened : default;
    }

    private readonly record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
