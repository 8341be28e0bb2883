using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;

namespace Straight.Describing;

/// <summary>
/// Turns a patch into 8 bytes: the signs of its longest cosine waves, under a window that favours its middle. Signs do
/// not change with the light, and long waves hardly change when the patch shifts.
/// </summary>
internal static class Waves
{
    public const int Bytes = 8;

    private const int Side = Patch.Side, Lanes = 8;

    // In gray levels, summed over the patch. A weaker wave counts as none, so that rounding sets no bit.
    private const float Faintest = 0.25f;

    // Changes lie between the samples, so there is one fewer of them.
    private static readonly Table Levels = new(Side), Changes = new(Side - 1);

    /// <summary>
    /// Four bytes for the levels, two for how much they change along the line, and two for how much across it.
    /// </summary>
    /// <param name="patch">The levels, and room for one station more.</param>
    /// <param name="isTurned">Whether to describe the patch as if turned by 180 degrees.</param>
    /// <param name="bits">Receives the bytes.</param>
    public static void Describe(ReadOnlySpan<float> patch, bool isTurned, Span<byte> bits)
    {
        Span<float> along = stackalloc float[Side * Side], across = stackalloc float[Side * Side];
        for (int at = 0; at < Side * Side; at += Lanes)
        {
            // The root keeps one strong edge from deciding every sign.
            var level = Vector256.Create(patch[at..]);
            Vector256.Sqrt(Vector256.Abs(Vector256.Create(patch[(at + Side)..]) - level)).CopyTo(along[at..]);
            Vector256.Sqrt(Vector256.Abs(Vector256.Create(patch[(at + 1)..]) - level)).CopyTo(across[at..]);
        }

        Signs(patch, Levels, Levels, isTurned, bits[..4]);
        Signs(along, Changes, Levels, isTurned, bits[4..6]);
        Signs(across, Levels, Changes, isTurned, bits[6..Bytes]);
    }

    /// <summary>How much brighter the last samples of a patch's stations are than the first.</summary>
    public static float Tilt(ReadOnlySpan<float> patch)
    {
        float tilt = 0;
        for (int at = 0; at < Side * Side; at++)
        {
            tilt -= patch[at] * Levels.Along[at / Side] * Levels.Across[((at % Side) * (Lanes + 1)) + 1];
        }

        return tilt;
    }

    /// <summary>Byte u has u half waves along the line. Its bits have 0 to 7 across it, or 1 to 8 where u is 0.</summary>
    private static void Signs(ReadOnlySpan<float> map, Table stations, Table samples, bool isTurned, Span<byte> bits)
    {
        ReadOnlySpan<Vector256<float>> halves = MemoryMarshal.Cast<float, Vector256<float>>(map)[..(2 * Side)];
        Span<float> profile = stackalloc float[Side];
        for (int u = 0; u < bits.Length; u++)
        {
            Vector256<float> left = default, right = default, waves = default;
            ReadOnlySpan<float> weights = stations.Along.AsSpan(u * Side, Side);
            for (int station = 0; station < weights.Length; station++)
            {
                left += weights[station] * halves[2 * station];
                right += weights[station] * halves[(2 * station) + 1];
            }

            left.CopyTo(profile);
            right.CopyTo(profile[Lanes..]);
            int first = u == 0 ? 1 : 0;
            for (int sample = 0; sample < profile.Length; sample++)
            {
                waves += profile[sample] * Vector256.Create(samples.Across, (sample * (Lanes + 1)) + first);
            }

            // Turning changes the sign of each wave with an odd number of halves.
            uint odd = !isTurned ? 0u : (u + first) % 2 == 0 ? 0xAAu : 0x55u;
            uint high = Vector256.GreaterThan(waves, Vector256.Create(Faintest)).ExtractMostSignificantBits();
            uint low = Vector256.LessThan(waves, Vector256.Create(-Faintest)).ExtractMostSignificantBits();
            bits[u] = (byte)((high & ~odd) | (low & odd));
        }
    }

    /// <summary>The windowed waves over some samples.</summary>
    private sealed class Table
    {
        public Table(int count)
        {
            for (int wave = 0; wave <= Lanes; wave++)
            {
                for (int at = 0; at < count; at++)
                {
                    Along[(wave * Side) + at] = Weight(wave, at, count, isAlong: true);
                    Across[(at * (Lanes + 1)) + wave] = Weight(wave, at, count, isAlong: false);
                }
            }
        }

        /// <summary>Wave after wave.</summary>
        public float[] Along { get; } = new float[(Lanes + 1) * Side];

        /// <summary>Sample after sample.</summary>
        public float[] Across { get; } = new float[(Lanes + 1) * Side];

        private static float Weight(int wave, int at, int count, bool isAlong)
        {
            double windows = 0, mean = 0;
            for (int other = 0; other < count && wave > 0; other++)
            {
                (windows, mean) = (windows + Window(other), mean + (Window(other) * Wave(other)));
            }

            // Rounded, since C libraries differ in the last digit of a cosine.
            return (float)(Math.Round(Window(at) * (Wave(at) - (wave > 0 ? mean / windows : 0)) * (1 << 20)) / (1 << 20));

            double Wave(int place) => Math.Cos(Math.PI * wave * (place + 0.5) / count);

            double Window(int place) => Math.Sin(Math.PI * (place + 0.5) / count) is var sine && isAlong ? Math.Sqrt(sine) : sine;
        }
    }
}
