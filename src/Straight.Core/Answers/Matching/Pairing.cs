using Straight.Runtime;

namespace Straight.Matching;

/// <summary>
/// Matches two views. Appearance suggests pairs; local maps that neighbouring pairs agree on check them, and lead to
/// more, which give better maps in turn.
/// </summary>
internal sealed class Pairing(Arena arena, ProgressReporter progress)
{
    private const int MostRounds = 8;

    // Another round follows while the last one added this share of pairs.
    private const float LeastGain = 0.1f;

    private readonly Seeds seeds = new(arena, progress);
    private readonly Guidance guidance = new(arena, progress);
    private readonly NativeList<Pair> pairs = new(arena);
    private readonly RadixOrder<Pair> order = new(arena);

    /// <summary>Those of the last match.</summary>
    public MapFinder Maps { get; } = new(arena, progress);

    /// <summary>One to one and surest first. They are valid until the next call.</summary>
    public ReadOnlySpan<Pair> Match(in LineSet first, in LineSet second)
    {
        seeds.Find<Seeds.Whole>(first, second, isNearby: false, pairs);
        if (!TryCover(first, second))
        {
            seeds.Find<Seeds.Scaled>(first, second, isNearby: false, pairs);
            TryCover(first, second);
        }

        return Grow(first, second, [], MostRounds);
    }

    /// <summary>As <see cref="Match"/>, from one frame of a video to the next.</summary>
    public ReadOnlySpan<Pair> Follow(in LineSet first, in LineSet second, ReadOnlySpan<float> handicaps)
    {
        seeds.Find<Seeds.Whole>(first, second, isNearby: true, pairs);
        if (TryCover(first, second) || Math.Min(first.Count, second.Count) >= 3 * MapFinder.SureSupport)
        {
            return Grow(first, second, handicaps, 1);
        }

        // A few lines cannot check each other, so each must look much as it did.
        int kept = 0;
        foreach (Pair pair in pairs.Span)
        {
            pairs.Span[kept] = pair;
            kept += 4 * first.Looks[pair.First].DistanceTo(second.Looks[pair.Second]) < 8 * Descriptor.Size
                && first.Lines[pair.First].On(second.Lines[pair.Second]) is { Slope: < 0.3f, Shared: > 0, Apart: < 32 } ? 1 : 0;
        }

        return pairs.Span[..kept];
    }

    private bool TryCover(in LineSet first, in LineSet second)
    {
        order.GreatestFirst<Pair>(pairs.Span);
        Maps.Cover(first, second, pairs.Span);
        return !Maps.Maps.IsEmpty;
    }

    private ReadOnlySpan<Pair> Grow(in LineSet first, in LineSet second, ReadOnlySpan<float> handicaps, int rounds)
    {
        for (int round = 1; !Maps.Maps.IsEmpty; round++)
        {
            int before = pairs.Count;
            guidance.Match(first, second, Maps, handicaps, pairs);
            if (round == rounds || pairs.Count <= (1 + LeastGain) * before)
            {
                return pairs.Span;
            }

            Maps.Cover(first, second, pairs.Span);
        }

        return [];
    }
}
