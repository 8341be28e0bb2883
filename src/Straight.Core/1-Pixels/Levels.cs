using System.Numerics;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>The sample values that mean black, white and opaque, given or inferred.</summary>
internal readonly unsafe record struct Levels(ValueRange Colour, double Opaque)
{
    // Filters overshoot, so a float image may pass its levels by this share and is then clipped.
    private const double Overshoot = 0.25;

    /// <exception cref="ArgumentException">A sample is NaN or infinite.</exception>
    public static Levels Of(in PinnedImage image, ValueRange? given, ProgressReporter progress) => image.SampleBytes switch
    {
        1 => Of<byte>(image, given, progress),
        2 => Of<ushort>(image, given, progress),
        _ => Of<float>(image, given, progress),
    };

    private static Levels Of<T>(in PinnedImage image, ValueRange? given, ProgressReporter progress)
        where T : unmanaged, INumber<T>
    {
        T least = T.Zero, most = T.Zero, mostAlpha = T.Zero;
        bool hasAlpha = image.Channels == 4;
        for (int y = 0; y < image.Height; y++)
        {
            var row = new ReadOnlySpan<T>(image.Row(y), image.Width * image.Channels);
            for (int i = 0; i < row.Length; i++)
            {
                T sample = row[i];
                if (!T.IsFinite(sample))
                {
                    throw new ArgumentException($"the image holds {(T.IsNaN(sample) ? "NaN" : "an infinite value")} at x={i / image.Channels}, y={y}");
                }

                if (hasAlpha && (i & 3) == 3)
                {
                    mostAlpha = sample > mostAlpha ? sample : mostAlpha;
                }
                else if (sample > most || sample < least)
                {
                    (least, most) = (T.Min(least, sample), T.Max(most, sample));
                }
            }

            // No further byte can change the answer.
            if (sizeof(T) == 1 && most > T.One && (!hasAlpha || mostAlpha > T.One))
            {
                break;
            }

            progress.PollAndThrow();
        }

        double headroom = typeof(T) == typeof(float) ? 1 + Overshoot : 1;
        (double low, double high) = (double.CreateTruncating(least), double.CreateTruncating(most));
        double white = WhiteFor(high / headroom);
        ValueRange inferred = low < -Overshoot * white ? new(low, high) : new(0, white);

        // An alpha channel of zeros is padding, as in a frame buffer.
        return new Levels(given ?? inferred, mostAlpha > T.Zero ? WhiteFor(double.CreateTruncating(mostAlpha) / headroom) : 0);
    }

    /// <summary>The first of 1 and the full scales of 8, 10, 12, 14, 16, 17, 18... bits that holds a value.</summary>
    private static double WhiteFor(double brightest)
    {
        if (brightest <= 1)
        {
            return 1;
        }

        double levels = 256;
        while (levels - 1 < brightest)
        {
            levels *= levels < 65536 ? 4 : 2;
        }

        return levels - 1;
    }
}
