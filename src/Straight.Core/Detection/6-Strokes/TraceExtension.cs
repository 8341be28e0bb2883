namespace Straight.Strokes;

/// <summary>
/// Decides how much further to follow a trace, given the rows in which the network has found a line so far. The
/// network's answer near an end of a trace may change once it sees more, so each end is extended until it lies well
/// past the line, or the follower finds nothing more. All lengths are in rows of the trace's level.
/// </summary>
internal static class TraceExtension
{
    // A line's end stands once the trace goes on for this far past it, beyond the gap that may be bridged.
    private const int RequiredContext = 32;

    // A line that comes this near to the trace's end is taken to reach it.
    private const int MaxContextOnLine = 1;

    // With less context than this, the line probably goes on, and the trace grows by the line's length. So each round
    // at least doubles such a line, and there are few rounds.
    private const int MinContextOfEndedLine = RequiredContext / 4;

    // Otherwise the trace grows by at least the line's length divided by this. A dashed line may stop in a gap in every
    // round, so even a look past its end must grow with its length.
    private const int MinGrowthDivisor = 16;

    /// <summary>Extends both ends where needed. True if the trace has more to show, and must be judged again.</summary>
    /// <param name="follower">It holds the trace.</param>
    /// <param name="lineFrom">The line's first row.</param>
    /// <param name="lineTo">The line's last row.</param>
    /// <param name="bridgedGap">The longest gap across which two lines become one.</param>
    public static bool Extend(StrokeFollower follower, int lineFrom, int lineTo, int bridgedGap)
    {
        int lineLength = lineTo - lineFrom;
        int wantedContext = RequiredContext + bridgedGap;
        bool grewUpwards = ExtendEnd(follower, -1, lineFrom - follower.FirstRow, wantedContext, lineLength);
        bool grewDownwards = ExtendEnd(follower, +1, follower.LastRow - lineTo, wantedContext, lineLength);
        return grewUpwards || grewDownwards;
    }

    /// <summary>The context is the number of rows that have been traced past the line, in this direction.</summary>
    private static bool ExtendEnd(
        StrokeFollower follower, int direction, int context, int wantedContext, int lineLength)
    {
        bool isOnLine = context <= MaxContextOnLine;
        if (context >= wantedContext || (follower.IsFinished(direction) && !isOnLine))
        {
            return false;
        }

        int minRows = context < MinContextOfEndedLine
            ? Math.Max(lineLength, RequiredContext)
            : Math.Max(lineLength / MinGrowthDivisor, wantedContext - context);
        int oldEndRow = follower.EndRow(direction);
        bool metInk = follower.Extend(direction, minRows, isOnLine);
        if (metInk || (isOnLine && follower.EndRow(direction) != oldEndRow))
        {
            return true;
        }

        // Empty rows are not worth another run of the network, so the trace goes back to what has been judged.
        follower.Truncate(direction, oldEndRow);
        return false;
    }
}
