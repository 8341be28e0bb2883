using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Places the corners of an accepted quadrilateral exactly. A side candidate keeps the line of a single segment, and a
/// true side may be bent by the lens or by the paper. So points are sampled on all segments of a side, RANSAC fits a
/// line or a parabola to them, and each corner is put where the ends of two fitted sides meet. Lengths are in pixels.
/// </summary>
internal sealed class CornerRefinement(Arena arena, ProgressReporter progress)
{
    // The inlier threshold is so many pixels, plus one pixel for each so many of the image's diagonal.
    private const float TolerancePixels = 0.5f;
    private const float DiagonalPerTolerancePixel = 2000;

    // The limits of RANSAC for one side. More hypotheses find it among more outliers, and take longer.
    private const int MaxHypotheses = 40;
    private const int Refits = 3;

    // Every segment gives at least this many points.
    private const int MinPointsPerSegment = 2;

    // A segment as long as the side gives this many more, and others give more in proportion.
    private const int PointsPerSideLength = 8;

    // Of a segment that is several times as long as the side, only this many points from its start are tried.
    private const int MaxPointsPerSegment = 32;

    // The band in which a side's segments are sought follows the image's diagonal, but at most this multiple of the
    // quadrilateral's own. So a small card does not take its neighbours' sides, or the inner edge of its border.
    private const float MaxDiagonalRatio = 2.5f;

    // A boundary between regions is placed only to a cell of the thumbnail, and a side with less than this share of
    // segments may cross the true one. The band of either is this many times as wide.
    private const float MinSeenShare = 0.5f;
    private const float RoughBandFactor = 4;

    // As a share of the side: with less of segments on the curve, the side stays as it was proposed.
    private const float MinInlierShare = 0.3f;

    // The same for a side that was only implied by the ends of its neighbours, near which a row of print may run.
    private const float MinImpliedInlierShare = 0.7f;

    // The grid's cells hold about this many segments, and a segment spans at most about as many cells.
    private const float SegmentsPerCell = 4;

    // As a share of the diagonal that the band follows: how far from a side the grid is searched.
    private const float SearchMargin = 0.01f;

    private readonly Ransac ransac = new(arena, progress);
    private readonly SegmentGrid grid = new(arena, progress);
    private readonly NativeList<SidePoint> points = new(arena);

    // For each segment, the number of the last side that looked at it. The grid lists a segment many times.
    private readonly NativeList<int> lastVisits = new(arena);
    private int visit;

    /// <summary>Indexes the segments of an image.</summary>
    public void Prepare(ReadOnlySpan<LineSegment> lines)
    {
        grid.Build(new UniformGrid(lines, SegmentsPerCell, SegmentsPerCell), lines, margins: []);
        lastVisits.Assign(lines.Length, 0);
        visit = 0;
    }

    /// <summary>The hypothesis with its corners refined.</summary>
    /// <param name="quad">The hypothesis.</param>
    /// <param name="segments">The segments that were prepared.</param>
    /// <param name="imageDiagonal">The length of the image's diagonal.</param>
    public QuadHypothesis Refine(QuadHypothesis quad, ReadOnlySpan<Segment> segments, float imageDiagonal)
    {
        float diagonal = Math.Min(imageDiagonal, MaxDiagonalRatio * Vectors.Length(quad.Corners[2] - quad.Corners[0]));

        // Near each of its two ends, a side is taken as its chord, moved sideways onto the fitted curve.
        Four<LineSegment> atStart = default;
        Four<LineSegment> atEnd = default;
        for (int side = 0; side < 4; side++)
        {
            LineSegment chord = quad.Chord(side);
            SideCurve curve = FitSide(quad.Sides[side], chord, segments, diagonal);
            atStart[side] = chord with { Middle = chord.Start + (curve.OffsetAt(-1) * chord.Normal) };
            atEnd[side] = chord with { Middle = chord.End + (curve.OffsetAt(1) * chord.Normal) };
        }

        for (int corner = 0; corner < 4; corner++)
        {
            LineSegment leaving = atStart[corner];
            LineSegment arriving = atEnd[(corner + 3) % 4];
            quad.Corners[corner] = leaving.PointAt(leaving.CrossingWith(arriving));
        }

        return quad;
    }

    /// <summary>The curve of one side. It is the chord itself if the side has no edge, or if no curve fits.</summary>
    private SideCurve FitSide(QuadSide side, in LineSegment chord, ReadOnlySpan<Segment> segments, float diagonal)
    {
        if (side.Kind == SideKind.ImageBorder)
        {
            return default;
        }

        bool isRough = side.Kind == SideKind.Boundary || side.SeenShare < MinSeenShare;
        CollectPoints(chord, segments, isRough ? RoughBandFactor * diagonal : diagonal);
        var problem = new SideProblem(points.Span, TolerancePixels + (diagonal / DiagonalPerTolerancePixel));
        if (!ransac.TryFit(problem, MaxHypotheses, Refits, out SideCurve curve))
        {
            return default;
        }

        float inlierLength = 0;
        for (int index = 0; index < points.Count; index++)
        {
            inlierLength += ransac.Weights[index] > 0 ? points.Span[index].Length : 0;
        }

        float minShare = side.Kind == SideKind.Implied ? MinImpliedInlierShare : MinInlierShare;
        return inlierLength > minShare * 2 * chord.HalfLength ? curve : default;
    }

    private void CollectPoints(in LineSegment chord, ReadOnlySpan<Segment> segments, float diagonal)
    {
        points.Count = 0;
        visit++;
        foreach ((int firstCell, int lastCell) in grid.Cells.RowsNear(chord, SearchMargin * diagonal))
        {
            (int start, int end) = grid.RangeOf(firstCell, lastCell);
            foreach (int index in grid.Entries[start..end])
            {
                LineSegment line = LineSegment.From(segments[index]);
                if (lastVisits.Span[index] != visit && Collinearity.IsOnLine(chord, line, diagonal))
                {
                    AddPoints(line, segments[index].Bend, chord);
                }

                lastVisits.Span[index] = visit;
            }
        }
    }

    /// <summary>Samples a segment's arc evenly, and keeps the points that lie between the chord's ends.</summary>
    private void AddPoints(in LineSegment line, float bend, in LineSegment chord)
    {
        int count = MinPointsPerSegment + (int)(PointsPerSideLength * line.HalfLength / chord.HalfLength);
        int triedCount = Math.Min(count, MaxPointsPerSegment);
        for (int index = 0; index < triedCount; index++)
        {
            // From -1 at the segment's start to 1 at its end.
            float position = ((2 * index) + 1f - count) / count;
            Vector2 onArc = line.PointAt(position * line.HalfLength) + (Sagitta.OffsetAt(bend, position) * line.Normal);
            Vector2 fromChordMiddle = onArc - chord.Middle;
            float along = Vectors.Dot(fromChordMiddle, chord.Direction);
            if (Math.Abs(along) < chord.HalfLength)
            {
                float offset = Vectors.Dot(fromChordMiddle, chord.Normal);
                points.Add(new SidePoint(along / chord.HalfLength, offset, Length: 2 * line.HalfLength / count));
            }
        }
    }
}
