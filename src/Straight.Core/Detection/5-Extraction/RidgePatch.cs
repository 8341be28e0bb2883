using System.Runtime.Intrinsics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Judge;

namespace Straight.Extraction;

/// <summary>Hears each ridge with its patch, before the sieve does.</summary>
internal delegate void PatchListener(in Ridge ridge, ReadOnlySpan<short> patch);

/// <summary>What the sieve sees of a ridge, in training and in use. A change here needs new weights.</summary>
internal static unsafe class RidgePatch
{
    // Levels are in parts of the ridge's height, and reach this many heights each way.
    private const int MostHeights = 3;

    /// <summary>Set only by the probe, for the trainer.</summary>
    public static PatchListener? Listener { get; set; }

    /// <summary>Every second row around one of a ridge, shifted to follow it. The first number of each row is a fact.</summary>
    public static void Read(in View view, in Stretch matches, int middle, int height, Span<short> patch)
    {
        const int half = Sieve.Side / 2, fraction = 5;
        (SteepLine line, int width) = (matches.Line, view.Image.Width);
        int Column(int y) => Math.Clamp((int)(line.At(y) + half + 0.5f) - half, -half, width + half);

        height = Math.Max(height, 1);
        var top = Vector256.Create((short)view.Image.Row(middle)[Column(middle)]);
        var limit = Vector256.Create((short)(MostHeights * height));
        short gain = (short)(line.Sign * (Layer.Grades << fraction) / height);
        for (int row = 0, y = middle - Sieve.Side + 1; row < Sieve.Side; row++, y += 2)
        {
            Vector256<short> levels = Vector256.WidenLower(Vector128.Load(view.Image.Row(y) + Column(y) - half).ToVector256Unsafe()).AsInt16();
            levels = (Vector256.Min(Vector256.Max(levels - top, -limit), limit) * gain) >> fraction;
            (levels * (Layer.One / Layer.Grades)).CopyTo(patch[(row * Sieve.Side)..]);
        }

        ReadOnlySpan<float> facts =
        [
            MathF.Sqrt(height / view.Level.Exposure) / 4, 8 * view.Level.Noise / height, MathF.Sqrt(view.Level.Scale) - 1,
            MathF.Sqrt(matches.Count) / 2 - 2, 2 * line.Slope, 2 * Math.Abs(line.Slope), line.Sign,
            line.Sign * (top[0] - view.Level.Median) / height,
        ];
        for (int row = 0; row < Sieve.Side; row++)
        {
            patch[row * Sieve.Side] = (short)(row < facts.Length
                ? (int)(float.ClampNative(facts[row], -MostHeights, MostHeights) * Layer.Grades) * (Layer.One / Layer.Grades) : 0);
        }
    }
}
