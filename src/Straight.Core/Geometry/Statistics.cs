namespace Straight.Geometry;

/// <summary>Order statistics of a few numbers.</summary>
internal static class Statistics
{
    /// <summary>The value below which a share of some values lie, or 0 if there are none. It reorders them.</summary>
    /// <remarks>This is Hoare's selection, which takes linear time on average.</remarks>
    public static float Quantile(Span<float> values, float share)
    {
        if (values.IsEmpty)
        {
            return 0;
        }

        int wanted = Math.Min((int)(share * values.Length), values.Length - 1);
        int low = 0;
        int high = values.Length - 1;
        while (low < high)
        {
            (int lowerEnd, int upperStart) = Partition(values, low, high, values[wanted]);
            low = lowerEnd < wanted ? upperStart : low;
            high = wanted < upperStart ? lowerEnd : high;
        }

        return values[wanted];
    }

    private static (int LowerEnd, int UpperStart) Partition(Span<float> values, int up, int down, float pivot)
    {
        while (up <= down)
        {
            while (values[up] < pivot)
            {
                up++;
            }

            while (pivot < values[down])
            {
                down--;
            }

            if (up <= down)
            {
                (values[up], values[down]) = (values[down], values[up]);
                up++;
                down--;
            }
        }

        return (down, up);
    }
}
