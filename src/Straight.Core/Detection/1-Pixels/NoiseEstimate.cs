using System.Diagnostics;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>
/// The noise and contrast of an 8-bit image, from at most a few thousand of its pixels. The noise comes from the 3 x 3
/// kernel that is the outer product of two second differences, (1, -2, 1), which cancels smooth shading. The median of
/// its absolute response is taken, so that the few samples on edges do not count.
/// </summary>
/// <param name="Sigma">The noise's standard deviation, in gray levels.</param>
/// <param name="Exposure">
/// From <see cref="MinExposure"/> to 1: the spread of the intensities, as a share of a well-exposed image's. It is low
/// for a dim or hazy image, whose edges are fainter by as much.
/// </param>
/// <param name="Median">The median intensity, in gray levels.</param>
internal readonly unsafe record struct NoiseEstimate(float Sigma, float Exposure, float Median)
{
    /// <summary>The lowest exposure. It limits how far the thresholds fall in a nearly blank image.</summary>
    public const float MinExposure = 0.2f;

    // One pixel in this many is sampled, within the two limits. More samples give a steadier estimate, and take longer.
    private const int PixelsPerSample = 128;
    private const int MinSamples = 256;
    private const int MaxSamples = 4096;

    // The last bin of the histogram of responses, which also takes all greater ones. It caps sigma at about 250.
    private const int MaxResponse = 1023;

    // The median absolute response to Gaussian noise of sigma 1: the kernel's norm times the median of |N(0, 1)|.
    private const float MedianResponse = 6 * 0.6745f;

    // In gray levels: the sigma of rounding to bytes, which is the lowest that is reported.
    private const float RoundingNoise = 0.3f;

    // In pixels: the distance between the kernel's taps. Cameras and JPEG smear noise over adjacent pixels, so the
    // kernel steps over them.
    private const int TapSpacing = 2;

    // The spread of the intensities is measured between these quantiles, so that a few outliers do not widen it.
    private const float DarkQuantile = 0.002f;
    private const float BrightQuantile = 0.998f;

    // In gray levels: the spread of a well-exposed image.
    private const float FullSpread = 220;

    // In gray levels. The kernel is blind only to lines along its axes, so slanted hatching passes for noise. While
    // sigma seems to be above this, rotated kernels are tried, and the lowest estimate is kept.
    private const float SuspectSigma = 8;

    // A rotated kernel samples only this many pixels, so its estimate may be too low by chance. It is raised by the
    // factor before it is compared.
    private const int RotatedSamples = 512;
    private const float RotatedSafetyFactor = 1.25f;

    /// <summary>For each rotated kernel, the x and y of the step between its taps along one axis.</summary>
    private static ReadOnlySpan<int> RotatedSteps => [3, 1, 2, 1, 3, 2, 2, 2, 2, 3, 1, 2, 1, 3];

    /// <summary>Measures one level of a pyramid.</summary>
    /// <param name="image">The level's pixels, with their margins filled.</param>
    /// <param name="mask">The caller's mask, at the input's size. Pixels that it excludes are not sampled.</param>
    /// <param name="scale">The side of one of the level's pixels, in input pixels.</param>
    /// <param name="isFinest">Whether it is its channel's finest level. Only that gets the rotated kernels.</param>
    public static NoiseEstimate Of(BytePlane image, in PinnedImage mask, int scale, bool isFinest)
    {
        int samples = Math.Clamp(image.Width * image.Height / PixelsPerSample, MinSamples, MaxSamples);
        NoiseEstimate upright = Measure(image, mask, scale, samples, TapSpacing, 0);
        if (!isFinest)
        {
            return upright;
        }

        float sigma = upright.Sigma;
        for (int index = 0; index < RotatedSteps.Length; index += 2)
        {
            if (sigma <= SuspectSigma)
            {
                break;
            }

            int stepX = RotatedSteps[index];
            int stepY = RotatedSteps[index + 1];
            NoiseEstimate rotated = Measure(image, mask, scale, RotatedSamples, stepX, stepY);
            sigma = Math.Min(sigma, RotatedSafetyFactor * rotated.Sigma);
        }

        return upright with { Sigma = sigma };
    }

    /// <summary>Measures with the kernel whose axes are a step, in pixels, and its perpendicular.</summary>
    private static NoiseEstimate Measure(
        BytePlane image, in PinnedImage mask, int scale, int samples, int stepX, int stepY)
    {
        Debug.Assert(stepX + stepY <= BytePlane.MarginRows, "The kernel's corners must lie within the margins.");
        Span<int> responseHistogram = stackalloc int[MaxResponse + 1];
        Span<int> intensityHistogram = stackalloc int[byte.MaxValue + 1];
        responseHistogram.Clear();
        intensityHistogram.Clear();

        int count = 0;
        nint along = stepX + (stepY * image.Stride);
        nint across = (stepX * image.Stride) - stepY;
        var points = new LowDiscrepancyPoints(image.Width, image.Height, inset: 1);
        for (int sample = 0; sample < samples; sample++)
        {
            (int x, int y) = points.Next();
            if (mask.Includes(x * scale, y * scale))
            {
                byte* pixel = image.Row(y) + x;
                int response = SecondDifference(pixel - across, along)
                    - (2 * SecondDifference(pixel, along))
                    + SecondDifference(pixel + across, along);

                // Floats have no branch on the sign, which would be mispredicted.
                float magnitude = float.MinNative(MathF.Abs(response), MaxResponse);
                responseHistogram[float.ConvertToIntegerNative<int>(magnitude)]++;
                intensityHistogram[*pixel]++;
                count++;
            }
        }

        float middleRank = count * 0.5f;
        float sigma = Math.Max(RoundingNoise, ValueAtRank(responseHistogram, middleRank) / MedianResponse);
        float bright = ValueAtRank(intensityHistogram, count * BrightQuantile);
        float dark = ValueAtRank(intensityHistogram, count * DarkQuantile);
        float exposure = Math.Clamp((bright - dark) / FullSpread, MinExposure, 1);
        return new NoiseEstimate(sigma, exposure, ValueAtRank(intensityHistogram, middleRank));
    }

    private static int SecondDifference(byte* pixel, nint step) => pixel[-step] - (2 * pixel[0]) + pixel[step];

    /// <summary>
    /// The value that has <paramref name="rank"/> samples below it, if the samples of each bin are spread evenly from
    /// half a unit below the bin's index to half a unit above. An empty histogram gives 0.
    /// </summary>
    private static float ValueAtRank(ReadOnlySpan<int> histogram, float rank)
    {
        for (int value = 0; value < histogram.Length; value++)
        {
            if (rank < histogram[value])
            {
                return value - 0.5f + (rank / histogram[value]);
            }

            rank -= histogram[value];
        }

        return 0;
    }
}
