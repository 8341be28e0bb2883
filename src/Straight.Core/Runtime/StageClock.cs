using System.Diagnostics;
using Straight.Pixels;

namespace Straight.Runtime;

internal enum Stage
{
    Pixels,
    Smoothing,
    Directions,
    Search,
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
