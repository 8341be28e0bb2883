using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Splits a path into few lines and arcs that fit it well. The Douglas-Peucker algorithm (1973) proposes many
/// breakpoints. Dynamic programming then chooses those that minimize the sum of the squared errors and a penalty for
/// each piece. Lengths are in pixels, and costs in square pixels.
/// </summary>
internal sealed class PieceFitter(Arena arena, ProgressReporter progress)
{
    // A point that is this far from the chord of its stretch becomes a possible breakpoint.
    private const float BreakTolerance = 0.4f;

    // The penalty for a line is the first value, plus the second times the square of its width. Thick lines have
    // rounder corners, and hide larger errors. An arc's penalty is greater by the factor.
    private const float PiecePenalty = 3;
    private const float PenaltyPerSquaredWidth = 0.35f;
    private const float ArcPenaltyFactor = 1.4f;

    // The outline of a small area has corners that blur has rounded, so there an arc's penalty is greater by this.
    private const float OutlineArcPenaltyFactor = 2.2f;

    // An error of this root mean square costs nearly nothing. The steps of a line in a bilevel image give 0.29.
    private const float FreeError = 0.32f;

    // Within that, the squared error counts by this over the sum of the second value and the points. It places the
    // breakpoints, and does not let the slight bow of a long line split it.
    private const float FineErrorWeight = 40;
    private const float FineErrorPoints = 100;

    // No possible breakpoint may lie further from its piece than the sum of some pixels and a share of the width.
    private const float MaxDeviation = 0.9f;
    private const float MaxDeviationPerWidth = 0.15f;

    // A flatter or a smaller arc is taken for a line or a corner.
    private const float MinSagitta = 0.8f;
    private const float MinRadius = 1.8f;

    // An arc's chord is at least this share of its radius when it is over a half circle, since its bulge grows without
    // limit.
    private const float MinChordShare = 0.5f;

    // A piece passes over at most this many possible breakpoints. Of the stretch between two, at most so many points
    // are read for the choice. Both bound the time.
    private const int MaxSkipped = 300;
    private const int MaxSamples = 8;

    // A piece is not tried longer once its mean squared error has passed this.
    private const float HopelessError = 1.5f;

    // A circle of over this many points may be off by this share of its radius more, as a scanned one is.
    private const int MinCirclePoints = 10;
    private const float CircleErrorPerRadius = 0.002f;

    // A chosen line is refitted so many times, with weights that are a half at this distance.
    private const int RobustRounds = 2;
    private const float RobustScale = 0.45f;

    private const int BreakpointsPerPoll = 256;

    private readonly NativeList<bool> isBreak = new(arena);
    private readonly NativeList<(int First, int Last)> stretches = new(arena);
    private readonly NativeList<int> breaks = new(arena);
    private readonly NativeList<Choice> choices = new(arena);
    private readonly NativeList<Piece> pieces = new(arena);

    /// <summary>The circle that a closed path lies on, or null.</summary>
    public static Circle? FitCircle(ReadOnlySpan<PathPoint> points)
    {
        CurveMoments moments = MomentsOf(points);
        (Circle circle, float error) = moments.FitCircle();
        float slack = CircleErrorPerRadius * circle.Radius;

        // The corners of a small square are as far from a circle as noise is, so the limit shrinks with the radius.
        float limit = Math.Min(FreeError + slack + 0.1f, 0.065f * circle.Radius);
        if (points.Length < MinCirclePoints || !(error < limit * limit * moments.Weight))
        {
            return null;
        }

        var piece = new Piece { Circle = circle };
        foreach (PathPoint point in points)
        {
            if (!IsClose(piece, point, slack))
            {
                return null;
            }
        }

        return circle;
    }

