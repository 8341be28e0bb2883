namespace Straight;

/// <summary>Follows a stroke's ink both ways, through whatever crosses it, and fits its centre line.</summary>
internal unsafe struct StrokeTrace(Plane gray, StrokeSection section, AxisLine start, int origin, int extraGap)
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

    /// <summary>The stroke that holds the columns of an edge.</summary>
    public Segment Follow(int from, int to)
    {
        for (int u = from; u <= to; u++)
        {
            AddIfClean(u);
        }

        int known = CleanColumns;
        line = moments.Correct(start, origin);
        double last = FindEnd(+1, to, known), first = FindEnd(-1, from, known);
        line = moments.Correct(start, origin);
        ((float x1, float y1), (float x2, float y2)) = (line.Point(first), line.Point(Math.Max(first, last)));
        return new Segment(x1, y1, x2, y2, 0, section.Width);
    }

    private double FindEnd(int way, int fittedUntil, int known)
    {
        int lastInk = origin, lastClean = origin, inkAfterClean = origin, lastU = line.Limits(gray).U;
        for (int u = origin + way; u >= 0 && u <= lastU && Math.Abs(u - lastClean) <= extraGap + Math.Min(LongestCrossing, WidestJunction + (2 * CleanColumns)); u += way)
        {
            if (!HasInk(u))
            {
                if (Math.Abs(u - lastInk) > (extraGap > 0 ? extraGap + 1 : CleanColumns >= LongStroke ? LongestFlaw : 0))
                {
                    break;
                }

                continue;
            }

            lastInk = u;
            inkAfterClean = u == inkAfterClean + way ? u : inkAfterClean;
            if (way * (u - fittedUntil) <= 0 ? Centre(u) is not null : AddIfClean(u))
            {
                lastClean = inkAfterClean = u;
                line = CleanColumns > known && CleanColumns % RefitEvery == 0 ? moments.Correct(start, origin) : line;
            }
        }

        // A stroke that ends in another one stops at the middle of that; one that runs into a blot stops before it.
        int junction = Math.Abs(inkAfterClean - lastClean);
        return junction > WidestJunction ? lastClean + (way * 0.5) : inkAfterClean + (way * (0.5 - (Math.Min(junction, section.Width / line.StepLength) / 2)));
    }

    private bool AddIfClean(int u)
    {
        if (Centre(u) is not { } centre)
        {
            return false;
        }

        moments.Add(1, u - origin, centre - start.At(u));
        CleanColumns++;
        return true;
    }

    private readonly bool HasInk(int u)
    {
        // The pixels of a thin line stagger around it.
        (int first, int last) = line.Within(u, section.Width < 3 ? 1 : 0.5f, gray);
        for (int v = first; v <= last; v++)
        {
            if (Inkiness(u, v) >= LeastInk)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The ink's centroid in a column, unless something else touches the stroke there.</summary>
    private readonly double? Centre(int u)
    {
        (int first, int last) = line.Within(u, (section.Width / 2) + 2, gray);
        double mass = 0, moment = 0;
        for (int v = first; v <= last; v++)
        {
            float ink = Math.Clamp(Inkiness(u, v) - MostGround, 0, 1.5f);
            mass += ink;
            moment += ink * v;
        }

        double width = mass / (1 - MostGround) / line.StepLength, slack = 1 + (0.1 * section.Width);
        bool alone = mass > 0 && Math.Abs(width - section.Width) <= slack && Math.Abs((moment / mass) - line.At(u)) <= line.StepLength;
        return alone ? moment / mass : null;
    }

    private readonly float Inkiness(int u, int v) => section.Inkiness(line.Steep ? gray.Row(u)[v] : gray.Row(v)[u]);
}
