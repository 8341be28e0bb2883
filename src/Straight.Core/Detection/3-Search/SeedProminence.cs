using System.Runtime.CompilerServices;
using Straight.Edges;

namespace Straight.Search;

/// <summary>
/// The one bin of a local histogram that a seed needs: whether its neighbours in its own direction show the same
/// evidence. Working that out for seeds alone spares the histograms of all other pixels.
/// </summary>
internal readonly unsafe struct SeedProminence(in View view, in Settings settings)
{
    private readonly nint stride = view.Image.Stride;
    private readonly float threshold = view.Level.Threshold, radius = (float)settings.WindowRadius,
        share = (float)settings.Prominence;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsProminent<TEvidence>(byte* seed, int sign, float slope, float leniency)
        where TEvidence : IEvidence
    {
        const int one = 1 << 16;

        // The root and the division do not wait for each other.
        float square = 1 + (slope * slope), cosine = MathF.Sqrt(square) * (1 / square);
        int rows = float.ConvertToIntegerNative<int>(radius * cosine),
            step = float.ConvertToIntegerNative<int>(slope * one);
        int below = float.ConvertToIntegerNative<int>((threshold * cosine) - 0.01f), votes = 0;
        nint down = 0;
        for (int row = 0, column = one / 2; row < rows; row++)
        {
            column += step;
            down += stride;
            nint offset = down + (column >> 16);
            votes += (below - TEvidence.Response(seed + offset, sign)) >>> 31;
            votes += (below - TEvidence.Response(seed - offset, sign)) >>> 31;
        }

        return votes >= leniency * share * 2 * rows;
    }
}