    /// <summary>
    /// The pieces of a path of two or more points, with their ends on it. They last until the next call.
    /// </summary>
    public Span<Piece> Fit(ReadOnlySpan<PathPoint> points, float width)
    {
        ProposeBreaks(points);
        Span<Choice> best = choices.Assign(breaks.Count, new Choice(float.MaxValue, From: 0, IsArc: false));
        best[0] = default;
        for (int from = 0; from < best.Length - 1; from++)
        {
            if (from % BreakpointsPerPoll == BreakpointsPerPoll - 1)
            {
                progress.PollAndThrow();
            }

            ExtendFrom(from, points, width);
        }

        pieces.Count = 0;
        for (int to = best.Length - 1; to > 0; to = best[to].From)
        {
            pieces.Add(Finish(points, breaks.Span[best[to].From], breaks.Span[to], best[to].IsArc));
        }

        pieces.Span.Reverse();
        return pieces.Span;
    }

    private static CurveMoments MomentsOf(ReadOnlySpan<PathPoint> points)
    {
        var moments = new CurveMoments(points[0].Position);
        foreach (PathPoint point in points)
        {
            moments.Add(point.Position, point.Weight);
        }

        return moments;
    }

    /// <summary>A point that is not measured may lie anywhere in the ink of its junction.</summary>
    private static bool IsClose(in Piece piece, in PathPoint point, float slack = 0)
    {
        float forWidth = point.IsMeasured ? MaxDeviationPerWidth * point.Width : (point.Width / 2) + 1;
        float limit = MaxDeviation + slack + forWidth;
        return piece.DistanceTo(point.Position) < limit;
    }

    private static float Cost(float squaredError, double weight) =>
        (float)(Math.Max(0, squaredError - (FreeError * FreeError * weight))
            + (squaredError * FineErrorWeight / (weight + FineErrorPoints)));

    /// <summary>
    /// Fits a line again with Cauchy weights, so that a bump or a step near one end does not tilt it.
    /// </summary>
    private static LineSegment Refit(Piece piece, ReadOnlySpan<PathPoint> points)
    {
        for (int round = 0; round < RobustRounds; round++)
        {
            var moments = new CurveMoments(points[0].Position);
            foreach (PathPoint point in points)
            {
                float residual = piece.DistanceTo(point.Position) / RobustScale;
                moments.Add(point.Position, point.Weight / (1 + (residual * residual)));
            }

            piece.Line = moments.FitLine().Line;
        }

        return piece.Line;
    }

    /// <summary>Fits a chosen piece to all of its points.</summary>
    private static Piece Finish(ReadOnlySpan<PathPoint> path, int first, int last, bool isArc)
    {
        ReadOnlySpan<PathPoint> points = path[first..(last + 1)];
        CurveMoments moments = MomentsOf(points);
        var piece = new Piece { First = first, Last = last, Line = moments.FitLine().Line };
        if (isArc && moments.FitCircle() is { SquaredError: >= 0, Circle: var circle })
        {
            piece.Circle = circle;
        }

        if (!piece.IsArc)
        {
            piece.Line = Refit(piece, points);
        }

        piece.Start = piece.Project(points[0].Position);
        Vector2 halfway = (points[(points.Length - 1) / 2].Position + points[points.Length / 2].Position) / 2;
        piece.Middle = piece.Project(halfway);
        piece.End = piece.Project(points[^1].Position);
        piece.Width = TracedPaths.MeanWidth(points);
        return piece;
    }

    private void ProposeBreaks(ReadOnlySpan<PathPoint> points)
    {
        Span<bool> chosen = isBreak.Assign(points.Length, false);
        chosen[0] = true;
        chosen[^1] = true;
        stretches.Count = 0;
        stretches.Add((0, points.Length - 1));
        while (stretches.Count > 0)
        {
            (int first, int last) = stretches.Span[^1];
            stretches.Count--;
            int farthest = first + Farthest(points[first..(last + 1)]);
            if (farthest > first)
            {
                chosen[farthest] = true;
                stretches.Add((first, farthest));
                stretches.Add((farthest, last));
            }
        }

        breaks.Count = 0;
        for (int index = 0; index < chosen.Length; index++)
        {
            if (chosen[index])
            {
                breaks.Add(index);
            }
        }
    }

