using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>The image's noise and contrast, from a few thousand pixels.</summary>
/// <param name="Sigma">The noise's standard deviation, in gray levels.</param>
/// <param name="Exposure">1 for an image that uses its range, and less for a dim or hazy one.</param>
internal readonly unsafe record struct NoiseEstimate(float Sigma, float Exposure)
{
    public const float LeastExposure = 0.2f;

    private const int FewestSamples = 256, MostSamples = 4096, PixelsPerSample = 128, LargestResponse = 1023;

    // The median response of the second-difference kernel, whose norm is 6, to unit Gaussian noise.
    private const float MedianResponse = 6 * 0.6745f, RoundingNoise = 0.3f;

    // Cameras and JPEG smear noise over adjacent pixels, so the kernel steps over them.
    private const int Span = 2;

    // The spread of brightness in a well-exposed image.
    private const float FullSpread = 220;

    public static NoiseEstimate Of(BytePlane gray, in PinnedImage mask, int scale)
    {
        Span<int> responses = stackalloc int[LargestResponse + 1];
        Span<int> brightness = stackalloc int[256];
        int count = 0;
        var points = new ScatteredPoints(gray.Width, gray.Height, inset: 1);
        int samples = Math.Clamp(gray.Width * gray.Height / PixelsPerSample, FewestSamples, MostSamples);
        for (int i = 0; i < samples; i++)
        {
            (int x, int y) = points.Next();
            if (mask.Keeps(x * scale, y * scale))
            {
                byte* pixel = gray.Row(y) + x;
                int response = Bend(pixel - (Span * gray.Stride)) - (2 * Bend(pixel))
                    + Bend(pixel + (Span * gray.Stride));
                responses[Math.Min(Math.Abs(response), LargestResponse)]++;
                brightness[*pixel]++;
                count++;
            }
        }

        float sigma = Math.Max(RoundingNoise, Quantile(responses, count * 0.5f) / MedianResponse);
        float spread = Quantile(brightness, count * 0.998f) - Quantile(brightness, count * 0.002f);
        return new NoiseEstimate(sigma, Math.Clamp(spread / FullSpread, LeastExposure, 1));
    }

    private static int Bend(byte* pixel) => pixel[-Span] - (2 * pixel[0]) + pixel[Span];

    private static float Quantile(ReadOnlySpan<int> histogram, float rank)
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
