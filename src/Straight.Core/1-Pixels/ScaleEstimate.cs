using System.Numerics;

namespace Straight;

/// <summary>
/// Chooses how far to reduce a soft image. The energy of second differences grows in step with their span across a
/// sharp edge, and much faster while the span is within the blur. Noise adds the same at every span, and drops out.
/// </summary>
internal static unsafe class ScaleEstimate
{
    public const int Largest = 16;

    // Doubling the span doubles the gain in energy at a perfect step; beyond this, edges count as soft.
    private const double SoftGrowth = 3.2;

    // Spans over which the energy grows by less than this show only noise.
    private const double AboveNoise = 1.1;

    // Reducing costs precision, so an image keeps this many pixels on its shorter side unless it is very soft.
    private const int KeptSide = 320, VerySoft = 3;
    private const int LongestSpan = 32, SampledRows = 96;

    public static int Of(Plane gray)
    {
        int side = Math.Min(gray.Width, gray.Height);
        if (side < 4 * LongestSpan)
        {
            return 1;
        }

        int blur = (int)(2 * SpanThatIsSharp(gray));
        return Math.Clamp(Math.Min(blur, Math.Max(side / KeptSide, blur / VerySoft)), 1, Largest);
    }

    private static double SpanThatIsSharp(Plane gray)
    {
        double fine = Energy(gray, 1), middle = Energy(gray, 2), softSpan = 0, softGrowth = 0;
        for (int span = 1; 4 * span <= LongestSpan; span *= 2)
        {
            double coarse = Energy(gray, 4 * span);
            if (coarse > AboveNoise * fine)
            {
                double growth = (coarse - middle) / Math.Max(middle - fine, 0.01 * (coarse - fine));
                if (growth < SoftGrowth)
                {
                    return softSpan == 0 ? 0 : softSpan * (1 + (Math.Log(softGrowth / SoftGrowth) / Math.Log(softGrowth / Math.Max(growth, 1))));
                }

                (softSpan, softGrowth) = (span, growth);
            }

            (fine, middle) = (middle, coarse);
        }

        return softSpan;
    }

    private static long Energy(Plane gray, int span)
    {
        int rows = Math.Min(SampledRows, gray.Height / 16), end = LongestSpan + ((gray.Width - (2 * LongestSpan)) & -64);
        long energy = 0;
        for (int i = 0; i < rows; i++)
        {
            byte* row = gray.Row(LongestSpan + (((2 * i) + 1) * (gray.Height - (2 * LongestSpan)) / (2 * rows)));
            for (int x = LongestSpan; x < end; x += Vector<byte>.Count)
            {
                energy += Vector.Sum(SquaredBends(row + x, span) + SquaredBends(row + x, span * gray.Stride));
            }
        }

        return energy;
    }

    private static Vector<int> SquaredBends(byte* pixels, nint span)
    {
        Vector<int> before = Vector.Load((int*)(pixels - span)), centre = Vector.Load((int*)pixels), after = Vector.Load((int*)(pixels + span));
        Vector<int> sum = default, lowByte = new(0xFF);
        for (int pixel = 0; pixel < sizeof(int); pixel++, before >>>= 8, centre >>>= 8, after >>>= 8)
        {
            Vector<int> bend = (before & lowByte) + (after & lowByte) - ((centre & lowByte) << 1);
            sum += bend * bend;
        }

        return sum;
    }
}
