using System.Numerics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>The seeds that need no search, because the finest level of brightness shows their edge plainly.</summary>
internal static unsafe class SettledSeeds
{
    // An edge of colour is settled where brightness changes by this many of its own thresholds.
    private const float SeenInBrightness = 3;

    // One of the second level is where a single step makes up this share of its strength, and this multiple of the
    // noise. The levels after that search all edges, since they make long lines whole.
    private const float SharpShare = 0.45f, SharpNoise = 3;

    public static bool Contains(in View view, PackedSeed seed, in Level finest) =>
        view.Level.Channel != Channel.Brightness ? ShowsInBrightness(view, seed, finest)
        : view.Level.Scale == 2 * finest.Scale && IsSharp(view, seed, finest);

    private static bool IsSharp(in View view, PackedSeed seed, in Level finest)
    {
        (int x, int y) = view.ToLevel(seed.X, seed.Y);
        nint across = view.Transposed ? finest.Image.Stride : 1;
        byte* pixel = finest.Image.Row(2 * y) + (2 * x) - across;
        int steepest = 0;
        for (int step = 0; step < 3; step++, pixel += across)
        {
            steepest = Math.Max(steepest, Math.Abs(pixel[across] - pixel[0]));
        }

        return steepest > (SharpShare * seed.Strength) + (SharpNoise * finest.Noise);
    }

    private static bool ShowsInBrightness(in View view, PackedSeed seed, in Level brightness)
    {
        Vector2 place = view.ToInput(seed.X, seed.Y);
        BytePlane image = brightness.Image;
        int x = Math.Min((int)brightness.FromInput(place.X), image.Width - 1),
            y = Math.Min((int)brightness.FromInput(place.Y), image.Height - 1);
        nint across = view.Transposed ? image.Stride : 1;
        byte* pixel = image.Row(y) + x;
        return Math.Abs(pixel[2 * across] - pixel[-across]) > SeenInBrightness * brightness.Threshold;
    }
}
