using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Proposes quadrilaterals whose sides are single segments that meet at their ends, as those of cards and prints do.
/// Each end is linked to the few nearby ends with which it makes a corner. Three linked segments make a U, and a fourth
/// that is linked to either arm closes it, or else the line between the arms' ends. The time is linear in the segments,
/// so it finds any number of things. Segment n has the ends 2n and 2n + 1. Lengths are in pixels.
/// </summary>
internal sealed class LocalQuads(Arena arena, ProgressReporter progress)
{
    // So many of the nearest ends are tried, and so many are linked.
    private const int NearestEnds = 8;
    private const int MaxLinks = 3;
    private const int NoLink = -1;

    // The sine of the sharpest corner, about 45 degrees.
    private const float MinCornerSine = 0.7f;

    // As shares of a segment's length: how far it may stop short of a corner, and how far it may run past one. Both
    // limits have some pixels more.
    private const float MaxShortfall = 0.35f;
    private const float MaxOverrun = 0.1f;
    private const float CornerSlack = 3;

    // A hypothesis needs this score for each pixel of its perimeter.
    private const float MinScorePerLength = 0.3f;

    // The longest side is at most this many times the shortest. Rows of text make thinner shapes.
    private const float MaxElongation = 7;

    // The hypotheses that are proposed: a number, and one more for each so many segments.
    private const int MinProposed = 30;
    private const int SegmentsPerProposal = 3;

    private const int SegmentsPerPoll = 256;

    private readonly KdTree ends = new(arena);
    private readonly NativeList<int> links = new(arena);
    private readonly NativeList<Ranked> ranked = new(arena);
    private readonly RadixSort<Ranked> sorter = new(arena);
    private readonly QuadSet known = new(arena);
    private readonly NativeList<QuadHypothesis> proposed = new(arena);

    /// <summary>The best hypotheses. They last until the next call.</summary>
    public ReadOnlySpan<QuadHypothesis> Find(ReadOnlySpan<LineSegment> lines, in SideAppearance image)
    {
        LinkEnds(lines);
        ranked.Count = 0;
        known.Clear();
        for (int bottom = 0; bottom < lines.Length; bottom++)
        {
            Poll(bottom);
            foreach (int oneArm in LinksOf(2 * bottom))
            {
                foreach (int otherArm in LinksOf((2 * bottom) + 1))
                {
                    Close(lines, bottom, oneArm ^ 1, otherArm ^ 1, image);
                }
            }
        }

        sorter.SortDescending<Ranked>(ranked.Span);
        proposed.Count = 0;
        int count = Math.Min(ranked.Count, MinProposed + (lines.Length / SegmentsPerProposal));
        foreach (ref readonly Ranked best in ranked.Span[..count])
        {
            proposed.Add(best.Quad);
        }

        return proposed.Span;
    }

    private static Vector2 PointOf(int end, ReadOnlySpan<LineSegment> lines) =>
        end % 2 == 0 ? lines[end / 2].Start : lines[end / 2].End;

    /// <summary>How far an end is from the crossing of its line with another. Infinite if that is no corner.</summary>
    private static float GapToCorner(int end, in LineSegment line, in LineSegment other)
    {
        float position = line.CrossingWith(other);
        float shortfall = (end % 2 == 0 ? -position : position) - line.HalfLength;
        float limit = (2 * line.HalfLength * (shortfall > 0 ? MaxShortfall : MaxOverrun)) + CornerSlack;
        return Math.Abs(shortfall) < limit ? Math.Abs(shortfall) : float.PositiveInfinity;
    }

    /// <summary>Scores a side as <see cref="QuadScorer"/> does, from its one segment, and sets its share.</summary>
    private static float ScoreSide(in LineSegment chord, in LineSegment segment, float maxOverrun, ref QuadSide side)
    {
        float middle = Vectors.Dot(segment.Middle - chord.Middle, chord.Direction);
        float pastStart = segment.HalfLength - middle - chord.HalfLength;
        float pastEnd = segment.HalfLength + middle - chord.HalfLength;
        float length = 2 * chord.HalfLength;
        float seen = side.Kind == SideKind.Implied
            ? 0
            : Math.Max(0, length + Math.Min(pastStart, 0) + Math.Min(pastEnd, 0));
        var overruns = new Vector2(Math.Clamp(pastStart, 0, maxOverrun), Math.Clamp(pastEnd, 0, maxOverrun));
        side = side with { SeenShare = seen / length, CoveredShare = seen / length, Overruns = overruns / maxOverrun };
        float overrun = overruns.X + overruns.Y;
        return seen - (QuadScorer.UncoveredPenalty * (length - seen)) - (QuadScorer.OverrunPenalty * overrun);
    }

