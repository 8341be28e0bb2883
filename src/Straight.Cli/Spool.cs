namespace Straight.Cli;

/// <summary>Bytes that are needed again: in memory while they are few, and then in a temporary file.</summary>
internal sealed class Spool : IDisposable
{
    private const int MostInMemory = 8 << 20;

    private bool isOnDisk;

    public Stream Stream { get; private set; } = new MemoryStream();

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (!isOnDisk && Stream.Length + bytes.Length > MostInMemory)
        {
            isOnDisk = true;
            MoveToDisk();
        }

        Stream.Position = Stream.Length;
        Stream.Write(bytes);
    }

    public void Dispose() => Stream.Dispose();

    private void MoveToDisk()
    {
        string path;
        try
        {
            path = Path.GetTempFileName();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without a temporary folder, memory must do.
            return;
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        ((MemoryStream)Stream).WriteTo(file);
        Stream = file;
    }
}
