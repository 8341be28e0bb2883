using Straight.Neural;

namespace Straight.Judge;

/// <summary>
/// The layers of the <see cref="RidgeClassifier"/> and of the <see cref="StrokeNetwork"/>, with their trained weights.
/// `./build.sh train` writes both networks to weights.bin, in that order, and the assembly embeds that file. It is read
/// once for the whole process. The shapes here must be those of training/network.py, or the file is refused.
/// </summary>
internal static class JudgeWeights
{
    private const int Channels = QuantizedLayer.Channels;

    private static readonly Cascade Networks = ReadEmbedded();

    public static ReadOnlySpan<QuantizedLayer> OfRidgeClassifier => Networks.First.Layers;

    public static ReadOnlySpan<QuantizedLayer> OfStrokeNetwork => Networks.Second.Layers;

    /// <summary>
    /// Reads the embedded file now, unless that is done. Reading allocates managed memory, which a detection must not.
    /// </summary>
    public static void Prepare() => GC.KeepAlive(Networks.First);

    /// <summary>
    /// For the trainer: loads other weights for the ridge classifier, and for the stroke network too if they follow.
    /// </summary>
    public static void Replace(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<byte> rest = Networks.First.Load(file);
        if (!rest.IsEmpty)
        {
            Networks.Second.LoadWhole(rest);
        }
    }

    private static Cascade ReadEmbedded()
    {
        var networks = new Cascade(NewRidgeClassifier(), NewStrokeNetwork());
        ReadOnlySpan<byte> rest = networks.First.Load(QuantizedNetwork.ReadResource("weights.bin"));
        networks.Second.LoadWhole(rest);
        return networks;
    }

    /// <summary>Each shape is a layer's number of inputs and its dilation, which is 0 for a dense layer.</summary>
    private static QuantizedNetwork NewRidgeClassifier() => new(
        "ridge classifier",
        [
            // Layer 0 embeds each group of rows, and layers 1 to 3 each merge two neighbours.
            (RidgeClassifier.GroupSize, 0), (2 * Channels, 0), (2 * Channels, 0), (2 * Channels, 0),

            // Layer 4 is hidden, and layer 5 gives the log-odds.
            (Channels, 0), (Channels, 0),
        ]);

    /// <summary>The shapes are given likewise. A layer with a dilation is a convolution with three taps.</summary>
    private static QuantizedNetwork NewStrokeNetwork() => new(
        "stroke network",
        [
            // Layers 0 and 1 embed each two steps, and then each four.
            (StrokeNetwork.PairSize, 0), (2 * Channels, 0),

            // Layers 2 to 4 are the convolutions at the fine rate.
            (Channels, 1), (Channels, 2), (Channels, 1),

            // Layer 5 reduces the rate to a quarter, and layers 6 to 10 are the convolutions at that coarse rate.
            (4 * Channels, 0), (Channels, 1), (Channels, 2), (Channels, 4), (Channels, 8), (Channels, 1),

            // Layer 11 convolves the sum of both rates, and layer 12 gives the log-odds.
            (Channels, 1), (Channels, 0),
        ]);

    /// <summary>The two stages of the cascade that decides what is a stroke.</summary>
    /// <param name="First">The ridge classifier.</param>
    /// <param name="Second">The stroke network.</param>
    private readonly record struct Cascade(QuantizedNetwork First, QuantizedNetwork Second);
}
