namespace Straight.Cli;

internal enum OutputFormat
{
    Csv,
    Json,
    Svg,
}

/// <summary>What the command line asks for.</summary>
internal sealed record Request(string[] Inputs, DetectorOptions Options, OutputFormat Format, string? Output,
    string? Overlay, string? Mask, int Jobs);

/// <summary>The segments of one page of a file. Pages count from 1.</summary>
internal sealed record Detection(string Name, int Page, int Width, int Height, Segment[] Segments);

internal static class ExitCode
{
    public const int Success = 0, Failure = 1, Usage = 2, Interrupted = 130;
}