    private void Poll(int segment)
    {
        if (segment % SegmentsPerPoll == SegmentsPerPoll - 1)
        {
            progress.PollAndThrow();
        }
    }

    private ReadOnlySpan<int> LinksOf(int end)
    {
        ReadOnlySpan<int> slots = links.Span.Slice(end * MaxLinks, MaxLinks);
        return slots[..(MaxLinks - slots.Count(NoLink))];
    }

    private void LinkEnds(ReadOnlySpan<LineSegment> lines)
    {
        ends.Clear();
        for (int end = 0; end < 2 * lines.Length; end++)
        {
            ends.Add(PointOf(end, lines));
        }

        ends.Build();
        Span<int> slots = links.Assign(2 * lines.Length * MaxLinks, NoLink);
        Span<int> buffer = stackalloc int[NearestEnds];
        for (int end = 0; end < 2 * lines.Length; end++)
        {
            Poll(end);
            LineSegment line = lines[end / 2];
            int count = 0;
            foreach (int other in ends.FindNearest(PointOf(end, lines), buffer))
            {
                LineSegment otherLine = lines[other / 2];
                if (count < MaxLinks
                    && Math.Abs(Vectors.Cross(line.Direction, otherLine.Direction)) > MinCornerSine
                    && float.IsFinite(GapToCorner(end, line, otherLine) + GapToCorner(other, otherLine, line)))
                {
                    slots[(end * MaxLinks) + count++] = other;
                }
            }
        }
    }

    /// <summary>Tries every way to close a U, which is given by its bottom and the free ends of its arms.</summary>
    private void Close(ReadOnlySpan<LineSegment> lines, int bottom, int oneTip, int otherTip, in SideAppearance image)
    {
        LineSegment line = lines[bottom];
        Vector2 onePoint = PointOf(oneTip, lines);
        Vector2 otherPoint = PointOf(otherTip, lines);
        float oneHeight = Vectors.Cross(line.Direction, onePoint - line.Middle);
        float otherHeight = Vectors.Cross(line.Direction, otherPoint - line.Middle);
        if (!(oneHeight * otherHeight > 0) || onePoint == otherPoint)
        {
            return;
        }

        Span<LineSegment> sides = [line, lines[otherTip / 2], default, lines[oneTip / 2]];
        bool isClosed = false;
        foreach (int tip in (ReadOnlySpan<int>)[oneTip, otherTip])
        {
            foreach (int top in LinksOf(tip))
            {
                sides[2] = lines[top / 2];
                isClosed |= TryAdd(sides, SideKind.Segments, image);
            }
        }

        if (!isClosed)
        {
            sides[2] = LineSegment.Between(onePoint, otherPoint);
            TryAdd(sides, SideKind.Implied, image);
        }
    }

    /// <summary>Ranks the quadrilateral of four lines, unless it is known. False if it is no good one.</summary>
    private bool TryAdd(scoped ReadOnlySpan<LineSegment> sides, SideKind kindOfTop, in SideAppearance image)
    {
        QuadHypothesis quad = default;
        for (int side = 0; side < 4; side++)
        {
            LineSegment previous = sides[(side + 3) % 4];
            if (!(Math.Abs(Vectors.Cross(sides[side].Direction, previous.Direction)) > MinCornerSine))
            {
                return false;
            }

            quad.Corners[side] = sides[side].PointAt(sides[side].CrossingWith(previous));
            quad.Sides[side] = new QuadSide(QuadHypothesis.NoCandidate, side == 2 ? kindOfTop : SideKind.Segments, 0);
        }

        float perimeter = 0;
        float shortest = float.MaxValue;
        float longest = 0;
        for (int side = 0; side < 4; side++)
        {
            LineSegment chord = quad.Chord(side);
            float maxOverrun = QuadScorer.OverrunLength * image.Diagonal;
            quad.Score += ScoreSide(chord, sides[side], maxOverrun, ref quad.Sides[side]);
            perimeter += 2 * chord.HalfLength;
            shortest = Math.Min(shortest, 2 * chord.HalfLength);
            longest = Math.Max(longest, 2 * chord.HalfLength);
        }

        bool isGood = shortest > image.MinSideLength
            && longest < MaxElongation * shortest
            && quad.Score > MinScorePerLength * perimeter
            && quad.TryMakeClockwise();
        if (isGood && known.Add(quad))
        {
            ranked.Add(new Ranked(quad, quad.Score / perimeter));
        }

        return isGood;
    }

    /// <summary>A hypothesis, and its score for each pixel of its perimeter.</summary>
    private readonly record struct Ranked(QuadHypothesis Quad, float Priority) : ISortKey<Ranked>
    {
        public static float KeyOf(in Ranked item) => item.Priority;
    }
}
