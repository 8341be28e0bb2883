using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>A hypothesis that is reported, and the probability that it is the outline of a whole thing.</summary>
internal record struct SelectedQuad(QuadHypothesis Quad, float Confidence) : ISortKey<SelectedQuad>
{
    public static float KeyOf(in SelectedQuad item) => item.Confidence;
}

/// <summary>
/// Chooses among verified hypotheses by non-maximum suppression: in the order of their rank, each is kept unless it
/// overlaps one that has been. The ranks are log-probabilities among those that overlap. So a winner's confidence is
/// the network's probability for it, times the share of that distribution which agrees with it. One that lies well
/// within another is no rival, and is left out only if the outer one is believed.
/// </summary>
internal sealed class QuadSelection(Arena arena, ProgressReporter progress)
{
    // A hypothesis with lower log-odds is ignored.
    private const float MinLogOdds = -3.5f;

    // The least confidence of the first quadrilateral, which is the best guess, and of each further one.
    private const float MinFirstConfidence = 0.15f;
    private const float MinFurtherConfidence = 0.25f;

    // From this confidence on, a quadrilateral hides those within it.
    private const float MinContainerConfidence = 0.4f;

    // Two overlap if they share more than this part of the smaller.
    private const float MaxSharedPart = 0.2f;

    // One is nested if this part of it lies within the other, and it has at most the second part of the other's area.
    private const float MinNestedPart = 0.9f;
    private const float MaxNestedAreaRatio = 0.5f;

    // As a share of the root of an outline's area: a thing within it that is this near to a side touches that. An
    // outline whose sides are touched by several things only runs around a group of them.
    private const float MaxTouchDistance = 0.008f;
    private const int MinTouchedSides = 3;
    private const float MinMemberConfidence = 0.3f;

    // Two members may be the halves of a folded sheet. They are a group only if both are this sure, and if they leave
    // some of the outline's area, so that there is a gap between them.
    private const float MinPairConfidence = 0.6f;
    private const float MaxPairAreaShare = 0.99f;

    // A rival's agreement with the winner rises from 0 to 1 between these two intersections over union.
    private const float LeastAgreeingOverlap = 0.86f;
    private const float FullyAgreeingOverlap = 0.94f;

    // The network sees one outline at a time. In generated scenes, one that lies beside a far larger thing is right
    // less often than it says. So under this share of that thing's area, it loses up to the second share of its
    // confidence.
    private const float MaxBystanderAreaRatio = 0.5f;
    private const float MaxBystanderDiscount = 0.25f;

    private const int HypothesesPerPoll = 256;

    private readonly NativeList<Winner> winners = new(arena);
    private readonly NativeList<Vector4> boxes = new(arena);
    private readonly NativeList<SelectedQuad> selected = new(arena);
    private readonly RadixSort<SelectedQuad> sorter = new(arena);

    /// <summary>The quadrilaterals to report, by falling confidence. They are valid until the next call.</summary>
    /// <param name="ranked">The hypotheses, by falling rank.</param>
    /// <param name="keepsNested">Whether those within another are reported too.</param>
    public ReadOnlySpan<SelectedQuad> Select(ReadOnlySpan<QuadHypothesis> ranked, bool keepsNested)
    {
        winners.Count = 0;
        boxes.Count = 0;
        for (int index = 0; index < ranked.Length; index++)
        {
            if (index % HypothesesPerPoll == HypothesesPerPoll - 1)
            {
                progress.PollAndThrow();
            }

            if (ranked[index].LogOdds > MinLogOdds && !IsSuppressed(ranked[index]))
            {
                winners.Add(new Winner(ranked[index], TotalWeight: 1, AgreeingWeight: 1));
                boxes.Add(BoxOf(ranked[index]));
            }
        }

        for (int index = 0; index < winners.Count; index++)
        {
            winners.Span[index].IsGroup = IsGroup(index);
        }

        selected.Count = 0;
        int? largest = LargestBelieved();
        for (int index = 0; index < winners.Count; index++)
        {
            if (keepsNested || !IsWithinBelieved(index))
            {
                float discount = largest is { } subject ? BystanderDiscount(index, subject) : 0;
                Winner winner = winners.Span[index];
                selected.Add(new SelectedQuad(winner.Quad, (1 - discount) * winner.Confidence));
            }
        }

        sorter.SortDescending<SelectedQuad>(selected.Span);
        int count = 0;
        while (count < selected.Count
            && selected.Span[count].Confidence > (count == 0 ? MinFirstConfidence : MinFurtherConfidence))
        {
            count++;
        }

        return selected.Span[..count];
    }

    /// <summary>The bounding box, as its least x and y and the negatives of its greatest.</summary>
    private static Vector4 BoxOf(in QuadHypothesis quad)
    {
        var box = new Vector4(float.MaxValue);
        foreach (Vector2 corner in quad.Corners)
        {
            box = Vector4.MinNative(box, new Vector4(corner.X, corner.Y, -corner.X, -corner.Y));
        }

        return box;
    }

