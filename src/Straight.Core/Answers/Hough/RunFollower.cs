using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Hough;

/// <summary>
/// Grows a proposed run into a whole line of an edge map. It fits a line to the run's free pixels by least squares, and
/// walks on from both ends, refitting at each pixel, until a gap is too long. So the result does not depend on the
/// slopes that were swept. It holds one line at a time, and every method must be given the view that faces that line.
/// </summary>
internal sealed class RunFollower(Arena arena)
{
    // In pixels across. Ink up to this wide is one thick line.
    private const int MaxWidth = 12;

    // In steps. A line may pass this many pixels that others have taken, and they are no gap. Two thin lines share
    // about as many where they cross at 2 degrees.
    private const int MaxCrossing = 64;

    // In pixels across: how far a pixel may lie from the fit. Rounding alone gives 0.5. One that touches the pixel
    // before it may stray further, as Canny's edges do, since it is unlikely to be there by chance.
    private const double Tolerance = 0.8;
    private const double TouchingTolerance = 1.5;

    private readonly NativeList<Member> members = new(arena);

    // The fit of the place across to the step. Steps count from the origin, which keeps the sums small.
    private LineMoments fit;
    private int origin;

    // The taken pixels that the line has passed. It may pass no more than it has of its own, or a few stray pixels
    // beside a line would report that line again.
    private int sharedSteps;

    private Member first;
    private Member last;

    /// <summary>In steps: the length of the line along its longer axis.</summary>
    public int Length => Math.Max(last.Step - first.Step, Math.Abs(NearestToFit(last) - NearestToFit(first)));

    /// <summary>In steps: the taken pixels that the line may pass before its next free one.</summary>
    private int CrossingAllowance => Math.Min(MaxCrossing, members.Count - sharedSteps);

    /// <summary>Starts a line with a run's free pixels. It fails if other lines have taken half of the run.</summary>
    public bool TryStart(EdgeMap map, in Run run)
    {
        members.Count = 0;
        fit = default;
        sharedSteps = 0;
        origin = run.First;
        for (int step = run.First; step <= run.Last; step++)
        {
            int across = run.AcrossAt(step);
            if (map.IsFree(step, across))
            {
                Add(map, step, across);
            }
        }

        if (2 * members.Count <= run.Count)
        {
            return false;
        }

        first = members.Span[0];
        last = members.Span[^1];
        return true;
    }

    /// <summary>Extends the line at both ends. What one end adds improves the fit, so the other tries again.</summary>
    public void Extend(EdgeMap map, int maxGap)
    {
        int countBefore;
        do
        {
            last = Walk(map, last, direction: 1, maxGap);
            countBefore = members.Count;
            first = Walk(map, first, direction: -1, maxGap);
        }
        while (members.Count > countBefore);
    }

    /// <summary>Whether the line has enough pixels, with all those that lie on it beyond its ends.</summary>
    public bool HasVotes(EdgeMap map, int minVotes)
    {
        int votes = members.Count;
        double intercept = FittedAcross(0) + 0.5;
        double slope = FittedAcross(1) - FittedAcross(0);

        // The loop ends as soon as the votes suffice, or the remaining steps cannot make up for the missing ones.
        for (int step = 0; votes < minVotes && minVotes - votes <= map.Steps - step; step++)
        {
            bool isBeyond = step < first.Step || step > last.Step;
            if (isBeyond && map[step, (int)Math.Floor(intercept + (slope * step))] != PixelState.Blank)
            {
                votes++;
            }
        }

        return votes >= minVotes;
    }

    /// <summary>Leaves the line's pixels free, but marks them so that they start no other line.</summary>
    public void Reject(EdgeMap map)
    {
        foreach (Member member in members.Span)
        {
            map.Mark(member.Step, member.Across, PixelState.Tried);
        }
    }

