using System.Numerics;
using Straight.Geometry;
using Straight.Judge;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Leaves one stroke where several traces found the same ink: a steep and a flat one near the diagonal, two channels,
/// or two starts. It is greedy non-maximum suppression. Strokes are taken from the longest down, and each loses the
/// ends that lie on strokes already kept, which a <see cref="DirectionalGrid"/> finds. It also makes two strokes meet
/// at a shallow corner, joins a remainder to the stroke that it continues, and drops a wide stroke that is a blurred
/// view of narrow ones. Lengths are in input pixels.
/// </summary>
internal sealed class StrokeDuplicates(Arena arena, WorkerTeam team)
{
    // Two strokes cannot be told apart at a lesser distance.
    private const float MinSeparation = 1.5f;

    // A stroke's ink may deviate this far from its arc before that widens the band in which others repeat it.
    private const float FreeDeviation = 0.3f;

    // The least that is kept of a trimmed straight stroke, in pixels and in its own widths.
    private const float MinStraightRemainder = 8;
    private const float MinRemainderAspect = 2;

    // The least that is kept of a chord or of any other part. It is less, since dropping one leaves a hole in a curve.
    private const float MinPartLength = 4;

    // Ends are vague, so a straight duplicate may begin this far, or by its width, before the stroke that it repeats.
    private const float MinLookAhead = 3;

    // The tangent of the greatest angle between long, straight duplicates, about 4 degrees.
    private const float MaxDuplicateSlope = 0.07f;

    // A stroke is no duplicate of one that is narrower by more than this factor and the least separation.
    private const float MaxWidthRatio = 2;

    // Where two strokes part is searched backwards, in steps of this share of what is left, and of a pixel at least.
    private const float PartingStepShare = 1f / 16;

    // The tangents of the least and the greatest angle of a shallow corner, about 1 and 20 degrees.
    private const float MinCornerSlope = 0.02f;
    private const float MaxCornerSlope = 0.36f;

    // The other side of a corner is looked for at this distance from a stroke's end.
    private const float CornerLookupDistance = 8;

    // The sides of a corner may overlap for this share of the later one's length at most.
    private const float MaxCornerOverlap = 0.5f;

    // Their lines must cross within this distance of the overlap.
    private const float CornerTolerance = 1;

    // At each end of the overlap, they may part by this many times the earlier one's duplicate radius. If a coarse
    // level traced it, the least separation counts in that level's pixels.
    private const float MaxCornerParting = 3;

    // A remainder continues a kept stroke if both its ends lie this near that stroke's line.
    private const float MaxContinuationOffset = 1;

    // Their widths differ by less than this factor.
    private const float MaxContinuationWidthRatio = 1.5f;

    // Of two traces of one line, the one that strayed onto other ink is the longer. So for its rank, each pixel of a
    // stroke's deviation costs this many of its length.
    private const float DeviationCost = 20;

    // A coarse level places a stroke worse, and lets its ends run on. So each step of its scale costs this much length.
    private const float ScaleCost = 4;

    // Brightness places a stroke better, so one from a colour channel must be this many times longer to go first.
    private const float BrightnessAdvantage = 1.25f;

    // The largest side of the grid's cells.
    private const int MaxCellSide = 40;

    private const int StrokesPerPoll = 1024;

    private readonly DirectionalGrid kept = new(arena);
    private readonly RadixSort<Proposal> sorter = new(arena);

    /// <summary>Works in place, and returns the strokes that are left. It stops early on cancellation.</summary>
    public Span<Proposal> Remove(Span<Proposal> strokes, Vector2 imageSize)
    {
        sorter.SortDescending<ByRank>(strokes);
        kept.Reset(imageSize, ProposalList.TotalLength(strokes), MaxCellSide, eitherWay: true);
        for (int index = 0; index < strokes.Length; index++)
        {
            if (index % StrokesPerPoll == 0 && !team.Advance(0, 0))
            {
                break;
            }

            // A stroke has no direction of its own, so it may stay reversed.
            ref Proposal stroke = ref strokes[index];
            MeetAtCorner(strokes, ref stroke);
            stroke = stroke.Reversed;
            MeetAtCorner(strokes, ref stroke);
            TrimCoveredEnds(strokes, ref stroke);
            if (!stroke.IsDropped && (stroke.Length < MinPartLength || IsBlurOfNarrowStrokes(strokes, stroke)))
            {
                stroke = DecisionLog.Drop(stroke, Reason.Duplicate);
            }

            if (!stroke.IsDropped)
            {
                TrimHiddenEnds(strokes, stroke);
                TrimHiddenEnds(strokes, stroke.Reversed);
                kept.Add(index, stroke.Start, stroke.End, DuplicateRadius(stroke) + Math.Abs(stroke.Bend));
            }
        }

        return ProposalList.Compact(strokes);
    }

