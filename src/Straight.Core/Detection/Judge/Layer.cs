using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Judge;

/// <summary>
/// One convolution of the judge's network, with its rectifier. It works in integers, so every CPU gets the same numbers.
/// </summary>
/// <param name="numbers">A 32-bit bias for each channel, then for each two inputs a pair of 16-bit weights for each.</param>
/// <param name="inputs">The numbers that one tap reads. The next output reads the next so many.</param>
/// <param name="spacing">The outputs from the middle tap to the other two, or 0 if there is only one.</param>
internal readonly unsafe struct Layer(int* numbers, int inputs, int spacing)
{
    /// <summary>The numbers in one output.</summary>
    public const int Channels = 32;

    /// <summary>The value 1, in an input or an output.</summary>
    public const int One = 1 << 8;

    /// <summary>A network's inputs are rounded to this many parts of 1 and held to a byte, in which the trainer stores them.</summary>
    public const int Grades = 32;

    // A last layer adds this to its log-odds, so that the rectifier passes them.
    private const int Lift = 32;

    // The bits of a weight after its point.
    private const int WeightBits = 12;

    // Two outputs can be added without overflow.
    private const int Ceiling = short.MaxValue / 2;

    /// <summary>Where the next layer's numbers begin.</summary>
    public int* End => numbers + (Channels * (1 + (Taps * inputs / 2)));

    private int Taps => spacing > 0 ? 3 : 1;

    /// <summary>The log-odds that an output of a last layer stands for.</summary>
    public static float Odds(short output) => (output * (1f / One)) - Lift;

    /// <summary>Outputs are made two at a time, so there must be room for one more, and for its inputs.</summary>
    public void Apply(short* source, short* target, int count)
    {
        (int pairs, int lanes, int taps) = (inputs / 2, Vector<int>.Count, Taps);
        nint toNextTap = (spacing - 1) * pairs;
        for (int group = 0; group < Channels; group += 4 * lanes)
        {
            int* first = (int*)source - (spacing * pairs), biases = numbers + group;
            short* output = target + group;
            for (int done = 0; done < count; done += 2, first += 2 * pairs, output += 2 * Channels)
            {
                Vector<int> a0 = Vector.Load(biases), a1 = Vector.Load(biases + lanes), a2 = Vector.Load(biases + (2 * lanes)),
                    a3 = Vector.Load(biases + (3 * lanes)), b0 = a0, b1 = a1, b2 = a2, b3 = a3;
                int* weights = biases + Channels, input = first;
                for (int tap = 0; tap < taps; tap++, input += toNextTap)
                {
                    for (int* end = input + pairs; input < end; input++, weights += Channels)
                    {
                        Vector<int> a = new(*input), b = new(input[(nuint)(uint)pairs]), w = Vector.Load(weights);
                        (a0, b0) = (a0 + Lanes.MultiplyPairs(w, a), b0 + Lanes.MultiplyPairs(w, b));
                        w = Vector.Load(weights + lanes);
                        (a1, b1) = (a1 + Lanes.MultiplyPairs(w, a), b1 + Lanes.MultiplyPairs(w, b));
                        w = Vector.Load(weights + (2 * lanes));
                        (a2, b2) = (a2 + Lanes.MultiplyPairs(w, a), b2 + Lanes.MultiplyPairs(w, b));
                        w = Vector.Load(weights + (3 * lanes));
                        (a3, b3) = (a3 + Lanes.MultiplyPairs(w, a), b3 + Lanes.MultiplyPairs(w, b));
                    }
                }

                Rectified(a0, a1).Store(output);
                Rectified(a2, a3).Store(output + (2 * lanes));
                Rectified(b0, b1).Store(output + Channels);
                Rectified(b2, b3).Store(output + Channels + (2 * lanes));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Rectified(Vector<int> one, Vector<int> other) => Vector.Min(
        Vector.Max(Lanes.NarrowSaturating(one >> WeightBits, other >> WeightBits), Vector<short>.Zero), new Vector<short>(Ceiling));
}
