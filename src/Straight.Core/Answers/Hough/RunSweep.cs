using Straight.Runtime;

namespace Straight.Hough;

/// <summary>
/// Proposes runs of an edge map's fresh pixels, by a Hough transform over slope and intercept that takes one slope at a
/// time. The pixels vote in the order of their steps, so each cell sees those of its line from one end to the other,
/// and can cut them into runs at the gaps. Of the flat runs that start at one pixel only the fullest is kept, and so of
/// the steep ones. Memory thus follows the number of pixels, and time that number times the slopes.
/// </summary>
internal sealed class RunSweep(Arena arena, ProgressReporter progress)
{
    // A step so far before the map that any pixel is beyond the gap that may follow it.
    private const int NoStep = int.MinValue / 2;

    private const int NoRun = -1;

    // The fresh pixels' places across, step by step, and the index at which each step's pixels end.
    private readonly NativeList<ushort> pixelPlaces = new(arena);
    private readonly NativeList<int> stepEnds = new(arena);

    // For each of those pixels, the index of the run that starts at it.
    private readonly NativeList<int> runOfPixel = new(arena);

    private readonly NativeList<Cell> accumulator = new(arena);
    private readonly NativeList<EndedRun> endedRuns = new(arena);
    private readonly NativeList<Run> runs = new(arena);
    private readonly RadixSort<Run> sort = new(arena);

    /// <summary>
    /// The slope at a multiple of a part of 45 degrees. Evenly spaced slopes would not do: their digital lines all
    /// have one period, so a line of that period could be out of step with each of them along its whole length.
    /// </summary>
    public static float SlopeOf(int division, int slopeDivisions)
    {
        (double sin, double cos) = PortableMath.SinCos(Math.PI / 4 * division / slopeDivisions);
        return (float)(sin / cos);
    }

    /// <summary>The runs that meet some limits, the fullest first. They are valid until the next call.</summary>
    /// <param name="map">The pixels.</param>
    /// <param name="limits">What a run must meet.</param>
    /// <param name="slopeDivisions">The number of equal angles into which the slopes divide 45 degrees.</param>
    public ReadOnlySpan<Run> Find(EdgeMap map, RunLimits limits, int slopeDivisions)
    {
        runs.Count = 0;
        Sweep(map.Facing(isSteep: false), limits, slopeDivisions);
        Sweep(map.Facing(isSteep: true), limits, slopeDivisions);
        sort.SortDescending<Run>(runs.Span);
        return runs.Span;
    }

    private void Sweep(EdgeMap map, RunLimits limits, int slopeDivisions)
    {
        if (map.Steps <= limits.MinLength || map.Steps < limits.MinVotes)
        {
            return;
        }

        ListPixels(map);
        runOfPixel.Assign(pixelPlaces.Count, NoRun);
        progress.BeginPhase(((2L * slopeDivisions) + 1) * map.Steps);
        for (int division = -slopeDivisions; division <= slopeDivisions; division++)
        {
            float slope = SlopeOf(division, slopeDivisions);
            int wholeRise = Run.Rise(slope, map.Steps - 1);
            int leastIntercept = -Math.Max(wholeRise, 0);
            accumulator.Assign(map.Breadth + Math.Abs(wholeRise), new Cell { First = NoStep, Last = NoStep });
            Vote(slope, leastIntercept, limits);
            KeepFullest(map.IsTransposed, slope, leastIntercept, limits.MinVotes);
        }
    }