    /// <summary>The distance from a stroke's arc within which another lies on its ink.</summary>
    private static float DuplicateRadius(in Proposal stroke) =>
        Math.Max(MinSeparation, stroke.Width / 2) + ExcessDeviation(stroke);

    private static float ExcessDeviation(in Proposal stroke) => Math.Max(0, stroke.Deviation - FreeDeviation);

    /// <summary>Whether two arcs run the same way, as far as their bends and a stroke's shortness allow.</summary>
    /// <param name="own">The stroke, in its own frame.</param>
    /// <param name="other">The other, in that frame.</param>
    /// <param name="radius">How far each of the stroke's ends may lie from the other.</param>
    private static bool IsParallel(in LocalSegment own, in LocalSegment other, float radius)
    {
        // At its ends, a parabola's slope differs from its chord's by four times its sagitta over its length.
        float slopeOfBends = 4 * ((Math.Abs(own.Bend) / own.Length) + (Math.Abs(other.Bend) / other.Length));
        float maxSlope = MaxDuplicateSlope + slopeOfBends + (2 * radius / own.Length);
        return Math.Abs(other.End.Y - other.Start.Y) < maxSlope * other.Length;
    }

    /// <summary>A share of a stroke, without the end that lies further along a frame.</summary>
    private static Proposal CutBack(in Proposal stroke, in SegmentFrame frame, float keptShare)
    {
        bool runsSameWay = Vectors.Dot(stroke.End - stroke.Start, frame.Direction) > 0;
        return runsSameWay ? stroke.ValidatedPart(0, keptShare) : stroke.ValidatedPart(1 - keptShare, 1);
    }

    /// <summary>The last X in an interval at which two arcs are within a radius. They must be at its start.</summary>
    private static float FindParting(in LocalSegment own, in LocalSegment other, float from, float to, float radius)
    {
        while (to > from + 1 && LocalSegment.DistanceAt(own, other, to) > radius)
        {
            to -= Math.Max(1, PartingStepShare * (to - from));
        }

        return to;
    }

    /// <summary>
    /// The traces of both sides of a shallow corner run a little past it. If a stroke starts at such a corner, this
    /// cuts it and the kept stroke on the other side back to where their lines cross.
    /// </summary>
    private void MeetAtCorner(Span<Proposal> strokes, ref Proposal stroke)
    {
        if (stroke.IsCurved)
        {
            return;
        }

        SegmentFrame frame = stroke.Frame;
        Vector2 lookup = frame.ToImage(Math.Min(CornerLookupDistance, frame.Length), 0);
        foreach (int index in kept.At(lookup, frame.Direction))
        {
            ref Proposal earlier = ref strokes[index];
            LocalSegment other = earlier.InFrame(frame);
            float slope = (other.End.Y - other.Start.Y) / other.Length;
            float crossing = other.End.X - (other.End.Y / slope);
            float overlap = other.End.X;
            bool isShallow = Math.Abs(slope) is > MinCornerSlope and < MaxCornerSlope;
            bool overlapsStart = other.Start.X < 0 && overlap > 0 && overlap < MaxCornerOverlap * frame.Length;
            bool crossesInOverlap = crossing > -CornerTolerance && crossing < overlap + CornerTolerance;
            float parting = Math.Max(crossing, overlap - crossing) * Math.Abs(slope);
            float maxParting = MaxCornerParting * Math.Max(DuplicateRadius(earlier), MinSeparation * earlier.Scale);
            float keptLength = crossing - other.Start.X;
            if (isShallow && overlapsStart && crossesInOverlap && parting < maxParting
                && keptLength >= MinStraightRemainder)
            {
                earlier = CutBack(earlier, frame, keptShare: Math.Min(1, keptLength / other.Length));
                stroke = stroke.ValidatedPart(Math.Max(0, crossing / frame.Length), 1);
                return;
            }
        }
    }

