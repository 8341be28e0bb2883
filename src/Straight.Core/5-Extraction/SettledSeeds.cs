using System.Numerics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>The seeds that need no search, because the finest level of brightness shows their edge plainly.</summary>
internal static class SettledSeeds
{
    // A change of this many times the threshold, or the noise, is plain.
    private const float Plain = 3;

    // One of the second level is settled where a single step makes up this share of its strength. The levels after
    // that search all edges, since they make long lines whole.
    private const float SharpShare = 0.45f;

    public static bool Contains(in View view, PackedSeed seed, in Level finest) =>
        view.Level.Channel != Channel.Brightness ? ShowsInBrightness(view, seed, finest)
        : view.Level.Scale == 2 * finest.Scale && IsSharp(view, seed, finest);

    private static bool IsSharp(in View view, PackedSeed seed, in Level finest)
    {
        (int x, int y) = view.ToLevel(seed.X, seed.Y);
        (int dx, int dy) = view.Transposed ? (0, 1) : (1, 0);
        int steepest = 0, before = finest.Image[(2 * x) - dx, (2 * y) - dy];
        for (int step = 0; step < 3; step++)
        {
            int level = finest.Image[(2 * x) + (step * dx), (2 * y) + (step * dy)];
            (steepest, before) = (Math.Max(steepest, Math.Abs(level - before)), level);
        }

        return steepest > (SharpShare * seed.Strength) + (Plain * finest.Noise);
    }

    private static bool ShowsInBrightness(in View view, PackedSeed seed, in Level brightness)
    {
        Vector2 place = view.ToInput(seed.X, seed.Y);
        BytePlane image = brightness.Image;
        int x = Math.Min((int)brightness.FromInput(place.X), image.Width - 1),
            y = Math.Min((int)brightness.FromInput(place.Y), image.Height - 1);
        (int dx, int dy) = view.Transposed ? (0, 1) : (1, 0);
        return Math.Abs(image[x + (2 * dx), y + (2 * dy)] - image[x - dx, y - dy]) > Plain * brightness.Threshold;
    }
}
