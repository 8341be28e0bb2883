using System.Numerics;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>
/// Chooses how far to reduce a soft image, from the fourth cumulant of differences between pixels. Edges dominate
/// it and Gaussian noise adds nothing. Doubling the span doubles it at a sharp step, and multiplies it by 16 while
/// the span is within the blur.
/// </summary>
internal static unsafe class ScaleEstimate
{
    public const int Largest = 16;

    // At a span of 2, a Gaussian blur of 0.8 px reaches this growth.
    private const double SoftGrowth = 5.5, GreatestGrowth = 16;

    // Too little reduction fragments more than too much loses.
    private const double RoundUp = 0.3;

    // Below this excess kurtosis, differences show only noise or texture.
    private const double LeastKurtosis = 0.3;

    // Differences that shrink to this share at twice the span come from a period.
    private const double Repeating = 0.9;

    // Reducing costs precision, so an image keeps this many pixels on its shorter side unless it is very soft.
    private const int KeptSide = 320, VerySoft = 3;
    private const int LongestSpan = 2 * Largest, SampledRows = 128;

    public static int Of(BytePlane gray)
    {
        int side = Math.Min(gray.Width, gray.Height);
        if (side < 4 * LongestSpan)
        {
            return 1;
        }

        int blur = (int)(LongestSoftSpan(gray) + RoundUp);
        return Math.Clamp(Math.Min(blur, Math.Max(side / KeptSide, blur / VerySoft)), 1, Largest);
    }

    private static double LongestSoftSpan(BytePlane gray)
    {
        (double fineVariance, double fine) = Cumulant(gray, 2);
        double softSpan = 0, softGrowth = 0;
        for (int span = 2; span <= Largest; span *= 2)
        {
            (double variance, double coarse) = Cumulant(gray, 2 * span);

            // A dense or repeating pattern: blur never shows so, and reducing would wipe it out.
            if (fine < -LeastKurtosis * fineVariance * fineVariance || variance < Repeating * fineVariance)
            {
                break;
            }

            if (coarse > LeastKurtosis * variance * variance)
            {
                double growth = coarse / Math.Max(fine, coarse / GreatestGrowth);
                if (growth < SoftGrowth)
                {
                    return softSpan == 0 ? 0 : softSpan * (1 + ((softGrowth - SoftGrowth) / (softGrowth - growth)));
                }

                (softSpan, softGrowth) = (span, growth);
            }

            (fineVariance, fine) = (variance, coarse);
        }

        return softSpan;
    }

    /// <summary>Of the horizontal and vertical differences on some rows. Integer sums are the same at any vector width.</summary>
    private static (double Second, double Fourth) Cumulant(BytePlane gray, int span)
    {
        int rows = Math.Min(SampledRows, gray.Height / 16), columns = (gray.Width - LongestSpan) & -64;
        Vector<ulong> squares = default, fourths = default;
        for (int i = 0; i < 2 * rows; i++)
        {
            byte* row = gray.Row((i | 1) * (gray.Height - LongestSpan) / (2 * rows)), other = row + (span * (i % 2 == 0 ? 1 : gray.Stride));
            for (int x = 0; x < columns; x += Vector<byte>.Count)
            {
                Vector<byte> one = Vector.Load(row + x), two = Vector.Load(other + x);
                Vector<uint> differences = Vector.AsVectorUInt32(Vector.Max(one, two) - Vector.Min(one, two));
                for (int pixel = 0; pixel < sizeof(uint); pixel++, differences >>>= 8)
                {
                    Vector<uint> difference = differences & new Vector<uint>(0xFF), square = difference * difference, fourth = square * square;
                    squares += Vector.WidenLower(square) + Vector.WidenUpper(square);
                    fourths += Vector.WidenLower(fourth) + Vector.WidenUpper(fourth);
                }
            }
        }

        double count = 2.0 * rows * columns, second = Vector.Sum(squares) / count;
        return (second, (Vector.Sum(fourths) / count) - (3 * second * second));
    }
}
