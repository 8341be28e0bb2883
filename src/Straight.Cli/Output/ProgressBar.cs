namespace Straight.Cli;

/// <summary>Progress over all files, shown only on a terminal.</summary>
internal sealed class ProgressBar(int files) : IDisposable
{
    private const int Cells = 30;

    private readonly double[] fractions = new double[files];
    private bool shown = !Console.IsErrorRedirected;
    private double total;
    private int finished;

    /// <summary>A file never goes back, though its pages start from nothing each.</summary>
    public void Set(int file, double fraction)
    {
        lock (fractions)
        {
            fraction = Math.Max(fraction, fractions[file]);
            finished += fraction == 1 && fractions[file] < 1 ? 1 : 0;
            total += fraction - fractions[file];
            fractions[file] = fraction;
            int filled = Math.Clamp((int)Math.Round(Cells * total / files), 0, Cells);
            if (shown)
            {
                Terminal.ShowStatus(
                    $"[{new string('#', filled).PadRight(Cells)}] {100 * total / files,3:F0}% {finished}/{files}");
            }
        }
    }

    public void Dispose()
    {
        lock (fractions)
        {
            shown = false;
            Terminal.ShowStatus("");
        }
    }
}