    /// <summary>The point that is farthest from a stretch's chord, or 0 if all are within the tolerance.</summary>
    private static int Farthest(ReadOnlySpan<PathPoint> points)
    {
        // A very long stretch is halved. Splitting it unevenly again and again would take quadratic time.
        const int maxUnhalved = 1024;
        if (points.Length > maxUnhalved)
        {
            return points.Length / 2;
        }

        Vector2 start = points[0].Position;
        Vector2 chord = points[^1].Position - start;
        float inverseSquare = 1 / Math.Max(Vectors.LengthSquared(chord), float.Epsilon * 1e20f);
        int farthest = 0;
        float greatest = BreakTolerance * BreakTolerance;
        for (int index = 1; index < points.Length - 1; index++)
        {
            Vector2 offset = points[index].Position - start;
            float share = float.ClampNative(Vectors.Dot(offset, chord) * inverseSquare, 0, 1);
            float square = Vectors.LengthSquared(offset - (share * chord));
            if (square > greatest)
            {
                farthest = index;
                greatest = square;
            }
        }

        return farthest;
    }

    /// <summary>Tries a line and an arc from one possible breakpoint to each later one.</summary>
    private void ExtendFrom(int from, ReadOnlySpan<PathPoint> points, float width)
    {
        ReadOnlySpan<int> at = breaks.Span;
        Span<Choice> best = choices.Span;
        float penalty = PiecePenalty + (PenaltyPerSquaredWidth * width * width);
        float arcPenalty = penalty * (width > 0 ? ArcPenaltyFactor : OutlineArcPenaltyFactor);
        var moments = new CurveMoments(points[at[from]].Position);
        moments.Add(points[at[from]].Position, points[at[from]].Weight);
        for (int to = from + 1; to < Math.Min(at.Length, from + MaxSkipped); to++)
        {
            int spacing = ((at[to] - at[to - 1] - 1) / MaxSamples) + 1;
            for (int index = at[to] - (spacing / 2); index > at[to - 1]; index -= spacing)
            {
                moments.Add(points[index].Position, spacing * points[index].Weight);
            }

            (LineSegment line, float lineError) = moments.FitLine();
            float lineCost = best[from].Cost + penalty + Cost(lineError, moments.Weight);
            if (lineCost < best[to].Cost && (to == from + 1 || Passes(new Piece { Line = line }, from, to, points)))
            {
                best[to] = new Choice(lineCost, from, IsArc: false);
            }

            (Circle circle, float arcError) = moments.FitCircle();
            float arcCost = best[from].Cost + arcPenalty + Cost(arcError, moments.Weight);
            if (arcCost < best[to].Cost
                && IsProperArc(circle, points[at[from]..(at[to] + 1)], width)
                && Passes(new Piece { Circle = circle }, from, to, points))
            {
                best[to] = new Choice(arcCost, from, IsArc: true);
            }

            if (lineError > HopelessError * moments.Weight && !(arcError < HopelessError * moments.Weight))
            {
                return;
            }
        }
    }

    private static bool IsProperArc(in Circle circle, ReadOnlySpan<PathPoint> points, float width)
    {
        float chord = Vectors.Length(points[^1].Position - points[0].Position);
        bool isOverHalf = points.Length > 2.5f * circle.Radius;
        bool isCurved = isOverHalf
            ? chord > MinChordShare * circle.Radius
            : chord * chord > 8 * MinSagitta * circle.Radius;
        return isCurved && circle.Radius > Math.Max(MinRadius, 0.7f * width) && points.Length < 8 * circle.Radius;
    }

    /// <summary>
    /// Whether a piece is close to all possible breakpoints from one to another, and a line runs one way.
    /// </summary>
    private bool Passes(in Piece piece, int from, int to, ReadOnlySpan<PathPoint> points)
    {
        ReadOnlySpan<int> at = breaks.Span[from..(to + 1)];
        float span = Vectors.Length(points[at[^1]].Position - points[at[0]].Position);
        foreach (int index in at)
        {
            float distance = Vectors.Length(points[index].Position - points[at[0]].Position);
            bool overshoots = !piece.IsArc && distance > span + 1;
            if (overshoots || !IsClose(piece, points[index]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The best way to a possible breakpoint: its total cost, and the start and the kind of its last piece.
    /// </summary>
    private readonly record struct Choice(float Cost, int From, bool IsArc);
}
