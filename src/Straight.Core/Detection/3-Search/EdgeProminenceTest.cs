using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>
/// Tests whether the direction of an edge's seed is prominent. The direction comes from the Sobel gradient. Along it,
/// one pixel in each row of the window votes if it has a strong enough gradient of the seed's sign, and enough of them
/// must vote. This is one bin of the paper's local histogram of directions. Gradients are in gray levels.
/// </summary>
/// <remarks>
/// Two seeds in three fail, and no branch predictor could foretell which. So eight are tested at once, one in each
/// lane. A comparison gives -1 in the lanes where it holds, and 0 in the others. A gather gives each lane a group of
/// four adjacent pixels as its bytes, and the groups here start one column to the left of the pixel of interest.
/// </remarks>
internal static class EdgeProminenceTest
{
    private const int Lanes = 8;

    // Noise may make a neighbour weaker than its seed, so it may fall short by this many sigmas of the gradient.
    private const float NoiseSigmas = 1.5f;

    // Columns along the line are in fixed point with this many fraction bits.
    private const int FractionBits = 16;
    private const int OneColumn = 1 << FractionBits;

    // In gray levels. Taking this off a threshold before it is truncated lets a gradient that equals it pass.
    private const float ThresholdSlack = 0.01f;

    /// <summary>Writes the seeds that are steep and prominent to a buffer, in order, and returns them.</summary>
    public static ReadOnlySpan<OrientedSeed> Filter(
        scoped ReadOnlySpan<PackedSeed> seeds,
        scoped in RegionView view,
        scoped in SeedThresholds thresholds,
        scoped in Settings settings,
        Span<OrientedSeed> buffer)
    {
        Debug.Assert(buffer.Length >= seeds.Length);
        Span<int> padded = stackalloc int[Lanes];
        int count = 0;
        for (int first = 0; first < seeds.Length; first += Lanes)
        {
            scoped ReadOnlySpan<int> packed = MemoryMarshal.Cast<PackedSeed, int>(seeds[first..]);
            uint usedLanes = (1u << Math.Min(packed.Length, Lanes)) - 1;
            if (packed.Length < Lanes)
            {
                // The spare lanes repeat a real seed, so that they read valid pixels.
                padded.Fill(packed[0]);
                packed.CopyTo(padded);
                packed = padded;
            }

            var eight = Vector256.Create(packed);
            uint passedLanes =
                TestEight(eight, view, thresholds, settings, out Vector256<float> slopes, out uint strongLanes);

            // Each pass takes the lowest bit that is set, and clears it.
            for (uint lanes = passedLanes & usedLanes; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                bool isStrong = ((strongLanes >> lane) & 1) != 0;
                buffer[count++] = new OrientedSeed(seeds[first + lane], slopes[lane], isStrong);
            }
        }

        return buffer[..count];
    }

