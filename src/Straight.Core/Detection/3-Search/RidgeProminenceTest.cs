using System.Diagnostics;
using Straight.Edges;

namespace Straight.Search;

/// <summary>
/// Tests whether the direction of a ridge's seed is prominent: whether enough of the pixels in that direction, within
/// the window's radius, are ridges of the same sign. This is one bin of Guerreiro and Aguiar's local histogram of
/// directions. Working it out for the seeds alone spares the histograms of all other pixels.
/// </summary>
internal readonly unsafe struct RidgeProminenceTest(
    in RegionView view, in SeedThresholds thresholds, in WantedRidges wanted, in Settings settings)
{
    // Stripes five pixels apart are about this many times as strong as they look after the lens and the blur.
    private const float StripeGain = 3;

    // Columns along the line are in fixed point with this many fraction bits.
    private const int FractionBits = 16;
    private const int OneColumn = 1 << FractionBits;

    // In gray levels. Taking this off a threshold before it is truncated lets a height that equals it pass.
    private const float ThresholdSlack = 0.01f;

    private readonly RegionView view = view;
    private readonly WantedRidges wanted = wanted;
    private readonly float strongFrom = thresholds.StrongFrom;

    // In pixels, along the line.
    private readonly float windowRadius = (float)settings.WindowRadius;

    // The share of the window's pixels that must vote.
    private readonly float prominence = (float)settings.Prominence;

    /// <summary>An unused seed with its direction, or null if that is not steep, not wanted or not prominent.</summary>
    public OrientedSeed? Test(PackedSeed seed)
    {
        Debug.Assert(view.Image.Contains(seed.X, seed.Y), "The view's margins cover the window around its pixels.");
        byte* pixel = view.Image.Row(seed.Y) + seed.X;
        int sign = MatchBits.SignOf(view.Matches.Row(seed.Y)[seed.X]);
        bool isStrong = seed.Strength >= strongFrom
            || (StripeGain * seed.Strength >= strongFrom && RidgeResponse.IsStriped(pixel, sign));
        float slope = RidgeDirection.SlopeAt(pixel, view.Image.Stride, sign);
        if (Math.Abs(slope) > OrientedSeed.MaxSlope || !wanted.IncludesSeed(slope))
        {
            return null;
        }

        float leniency = isStrong ? OrientedSeed.StrongLeniency : 1;
        return IsProminent(pixel, sign, slope, leniency) ? new OrientedSeed(seed, slope, isStrong) : null;
    }

    /// <summary>Counts the votes of one pixel in each row of the window, above the seed and below it.</summary>
    private bool IsProminent(byte* seed, int sign, float slope, float leniency)
    {
        // This is the cosine of the line's angle from the vertical. In this form the root and the division do not wait
        // for each other. A slanted line crosses fewer rows of the window, and needs less height along each.
        float squaredStep = 1 + (slope * slope);
        float cosine = MathF.Sqrt(squaredStep) * (1 / squaredStep);
        int rows = float.ConvertToIntegerNative<int>(windowRadius * cosine);
        int maxFailingHeight = float.ConvertToIntegerNative<int>((view.Level.Threshold * cosine) - ThresholdSlack);

        // Starting from half a column makes the shift round to the nearest one.
        int columnStep = float.ConvertToIntegerNative<int>(slope * OneColumn);
        int column = OneColumn / 2;
        nint stride = view.Image.Stride;
        nint rowOffset = 0;
        int votes = 0;
        for (int row = 0; row < rows; row++)
        {
            column += columnStep;
            rowOffset += stride;
            nint offset = rowOffset + (column >> FractionBits);

            // The sign bit of the difference is 1 if the height passes. That counts a vote without a branch.
            votes += (maxFailingHeight - RidgeResponse.DoubledHeight(seed + offset, sign)) >>> 31;
            votes += (maxFailingHeight - RidgeResponse.DoubledHeight(seed - offset, sign)) >>> 31;
        }

        return votes >= leniency * prominence * 2 * rows;
    }
}
