namespace Straight.Judge;

/// <summary>Rows of levels across a stroke, as shares of its contrast over the ground, with the stroke in the middle.</summary>
/// <param name="levels">Row after row.</param>
/// <param name="reach">The columns on each side of the middle one.</param>
internal readonly ref struct Strip(ReadOnlySpan<float> levels, int reach)
{
    private readonly ReadOnlySpan<float> levels = levels;

    public int Reach => reach;

    public int Rows => levels.Length / ((2 * reach) + 1);

    public ReadOnlySpan<float> Row(int row) => levels.Slice(row * ((2 * reach) + 1), (2 * reach) + 1);
}

/// <summary>
/// The judge's second question, across a broken stroke: has it one cross-section, switched on and off? So has each
/// side of it, if nothing but other lines runs there. Letters that happen to line up have neither.
/// </summary>
internal static class StripJudge
{
    /// <summary>A strip reaches at most this many columns to each side.</summary>
    public const int LongestReach = 40;

    // A row is unlike the others if the scaled mean section misses it by this share of the contrast, in some column.
    private const float Misfit = 0.25f;

    // No more than this share of a stroke's rows is crossed, or has a label beside it.
    private const float MostUnlike = 0.3f;

    // The stroke's own columns are held to this share of the misfit that its sides may have.
    private const float OwnShare = 0.7f;

    // Broken ink beside a stroke is another dashed line, unless it is unlike itself in this share of the rows.
    private const float LeastUnlikeBeside = 0.05f;

    /// <summary>Judges rows that were taken in the marks of a stroke.</summary>
    /// <param name="strip">The rows.</param>
    /// <param name="halfWidth">The columns to each side that the stroke itself takes, with its blur.</param>
    /// <param name="noise">The deviation of a level.</param>
    public static Reason Of(in Strip strip, int halfWidth, float noise)
    {
        int middle = strip.Reach, end = (2 * middle) + 1, unlike = 0, beside = 0;
        Span<float> mean = stackalloc float[(2 * LongestReach) + 1];
        mean.Clear();
        for (int row = 0; row < strip.Rows; row++)
        {
            ReadOnlySpan<float> levels = strip.Row(row);
            for (int column = 0; column < levels.Length; column++)
            {
                mean[column] += levels[column];
            }
        }

        float limit = Misfit + (3 * noise);
        Range left = ..(middle - halfWidth), own = left.End..(middle + halfWidth + 1), right = own.End..end;
        for (int row = 0; row < strip.Rows; row++)
        {
            ReadOnlySpan<float> levels = strip.Row(row);
            unlike += Miss(levels[own], mean[own]) > OwnShare * limit ? 1 : 0;
            beside += Math.Max(Miss(levels[left], mean[left]), Miss(levels[right], mean[right])) > limit ? 1 : 0;
        }

        bool isAmongLetters = BrokenBeside(strip, halfWidth) > MostUnlike && beside > LeastUnlikeBeside * strip.Rows;
        return unlike > MostUnlike * strip.Rows || isAmongLetters ? Reason.Text : Reason.OneLine;
    }

    /// <summary>The share of the rows that have ink beside the stroke, which their neighbours in a gap have not.</summary>
    public static float BrokenBeside(in Strip strip, int halfWidth)
    {
        Span<float> least = stackalloc float[(2 * LongestReach) + 1];
        least.Fill(float.MaxValue);
        int inked = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int row = 0; row < strip.Rows; row++)
            {
                ReadOnlySpan<float> levels = strip.Row(row);
                float most = 0;
                for (int column = 0; column < levels.Length; column++)
                {
                    least[column] = Math.Min(least[column], levels[column]);
                    most = Math.Abs(column - strip.Reach) > halfWidth ? Math.Max(most, levels[column] - least[column]) : most;
                }

                inked += pass > 0 && most > 0.5f ? 1 : 0;
            }
        }

        return (float)inked / strip.Rows;
    }

    /// <summary>The greatest distance of some levels from the multiple of a section that fits them best.</summary>
    private static float Miss(ReadOnlySpan<float> levels, ReadOnlySpan<float> section)
    {
        float product = 0, square = float.Epsilon, miss = 0;
        for (int column = 0; column < levels.Length; column++)
        {
            product += levels[column] * section[column];
            square += section[column] * section[column];
        }

        float factor = product / square;
        for (int column = 0; column < levels.Length; column++)
        {
            miss = float.MaxNative(miss, Math.Abs(levels[column] - (factor * section[column])));
        }

        return miss;
    }
}
