using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>Receives a verified hypothesis, and the features that the network saw.</summary>
internal delegate void QuadListener(in QuadHypothesis quad, ReadOnlySpan<byte> features);

/// <summary>
/// Has the <see cref="QuadNetwork"/> judge the hypotheses of one image by its pixels, each only once.
/// </summary>
internal sealed class QuadVerifier(Arena arena, ProgressReporter progress, AppearancePyramid image)
{
    private const int HypothesesPerPoll = 256;

    private readonly QuadSet known = new(arena);
    private readonly NativeList<QuadHypothesis> verified = new(arena);
    private readonly RadixSort<QuadHypothesis> sorter = new(arena);
    private bool isDrawn;

    /// <summary>For the trainer, which records the features. It is null otherwise.</summary>
    public static QuadListener? Listener { get; set; }

    /// <summary>Starts a new image, whose sides may be strokes.</summary>
    public void Reset(bool hasDrawnSides)
    {
        isDrawn = hasDrawnSides;
        known.Clear();
        verified.Count = 0;
    }

    /// <summary>Judges and keeps those of some hypotheses that are new.</summary>
    public void Verify(ReadOnlySpan<QuadHypothesis> hypotheses)
    {
        Span<byte> features = stackalloc byte[QuadFeatures.Size];
        foreach (QuadHypothesis hypothesis in hypotheses)
        {
            if (!known.Add(hypothesis))
            {
                continue;
            }

            QuadHypothesis quad = hypothesis;
            QuadFeatures.Write(quad, image, isDrawn, features);
            (quad.LogOdds, quad.Rank) = QuadNetwork.Evaluate(features);
            Listener?.Invoke(quad, features);
            verified.Add(quad);
            if (verified.Count % HypothesesPerPoll == 0)
            {
                progress.PollAndThrow();
            }
        }
    }

    /// <summary>All verified hypotheses by falling rank. They are valid until more are verified.</summary>
    public ReadOnlySpan<QuadHypothesis> Ranked()
    {
        sorter.SortDescending<ByRank>(verified.Span);
        return verified.Span;
    }

    /// <summary>Orders hypotheses by their rank.</summary>
    private readonly struct ByRank : ISortKey<QuadHypothesis>
    {
        public static float KeyOf(in QuadHypothesis item) => item.Rank;
    }
}
