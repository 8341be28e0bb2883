using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Marks the ink that is a filled area and no line, by a morphological opening of chosen cores. A core is a connected
/// part of the ink that lies deeper than the drawing's thin lines. It is filled as a whole if much of it is deeper than
/// any pen, as a wall with thinner stretches is, or if it is a compact lump, as an arrowhead is. Of any other core,
/// only the parts that are deeper than any pen are. Depths are those of <see cref="InkMap.Depths"/>.
/// </summary>
internal sealed class FilledAreas(Arena arena)
{
    // The widest pen is this share of the image's diagonal, within two limits in pixels.
    private const float MaxPenShare = 0.005f;
    private const float LeastMaxPen = 9;
    private const float GreatestMaxPen = 20;

    // Nor is it wider than this many thin lines, which count as at least some pixels. Standard pens span a factor of 4.
    private const float MaxPenRatio = 4.6f;
    private const float MinThinWidth = 1.45f;

    // In pixels: a core is at least this thick, and so much thicker than the thin lines.
    private const float MinCoreThickness = 5;
    private const float CoreExcess = 2;

    // A core is a wall if this share of its pixels is deeper than any pen.
    private const float MinWallShare = 0.2f;

    // A core with fewer pixels may be only the crossing of two lines.
    private const int MinCoreArea = 12;

    // A lump is deeper than a core must be by a pixel, and no longer than this many times its own depth.
    private const float MaxLumpLength = 10;

    // A lump is grown by this much depth more, since its corners may be sharp.
    private const int ExtraReachOfLump = 7;

    private readonly Blobs cores = new(arena);
    private readonly NativeList<CoreDepths> depthsOfCores = new(arena);

    /// <summary>Sets <see cref="Marks.Filled"/>, in a drawing whose thin lines have some width in pixels.</summary>
    public void Mark(InkMap sheet, float thinWidth)
    {
        // In a drawing of little else, the walls themselves have been detected as the thinnest strokes.
        float maxPen = Math.Clamp(MaxPenShare * sheet.Diagonal, LeastMaxPen, GreatestMaxPen);
        if (thinWidth < maxPen)
        {
            // Lines that are only just a pen must not be filled areas in places.
            maxPen = Math.Max(maxPen, thinWidth + CoreExcess);
        }

        int coreDepth = DepthOf(Math.Clamp(thinWidth + CoreExcess, MinCoreThickness, maxPen));
        int wallDepth = Math.Max(DepthOf(Math.Min(maxPen, MaxPenRatio * Math.Max(thinWidth, MinThinWidth))), coreDepth);
        sheet.Scratch.Clear();

        LabelCores(sheet, coreDepth, wallDepth);
        foreach (PixelRun run in cores.Runs)
        {
            Blob core = cores.All[run.Blob];
            CoreDepths depths = depthsOfCores.Span[run.Blob];
            bool isWall = depths.WallArea >= Math.Max(MinCoreArea, MinWallShare * core.Area);
            bool isLump = core.Area >= MinCoreArea
                && depths.Greatest >= coreDepth + InkMap.DepthStep
                && core.Size * InkMap.DepthStep <= MaxLumpLength * depths.Greatest;
            if (isWall || isLump)
            {
                Seed(run, isLump && !isWall ? coreDepth + ExtraReachOfLump : coreDepth, sheet);
            }
        }

        LabelCores(sheet, wallDepth, wallDepth);
        foreach (PixelRun run in cores.Runs)
        {
            if (cores.All[run.Blob].Area >= MinCoreArea)
            {
                Seed(run, wallDepth, sheet);
            }
        }

        Grow(sheet);
    }

    /// <summary>The depth at the middle of a line of some width in pixels.</summary>
    private static int DepthOf(float width) => (int)(InkMap.DepthStep * (width + 1) / 2);

    private static void Seed(PixelRun run, int reach, InkMap sheet)
    {
        foreach (ref byte own in sheet.Scratch[run.Start..run.End])
        {
            own = Math.Max(own, (byte)Math.Min(reach, byte.MaxValue));
        }
    }

    /// <summary>
    /// Spreads the seeds' reach through the ink, by the two passes of a reverse distance transform. A diagonal step
    /// costs as much as a straight one, so this dilates by a square, which restores the corners of upright walls.
    /// </summary>
    private static void Grow(InkMap sheet)
    {
        ReadOnlySpan<int> pixels = sheet.InkPixels;
        Span<byte> reach = sheet.Scratch;
        foreach (int pixel in pixels)
        {
            Spread(reach, pixel, -1, sheet.Stride);
        }

        for (int index = pixels.Length - 1; index >= 0; index--)
        {
            Spread(reach, pixels[index], +1, sheet.Stride);
            sheet.Marks[pixels[index]] |= reach[pixels[index]] > 0 ? Marks.Filled : Marks.None;
        }
    }

    private static void Spread(Span<byte> reach, int pixel, int way, int stride)
    {
        int row = pixel + (way * stride);
        int best = Math.Max(Math.Max(reach[pixel + way], reach[row]), Math.Max(reach[row - 1], reach[row + 1]));
        reach[pixel] = (byte)Math.Max(reach[pixel], best - InkMap.DepthStep);
    }

    private void LabelCores(InkMap sheet, int minDepth, int wallDepth)
    {
        Span<Marks> marks = sheet.Marks;
        ReadOnlySpan<byte> depths = sheet.Depths;
        foreach (int pixel in sheet.InkPixels)
        {
            marks[pixel] = depths[pixel] >= minDepth ? marks[pixel] | Marks.Core : marks[pixel] & ~Marks.Core;
        }

        cores.Label(sheet, Marks.Core);
        Span<CoreDepths> all = depthsOfCores.Assign(cores.All.Length, default);
        foreach (PixelRun run in cores.Runs)
        {
            foreach (byte depth in depths[run.Start..run.End])
            {
                all[run.Blob].Greatest = Math.Max(all[run.Blob].Greatest, depth);
                all[run.Blob].WallArea += depth >= wallDepth ? 1 : 0;
            }
        }
    }

    /// <summary>A core's greatest depth, and the number of its pixels that are deeper than any pen.</summary>
    private record struct CoreDepths(int Greatest, int WallArea);
}
