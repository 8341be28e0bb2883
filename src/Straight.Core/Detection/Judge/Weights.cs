using System.Runtime.InteropServices;

namespace Straight.Judge;

/// <summary>The layers of <see cref="StepJudge"/> and of <see cref="Sieve"/>, which `./build.sh train` writes to weights.bin.</summary>
internal static unsafe class Weights
{
    private const int Channels = Layer.Channels;

    private static readonly int Size = SizeOfFile();

    // Never freed. Aligned, because the layers read it in whole vectors.
    private static readonly int* Numbers = (int*)NativeMemory.AlignedAlloc((nuint)Size, 64);

    private static readonly Layer[] All = Read(
    [
        (Sieve.GroupSize, 0), (Sieve.Groups * Channels, 0), (Channels, 0), (Channels, 0),
        (StepJudge.PairSize, 0), (2 * Channels, 0), (Channels, 1), (Channels, 2), (Channels, 1),
        (4 * Channels, 0), (Channels, 1), (Channels, 2), (Channels, 4), (Channels, 8), (Channels, 1),
        (Channels, 1), (Channels, 0),
    ]);

    public static ReadOnlySpan<Layer> OfSieve => All.AsSpan(0, 4);

    public static ReadOnlySpan<Layer> OfJudge => All.AsSpan(4);

    /// <summary>Reads the file, if that is still to do. It allocates, which a call should not.</summary>
    public static void Prepare() => GC.KeepAlive(All);

    /// <summary>For the trainer: overwrites the first layers with some that are not yet in the file.</summary>
    public static void Replace(ReadOnlySpan<byte> bytes) => bytes.CopyTo(new Span<byte>(Numbers, Size));

    private static Stream Open() => typeof(Weights).Assembly.GetManifestResourceStream("weights.bin")!;

    private static int SizeOfFile()
    {
        using Stream file = Open();
        return (int)file.Length;
    }

    private static Layer[] Read(ReadOnlySpan<(int Inputs, int Spacing)> shapes)
    {
        using Stream file = Open();
        file.ReadExactly(new Span<byte>(Numbers, Size));
        var layers = new Layer[shapes.Length];
        int* next = Numbers;
        for (int index = 0; index < layers.Length; next = layers[index++].End)
        {
            layers[index] = new Layer(next, shapes[index].Inputs, shapes[index].Spacing);
        }

        return (next - Numbers) * sizeof(int) == Size ? layers : throw new InvalidDataException("the judge's weights do not fit its layers");
    }
}