    /// <summary>Returns a bit for each seed that passes. It also gives the slopes, and a bit for strong ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint TestEight(
        Vector256<int> packed,
        in RegionView view,
        in SeedThresholds thresholds,
        in Settings settings,
        out Vector256<float> slopes,
        out uint strongLanes)
    {
        BytePlane image = view.Image;
        var coordinateMask = Vector256.Create(PackedSeed.CoordinateMask);
        Vector256<int> x = packed & coordinateMask;
        Vector256<int> y = (packed >> PackedSeed.YShift) & coordinateMask;
        Debug.Assert(Vector256.LessThanAll(x, Vector256.Create(image.Width)));
        Debug.Assert(Vector256.LessThanAll(y, Vector256.Create(image.Height)));
        Vector256<int> groups = (y * (int)image.Stride) + x - Vector256<int>.One;
        Vector256<int> gradients = Gradient(image.GatherFourPixels(groups, 0));

        // A seed that is not steep gets the slope 0, so that its window stays within the margins. It fails in the end.
        slopes = SobelSlopes(image, groups, gradients);
        Vector256<float> isSteep =
            Vector256.LessThanOrEqual(Vector256.Abs(slopes), Vector256.Create(OrientedSeed.MaxSlope));
        slopes &= isSteep;

        Vector256<float> strengths = SimdConvert.ToSingle(packed >>> PackedSeed.StrengthShift);
        Vector256<float> isStrong = Vector256.GreaterThanOrEqual(strengths, Vector256.Create(thresholds.StrongFrom));
        strongLanes = isStrong.ExtractMostSignificantBits();

        // These are the cosines of the lines' angles from the vertical. In this form the root and the division do not
        // wait for each other. A slanted line crosses fewer rows of the window, and has a lower gradient along each.
        Vector256<float> squaredSteps = Vector256<float>.One + (slopes * slopes);
        Vector256<float> cosines = Vector256.Sqrt(squaredSteps) * (Vector256<float>.One / squaredSteps);
        Vector256<int> rows = SimdConvert.Truncate(cosines * (float)settings.WindowRadius);

        // A neighbour must reach both the level's threshold and a share of its seed's gradient.
        Vector256<float> seedShares =
            (SimdConvert.ToSingle(Vector256.Abs(gradients)) * thresholds.MinNeighbourStrength)
            - Vector256.Create(NoiseSigmas * view.Level.GradientNoise);
        Vector256<float> minGradients = Vector256.MaxNative(cosines * view.Level.Threshold, seedShares);
        Vector256<int> maxFailing = SimdConvert.Truncate(minGradients - Vector256.Create(ThresholdSlack));
        Vector256<int> isFalling = Vector256.LessThanOrEqual(gradients, default);
        Vector256<int> votes =
            CountVotes(image, groups, slopes, rows, (int)settings.WindowRadius, isFalling, maxFailing);

        Vector256<float> leniencies =
            Vector256.ConditionalSelect(isStrong, Vector256.Create(OrientedSeed.StrongLeniency), Vector256<float>.One);
        float prominence = (float)settings.Prominence + thresholds.ExtraProminence;
        Vector256<float> minVotes = leniencies * prominence * 2 * SimdConvert.ToSingle(rows);
        Vector256<float> isProminent = Vector256.GreaterThanOrEqual(SimdConvert.ToSingle(votes), minVotes);
        return (isSteep & isProminent).ExtractMostSignificantBits();
    }

    /// <summary>
    /// The slopes of the edges, in columns for each row, from the 3 x 3 Sobel kernels. Gy is taken upwards, so that
    /// Gy / Gx is the slope of the line, which is perpendicular to the gradient. Where Gx is 0, it is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> SobelSlopes(BytePlane image, Vector256<int> groups, Vector256<int> gradients)
    {
        Vector256<int> above = image.GatherFourPixels(groups, -1);
        Vector256<int> below = image.GatherFourPixels(groups, +1);
        Vector256<int> gx = Gradient(above) + gradients + gradients + Gradient(below);
        Vector256<int> gy = BinomialSum(above) - BinomialSum(below);
        return SimdConvert.ToSingle(gy) / SimdConvert.ToSingle(gx);
    }

    /// <summary>For each seed, the number of pixels on its line, above and below it, that show its edge.</summary>
    /// <param name="image">The view's pixels.</param>
    /// <param name="groups">The offsets of the seeds' groups of pixels from the view's origin.</param>
    /// <param name="slopes">The slopes of the lines.</param>
    /// <param name="rows">How many rows of each line vote on each side of the seed.</param>
    /// <param name="maxRows">That number for a vertical line, which has the most.</param>
    /// <param name="isFalling">The mask of the edges that are brighter on the left.</param>
    /// <param name="maxFailing">The highest gradients that are too weak to vote.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> CountVotes(
        BytePlane image,
        Vector256<int> groups,
        Vector256<float> slopes,
        Vector256<int> rows,
        int maxRows,
        Vector256<int> isFalling,
        Vector256<int> maxFailing)
    {
        Debug.Assert(maxRows <= BytePlane.MarginRows, "The window must lie within the margins.");

        // Only a line that is all but vertical reaches the last row, so that is skipped if no seed has one.
        int lastRow = Vector256.EqualsAny(rows, Vector256.Create(maxRows)) ? maxRows : maxRows - 1;

        // Starting from half a column makes the shift round to the nearest one.
        Vector256<int> columnSteps = SimdConvert.Truncate(slopes * OneColumn);
        var columns = Vector256.Create(OneColumn / 2);
        Vector256<int> votes = default;
        for (int row = 1; row <= lastRow; row++)
        {
            columns += columnSteps;
            Vector256<int> shifts = columns >> FractionBits;
            Vector256<int> below = NegateWhere(isFalling, Gradient(image.GatherFourPixels(groups + shifts, row)));
            Vector256<int> above = NegateWhere(isFalling, Gradient(image.GatherFourPixels(groups - shifts, -row)));

            // Each comparison that holds is -1, so subtracting it counts a vote.
            Vector256<int> passes = Vector256.GreaterThan(below, maxFailing) + Vector256.GreaterThan(above, maxFailing);
            Vector256<int> isInWindow = Vector256.GreaterThan(rows, Vector256.Create(row - 1));
            votes -= passes & isInWindow;
        }

        return votes;
    }

    /// <summary>The central difference at the second pixel of each group: its third pixel less its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Gradient(Vector256<int> pixels)
    {
        var lowByte = Vector256.Create(0xFF);
        return ((pixels >>> 16) & lowByte) - (pixels & lowByte);
    }

    /// <summary>The first three pixels of each group, summed with the weights 1, 2 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> BinomialSum(Vector256<int> pixels)
    {
        var lowByte = Vector256.Create(0xFF);
        return (pixels & lowByte) + (((pixels >>> 8) & lowByte) << 1) + ((pixels >>> 16) & lowByte);
    }

    /// <summary>Negates the lanes whose mask is -1. In two's complement, that flips all bits, and adds 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> NegateWhere(Vector256<int> mask, Vector256<int> values) => (values ^ mask) - mask;
}
