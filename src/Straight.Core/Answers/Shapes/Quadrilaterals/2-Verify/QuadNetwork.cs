using System.Diagnostics;
using System.Runtime.Intrinsics;
using Straight.Neural;

namespace Straight.Shapes;

/// <summary>
/// The small neural network that weighs the <see cref="QuadFeatures"/> of a hypothesis. Two layers embed each profile.
/// Those of a side are pooled and embedded again, the four sides are pooled, and three layers give the outputs. The
/// pooling makes it blind to the order of the sides and to their direction. `./build.sh train-outlines` writes its
/// weights, and training/documents/network.py must have the same layers.
/// </summary>
internal static unsafe class QuadNetwork
{
    private const int Channels = QuantizedLayer.Channels;
    private const int Profiles = 4 * SideProfiles.Count;

    // A side's profiles past each corner, which also make up each of its ends within.
    private const int EndProfiles = 2;

    // The mean of a side's twelve inner profiles is their sum times this many 256ths.
    private const int MeanFactor = 21;

    // A side is pooled into six vectors, and the whole into three. Each has its own features after those.
    private const int SideInputs = (6 * Channels) + QuadFeatures.SideBytes;
    private const int WholeInputs = (3 * Channels) + QuadFeatures.WholeBytes;

    private static readonly QuantizedNetwork Network = ReadEmbedded();

    /// <summary>Reads the weights now, unless that is done. Reading allocates, which a search must not.</summary>
    public static void Prepare() => GC.KeepAlive(Network);

    /// <summary>For the trainer: loads other weights.</summary>
    public static void ReplaceWeights(ReadOnlySpan<byte> file) => Network.Load(file);

    /// <summary>
    /// The <see cref="QuadHypothesis.LogOdds"/> and <see cref="QuadHypothesis.Rank"/> of a hypothesis.
    /// </summary>
    public static (float LogOdds, float Rank) Evaluate(ReadOnlySpan<byte> features)
    {
        Debug.Assert(features.Length == QuadFeatures.Size, "The features must be those of one hypothesis.");
        ReadOnlySpan<QuantizedLayer> layers = Network.Layers;
        byte* first = stackalloc byte[Profiles * Channels];
        byte* second = stackalloc byte[Profiles * Channels];
        fixed (byte* profiles = features)
        {
            layers[0].Apply(profiles, first, Profiles);
        }

        layers[1].Apply(first, second, Profiles);
        for (int side = 0; side < 4; side++)
        {
            byte* pooled = first + (side * SideInputs);
            PoolSide(second + (side * SideProfiles.Count * Channels), pooled);
            features.Slice(QuadFeatures.SidesOffset + (side * QuadFeatures.SideBytes), QuadFeatures.SideBytes)
                .CopyTo(new Span<byte>(pooled + (6 * Channels), QuadFeatures.SideBytes));
        }

        layers[2].Apply(first, second, 4);
        layers[3].Apply(second, first, 4);
        PoolWhole(first, second);
        features[QuadFeatures.WholeOffset..].CopyTo(new Span<byte>(second + (3 * Channels), QuadFeatures.WholeBytes));
        layers[4].Apply(second, first, 1);
        layers[5].Apply(first, second, 1);
        layers[6].Apply(second, first, 1);
        float logOdds = QuantizedLayer.LogOdds(first[0]);
        return (logOdds, logOdds + QuantizedLayer.LogOdds(first[1]));
    }

    private static QuantizedNetwork ReadEmbedded()
    {
        var network = new QuantizedNetwork(
            "outline network",
            [
                (SideProfiles.FeatureCount, 0), (Channels, 0),
                (SideInputs, 0), (Channels, 0),
                (WholeInputs, 0), (Channels, 0), (Channels, 0),
            ]);
        network.LoadWhole(QuantizedNetwork.ReadResource("outlines.bin"));
        return network;
    }

    private static Vector256<byte> Load(byte* vectors, int index) => Vector256.Load(vectors + (index * Channels));

    /// <summary>The mean of two, rounded up. Activations are under 128, so their sum fits a byte.</summary>
    private static Vector256<byte> Mean(Vector256<byte> one, Vector256<byte> other) =>
        (one + other + Vector256<byte>.One) >>> 1;

    /// <summary>
    /// Writes the mean and the maximum along a side, and the extremes of its two ends, within and past.
    /// </summary>
    private static void PoolSide(byte* profiles, byte* target)
    {
        const int last = SideProfiles.Count - 1;
        Vector256<ushort> lowerSum = default;
        Vector256<ushort> upperSum = default;
        Vector256<byte> max = default;
        for (int index = EndProfiles; index <= last - EndProfiles; index++)
        {
            Vector256<byte> profile = Load(profiles, index);
            lowerSum += Vector256.WidenLower(profile);
            upperSum += Vector256.WidenUpper(profile);
            max = Vector256.Max(max, profile);
        }

        var half = Vector256.Create((ushort)128);
        Vector256.Narrow(((lowerSum * MeanFactor) + half) >>> 8, ((upperSum * MeanFactor) + half) >>> 8).Store(target);
        max.Store(target + Channels);
        for (int first = 0; first <= EndProfiles; first += EndProfiles)
        {
            Vector256<byte> atStart = Mean(Load(profiles, first), Load(profiles, first + 1));
            Vector256<byte> atEnd = Mean(Load(profiles, last - first), Load(profiles, last - first - 1));
            Vector256.Max(atStart, atEnd).Store(target + ((2 + first) * Channels));
            Vector256.Min(atStart, atEnd).Store(target + ((3 + first) * Channels));
        }
    }

    /// <summary>Writes the mean, the maximum and the minimum of the four sides.</summary>
    private static void PoolWhole(byte* sides, byte* target)
    {
        Vector256<byte> a = Load(sides, 0);
        Vector256<byte> b = Load(sides, 1);
        Vector256<byte> c = Load(sides, 2);
        Vector256<byte> d = Load(sides, 3);

        // Opposite sides are averaged first, so that any numbering rounds alike. The second mean rounds down.
        ((Mean(a, c) + Mean(b, d)) >>> 1).Store(target);
        Vector256.Max(Vector256.Max(a, b), Vector256.Max(c, d)).Store(target + Channels);
        Vector256.Min(Vector256.Min(a, b), Vector256.Min(c, d)).Store(target + (2 * Channels));
    }
}
