using System.Numerics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>The seeds that need no search, because a finer level of brightness shows their edge plainly.</summary>
internal static class SettledSeeds
{
    // A change of this many times the threshold, or the noise, is plain.
    private const float Plain = 3;

    // A seed of a coarse level is settled where one step of the finer level makes up this share of its strength.
    private const float SharpShare = 0.45f;

    /// <summary>
    /// Whether any seeds of a level can be settled. The levels after the second search every edge, since only they see
    /// a rough or crossed one whole.
    /// </summary>
    public static bool Apply(in Level level, in SearchJob job) =>
        level.Channel != Channel.Brightness || (level.Scale > job.Brightness.Scale && job.Finer.Scale == job.Brightness.Scale);

    public static bool Contains(in View view, PackedSeed seed, in SearchJob job) =>
        view.Level.Channel == Channel.Brightness ? IsSharp(view, seed, job.Finer) : ShowsInBrightness(view, seed, job.Brightness);

    private static bool IsSharp(in View view, PackedSeed seed, in Level finer)
    {
        (int x, int y) = view.ToLevel(seed.X, seed.Y);
        (int dx, int dy) = view.Transposed ? (0, 1) : (1, 0);
        (x, y, BytePlane image) = (2 * x, 2 * y, finer.Image);
        float first = image[x, y], second = image[x + dx, y + dy];
        float before = image[x - dx, y - dy], after = image[x + (2 * dx), y + (2 * dy)];
        float steepest = float.MaxNative(Math.Abs(second - first), float.MaxNative(Math.Abs(first - before), Math.Abs(after - second)));
        return steepest > (SharpShare * seed.Strength) + (Plain * finer.Noise);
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
