namespace Straight.Cli;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place, and moved there at the end.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string? target;
    private string? draft;

    private OutputFile(Stream stream, string? draft = null, string? target = null) =>
        (Stream, this.draft, this.target) = (stream, draft, target);

    public Stream Stream { get; }

    /// <summary>Whether <see cref="Commit"/> would replace a file.</summary>
    public bool WouldReplace => draft is not null && RawNames.With(target!, File.Exists);

    public static OutputFile StandardOutput() => new(DescriptorStream.Inherited(1));

    public static OutputFile Create(string path)
    {
        try
        {
            // Written as it is open: the shell may be appending to it.
            if (Paths.DescriptorOf(path) is { } descriptor)
            {
                return new OutputFile(DescriptorStream.Inherited(descriptor));
            }

            path = Paths.Physical(path);
            string target = Paths.Real(path);
            if (Directory.Exists(target))
            {
                throw new IOException("it is a folder");
            }

            if (Path.Exists(path) && OpenIfSpecial(path, target) is { } special)
            {
                return new OutputFile(OperatingSystem.IsWindows() ? special : new DescriptorStream((int)special.SafeFileHandle.DangerousGetHandle(), special));
            }

            Interruption.Catch();

            // .NET can create a file only under a name that is text.
            string draft = Path.Combine(RawNames.TextFolder(target), $".straight-{Path.GetRandomFileName()}");
            var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            return new OutputFile(stream, draft, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error switch
            {
                DirectoryNotFoundException =>
                "its folder does not exist",
                UnauthorizedAccessException => "permission denied",
                _ => error.Message
            };
            throw new IOException($"cannot write {path}: {cause}", error);
        }
    }

    /// <summary>Puts the file in its place. What is written afterwards is added there.</summary>
    public void Commit()
    {
        if (draft is not null)
        {
            ((FileStream)Stream).Flush(flushToDisk: true);
            RawNames.Move(draft, target!);
            draft = null;
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (draft is not null)
        {
            File.Delete(draft);
        }
    }

    /// <summary>Devices and pipes are written in place; a rename would replace them.</summary>
    private static FileStream? OpenIfSpecial(string path, string target)
    {
        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek || Path.GetDirectoryName(target) == "/dev")
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }
}