    /// <summary>Takes the line's pixels in its whole width. The segment's score is the number of inked steps.</summary>
    public Segment Take(EdgeMap map)
    {
        int width = MedianWidth();
        int firstAcross = NearestToFit(first);
        int lastAcross = NearestToFit(last);
        foreach (Member member in members.Span)
        {
            // Where the ink is much wider than the line, the rest of it belongs to another line.
            int reach = member.Width <= width + 1 ? width : width / 2;
            int centre = NearestToFit(member);
            int high = Math.Min(member.High, centre + reach);
            for (int across = Math.Max(member.Low, centre - reach); across <= high; across++)
            {
                map.Mark(member.Step, across, PixelState.Taken);
            }
        }

        Segment segment = map.IsTransposed
            ? new Segment(firstAcross, first.Step, lastAcross, last.Step, members.Count, width)
            : new Segment(first.Step, firstAcross, last.Step, lastAcross, members.Count, width);
        return segment with { Fill = (float)members.Count / (last.Step - first.Step + 1) };
    }

    /// <summary>Adds the free pixels that continue the line from one end, and returns the new end.</summary>
    private Member Walk(EdgeMap map, Member end, int direction, int maxGap)
    {
        int gap = 0;
        int crossed = 0;
        for (int step = end.Step + direction; (uint)step < (uint)map.Steps && gap <= maxGap; step += direction)
        {
            int across = NearestInk(map, step, end, mayTouch: gap == 0);
            if (map.IsFree(step, across))
            {
                end = Add(map, step, across);
                sharedSteps += crossed;
                gap = 0;
                crossed = 0;
            }
            else if (map[step, across] == PixelState.Taken && crossed < CrossingAllowance)
            {
                crossed++;
            }
            else
            {
                gap++;
            }
        }

        return end;
    }

    /// <summary>The place of the ink that continues the line at a step, or else that of the fit.</summary>
    private int NearestInk(EdgeMap map, int step, Member end, bool mayTouch)
    {
        double fitted = FittedAcross(step);
        int nearest = (int)Math.Floor(fitted + 0.5);
        int side = fitted < nearest ? -1 : 1;
        int reach = Math.Abs(step - end.Step);
        foreach (int across in (ReadOnlySpan<int>)[nearest, nearest + side, nearest - side])
        {
            bool touches = mayTouch && across >= end.Low - reach && across <= end.High + reach;
            if (Math.Abs(across - fitted) <= (touches ? TouchingTolerance : Tolerance)
                && map[step, across] != PixelState.Blank)
            {
                return across;
            }
        }

        return nearest;
    }

    /// <summary>Adds a free pixel to the line, and the middle of the ink at its step to the fit.</summary>
    private Member Add(EdgeMap map, int step, int across)
    {
        int low = across;
        while (across - low < MaxWidth && map.IsFree(step, low - 1))
        {
            low--;
        }

        int high = across;
        while (high - across < MaxWidth && map.IsFree(step, high + 1))
        {
            high++;
        }

        // The weight is the inverse of the middle's variance, so a spur or a junction hardly pulls a thin line.
        var member = new Member(step, across, low, high);
        double middle = member.Width <= MaxWidth ? 0.5 * (low + high) : across;
        fit.Add(1.0 / (member.Width * member.Width), step - origin, middle);
        members.Add(member);
        return member;
    }

    private double FittedAcross(int step) => fit.LineAt(step - origin);

    /// <summary>The place of the pixel of a member's ink that is nearest to the fit.</summary>
    private int NearestToFit(Member member) =>
        Math.Clamp((int)Math.Floor(FittedAcross(member.Step) + 0.5), member.Low, member.High);

    /// <summary>In pixels across: the median width of the line's ink, up to <see cref="MaxWidth"/>.</summary>
    private int MedianWidth()
    {
        Span<int> histogram = stackalloc int[MaxWidth + 1];
        histogram.Clear();
        foreach (Member member in members.Span)
        {
            histogram[Math.Min(member.Width, MaxWidth)]++;
        }

        int width = 0;
        for (int narrower = 0; 2 * narrower < members.Count; narrower += histogram[width])
        {
            width++;
        }

        return width;
    }

    /// <summary>A pixel of the line, and the lowest and highest place of the unbroken free ink at its step.</summary>
    private readonly record struct Member(int Step, int Across, int Low, int High)
    {
        public int Width => High - Low + 1;
    }
}
