using Straight.Shapes;

namespace Straight.Cli;

/// <summary>What was found in one page of a file.</summary>
/// <param name="Name">The file's name, as it is printed.</param>
/// <param name="Page">The page's number, from 1 in each file.</param>
/// <param name="Width">The page's width in pixels.</param>
/// <param name="Height">The page's height in pixels.</param>
internal sealed record Detection(string Name, int Page, int Width, int Height)
{
    /// <summary>The segments: those that a camera used, the sides of quadrilaterals, or a drawing's pieces.</summary>
    public Segment[] Segments { get; init; } = [];

    /// <summary>The id of each segment's track. Null unless lines are tracked.</summary>
    public long[]? Ids { get; init; }

    /// <summary>The probability that each segment is a main line. Null unless they are ordered by that.</summary>
    public float[]? Confidences { get; init; }

    /// <summary>Null unless a camera was asked for.</summary>
    public Camera? Camera { get; init; }

    /// <summary>In pixels: the camera's prior on its focal length, if one was given or read from EXIF.</summary>
    public double? FocalPrior { get; init; }

    /// <summary>The paths of the rectified pictures, as they are printed. Null unless they were asked for.</summary>
    public List<string>? Rectified { get; init; }

    /// <summary>Null unless quadrilaterals were asked for.</summary>
    public List<Quadrilateral>? Quadrilaterals { get; init; }

    /// <summary>The entities of a drawing, or those that a DXF draws for the segments. Otherwise it is null.</summary>
    public PagePolylines? Polylines { get; init; }

    /// <summary>The page's resolution, and the pixels that the polylines are given in.</summary>
    public Sheet Sheet { get; init; }

    /// <summary>The polylines on their sheet. It is empty without them.</summary>
    public DrawingView Drawing => new(Polylines?.Polylines, Polylines?.Vertices, Sheet);
}