    /// <summary>Cuts off both ends as far as they lie on kept strokes, and drops a remainder that is short.</summary>
    private void TrimCoveredEnds(Span<Proposal> strokes, ref Proposal stroke)
    {
        float length = stroke.Length;
        float from = CoveredLength(strokes, stroke, length);
        float to = from < length ? length - CoveredLength(strokes, stroke.Reversed, length - from) : from;
        if (to - from < length)
        {
            float minRemainder = stroke.IsCurved
                ? MinPartLength
                : Math.Max(MinStraightRemainder, MinRemainderAspect * stroke.Width);
            if (to - from < minRemainder)
            {
                stroke = DecisionLog.Drop(stroke, Reason.Duplicate);
                return;
            }

            from -= TakeOverTail(strokes, stroke, from);
            to += TakeOverTail(strokes, stroke.Reversed, length - to);
            stroke = stroke.ValidatedPart(from / length, to / length);
        }

        // What is left of a stroke that was covered at only one end may continue the stroke that covered it.
        bool isStartTrimmed = from > 0;
        bool isEndTrimmed = to < length;
        if (isStartTrimmed != isEndTrimmed && TryJoin(strokes, isStartTrimmed ? stroke : stroke.Reversed))
        {
            stroke = DecisionLog.Drop(stroke, Reason.Duplicate);
        }
    }

    /// <summary>
    /// The trace of a curve ends along its tangent, and so leaves the middle of the ink. If a curved stroke's start is
    /// covered by such a tail, this cuts the tail off the kept stroke, and returns its length.
    /// </summary>
    private float TakeOverTail(Span<Proposal> strokes, in Proposal stroke, float covered)
    {
        if (!stroke.IsCurved || covered == 0)
        {
            return 0;
        }

        SegmentFrame frame = stroke.Frame;
        float tail = Math.Min(covered, stroke.Width) / 2;
        foreach (int index in kept.At(frame.ToImage(covered, stroke.InOwnFrame.ArcAt(covered)), frame.Direction))
        {
            ref Proposal earlier = ref strokes[index];
            LocalSegment other = earlier.InFrame(frame);
            bool endsThere = Math.Abs(other.End.X - covered) < MinSeparation
                && LocalSegment.DistanceAt(stroke.InOwnFrame, other, covered) <= DuplicateRadius(earlier);
            if (earlier.IsCurved && endsThere && other.Length - tail >= MinStraightRemainder)
            {
                earlier = CutBack(earlier, frame, keptShare: 1 - (tail / other.Length));
                return tail;
            }
        }

        return 0;
    }

