using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Matching;

/// <summary>What makes two lines unlike, in bits.</summary>
internal interface IUnlikeness
{
    static abstract int Of(in Descriptor one, in Descriptor other);
}

/// <summary>Finds the pairs that appearance alone suggests: each line is the other's likest, and clearly so.</summary>
internal sealed class Seeds(Arena arena, ProgressReporter progress)
{
    // The likest line must be this share as unlike as the next at most. Geometry checks the pairs, so this is lax.
    private const float Clearly = 0.92f;

    // In video, each so many pixels between two lines count as one bit, which tells like things apart.
    private const float PixelsPerBit = 8;

    private readonly NativeList<int> likest = new(arena), leastDistances = new(arena), distances = new(arena);

    /// <summary>Replaces the pairs. With <paramref name="isNearby"/>, lines are taken to have moved little.</summary>
    public void Find<TUnlikeness>(in LineSet first, in LineSet second, bool isNearby, NativeList<Pair> pairs)
        where TUnlikeness : IUnlikeness
    {
        pairs.Count = 0;
        int padded = second.Count + Vector<int>.Count;
        Span<int> back = likest.Refill(padded, -1), least = leastDistances.Refill(padded, int.MaxValue);
        Span<int> row = distances.Refill(padded, int.MaxValue);
        for (int one = 0; one < first.Count; one++)
        {
            progress.PollAndThrow();
            int best = Descriptor.Size * 8, next = best, partner = -1;
            Measure<TUnlikeness>(first.Looks[one], second.Looks, row);
            for (int block = 0; block < second.Count; block += Vector<int>.Count)
            {
                // Few lines are liker than the second best so far, or than their own best.
                var bar = Vector.Max(new Vector<int>(next), new Vector<int>(least[block..]));
                for (ulong lanes = Lanes.Bits(Vector.LessThan(new Vector<int>(row[block..]), bar)); lanes != 0; lanes &= lanes - 1)
                {
                    int other = block + BitOperations.TrailingZeroCount(lanes);
                    int distance = row[other] + (!isNearby ? 0
                        : (int)(MathF.Sqrt(first.Lines[one].SquareDistanceTo(second.Lines[other].Middle)) / PixelsPerBit));
                    (least[other], back[other]) = distance < least[other] ? (distance, one) : (least[other], back[other]);
                    (partner, next, best) = distance < best ? (other, best, distance) : (partner, Math.Min(next, distance), best);
                }
            }

            if (best < Clearly * next)
            {
                pairs.Add(new Pair(one, partner, (best + 1f) / next));
            }
        }

        int kept = 0;
        foreach (Pair pair in pairs.Span)
        {
            pairs.Span[kept] = pair;
            kept += back[pair.Second] == pair.First ? 1 : 0;
        }

        pairs.Count = kept;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Measure<TUnlikeness>(Descriptor look, ReadOnlySpan<Descriptor> looks, Span<int> distances)
        where TUnlikeness : IUnlikeness
    {
        distances = distances[..looks.Length];
        for (int other = 0; other < looks.Length; other++)
        {
            distances[other] = TUnlikeness.Of(look, looks[other]);
        }
    }

    public readonly struct Whole : IUnlikeness
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Of(in Descriptor one, in Descriptor other) => one.DistanceTo(other);
    }

    /// <summary>Only the half of the bits that bears any zoom.</summary>
    public readonly struct Scaled : IUnlikeness
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Of(in Descriptor one, in Descriptor other) => one.ScaledDistanceTo(other);
    }
}
