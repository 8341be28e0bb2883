namespace Straight.Cli;

internal enum OutputFormat
{
    Csv,
    Json,
    Svg,
}

/// <summary>What the command line asks for.</summary>
internal sealed record Request(string[] Inputs, DetectorOptions Options, OutputFormat Format, string? Output,
    string? Overlay, string? Mask, int Jobs, bool Tracks);

/// <summary>The segments of one page of a file. Pages count from 1, and only tracked segments have ids.</summary>
internal sealed record Detection(string Name, int Page, int Width, int Height, Segment[] Segments, long[]? Ids);

internal static class ExitCode
{
    public const int Success = 0, Failure = 1, Usage = 2, Interrupted = 130, ReaderGone = 141;
}
