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
/// Tells which edges of a view another level explains, so that they need no search here. Those are the edges
/// of a coarse level that are sharp in the next finer one, and the edges of colour at which the brightness changes too.
/// A sharp edge keeps the seeds at which something disturbs it, which is where the finer level may have broken it.
/// Both tests compare unblurred pixels across the edge, in gray levels.
/// </summary>
internal readonly unsafe ref struct ExplainedEdges
{
    // An edge is sharp if one step between two of the finer pixels makes up this share of its seed's strength, and
    // this many sigmas of their noise besides. Higher values drop fewer seeds, and so take more time.
    private const float SharpStepShare = 0.45f;
    private const float SharpStepSigmas = 3;

    // An edge of colour shows in the brightness if that changes by this many times its threshold.
    private const float BrightnessThresholdMultiple = 3;

    // Sharpness is tested in the second level, and in the third unless its shorter side has this many pixels. It can
    // then hold a rough line, which no finer level sees whole. The later levels cost little, and keep every edge, so
    // that they join a long one where a small thing has broken it.
    private const int MinSideForRoughLines = 160;

    private readonly ref readonly RegionView view;
    private readonly Test test;

    // The level that may explain the view's edges.
    private readonly PyramidLevel other;

    // In the finer level: the view's top left corner, and the bytes to the next pixel along its rows and its columns.
    private readonly byte* finerOrigin;
    private readonly nint finerStepX;
    private readonly nint finerStepY;

    public ExplainedEdges(ref readonly RegionView view, in SearchJob job)
    {
        this.view = ref view;
        PyramidLevel level = view.Level;
        int finestScale = job.FinestBrightness.Scale;
        bool mayHoldRoughLines = !job.Settings.KeepsRoughParts
            && Math.Min(level.Image.Width, level.Image.Height) >= MinSideForRoughLines;
        int lastTestedScale = (mayHoldRoughLines ? 2 : 4) * finestScale;
        if (level.Channel != Channel.Brightness)
        {
            test = Test.Brightness;
            other = job.FinestBrightness;
        }
        else if (level.Scale > finestScale && level.Scale <= lastTestedScale)
        {
            test = Test.Sharpness;
            other = job.PreviousLevel;
            (int left, int top) = view.ToLevel(0, 0);
            finerOrigin = other.Image.Row(2 * top) + (2 * left);
            finerStepX = view.Transposed ? other.Image.Stride : 1;
            finerStepY = view.Transposed ? 1 : other.Image.Stride;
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

    /// <summary>Whether the edge at a seed is a sharp step in the finer level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSharp(PackedSeed seed)
    {
        // The pixel covers two of the finer ones across the edge, and one more is read on each side.
        Debug.Assert(view.Image.Contains(seed.X, seed.Y), "The finer level's margins then cover all four.");
        byte* pixel = finerOrigin + (2 * ((seed.X * finerStepX) + (seed.Y * finerStepY)));
        float first = pixel[0];
        float second = pixel[finerStepX];
        float before = pixel[-finerStepX];
        float after = pixel[2 * finerStepX];
        float outerStep = float.MaxNative(Math.Abs(first - before), Math.Abs(after - second));
        float steepestStep = float.MaxNative(Math.Abs(second - first), outerStep);
        return steepestStep > (SharpStepShare * seed.Strength) + (SharpStepSigmas * other.Noise);
    }

    /// <summary>Whether the brightness changes clearly over three pixels across a seed of colour.</summary>
    private bool ShowsInBrightness(PackedSeed seed)
    {
        Vector2 position = view.ToInput(seed.X, seed.Y);
        BytePlane image = other.Image;
        int x = Math.Min((int)other.FromInput(position.X), image.Width - 1);
        int y = Math.Min((int)other.FromInput(position.Y), image.Height - 1);
        (int dx, int dy) = view.Transposed ? (0, 1) : (1, 0);
        int change = Math.Abs(image[x + (2 * dx), y + (2 * dy)] - image[x - dx, y - dy]);
        return change > BrightnessThresholdMultiple * other.Threshold;
    }
}