    private static bool Meet(Vector4 box, Vector4 other) =>
        Vector4.LessThanAll(box, -new Vector4(other.Z, other.W, other.X, other.Y));

    private static bool IsNested(float innerArea, float outerArea, float sharedArea) =>
        sharedArea > MinNestedPart * innerArea && innerArea < MaxNestedAreaRatio * outerArea;

    /// <summary>Whether a hypothesis overlaps a winner. It then counts for or against that one.</summary>
    private bool IsSuppressed(in QuadHypothesis quad)
    {
        Vector4 box = BoxOf(quad);
        ReadOnlySpan<Vector4> others = boxes.Span;
        for (int index = 0; index < others.Length; index++)
        {
            if (!Meet(box, others[index]))
            {
                continue;
            }

            ref Winner winner = ref winners.Span[index];
            float shared = QuadComparison.SharedArea(quad, winner.Quad);
            float smaller = Math.Min(quad.Area, winner.Quad.Area);
            float larger = Math.Max(quad.Area, winner.Quad.Area);
            if (shared > MaxSharedPart * smaller && !IsNested(smaller, larger, shared))
            {
                float overlap = shared / (smaller + larger - shared);
                float agreement = (overlap - LeastAgreeingOverlap) / (FullyAgreeingOverlap - LeastAgreeingOverlap);
                float weight = (float)PortableMath.Exp(quad.Rank - winner.Quad.Rank);
                winner.TotalWeight += weight;
                winner.AgreeingWeight += weight * Math.Clamp(agreement, 0, 1);
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether one winner is nested in another.</summary>
    private bool Holds(int outer, int inner)
    {
        if (!Meet(boxes.Span[inner], boxes.Span[outer]))
        {
            return false;
        }

        QuadHypothesis outline = winners.Span[outer].Quad;
        QuadHypothesis member = winners.Span[inner].Quad;
        return IsNested(member.Area, outline.Area, QuadComparison.SharedArea(member, outline));
    }

    private bool IsGroup(int outer)
    {
        QuadHypothesis outline = winners.Span[outer].Quad;
        float maxDistance = MaxTouchDistance * MathF.Sqrt(outline.Area);
        uint touchedSides = 0;
        int touchingCount = 0;
        int sureCount = 0;
        float sureArea = 0;
        for (int inner = 0; inner < winners.Count; inner++)
        {
            ref readonly Winner member = ref winners.Span[inner];
            if (Holds(outer, inner) && member.Confidence > MinMemberConfidence)
            {
                uint touched = QuadComparison.SidesNear(outline, member.Quad, maxDistance);
                touchedSides |= touched;
                touchingCount += touched == 0 ? 0 : 1;
                if (BitOperations.PopCount(touched) >= MinTouchedSides && member.Confidence > MinPairConfidence)
                {
                    sureCount++;
                    sureArea += member.Quad.Area;
                }
            }
        }

        bool isPair = sureCount == 2 && sureArea < MaxPairAreaShare * outline.Area;
        return isPair || (touchingCount >= MinTouchedSides && BitOperations.PopCount(touchedSides) >= MinTouchedSides);
    }

    private int? LargestBelieved()
    {
        int? largest = null;
        float largestArea = 0;
        for (int index = 0; index < winners.Count; index++)
        {
            ref readonly Winner winner = ref winners.Span[index];
            if (winner.Confidence > MinContainerConfidence && winner.Quad.Area > largestArea)
            {
                largest = index;
                largestArea = winner.Quad.Area;
            }
        }

        return largest;
    }

    /// <summary>The share of its confidence that a winner loses for lying beside a larger one, and not on it.</summary>
    private float BystanderDiscount(int index, int subject)
    {
        float areaRatio = winners.Span[index].Quad.Area / winners.Span[subject].Quad.Area;
        return Holds(subject, index) ? 0 : MaxBystanderDiscount * Math.Max(0, 1 - (areaRatio / MaxBystanderAreaRatio));
    }

    private bool IsWithinBelieved(int inner)
    {
        for (int outer = 0; outer < winners.Count; outer++)
        {
            if (Holds(outer, inner)
                && winners.Span[outer].Confidence > Math.Min(MinContainerConfidence, winners.Span[inner].Confidence))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A hypothesis that has been kept, and the weights of itself and its rivals, relative to its own.
    /// </summary>
    private record struct Winner(QuadHypothesis Quad, float TotalWeight, float AgreeingWeight)
    {
        /// <summary>Whether it only runs around several things, and so is none.</summary>
        public bool IsGroup { get; set; }

        public readonly float Confidence
        {
            get
            {
                float odds = (float)PortableMath.Exp(Quad.LogOdds);
                return IsGroup ? 0 : odds / (1 + odds) * AgreeingWeight / TotalWeight;
            }
        }
    }
}
