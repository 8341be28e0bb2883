using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>A line that the pen has drawn in one go, or the outline of an area, as a range of pieces.</summary>
internal struct TracedPath
{
    public int FirstPiece;

    public int PieceCount;

    public bool IsClosed;

    /// <summary>Whether its only piece is a whole circle.</summary>
    public bool IsCircle;

    /// <summary>The nodes of the skeleton at which an open path starts and ends.</summary>
    public int StartNode;

    /// <inheritdoc cref="StartNode"/>
    public int EndNode;

    /// <summary>The mean of its measured widths in pixels, or 0 if it has none.</summary>
    public float Width;

    /// <summary>The number of the connected part of the ink that it lies on.</summary>
    public int Blob;

    /// <inheritdoc cref="Polyline.Area"/>
    public int Area;
}

/// <summary>Collects the paths of a drawing. It fits pieces to the points of each, and joins them.</summary>
internal sealed class TracedPaths(Arena arena, ProgressReporter progress)
{
    private readonly PieceFitter fitter = new(arena, progress);
    private readonly NativeList<TracedPath> paths = new(arena);
    private readonly NativeList<Piece> pieces = new(arena);
    private readonly NativeList<PathPoint> loop = new(arena);

    public Span<TracedPath> All => paths.Span;

    /// <summary>The pieces of all paths.</summary>
    public Span<Piece> Pieces => pieces.Span;

    /// <summary>The mean of the measured widths of some points, or 0 if none is measured.</summary>
    public static float MeanWidth(ReadOnlySpan<PathPoint> points)
    {
        float sum = 0;
        int count = 0;
        foreach (PathPoint point in points)
        {
            sum += point.IsMeasured ? point.Width : 0;
            count += point.IsMeasured ? 1 : 0;
        }

        return sum / Math.Max(count, 1);
    }

    public Span<Piece> PiecesOf(in TracedPath path) => pieces.Span.Slice(path.FirstPiece, path.PieceCount);

    /// <summary>About the length of a path, in pixels.</summary>
    public float LengthOf(in TracedPath path)
    {
        float length = 0;
        foreach (ref readonly Piece piece in PiecesOf(path))
        {
            length += path.IsCircle ? 2 * MathF.PI * piece.Circle.Radius : piece.Length;
        }

        return length;
    }

    public void Clear()
    {
        paths.Count = 0;
        pieces.Count = 0;
    }

    /// <summary>Adds a path of two or more points. Its pieces and its width are filled in.</summary>
    /// <returns>The index of the point at which the pieces start, which only a closed path may have moved.</returns>
    public int Add(TracedPath path, ReadOnlySpan<PathPoint> points, InkMap sheet)
    {
        path.FirstPiece = pieces.Count;
        path.Width = MeanWidth(points);
        int start = 0;
        if (path.IsClosed && PieceFitter.FitCircle(points) is { } circle)
        {
            path.IsCircle = true;
            pieces.Add(new Piece { Last = points.Length, Circle = circle, Width = path.Width });
        }
        else
        {
            if (path.IsClosed)
            {
                // A loop is fitted twice, the second time from a breakpoint of the first, so that its start adds none.
                Span<Piece> first = fitter.Fit(Rotated(points, 0), path.Width);
                start = first[first.Length / 2].First;
                points = Rotated(points, start);
            }

            Span<Piece> fitted = fitter.Fit(points, path.Width);
            Span<Piece> joined = PieceJoiner.Join(fitted, points, path.IsClosed, path.Width, sheet);
            joined.CopyTo(pieces.Extend(joined.Length));
        }

        path.PieceCount = pieces.Count - path.FirstPiece;
        paths.Add(path);
        return start;
    }

    /// <summary>The points of a loop from one of them around to the same again.</summary>
    private ReadOnlySpan<PathPoint> Rotated(ReadOnlySpan<PathPoint> points, int start)
    {
        loop.Count = 0;
        points[start..].CopyTo(loop.Extend(points.Length - start));
        points[..(start + 1)].CopyTo(loop.Extend(start + 1));
        return loop.Span;
    }
}
