using System.Numerics;

namespace Straight.Cli;

/// <summary>The format of the results. The names are also the values of --format, and extensions of files.</summary>
internal enum OutputFormat
{
    Csv,
    Json,
    Jsonl,
    Svg,
    Dxf,
}

/// <summary>What is sought in each page.</summary>
internal enum Job
{
    Segments,
    Tracks,
    Camera,
    Quadrilaterals,
    Drawing,
}

/// <summary>What the command line asks for.</summary>
/// <param name="Inputs">Files and folders, or "-" for standard input.</param>
/// <param name="Options">The detector's options, which it has not checked yet.</param>
/// <param name="Job">What is sought in each page.</param>
/// <param name="Format">The format of the results.</param>
/// <param name="Output">The file for the results, or null for standard output.</param>
/// <param name="MaxWorkers">How many pages may be processed at a time.</param>
internal sealed record Request(
    string[] Inputs, DetectorOptions Options, Job Job, OutputFormat Format, string? Output, int MaxWorkers)
{
    /// <summary>The file or the folder for pictures of the results.</summary>
    public string? Overlay { get; init; }

    /// <summary>The file or the folder for the corrected or flattened pictures.</summary>
    public string? Rectify { get; init; }

    /// <summary>An image file that is black where no segments are wanted.</summary>
    public string? Mask { get; init; }

    /// <summary>Pixels to the inch, in place of what the files say.</summary>
    public double? Dpi { get; init; }

    /// <summary>The camera's focal length in pixels, if it is known.</summary>
    public double? Focal { get; init; }

    /// <summary>The camera's principal point in pixels, if it is known.</summary>
    public Vector2? PrincipalPoint { get; init; }
}
