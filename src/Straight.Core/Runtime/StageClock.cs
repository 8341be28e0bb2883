using System.Diagnostics;

namespace Straight.Runtime;

internal enum Stage
{
    Pixels,
    Search,
    Assembly,
    Results,
}

/// <summary>The time each stage took in the last call, for the benchmarks.</summary>
internal sealed class StageClock
{
    private readonly double[] seconds = new double[(int)Stage.Results + 1];
    private long last;

    public ReadOnlySpan<double> Seconds => seconds;

    public void Start() => last = Stopwatch.GetTimestamp();

    public void End(Stage stage)
    {
        long now = Stopwatch.GetTimestamp();
        seconds[(int)stage] = (double)(now - last) / Stopwatch.Frequency;
        last = now;
    }
}
