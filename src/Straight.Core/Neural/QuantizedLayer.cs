using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Neural;

/// <summary>
/// One layer of a quantized neural network: a dilated 1-D convolution with one or three taps and 32 output channels,
/// plus a bias, and then a ReLU that is clipped at 127. Activations are bytes from 0 to 127, with 4 fractional bits,
/// and weights are signed bytes with 6. All arithmetic is in integers, so every CPU gets the same outputs. Input and
/// output are sequences of positions, with the values of one position adjacent in memory.
/// </summary>
/// <remarks>
/// A channel is summed in two 16-bit accumulators, one for the first two of each four inputs and one for the others.
/// They saturate, at a real value of 32 where an output ends at 8, so an extreme input cannot turn the sign of a sum by
/// wrapping around. Every vector width adds in the same order, and so saturates alike.
/// </remarks>
/// <param name="parameters">
/// A 32-bit bias for each channel. Then, for each tap and each four inputs, their four weights for each channel.
/// </param>
/// <param name="inputs">
/// The bytes that one tap reads, a multiple of 4. The next output reads the next so many, so a layer with the inputs
/// of several positions is a convolution with that stride.
/// </param>
/// <param name="dilation">The positions from the middle tap to the other two, or 0 if there is only one tap.</param>
internal readonly unsafe struct QuantizedLayer(int* parameters, int inputs, int dilation)
{
    /// <summary>The bytes that the output has for each position.</summary>
    public const int Channels = 32;

    /// <summary>The quantization scale: the difference between activations that stands for the real value 1.</summary>
    public const int One = 16;

    /// <summary>The zero point of signed values, in the input of a first layer and the output of a last one.</summary>
    public const int Zero = 64;

    // The fractional bits of a weight.
    private const int WeightBits = 6;

    // The log-odds that the real value 1 stands for in a last layer. training/network.py must agree.
    private const float LogOddsScale = 2;

    /// <summary>The number of 32-bit integers that its biases and weights take.</summary>
    public int Size => Channels * (1 + (Taps * inputs / 4));

    /// <summary>Whether the channels fill four vectors or more. At 512 bits they fill only two.</summary>
    private static bool FillsFourVectors => 4 * Vector<int>.Count <= Channels;

    private int Taps => dilation > 0 ? 3 : 1;

    /// <summary>The log-odds that an output of a last layer stands for, from -8 to 8.</summary>
    public static float LogOdds(byte output) => (output - Zero) * (LogOddsScale / One);

    /// <summary>Computes some positions. It makes two at a time, so an odd count reads and writes one more.</summary>
    /// <param name="source">The first position's inputs. The dilation's positions around all must be readable.</param>
    /// <param name="target">Receives <see cref="Channels"/> bytes for each position.</param>
    /// <param name="count">The number of positions.</param>
    public void Apply(byte* source, byte* target, int count)
    {
        Debug.Assert(parameters is not null, "A layer that was made only for its size cannot be applied.");
        Debug.Assert(inputs % 4 == 0, "Inputs are read four at a time.");
        Debug.Assert(2 * Vector<int>.Count <= Channels, "The channels must fill two vectors.");

        // Inputs and weights are addressed as words of four bytes. A vector holds one word of weights for each lane.
        nint inputWords = inputs / 4;
        nint wordsBetweenTaps = (dilation - 1) * inputWords;
        int lanes = Vector<int>.Count;
        int taps = Taps;
        for (int firstChannel = 0; firstChannel < Channels; firstChannel += 4 * lanes)
        {
            int* biases = parameters + firstChannel;
            int* firstTap = (int*)source - (dilation * inputWords);
            byte* output = target + firstChannel;
            for (int position = 0; position < count; position += 2)
            {
                // The accumulators of two positions, a and b. They are separate variables, to stay in registers.
                Vector<short> a0 = default;
                Vector<short> a1 = default;
                Vector<short> a2 = default;
                Vector<short> a3 = default;
                Vector<short> b0 = default;
                Vector<short> b1 = default;
                Vector<short> b2 = default;
                Vector<short> b3 = default;
                int* weights = biases + Channels;
                int* input = firstTap;
                for (int tap = 0; tap < taps; tap++, input += wordsBetweenTaps)
                {
                    for (int* end = input + inputWords; input < end; input++, weights += Channels)
                    {
                        Vector<byte> a = Vector.AsVectorByte(new Vector<int>(*input));
                        Vector<byte> b = Vector.AsVectorByte(new Vector<int>(input[inputWords]));
                        Accumulate(weights, a, b, ref a0, ref b0);
                        Accumulate(weights + lanes, a, b, ref a1, ref b1);
                        if (FillsFourVectors)
                        {
                            Accumulate(weights + (2 * lanes), a, b, ref a2, ref b2);
                            Accumulate(weights + (3 * lanes), a, b, ref a3, ref b3);
                        }
                    }
                }

                StoreRectified(a0, a1, a2, a3, biases, output);
                StoreRectified(b0, b1, b2, b3, biases, output + Channels);
                firstTap += 2 * inputWords;
                output += 2 * Channels;
            }
        }
    }

    /// <summary>Adds the products of one vector of weights with four inputs of each of two positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        int* weights, Vector<byte> a, Vector<byte> b, ref Vector<short> sumsOfA, ref Vector<short> sumsOfB)
    {
        // Two products always fit 16 bits: 2 * 127 * 128 is 32,512.
        Vector<sbyte> factors = Vector.Load((sbyte*)weights);
        sumsOfA = Simd.AddSaturate(sumsOfA, Simd.MultiplyAddPairs(a, factors));
        sumsOfB = Simd.AddSaturate(sumsOfB, Simd.MultiplyAddPairs(b, factors));
    }

    /// <summary>Applies the ReLU to four vectors of accumulators, or two if those hold all, and stores it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRectified(
        Vector<short> one, Vector<short> two, Vector<short> three, Vector<short> four, int* biases, byte* output)
    {
        int lanes = Vector<int>.Count;
        Vector<sbyte> sums = Simd.NarrowSaturating(
            Scaled(one, biases),
            Scaled(two, biases + lanes),
            FillsFourVectors ? Scaled(three, biases + (2 * lanes)) : default,
            FillsFourVectors ? Scaled(four, biases + (3 * lanes)) : default);
        Vector<sbyte> rectified = Vector.Max(sums, Vector<sbyte>.Zero);
        if (FillsFourVectors)
        {
            rectified.Store((sbyte*)output);
        }
        else
        {
            rectified.AsVector256().Store((sbyte*)output);
        }
    }

    /// <summary>For each channel, the sum of its two accumulators and its bias, in the units of an output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Scaled(Vector<short> accumulators, int* biases) =>
        (Simd.SumPairs(accumulators) + Vector.Load(biases)) >> WeightBits;
}
