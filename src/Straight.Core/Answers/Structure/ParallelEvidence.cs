using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;
using static Straight.Structure.SceneBlock;

namespace Straight.Structure;

/// <summary>
/// Sums up the parallel neighbours of one segment: those close beside it, as in a moulding or a blind; its siblings,
/// which begin and end level with it, as the far side of a door does; and those that continue it beyond a gap, which
/// show that it is only a fragment. Lengths are in units.
/// </summary>
internal struct ParallelEvidence
{
    // The greatest sideways distances: of a close neighbour, of one that flanks the segment, and of a sibling.
    private const float CloseRadius = 10;
    private const float FlankRadius = 40;
    private const float SiblingRadius = 80;

    // A nearer sibling is the other edge of the same thin thing.
    private const float MinSiblingDistance = 8;

    // How far a sibling's ends may lie before or behind the segment's.
    private const float MaxSiblingShift = 15;

    // A continuation begins within these limits: sideways, before the segment's end, and beyond it.
    private const float MaxContinuationOffset = 4;
    private const float MaxContinuationOverlap = 8;
    private const float MaxContinuationGap = 50;

    // A continuation of this length counts in full.
    private const float FullLength = 40;

    // More close neighbours than this tell no more.
    private const float MaxCloseCount = 2;

    private Vector256<float> betterClose;
    private Vector256<float> worseClose;
    private Vector256<float> longerClose;
    private Vector256<float> leftFlank;
    private Vector256<float> rightFlank;
    private Vector256<float> siblings;
    private Vector256<float> continuationBefore;
    private Vector256<float> continuationAfter;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Neighbours others, float halfLength)
    {
        Vector256<float> gap = Vector256.Abs(others.X) - others.HalfLength - Vector256.Create(halfLength);
        Vector256<float> isNear =
            others.IsParallel & IsBelow(gap, MaxContinuationGap) & IsBelow(Vector256.Abs(others.Y), SiblingRadius);
        if (!Any(isNear))
        {
            return;
        }

        // The interval of X that both cover, which has its ends in the wrong order if there is a gap.
        var ownHalf = Vector256.Create(halfLength);
        Vector256<float> from = Vector256.MaxNative(others.X - others.HalfLength, -ownHalf);
        Vector256<float> to = Vector256.MinNative(others.X + others.HalfLength, ownHalf);
        Vector256<float> share = (Vector256.MaxNative(to - from, Vector256<float>.Zero) * (0.5f / halfLength)) & isNear;

        // The offset is taken in the middle of that interval. At so small an angle, sine times cosine is the slope.
        Vector256<float> offset = others.Y + (others.Sine * others.Cosine * (((from + to) * 0.5f) - others.X));
        Vector256<float> distance = Vector256.Abs(offset);

        Vector256<float> close = share * Nearness(distance, CloseRadius);
        betterClose += close & others.IsBetter;
        worseClose += close & ~others.IsBetter;
        Vector256<float> lengthRatio = ownHalf / Vector256.MaxNative(others.HalfLength, ownHalf);
        longerClose = Vector256.MaxNative(longerClose, close * (Vector256<float>.One - lengthRatio));

        Vector256<float> flank = share * Nearness(distance, FlankRadius);
        leftFlank += flank & IsBelow(offset, 0);
        rightFlank += flank & IsAbove(offset, 0);

        Vector256<float> shift = Vector256.Abs(others.X) + Vector256.Abs(others.HalfLength - ownHalf);
        Vector256<float> sibling = Nearness(shift, MaxSiblingShift) * Nearness(distance, SiblingRadius);
        siblings += sibling & isNear & IsAbove(distance, MinSiblingDistance);

        Vector256<float> continuation = Nearness(distance, MaxContinuationOffset)
            * Nearness(Vector256.MaxNative(gap, Vector256<float>.Zero), MaxContinuationGap)
            * others.WeightByLength(FullLength);
        continuation &= isNear & IsAbove(gap, -MaxContinuationOverlap);
        continuationBefore = Vector256.MaxNative(continuationBefore, continuation & IsBelow(others.X, 0));
        continuationAfter = Vector256.MaxNative(continuationAfter, continuation & IsAbove(others.X, 0));
    }

    public readonly void Write(Span<float> features)
    {
        features[(int)Feature.BetterParallels] = Math.Min(Simd.Sum(betterClose), MaxCloseCount);
        features[(int)Feature.WorseParallels] = Math.Min(Simd.Sum(worseClose), MaxCloseCount);
        features[(int)Feature.LongerParallel] = Greatest(longerClose);
        features[(int)Feature.EmptierFlank] =
            PortableMath.FastLog(1 + Math.Min(Simd.Sum(leftFlank), Simd.Sum(rightFlank)));
        features[(int)Feature.Siblings] = PortableMath.FastLog(1 + Simd.Sum(siblings));
        EndEvidence.WritePair(
            features, Feature.LesserContinuation, Greatest(continuationBefore), Greatest(continuationAfter));
    }
}
