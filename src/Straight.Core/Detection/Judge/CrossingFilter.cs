using System.Runtime.CompilerServices;
using Straight.Geometry;
using Straight.Proposals;

namespace Straight.Judge;

/// <summary>
/// Removes the samples of a proposal that belong to other lines which cross it, so that they do not pass for a step or
/// a corner. If a proposal is crossed and most of its samples lie right on its arc, only those inliers are kept.
/// Lengths are in pixels of the input image.
/// </summary>
internal static class CrossingFilter
{
    // In pixels: how near the proposal's arc an inlier lies.
    private const float InlierDistance = 0.25f;

    // In pixels. A shorter proposal is filtered only if it is known to bridge a crossing.
    private const float MinSearchedLength = 100;

    // With fewer inliers for each outlier, the proposal's own arc is not trusted, and all samples stay.
    private const int MinInliersPerOutlier = 2;

    // A crossing that only the samples suggest needs more than this many.
    private const int MinInliersPerOutlierToInfer = 3;

    // Such a crossing also needs the outliers' summed residuals on the two sides to differ by less than this factor.
    private const float MaxSideImbalance = 2;

    /// <summary>Moves the samples that stay to the front, in their order, and returns them.</summary>
    public static Span<PathSample> Apply(scoped in Proposal proposal, float length, Span<PathSample> samples)
    {
        bool mayBeCrossed = proposal.BridgesCrossing || length > MinSearchedLength;
        if (!mayBeCrossed)
        {
            return samples;
        }

        LocalSegment arc = LocalSegment.OnAxis(length, proposal.Bend);
        int inliers = 0;
        float leftSum = 0;
        float rightSum = 0;
        foreach (PathSample sample in samples)
        {
            // This is branchless on purpose: an inlier adds zero to the sums.
            float residual = Residual(sample, arc);
            int inlierCount = Math.Abs(residual) < InlierDistance ? 1 : 0;
            float outlying = residual * (1 - inlierCount);
            inliers += inlierCount;
            leftSum += float.MaxNative(-outlying, 0);
            rightSum += float.MaxNative(outlying, 0);
        }

        // An edge that crosses at a shallow angle draws the samples to one side, and then as far to the other. The
        // samples next to both ends stay on the arc.
        int outliers = samples.Length - inliers;
        bool showsCrossing = MaxSideImbalance * Math.Min(leftSum, rightSum) > Math.Max(leftSum, rightSum)
            && inliers > MinInliersPerOutlierToInfer * outliers
            && IsInlier(samples[1], arc)
            && IsInlier(samples[^2], arc);
        bool isCrossed = proposal.BridgesCrossing || showsCrossing;
        return isCrossed && inliers >= MinInliersPerOutlier * outliers ? KeepInliers(samples, arc) : samples;
    }

    private static Span<PathSample> KeepInliers(Span<PathSample> samples, scoped in LocalSegment arc)
    {
        int count = 0;
        foreach (PathSample sample in samples)
        {
            if (IsInlier(sample, arc))
            {
                samples[count] = sample;
                count++;
            }
        }

        return samples[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInlier(PathSample sample, in LocalSegment arc) =>
        Math.Abs(Residual(sample, arc)) < InlierDistance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Residual(PathSample sample, in LocalSegment arc) => sample.Offset - arc.ArcAt(sample.Along);
}