    /// <summary>
    /// Two traces of one line may overlap and each miss one of its ends. If the remainder of the later one goes
    /// straight on from the end of a kept stroke at its start, this lengthens that stroke to take it in.
    /// </summary>
    private bool TryJoin(Span<Proposal> strokes, in Proposal remainder)
    {
        foreach (int index in kept.At(remainder.Start, remainder.Frame.Direction))
        {
            ref Proposal earlier = ref strokes[index];
            bool runsSameWay = Vectors.Dot(earlier.End - earlier.Start, remainder.End - remainder.Start) > 0;
            Proposal oriented = runsSameWay ? earlier : earlier.Reversed;
            SegmentFrame frame = oriented.Frame;
            Vector2 start = frame.ToLocal(remainder.Start);
            Vector2 end = frame.ToLocal(remainder.End);
            bool isAtEnd = Math.Abs(start.X - frame.Length) < MinSeparation;
            bool isInLine = Math.Max(Math.Abs(start.Y), Math.Abs(end.Y)) < MaxContinuationOffset;
            bool isAsWide = Math.Max(earlier.Width, remainder.Width)
                < MaxContinuationWidthRatio * Math.Min(earlier.Width, remainder.Width);
            bool isSameInk = earlier.Contrast * remainder.Contrast > 0 && earlier.Channel == remainder.Channel;
            if (isAtEnd && isInLine && isAsWide && isSameInk)
            {
                earlier = oriented with
                {
                    End = frame.ToImage(end.X, 0),
                    Significance = earlier.Significance + remainder.Significance - Proposal.LogTestCount,
                    Fill = remainder.Fill + ((earlier.Fill - remainder.Fill) * frame.Length / end.X),
                };
                kept.Add(index, oriented.End, earlier.End, DuplicateRadius(earlier) + Math.Abs(earlier.Bend));
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Where a hairline goes on as a wall, the two overlap, and the longer one is taken first. If that was the
    /// hairline, this cuts off its end that lies within the ink at the start of the wall.
    /// </summary>
    private void TrimHiddenEnds(Span<Proposal> strokes, in Proposal wide)
    {
        float halfWidth = wide.Width / 2;
        if (halfWidth <= MinSeparation)
        {
            return;
        }

        SegmentFrame frame = wide.Frame;
        for (int side = -1; side <= 1; side++)
        {
            foreach (int index in kept.At(frame.ToImage(0, side * halfWidth), frame.Direction))
            {
                ref Proposal earlier = ref strokes[index];
                LocalSegment other = earlier.InFrame(frame);
                bool isThinner = earlier.Width < halfWidth;
                bool isPalerInSameInk = earlier.Contrast / wide.Contrast is > 0 and < 1;
                bool endsInside = other.Start.X < -MinStraightRemainder
                    && other.End.X > MinLookAhead
                    && other.End.X < MaxCornerOverlap * frame.Length;
                bool isWithinInk = Math.Max(Math.Abs(other.ArcAt(0)), Math.Abs(other.End.Y)) < halfWidth;
                if (isThinner && isPalerInSameInk && endsInside && isWithinInk)
                {
                    earlier = CutBack(earlier, frame, keptShare: -other.Start.X / other.Length);
                }
            }
        }
    }

    /// <summary>How far from its start a stroke lies on a chain of kept ones. The search stops at a limit.</summary>
    private float CoveredLength(ReadOnlySpan<Proposal> strokes, in Proposal stroke, float limit)
    {
        SegmentFrame frame = stroke.Frame;
        LocalSegment own = stroke.InOwnFrame;
        float lookAhead = stroke.IsCurved ? MinSeparation : Math.Max(MinLookAhead, stroke.Width);
        float covered = 0;
        bool hasAdvanced = true;
        while (hasAdvanced && covered < limit)
        {
            // Each round looks for kept strokes just past the covered part, and follows them as far as they stay near.
            hasAdvanced = false;
            float along = Math.Min(covered + lookAhead, (covered + frame.Length) / 2);
            foreach (int index in kept.At(frame.ToImage(along, own.ArcAt(along)), frame.Direction))
            {
                ref readonly Proposal earlier = ref strokes[index];
                LocalSegment other = earlier.InFrame(frame);
                float otherEnd = Math.Min(other.End.X, frame.Length);
                float radius = DuplicateRadius(earlier) + ExcessDeviation(stroke);
                bool isAlongside = other.Start.X <= along && otherEnd > along;
                bool isWideEnough = (MaxWidthRatio * earlier.Width) + MinSeparation > stroke.Width;
                if (isAlongside && isWideEnough && IsParallel(own, other, radius)
                    && LocalSegment.DistanceAt(own, other, along) <= radius)
                {
                    float parting = FindParting(own, other, along, otherEnd, radius);
                    hasAdvanced |= parting > covered + 1;
                    covered = Math.Max(covered, parting);
                }
            }
        }

        return covered;
    }

    /// <summary>
    /// Whether a wide stroke holds narrow kept ones along its whole length: either a bolder one, or one on each side. A
    /// coarse level sees a rule with the shading beside it as a wide, pale stroke, and a double rule as a wide one.
    /// </summary>
    private bool IsBlurOfNarrowStrokes(ReadOnlySpan<Proposal> strokes, in Proposal stroke)
    {
        float halfWidth = stroke.Width / 2;
        if (halfWidth <= MinSeparation)
        {
            return false;
        }

        SegmentFrame frame = stroke.Frame;
        float middle = frame.Length / 2;
        bool hasOneOnEachSide = true;
        for (int side = -1; side <= 1; side += 2)
        {
            bool hasOneOnThisSide = false;
            foreach (int index in kept.At(frame.ToImage(middle, side * halfWidth), frame.Direction))
            {
                ref readonly Proposal earlier = ref strokes[index];
                LocalSegment other = earlier.InFrame(frame);
                bool spansLength = other.Start.X < halfWidth && other.End.X > frame.Length - halfWidth;
                bool isHeld = earlier.Width < halfWidth
                    && spansLength
                    && Math.Abs(other.ArcAt(0)) < halfWidth + earlier.Width
                    && Math.Abs(other.ArcAt(frame.Length)) < halfWidth + earlier.Width;
                if (!isHeld)
                {
                    continue;
                }

                if (Math.Abs(earlier.Contrast) > Math.Abs(stroke.Contrast))
                {
                    return true;
                }

                hasOneOnThisSide |= side * other.ArcAt(middle) > 0;
            }

            hasOneOnEachSide &= hasOneOnThisSide;
        }

        return hasOneOnEachSide;
    }

    /// <summary>Sorts strokes by their length, less their width and the costs of their deviation and scale.</summary>
    private readonly struct ByRank : ISortKey<Proposal>
    {
        public static float KeyOf(in Proposal item)
        {
            float cost = item.Width + (DeviationCost * item.Deviation) + (ScaleCost * (item.Scale - 1));
            float netLength = Math.Max(0, item.Length - cost);
            return item.Channel == Channel.Brightness ? BrightnessAdvantage * netLength : netLength;
        }
    }
}