    /// <summary>Lists the fresh pixels by a counting sort on their steps, which reads the image along rows.</summary>
    private void ListPixels(EdgeMap map)
    {
        int height = map.IsTransposed ? map.Steps : map.Breadth;
        Span<int> offsets = stepEnds.Assign(map.Steps, 0);
        progress.BeginPhase(2 * height);
        for (int y = 0; y < height; y++)
        {
            progress.Step();
            for (int x = map.NextFreshInRow(0, y); x >= 0; x = map.NextFreshInRow(x + 1, y))
            {
                offsets[map.IsTransposed ? y : x]++;
            }
        }

        int total = 0;
        foreach (ref int offset in offsets)
        {
            int count = offset;
            offset = total;
            total += count;
        }

        // Filling moves each offset from the start of its step's pixels to their end.
        Span<ushort> places = pixelPlaces.Assign(total, 0);
        for (int y = 0; y < height; y++)
        {
            progress.Step();
            for (int x = map.NextFreshInRow(0, y); x >= 0; x = map.NextFreshInRow(x + 1, y))
            {
                places[offsets[map.IsTransposed ? y : x]++] = (ushort)(map.IsTransposed ? x : y);
            }
        }
    }

    /// <summary>Lets every pixel vote for its line of one slope, and lists the runs that are long enough.</summary>
    private void Vote(float slope, int leastIntercept, RunLimits limits)
    {
        Span<Cell> cells = accumulator.Span;
        ReadOnlySpan<int> ends = stepEnds.Span;
        endedRuns.Count = 0;
        int start = 0;
        for (int step = 0; step < ends.Length; step++)
        {
            progress.Step();
            VoteAtStep(step, start, ends[step], -leastIntercept - Run.Rise(slope, step), limits);
            start = ends[step];
        }

        for (int line = 0; line < cells.Length; line++)
        {
            if (cells[line].Last - cells[line].First >= limits.MinLength)
            {
                endedRuns.Add(new EndedRun(line, cells[line]));
            }
        }
    }

    /// <summary>The pixels from one index to before another vote, each in the cell at its place plus a shift.</summary>
    private void VoteAtStep(int step, int start, int end, int shift, RunLimits limits)
    {
        Span<Cell> cells = accumulator.Span;
        ReadOnlySpan<ushort> places = pixelPlaces.Span[..end];
        int earliestLast = step - limits.MaxGap - 1;
        for (int pixel = start; pixel < places.Length; pixel++)
        {
            int line = places[pixel] + shift;
            ref Cell cell = ref cells[line];

            // All bits are set if a gap has ended the cell's run. In clutter, a branch on that cannot be predicted.
            int hasEnded = (cell.Last - earliestLast) >> 31;
            if (((cell.Last - cell.First) & hasEnded) >= limits.MinLength)
            {
                endedRuns.Add(new EndedRun(line, cell));
            }

            cell.FirstPixel += (pixel - cell.FirstPixel) & hasEnded;
            cell.First += (step - cell.First) & hasEnded;
            cell.Count = (cell.Count & ~hasEnded) + 1;
            cell.Last = step;
            cell.Votes++;
        }
    }

    /// <summary>Keeps each ended run whose line has enough votes, unless a fuller one starts at its pixel.</summary>
    private void KeepFullest(bool isSteep, float slope, int leastIntercept, int minVotes)
    {
        ReadOnlySpan<Cell> cells = accumulator.Span;
        foreach ((int line, Cell ended) in endedRuns.Span)
        {
            if (cells[line].Votes < minVotes)
            {
                continue;
            }

            var run = new Run(isSteep, slope, leastIntercept + line, ended.First, ended.Last, ended.Count);
            ref int index = ref runOfPixel.Span[ended.FirstPixel];
            if (index == NoRun)
            {
                index = runs.Count;
                runs.Add(run);
            }
            else if (run.Count > runs.Span[index].Count)
            {
                runs.Span[index] = run;
            }
        }
    }

    /// <summary>A run, as its cell was when it ended, and the index of that cell.</summary>
    private readonly record struct EndedRun(int Line, Cell Cell);

    /// <summary>The votes for one line, and its latest run: its steps, its first pixel's index and its count.</summary>
    private struct Cell
    {
        public int Votes;
        public int First;
        public int Last;
        public int FirstPixel;
        public int Count;
    }
}
