using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Judge;

/// <summary>
/// One convolution of a network, with its rectifier. Inputs and outputs are bytes up to 127, and weights are signed bytes, so
/// every CPU gets the same numbers.
/// </summary>
/// <param name="numbers">A 32-bit bias for each channel, then for each four inputs their four weights for each channel.</param>
/// <param name="inputs">The numbers that one tap reads, a multiple of 4. The next output reads the next so many.</param>
/// <param name="spacing">The outputs from the middle tap to the other two, or 0 if there is only one.</param>
internal readonly unsafe struct Layer(int* numbers, int inputs, int spacing)
{
    /// <summary>The numbers in one output.</summary>
    public const int Channels = 32;

    /// <summary>The value 1, in an input or an output.</summary>
    public const int One = 16;

    /// <summary>The value 0, in the input of a first layer and in the output of a last one.</summary>
    public const int Zero = 64;

    // The bits of a weight after its point.
    private const int WeightBits = 6;

    /// <summary>Where the next layer's numbers begin.</summary>
    public int* End => numbers + (Channels * (1 + (Taps * inputs / 4)));

    private int Taps => spacing > 0 ? 3 : 1;

    /// <summary>The log-odds that an output of a last layer stands for, from -8 to 8.</summary>
    public static float Odds(byte output) => (output - Zero) * (2f / One);

    /// <summary>Outputs are made two at a time, so there must be room for one more, and for its inputs.</summary>
    public void Apply(byte* source, byte* target, int count)
    {
        (nint fours, int lanes, int taps) = (inputs / 4, Vector<int>.Count, Taps);
        nint toNextTap = (spacing - 1) * fours;
        for (int group = 0; group < Channels; group += 4 * lanes)
        {
            int* first = (int*)source - (spacing * fours), biases = numbers + group;
            byte* output = target + group;
            for (int done = 0; done < count; done += 2, first += 2 * fours, output += 2 * Channels)
            {
                // Each channel is summed in two 16-bit halves, which hold up to 32. Trained sums stay far below that.
                Vector<short> a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
                int* weights = biases + Channels, input = first;
                for (int tap = 0; tap < taps; tap++, input += toNextTap)
                {
                    for (int* end = input + fours; input < end; input++, weights += Channels)
                    {
                        Vector<byte> a = Vector.AsVectorByte(new Vector<int>(*input)), b = Vector.AsVectorByte(new Vector<int>(input[fours]));
                        Vector<sbyte> w = Vector.Load((sbyte*)weights);
                        (a0, b0) = (a0 + Lanes.MultiplyPairs(a, w), b0 + Lanes.MultiplyPairs(b, w));
                        w = Vector.Load((sbyte*)(weights + lanes));
                        (a1, b1) = (a1 + Lanes.MultiplyPairs(a, w), b1 + Lanes.MultiplyPairs(b, w));
                        w = Vector.Load((sbyte*)(weights + (2 * lanes)));
                        (a2, b2) = (a2 + Lanes.MultiplyPairs(a, w), b2 + Lanes.MultiplyPairs(b, w));
                        w = Vector.Load((sbyte*)(weights + (3 * lanes)));
                        (a3, b3) = (a3 + Lanes.MultiplyPairs(a, w), b3 + Lanes.MultiplyPairs(b, w));
                    }
                }

                Rectified(a0, a1, a2, a3, biases).Store(output);
                Rectified(b0, b1, b2, b3, biases).Store(output + Channels);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Rectified(Vector<short> one, Vector<short> two, Vector<short> three, Vector<short> four, int* biases)
    {
        int lanes = Vector<int>.Count;
        Vector<sbyte> sums = Lanes.NarrowSaturating(
            Sum(one, biases), Sum(two, biases + lanes), Sum(three, biases + (2 * lanes)), Sum(four, biases + (3 * lanes)));
        return Vector.AsVectorByte(Vector.Max(sums, Vector<sbyte>.Zero));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<int> Sum(Vector<short> halves, int* biases) => (Lanes.SumPairs(halves) + Vector.Load(biases)) >> WeightBits;
    }
}
