using System.Diagnostics;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Judge;

/// <summary>
/// The first stage of the cascade for strokes. From one patch of pixels around a ridge, a quantised network of six
/// layers gives the log-odds that the ridge is worth following. It is trained to pass some ridges of every line, and
/// spares the <see cref="StrokeNetwork"/> nearly all those of text and texture. A patch costs as much as six steps of
/// that network, and a trace has about a hundred.
/// </summary>
/// <remarks>Call <see cref="Clear"/>, then <see cref="Add"/> for each ridge, then <see cref="Predict"/>.</remarks>
internal sealed unsafe class RidgeClassifier(Arena arena)
{
    /// <summary>The groups of four rows in a patch. The first layer reads each group with the same weights.</summary>
    public const int Groups = 8;

    /// <summary>The bytes of a group: four rows of 16 quantised intensities, and then 8 features.</summary>
    public const int GroupSize = 72;

    /// <summary>The bytes of a patch.</summary>
    public const int PatchSize = Groups * GroupSize;

    private const int Channels = QuantizedLayer.Channels;

    // In log-odds. It is added to the output for long lines, so that asking for them loses next to none of them.
    private const float LengthAllowance = 1.5f;

    // Patches are classified this many at a time, so that they are still in the first-level cache. The number must be
    // even, because a layer writes its outputs in pairs.
    private const int BatchSize = 16;

    // The buffer holds a batch of patches and two areas for activations, which the layers write in turn. The first area
    // has an output for each group, and the second has half as many. These are their sizes in bytes.
    private const int PatchBytes = BatchSize * PatchSize;
    private const int FirstAreaBytes = BatchSize * Groups * Channels;
    private const int SecondAreaBytes = FirstAreaBytes / 2;

    private readonly NativeBuffer<byte> buffer = new(arena);
    private readonly NativeList<float> logOdds = new(arena);

    // The number of patches in the buffer that are not yet classified.
    private int pendingCount;

    // The output for the greatest length that the wanted lines have.
    private int lengthOutput;

    /// <summary>In input pixels: each output is the log-odds of a line of at least one of these lengths.</summary>
    private static ReadOnlySpan<int> MinLineLengths => [0, 32, 64];

    private byte* Patches => buffer.Reserve(PatchBytes + FirstAreaBytes + SecondAreaBytes);

    /// <summary>Forgets all patches and their results.</summary>
    /// <param name="minLength">In input pixels. The next patches need not pass if their lines are shorter.</param>
    public void Clear(double minLength)
    {
        lengthOutput = 0;
        while (lengthOutput + 1 < MinLineLengths.Length && MinLineLengths[lengthOutput + 1] <= minLength)
        {
            lengthOutput++;
        }

        logOdds.Count = 0;
        pendingCount = 0;
    }

    /// <summary>Returns the memory of one more patch, which the caller must fill before its next call.</summary>
    public Span<byte> Add()
    {
        if (pendingCount == BatchSize)
        {
            ClassifyPending();
        }

        var patch = new Span<byte>(Patches + (pendingCount * PatchSize), PatchSize);
        pendingCount++;
        return patch;
    }

    /// <summary>The log-odds of each patch since <see cref="Clear"/>. They are of a line that is long enough.</summary>
    public ReadOnlySpan<float> Predict()
    {
        ClassifyPending();
        return logOdds.Span;
    }

    private void ClassifyPending()
    {
        Debug.Assert(pendingCount <= BatchSize && BatchSize % 2 == 0, "The outputs must fit the buffer, in pairs.");
        byte* patches = Patches;
        byte* firstArea = patches + PatchBytes;
        byte* secondArea = firstArea + FirstAreaBytes;
        ReadOnlySpan<QuantizedLayer> layers = JudgeWeights.OfRidgeClassifier;
        layers[0].Apply(patches, firstArea, pendingCount * Groups);

        // Each of the next three layers merges two neighbours into one, until a patch has one output left.
        layers[1].Apply(firstArea, secondArea, pendingCount * Groups / 2);
        layers[2].Apply(secondArea, firstArea, pendingCount * Groups / 4);
        layers[3].Apply(firstArea, secondArea, pendingCount);
        layers[4].Apply(secondArea, firstArea, pendingCount);
        layers[5].Apply(firstArea, secondArea, pendingCount);

        for (int patch = 0; patch < pendingCount; patch++)
        {
            byte* outputs = secondArea + (patch * Channels);
            float ofAnyLine = QuantizedLayer.LogOdds(outputs[0]);
            float ofLongLine = QuantizedLayer.LogOdds(outputs[lengthOutput]);
            logOdds.Add(Math.Min(ofAnyLine, ofLongLine + LengthAllowance));
        }

        pendingCount = 0;
    }
}
