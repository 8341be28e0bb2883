using System.Buffers;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Straight.Cli;

/// <summary>
/// File names on Linux that are not UTF-8, which .NET cannot name. Each stray byte is kept in the string as the
/// lone surrogate U+DC00 plus its value, and such a path goes to libc.
/// </summary>
internal static unsafe partial class RawNames
{
    private const int Escape = 0xDC00, PathOnly = 0x200000, NameOffset = 19;

    /// <summary>The arguments, with the bytes that the runtime has replaced.</summary>
    public static string[] Restored(string[] arguments)
    {
        if (!arguments.Any(WasReplaced))
        {
            return arguments;
        }

        ReadOnlySpan<byte> line = File.ReadAllBytes("/proc/self/cmdline").AsSpan(..^1);
        var words = new List<string>();
        foreach (Range word in line.Split((byte)0))
        {
            words.Add(Decode(line[word]));
        }

        return [.. words.TakeLast(arguments.Length)];
    }

    /// <summary>As text, with \xNN for each stray byte.</summary>
    public static string Printable(string path) =>
        string.Concat(
            path.Select((character, at) => IsEscape(path, at) ? $"\\x{character - Escape:X2}" : character.ToString()));

    /// <summary>Calls a function with a name for the same file that .NET accepts.</summary>
    public static T With<T>(string path, Func<string, T> use)
    {
        if (!IsRaw(path))
        {
            return use(Paths.Physical(path));
        }

        using var handle = new SafeFileHandle(Open(Encode(path), PathOnly), ownsHandle: true);
        return use($"/proc/self/fd/{handle.DangerousGetHandle()}");
    }

    /// <summary>The names in a folder, without the hidden ones.</summary>
    public static IEnumerable<string> InFolder(string folder)
    {
        List<string> names = With(folder, usable =>
            Directory.EnumerateFileSystemEntries(usable).Select(entry => Path.GetFileName(entry)).ToList());
        if (names.Any(WasReplaced) && OpenFolder(Encode(folder)) is not 0 and var listing)
        {
            names.Clear();
            for (byte* entry; (entry = NextEntry(listing)) is not null;)
            {
                names.Add(Decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entry + NameOffset)));
            }

            _ = CloseFolder(listing);
        }

        return names.Where(name => name[0] != '.');
    }

    /// <summary>The nearest folder above a file whose path is text.</summary>
    public static string TextFolder(string path) =>
        Path.GetDirectoryName(path) is { } folder && IsRaw(folder) ? TextFolder(folder) : Path.GetDirectoryName(path)!;

    public static void Move(string from, string to)
    {
        if (!IsRaw(to))
        {
            File.Move(from, to, overwrite: true);
        }
        else if (Rename(Encode(from), Encode(to)) != 0)
        {
            throw new IOException($"cannot write {to}: {new Win32Exception().Message}");
        }
    }

    private static bool WasReplaced(string name) =>
        OperatingSystem.IsLinux() && name.Contains('\uFFFD', StringComparison.Ordinal);

    private static bool IsRaw(string path) => Enumerable.Range(0, path.Length).Any(at => IsEscape(path, at));

    private static bool IsEscape(string path, int at) =>
        OperatingSystem.IsLinux() && char.IsLowSurrogate(path[at]) && (at == 0 || !char.IsHighSurrogate(path[at - 1]));

    private static string Decode(ReadOnlySpan<byte> name)
    {
        var text = new StringBuilder();
        while (!name.IsEmpty)
        {
            bool isText = Rune.DecodeFromUtf8(name, out Rune rune, out int length) == OperationStatus.Done;
            text.Append(isText ? rune.ToString() : ((char)(Escape + name[0])).ToString());
            name = name[(isText ? length : 1)..];
        }

        return text.ToString();
    }

    private static byte[] Encode(string path)
    {
        var bytes = new List<byte>();
        for (int at = 0, length; at < path.Length; at += length)
        {
            length = char.IsHighSurrogate(path[at]) ? 2 : 1;
            bytes.AddRange(IsEscape(path, at) ? [(byte)path[at]] : Encoding.UTF8.GetBytes(path, at, length));
        }

        return [.. bytes, 0];
    }

    [LibraryImport("libc", EntryPoint = "open")]
    private static partial int Open(byte[] path, int flags);

    [LibraryImport("libc", EntryPoint = "rename", SetLastError = true)]
    private static partial int Rename(byte[] from, byte[] to);

    [LibraryImport("libc", EntryPoint = "opendir")]
    private static partial nint OpenFolder(byte[] path);

    [LibraryImport("libc", EntryPoint = "readdir")]
    private static partial byte* NextEntry(nint listing);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseFolder(nint listing);
}
