using System.Text;

namespace Straight.Cli;

/// <summary>Standard error: messages, and one status line that they never run into.</summary>
internal static class Terminal
{
    private static readonly Lock Gate = new();
    private static readonly Stream Error = DescriptorStream.Inherited(2);
    private static string status = "";

    public static void Report(string message)
    {
        // A file's name must not be able to steer the terminal.
        string plain = string.Concat(RawNames.Printable(message)
            .Select(character => char.IsControl(character) && character != '\n' ? '?' : character));
        Pausing(true, () => Write($"straight: {plain}\n"));
    }

    public static void ShowStatus(string text)
    {
        lock (Gate)
        {
            if (text != status)
            {
                Write($"\r{text.PadRight(status.Length)}\r");
                status = text;
            }
        }
    }

    /// <summary>Runs an action, with the status line taken down if the action may write to the same screen.</summary>
    public static void Pausing(bool sharesScreen, Action write)
    {
        if (!sharesScreen)
        {
            write();
            return;
        }

        lock (Gate)
        {
            ShowStatus("");
            write();
        }
    }

    private static void Write(string text)
    {
        try
        {
            Error.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception error) when (error is IOException or ReaderGoneException or OperationCanceledException)
        {
            // There is nobody to tell, and the output must still be finished.
        }
    }
}
