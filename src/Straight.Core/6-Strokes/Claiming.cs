using System.Numerics;
using Straight.Extraction;
using Straight.Judge;

namespace Straight.Strokes;

/// <summary>Keeps a stroke from being followed or reported twice.</summary>
internal sealed class Claiming(Claims claims)
{
    // A trail that runs on an earlier stroke for more than this share of its rows repeats it.
    private const float MostClaimed = 0.7f;

    // In rows. So does the end of one that runs on it for longer than this, or a quarter of this on a wider one.
    private const int LongOverlap = 200;

    /// <summary>Whether a ridge lies on a stroke, or on a trail of its scale that came to nothing.</summary>
    public bool IsFollowed(in Ridge ridge) => IsClaimed(ridge, orStroke: true);

    public bool IsTried(in Ridge ridge) => IsClaimed(ridge, orStroke: false);

    private bool IsClaimed(in Ridge ridge, bool orStroke)
    {
        (Vector2 from, Vector2 to) = ridge.IsFlat ? (new(ridge.Start.Y, ridge.Start.X), new(ridge.End.Y, ridge.End.X))
            : (ridge.Start, ridge.End);
        int wanted = (orStroke ? Claims.StrokesNear((to.X - from.X) / (to.Y - from.Y)) : 0) | Claims.Tried(ridge.Scale);
        bool isFollowed = true;
        for (int quarter = 1; quarter <= 3 && isFollowed; quarter++)
        {
            Vector2 place = from + ((to - from) * (quarter / 4f));
            isFollowed = (claims.At(place.X, (int)(place.Y + 0.5f), 1) & wanted) != 0;
        }

        return isFollowed;
    }

    /// <summary>
    /// A trail that mostly runs on an earlier stroke keeps only its longer end beyond that. False if it has none.
    /// </summary>
    public bool TrimToUnclaimed(
        ReadOnlySpan<InkRow> rows, ref Span<Mark> marks, ref (int First, int Last) extent, int scale, float width)
    {
        int from = marks[0].From, to = marks[^1].To, first = to, last = from, claimed = 0, own = 0, wider = 0;
        float flank = width / 4, beyond = (width / 2) + 2;
        int directions = Claims.StrokesNear((rows[to].X - rows[from].X) / Math.Max(1, to - from));
        for (int y = from; y <= to; y += 4)
        {
            own += rows[y].Mass > 0 ? 1 : 0;
            float x = rows[y].X;
            int bits = claims.At(x - flank, y, scale) | claims.At(x, y, scale) | claims.At(x + flank, y, scale);
            if (rows[y].Mass > 0 && (bits & directions) != 0)
            {
                (first, last, claimed) = (Math.Min(first, y), y, claimed + 1);
                wider += ((claims.At(x - beyond, y, scale) | claims.At(x + beyond, y, scale)) & directions) != 0 ? 1 : 0;
            }
        }

        // A hairline may run on within a wall. Where the two are one line after all, they are joined later.
        bool endsOnOther = 4 * claimed > (2 * wider > claimed ? LongOverlap / 4 : LongOverlap)
            && Math.Min(first - from, to - last) < StrokeWeigher.Shortest;
        if (claimed <= MostClaimed * own && !endsOnOther)
        {
            return true;
        }

        (from, to) = first - from > to - last ? (from, first) : (last, to);
        extent = (from == last ? from : extent.First, to == first ? to : extent.Last);
        marks = (to - from) * scale > StrokeWeigher.Shortest ? Mark.Within(marks, from, to) : [];
        return !marks.IsEmpty;
    }

    /// <summary>Sets a bit of <see cref="Claims"/> along some rows of a trail.</summary>
    public void Claim(ReadOnlySpan<InkRow> rows, int scale, int from, int to, float halfWidth, int bit)
    {
        for (int y = from; y <= to; y++)
        {
            claims.Add(rows[y].X, y, scale, halfWidth, bit);
        }
    }
}
