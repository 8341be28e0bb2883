using System.Numerics;
using Straight.Runtime;

namespace Straight.Matching;

/// <summary>Finds each line's partner where the maps near it say that it lies.</summary>
internal sealed class Guidance(Arena arena, ProgressReporter progress)
{
    // A line tries this many maps, since the nearest may belong to something in front of it.
    private const int MapsTried = 3;

    // In pixels: how far a line may lie from where a map puts it.
    private const float Tolerance = 3;

    // The tangent of the angle between the two.
    private const float MostSlope = 0.15f;

    // A pair costs 1 for each pixel between its lines, and 1 for so many bits of difference...
    private const float BitsPerPixel = 20;

    // ...and up to this much for ends that differ...
    private const float EndsCost = 2;

    // ...and this much for running the other way, where most pairs do not.
    private const float OpposedCost = 3;

    // No pair costs more.
    private const float Dearest = 8;

    private readonly NativeList<float>[] columns = NativeList<float>.Several(arena, 3);
    private readonly NativeList<Pair> candidates = new(arena);
    private readonly NativeList<bool> isTaken = new(arena);
    private readonly RadixOrder<Pair> order = new(arena);

    /// <summary>Replaces some pairs that the maps were made from with all that they lead to, surest first.</summary>
    /// <param name="first">The view that the maps start in.</param>
    /// <param name="second">The other.</param>
    /// <param name="maps">The maps.</param>
    /// <param name="handicaps">What each first line's pairs cost on top when they compete; or nothing.</param>
    /// <param name="pairs">The pairs.</param>
    public void Match(in LineSet first, in LineSet second, MapFinder maps, ReadOnlySpan<float> handicaps, NativeList<Pair> pairs)
    {
        float opposedCost = AreDirected(first, second, maps, pairs.Span) ? OpposedCost : 0;
        for (int column = 0; column < columns.Length; column++)
        {
            Span<float> values = columns[column].Refill(second.Count + Vector<float>.Count, float.NaN);
            for (int other = 0; other < second.Count; other++)
            {
                Line line = second.Lines[other];
                values[other] = column == 0 ? line.Middle.X : column == 1 ? line.Middle.Y : line.Half;
            }
        }

        candidates.Count = 0;
        Span<int> room = stackalloc int[MapsTried];
        for (int one = 0; one < first.Count; one++)
        {
            if (one % 64 == 0)
            {
                progress.PollAndThrow();
            }

            Propose(first, one, second, maps.Maps, maps.Nearest(first.Lines[one].Middle, room), opposedCost, handicaps.IsEmpty ? 0 : handicaps[one]);
        }

        order.GreatestFirst<Pair>(candidates.Span);
        Span<bool> taken = isTaken.Refill(first.Count + second.Count, false);
        pairs.Count = 0;
        foreach (Pair pair in candidates.Span)
        {
            if (!taken[pair.First] && !taken[first.Count + pair.Second])
            {
                taken[pair.First] = taken[first.Count + pair.Second] = true;
                pairs.Add(pair);
            }
        }
    }

    /// <summary>Whether lines keep their direction, as edges do. Strokes and other detectors' lines need not.</summary>
    private static bool AreDirected(in LineSet first, in LineSet second, MapFinder maps, ReadOnlySpan<Pair> pairs)
    {
        int agreeing = 0, opposed = 0;
        Span<int> room = stackalloc int[1];
        foreach (Pair pair in pairs[..Math.Min(pairs.Length, 100)])
        {
            Line line = first.Lines[pair.First];
            Lie lie = maps.Maps[maps.Nearest(line.Middle, room)[0]].Of(line).On(second.Lines[pair.Second]);
            (agreeing, opposed) = lie.Apart < Tolerance ? (agreeing + 1, opposed + (lie.IsOpposed ? 1 : 0)) : (agreeing, opposed);
        }

        return 20 * opposed <= agreeing;
    }

    private void Propose(
        in LineSet first, int one, in LineSet second, ReadOnlySpan<LocalMap> maps, ReadOnlySpan<int> tried, float opposedCost, float handicap)
    {
        Span<Line> expected = stackalloc Line[MapsTried];
        float doubt = 0;
        for (int i = 0; i < tried.Length; i++)
        {
            expected[i] = maps[tried[i]].Of(first.Lines[one]);
            doubt = float.MaxNative(doubt, expected[i].SquareDistanceTo(expected[0].Middle));
        }

        (Vector2 middle, Vector2 unit, float half) = expected[0];
        doubt = Tolerance + MathF.Sqrt(doubt);
        Span<float> xs = columns[0].Span, ys = columns[1].Span, halves = columns[2].Span;
        for (int block = 0; block < second.Count; block += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(xs[block..]) - new Vector<float>(middle.X);
            Vector<float> dy = new Vector<float>(ys[block..]) - new Vector<float>(middle.Y), lengths = new(halves[block..]);
            Vector<int> isNear = Vector.LessThan(Vector.Abs((dx * unit.X) + (dy * unit.Y)), lengths + new Vector<float>(half + doubt))
                & Vector.LessThan(Vector.Abs((dy * unit.X) - (dx * unit.Y)), (lengths * MostSlope) + new Vector<float>(doubt));
            for (ulong lanes = Lanes.Bits(isNear); lanes != 0; lanes &= lanes - 1)
            {
                int other = block + BitOperations.TrailingZeroCount(lanes);
                float unlike = first.Looks[one].DistanceTo(second.Looks[other]) / BitsPerPixel;
                var best = new Pair(one, other, Dearest);
                for (int i = 0; i < tried.Length; i++)
                {
                    Lie lie = expected[i].On(second.Lines[other]);
                    float cost = unlike + lie.Apart + (EndsCost * (1 - (lie.Shared / lie.Whole))) + (lie.IsOpposed ? opposedCost : 0);
                    if (cost < best.Cost && lie.Apart < Tolerance && lie.Slope < MostSlope && lie.Shared > 0.1f * lie.Whole)
                    {
                        best = best with { Cost = cost, Map = tried[i] };
                    }
                }

                if (best.Map >= 0)
                {
                    candidates.Add(best with { Cost = best.Cost + handicap });
                }
            }
        }
    }
}
