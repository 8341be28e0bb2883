using System.Numerics;
using Straight.Geometry;
using Straight.Pixels;

namespace Straight.Assembly;

/// <summary>Looks in a finer level for the edge that a coarse one has drawn across a gap.</summary>
internal readonly struct FinerCheck(Level level, Axes axes, float width, int fewestSamples)
{
    // Brightness is compared this share of the edge's width to each side.
    private const float SideReach = 0.5f;
    private const float DipPerNoise = 0.7f;
    private const int MostSamples = 48, Flank = 6;

    private readonly float reach = Math.Max(1.5f * level.Scale, SideReach * width);

    /// <summary>The mean contrast just inside one end of a piece: its start if <paramref name="way"/> is +1.</summary>
    public float ContrastInside(in Placed piece, int way)
    {
        Vector2 end = piece.PointAt(-way), step = (piece.PointAt(0) - end) / (Flank + 1);
        step *= Math.Min(1, 2 * level.Scale / Math.Abs(step.X));
        float sum = 0;
        for (int i = 1; i <= Flank; i++)
        {
            sum += Contrast(end + ((i + 0.5f) * step));
        }

        return sum / Flank;
    }

    /// <summary>How far from <paramref name="from"/> towards <paramref name="to"/> an edge of a contrast goes on before
    /// it falls under the share <paramref name="vanished"/> of that, as a share of the way.</summary>
    public float Continues(Vector2 from, Vector2 to, float contrast, float vanished)
    {
        int count = Math.Min(MostSamples, (int)(Math.Abs(to.X - from.X) / level.Scale));

        // So many samples that their noise is a sixth of the contrast.
        float noise = 6 * level.Noise / Math.Max(contrast, 1);
        int window = Math.Max(fewestSamples, (int)Math.Min(MostSamples + 1, noise * noise));

        // A dip that three times the window's noise explains is no gap.
        vanished = Math.Min(vanished, 1 - (DipPerNoise * noise / MathF.Sqrt(window)));
        Span<float> sums = stackalloc float[MostSamples + 1];
        for (int i = 1; i <= count; i++)
        {
            sums[i] = sums[i - 1] + Contrast(from + ((to - from) * ((i - 0.5f) / count)));
            if (i >= window && sums[i] - sums[i - window] < vanished * contrast * window)
            {
                return (float)(i - window) / count;
            }
        }

        return 1;
    }

    private float Contrast(Vector2 place) =>
        Brightness(axes.Point(place.X, place.Y - reach)) - Brightness(axes.Point(place.X, place.Y + reach));

    private float Brightness(Vector2 point) =>
        level.Image.Interpolate(level.FromInput(point.X), level.FromInput(point.Y));
}
