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

    private readonly NativeList<(int Distance, int Line)> likest = new(arena);

    /// <summary>Replaces the pairs. With <paramref name="isNearby"/>, lines are taken to have moved little.</summary>
    public void Find<TUnlikeness>(in LineSet first, in LineSet second, bool isNearby, NativeList<Pair> pairs)
        where TUnlikeness : IUnlikeness
    {
        pairs.Count = 0;
        Span<(int Distance, int Line)> back = likest.Refill(second.Count, (int.MaxValue, -1));
        ReadOnlySpan<Descriptor> looks = second.Looks;
        for (int one = 0; one < first.Count; one++)
        {
            if (one % 64 == 0)
            {
                progress.PollAndThrow();
            }

            (Descriptor look, Line line) = (first.Looks[one], first.Lines[one]);
            int best = Descriptor.Size * 8, next = best, partner = -1;
            for (int other = 0; other < looks.Length; other++)
            {
                int distance = TUnlikeness.Of(look, looks[other]);
                if (distance >= next && distance >= back[other].Distance)
                {
                    continue;
                }

                distance += isNearby ? (int)(MathF.Sqrt(line.SquareDistanceTo(second.Lines[other].Middle)) / PixelsPerBit) : 0;
                back[other] = distance < back[other].Distance ? (distance, one) : back[other];
                (partner, next, best) = distance < best ? (other, best, distance) : (partner, Math.Min(next, distance), best);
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
            kept += back[pair.Second].Line == pair.First ? 1 : 0;
        }

        pairs.Count = kept;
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
