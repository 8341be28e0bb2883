using System.Diagnostics;
using System.Runtime.Intrinsics;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Judge;

/// <summary>
/// The second stage of the cascade for strokes, after the <see cref="RidgeClassifier"/>. Its input is a strip: the
/// quantised intensities across each step of a stroke's path, where a step is one row of a pyramid level. Its output is
/// the log-odds, for each step, that a drawn line runs there. It is a one-dimensional network of dilated convolutions
/// in 8-bit integers, with a fine branch for detail and a coarse one for context.
/// </summary>
/// <remarks>
/// training/network.py defines the same network, <see cref="JudgeWeights"/> lists its layers, and docs/judge.md is its
/// model card. The sizes here follow from those layers, and cannot change without new weights.
/// </remarks>
internal sealed unsafe class StrokeNetwork(Arena arena)
{
    /// <summary>The steps for each output of the coarse branch. A strip has a multiple of this many.</summary>
    public const int Block = 16;

    /// <summary>The intensities that each step has across the line.</summary>
    public const int Samples = 16;

    /// <summary>The bytes that two steps have in a strip: the samples of each, and then features of both.</summary>
    public const int PairSize = (2 * Samples) + FeaturesPerPair;

    private const int FeaturesPerPair = 12;
    private const int Channels = QuantizedLayer.Channels;

    // The steps for each output of the fine branch.
    private const int FineSteps = 4;

    // In outputs: the zero padding at each end of a layer's input. It must exceed the greatest dilation, which is 8,
    // because a layer may compute one output more than it is asked for.
    private const int Padding = 10;

    private readonly NativeBuffer<byte> buffer = new(arena);

    /// <summary>The fewest steps of whole blocks that hold so many.</summary>
    public static int WholeBlocks(int steps) => (steps + Block - 1) / Block * Block;

    /// <summary>Runs the network on a strip, and writes one value for each of its steps.</summary>
    public void Predict(ReadOnlySpan<byte> strip, Span<float> logOdds)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(logOdds.Length % Block, 0);
        ArgumentOutOfRangeException.ThrowIfNotEqual(strip.Length, logOdds.Length / 2 * PairSize);
        int pairCount = logOdds.Length / 2;
        int fineCount = logOdds.Length / FineSteps;
        int coarseCount = logOdds.Length / Block;

        // The layers write to two areas in turn. A third keeps the fine branch's result while the coarse one runs.
        int areaBytes = (pairCount + (2 * Padding)) * Channels;
        byte* ping = buffer.Reserve(3L * areaBytes) + (Padding * Channels);
        byte* pong = ping + areaBytes;
        byte* fine = pong + areaBytes;

        // Embed each two steps, and then each four.
        fixed (byte* input = strip)
        {
            JudgeWeights.OfStrokeNetwork[0].Apply(input, pong, pairCount);
        }

        ApplyLayer(1, pong, ping, fineCount);

        // The fine branch has three convolutions.
        ApplyLayer(2, ping, fine, fineCount);
        ApplyLayer(3, fine, ping, fineCount);
        ApplyLayer(4, ping, fine, fineCount);

        // The coarse branch runs at a quarter of the rate. So its six layers cost as much as two fine ones, and they
        // see 270 steps each way.
        ApplyLayer(5, fine, pong, coarseCount);
        ApplyLayer(6, pong, ping, coarseCount);
        ApplyLayer(7, ping, pong, coarseCount);
        ApplyLayer(8, pong, ping, coarseCount);
        ApplyLayer(9, ping, pong, coarseCount);
        ApplyLayer(10, pong, ping, coarseCount);

        // The last two layers read the sum of both branches.
        AddUpsampled(ping, fine, fineCount);
        ApplyLayer(11, fine, ping, fineCount);
        ApplyLayer(12, ping, pong, fineCount);

        // The first four channels of an output are the results of its four steps.
        for (int step = 0; step < logOdds.Length; step++)
        {
            logOdds[step] = QuantizedLayer.LogOdds(pong[(step / FineSteps * Channels) + (step % FineSteps)]);
        }
    }

    /// <summary>Adds each coarse output to the four fine ones of its block. Sums saturate at 127.</summary>
    private static void AddUpsampled(byte* coarse, byte* fine, int fineCount)
    {
        const int finePerCoarse = Block / FineSteps;
        Debug.Assert(fineCount % finePerCoarse == 0, "The fine outputs must fill whole blocks.");

        // The vector's width is fixed, because one that is wider than an output would add the next coarse output too.
        Vector128<byte> maxActivation = Vector128.Create((byte)sbyte.MaxValue);
        for (int output = 0; output < fineCount; output++)
        {
            byte* context = coarse + (output / finePerCoarse * Channels);
            for (int channel = 0; channel < Channels; channel += Vector128<byte>.Count)
            {
                Vector128<byte> sums = Vector128.Load(fine + channel) + Vector128.Load(context + channel);
                Vector128.Min(sums, maxActivation).Store(fine + channel);
            }

            fine += Channels;
        }
    }

    /// <summary>Computes some outputs of one layer, and pads them with zeros at both ends for the next.</summary>
    private static void ApplyLayer(int layer, byte* source, byte* target, int count)
    {
        Debug.Assert(source != target, "A convolution cannot work in place.");
        JudgeWeights.OfStrokeNetwork[layer].Apply(source, target, count);
        new Span<byte>(target - (Padding * Channels), Padding * Channels).Clear();
        new Span<byte>(target + (count * Channels), Padding * Channels).Clear();
    }
}
