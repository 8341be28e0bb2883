using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Structure;

/// <summary>
/// Computes the probability that a segment is a main line from its features, by a perceptron with one hidden layer of
/// eight rectified units. It is too small for <see cref="QuantizedLayer"/>, and works in floats, with a lane for each
/// unit and sums in a fixed order. docs/structure.md is its card.
/// </summary>
/// <remarks>
/// training/structure_network.py writes structure.bin, as little-endian floats: for each feature its weight in every
/// unit, then the units' biases, their weights in the output, and the output's bias.
/// </remarks>
internal static class StructureNetwork
{
    private const int Units = 8;
    private const int BiasesOffset = StructureFeatures.Count * Units;
    private const int OutputOffset = BiasesOffset + Units;
    private const int WeightCount = OutputOffset + Units + 1;

    private static readonly float[] Weights = Parse(QuantizedNetwork.ReadResource("structure.bin"));

    public static float Probability(ReadOnlySpan<float> features)
    {
        Debug.Assert(features.Length == StructureFeatures.Count, "The weights have a row for each feature.");
        Vector256<float> sums = Vector256.Create(Weights, BiasesOffset);
        for (int feature = 0; feature < features.Length; feature++)
        {
            sums += Vector256.Create(Weights, feature * Units) * features[feature];
        }

        Vector256<float> activations = Vector256.MaxNative(sums, Vector256<float>.Zero);
        float logOdds = Simd.Sum(activations * Vector256.Create(Weights, OutputOffset)) + Weights[^1];
        return (float)(1 / (1 + PortableMath.Exp(-logOdds)));
    }

    private static float[] Parse(ReadOnlySpan<byte> file)
    {
        if (file.Length != WeightCount * sizeof(float))
        {
            throw new InvalidDataException(
                $"the weights of the structure network have {file.Length} bytes, and must be {WeightCount} floats");
        }

        return MemoryMarshal.Cast<byte, float>(file).ToArray();
    }
}
