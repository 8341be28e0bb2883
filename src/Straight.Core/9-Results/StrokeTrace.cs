using Straight.Fit;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Results;

/// <summary>Follows a stroke's ink both ways, through whatever crosses it, and fits its centre line.</summary>
internal unsafe struct StrokeTrace(BytePlane gray, StrokeSection section, AxisLine start, int origin, int extraGap)
{
    // Ink counts from this share of the contrast, and what is fainter than a quarter is the ground's noise.
    private const float LeastInk = 0.45f, MostGround = 0.25f;

    // Only a stroke that is already long may skip a flaw; otherwise the letters of a word would join up.
    private const int LongStroke = 60, LongestFlaw = 2;
    private const int LongestCrossing = 200, WidestJunction = 24, RefitEvery = 8;

    private readonly AxisLine start = start;
    private AxisLine line = start;
    private Moments moments;

    /// <summary>Columns where the stroke stands alone, with the ground on both sides.</summary>
    public int CleanColumns { get; private set; }

    /// <summary>The stroke through the origin, aimed by the columns of an edge. It has no length if there is no ink there.</summary>
    public Segment Follow(int from, int to)
    {
        for (int u = from; u <= to; u++)
        {
            if (Examine(u).Centre is { } centre)
            {
                Add(u, centre);
            }
        }

        line = moments.Correct(start, origin);
        if (InkiestPixel(origin) is null)
        {
            return default;
        }

        double last = FindEnd(+1, to), first = FindEnd(-1, from);
        line = moments.Correct(start, origin);
        ((float x1, float y1), (float x2, float y2)) = (line.Point(first), line.Point(Math.Max(first, last)));
        return new Segment(x1, y1, x2, y2, 0, section.DrawnWidth);
    }

    private double FindEnd(int way, int fittedUntil)
    {
        int lastInk = origin, lastClean = origin, inkAfterClean = origin, lastU = line.Limits(gray).U;
        bool crossed = false;
        for (int u = origin + way; u >= 0 && u <= lastU && Math.Abs(u - lastClean) <= extraGap + Math.Min(LongestCrossing, WidestJunction + (2 * CleanColumns)); u += way)
        {
            if (InkiestPixel(u) is null)
            {
                if (Math.Abs(u - lastInk) > (extraGap > 0 ? extraGap + 1 : CleanColumns >= LongStroke ? LongestFlaw : 0))
                {
                    break;
                }

                continue;
            }

            lastInk = u;
            inkAfterClean = u == inkAfterClean + way ? u : inkAfterClean;
            (double? centre, bool crowded) = Examine(u);
            crossed = centre is null && (crossed || crowded);
            if (centre is not null)
            {
                lastClean = inkAfterClean = u;
                if (way * (u - fittedUntil) > 0)
                {
                    Add(u, centre.Value);
                    line = CleanColumns % RefitEvery == 0 ? moments.Correct(start, origin) : line;
                }
            }
        }

        // A stroke that ends in another one stops at the middle of that; one that runs into a blot stops before it.
        int junction = Math.Abs(inkAfterClean - lastClean);
        return junction > WidestJunction ? lastClean + (way * 0.5) : inkAfterClean + (way * (0.5 - (crossed ? junction / 2.0 : 0)));
    }

    private void Add(int u, double centre)
    {
        moments.Add(1, u - origin, centre - start.At(u));
        CleanColumns++;
    }

    private readonly int? InkiestPixel(int u)
    {
        // The pixels of a thin line stagger around it.
        (int? inkiest, float most) = (null, LeastInk);
        for ((int v, int last) = line.Within(u, section.Width < 3 ? 1 : 0.5f, gray); v <= last; v++)
        {
            if (Inkiness(u, v) > most)
            {
                (inkiest, most) = (v, Inkiness(u, v));
            }
        }

        return inkiest;
    }

    /// <summary>The centroid of a column's run of ink if that is the stroke alone, and whether it holds more than the stroke.</summary>
    private readonly (double? Centre, bool Crowded) Examine(int u)
    {
        if (InkiestPixel(u) is not { } v)
        {
            return default;
        }

        (int first, int last) = line.Within(u, (section.Width / 2) + 3, gray);
        while (v > first && Inkiness(u, v - 1) > MostGround)
        {
            v--;
        }

        double mass = 0, moment = 0;
        for (; v <= last && Inkiness(u, v) > MostGround; v++)
        {
            float ink = Math.Min(Inkiness(u, v) - MostGround, 1.5f);
            mass += ink;
            moment += ink * v;
        }

        double excess = (mass / (1 - MostGround) / line.StepLength) - section.Width, slack = 1 + (0.1 * section.Width);
        bool alone = Math.Abs(excess) <= slack && Math.Abs((moment / mass) - line.At(u)) <= line.StepLength;
        return (alone ? moment / mass : null, excess > slack);
    }

    private readonly float Inkiness(int u, int v) => section.Inkiness(line.Steep ? gray.Row(u)[v] : gray.Row(v)[u]);
}
