using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Edges;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>
/// Tells which seeds of a view lie on edges that the finest level of brightness finds by itself, so that they need no
/// search here. Those are the seeds of the second level at which the edge is sharp, and the seeds of colour at which
/// the brightness changes too. A sharp edge keeps the seeds where something disturbs it, and may have broken it in the
/// finest level. Both tests compare unblurred pixels across the edge, in gray levels.
/// </summary>
internal readonly unsafe ref struct ExplainedEdges
{
    // An edge is sharp if one step between two of the finest pixels makes up this share of its seed's strength, and
    // this many sigmas of their noise besides. Higher values drop fewer seeds, and so take more time.
    private const float SharpStepShare = 0.45f;
    private const float SharpStepSigmas = 3;

    // An edge of colour shows in the brightness if that changes by this many times its threshold.
    private const float BrightnessThresholdMultiple = 3;

    private readonly ref readonly RegionView view;
    private readonly Test test;
    private readonly PyramidLevel finest;

    // In the finest level: the view's top left corner, and the bytes to the next pixel along its rows and its columns.
    private readonly byte* finestOrigin;
    private readonly nint finestStepX;
    private readonly nint finestStepY;

    public ExplainedEdges(ref readonly RegionView view, in SearchJob job)
    {
        this.view = ref view;
        finest = job.FinestBrightness;
        PyramidLevel level = view.Level;
        if (level.Channel != Channel.Brightness)
        {
            test = Test.Brightness;
        }
        else if (level.Scale == 2 * finest.Scale)
        {
            // The later levels keep every edge, since only they see a rough or crossed one whole.
            test = Test.Sharpness;
            (int left, int top) = view.ToLevel(0, 0);
            finestOrigin = finest.Image.Row(2 * top) + (2 * left);
            finestStepX = view.Transposed ? finest.Image.Stride : 1;
            finestStepY = view.Transposed ? 1 : finest.Image.Stride;
        }
    }

    /// <summary>How the view's edges are tested.</summary>
    private enum Test
    {
        None,
        Sharpness,
        Brightness,
    }

    /// <summary>Removes the explained ones from some seeds, in place, and returns the others.</summary>
    public Span<PackedSeed> RemoveFrom(Span<PackedSeed> seeds)
    {
        if (test == Test.None)
        {
            return seeds;
        }

        int kept = 0;
        foreach (PackedSeed seed in seeds)
        {
            // This is branchless on purpose: every seed is written, and the next overwrites it unless it is kept.
            seeds[kept] = seed;
            bool isExplained = test == Test.Sharpness ? IsSharp(seed) : ShowsInBrightness(seed);
            kept += isExplained ? 0 : 1;
        }

        return seeds[..kept];
    }

    /// <summary>Whether the edge at a seed is a sharp step in the finest level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSharp(PackedSeed seed)
    {
        // The pixel covers two of the finest ones across the edge, and one more is read on each side.
        Debug.Assert(view.Image.Contains(seed.X, seed.Y), "The finest level's margins then cover all four.");
        byte* pixel = finestOrigin + (2 * ((seed.X * finestStepX) + (seed.Y * finestStepY)));
        float first = pixel[0];
        float second = pixel[finestStepX];
        float before = pixel[-finestStepX];
        float after = pixel[2 * finestStepX];
        float outerStep = float.MaxNative(Math.Abs(first - before), Math.Abs(after - second));
        float steepestStep = float.MaxNative(Math.Abs(second - first), outerStep);
        return steepestStep > (SharpStepShare * seed.Strength) + (SharpStepSigmas * finest.Noise);
    }

    /// <summary>Whether the brightness changes clearly over three pixels across a seed of colour.</summary>
    private bool ShowsInBrightness(PackedSeed seed)
    {
        Vector2 position = view.ToInput(seed.X, seed.Y);
        BytePlane image = finest.Image;
        int x = Math.Min((int)finest.FromInput(position.X), image.Width - 1);
        int y = Math.Min((int)finest.FromInput(position.Y), image.Height - 1);
        (int dx, int dy) = view.Transposed ? (0, 1) : (1, 0);
        int change = Math.Abs(image[x + (2 * dx), y + (2 * dy)] - image[x - dx, y - dy]);
        return change > BrightnessThresholdMultiple * finest.Threshold;
    }
}
