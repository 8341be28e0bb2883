using System.Numerics;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Edges;

/// <summary>A region as the search sees it: smoothed, and turned so that its lines run down the rows.</summary>
/// <param name="Level">The level that it shows a part of.</param>
/// <param name="Image">The smoothed pixels.</param>
/// <param name="Matches">A byte for each, laid out alike, which <see cref="MatchBits"/> explains.</param>
/// <param name="Core">Where seeds may lie.</param>
/// <param name="Left">Its first column in the level, if the level were turned likewise.</param>
/// <param name="Top">Its first row.</param>
/// <param name="Transposed">Whether its rows are the level's columns.</param>
internal readonly record struct View(
    Level Level, BytePlane Image, BytePlane Matches, Tile Core, int Left, int Top, bool Transposed)
{
    public (int X, int Y) ToLevel(int x, int y) => Transposed ? (Top + y, Left + x) : (Left + x, Top + y);

    /// <summary>Whether a row is the view's first or last, but not the level's.</summary>
    public bool GoesOnPast(int y) =>
        (y == 0 && Top > 0) || (y == Image.Height - 1 && Core.Y + Core.Height < Image.Height);

    public Vector2 ToInput(double x, double y)
    {
        float across = Level.ToInput((float)(Left + x)), along = Level.ToInput((float)(Top + y));
        return Transposed ? new Vector2(along, across) : new Vector2(across, along);
    }
}

/// <summary>One worker's memory for views.</summary>
internal sealed class ViewBuffers(Arena arena)
{
    private readonly NativeBuffer<byte> imageBuffer = new(arena), matchBuffer = new(arena), bandBuffer = new(arena);

    /// <summary>The view, which is valid until the next call. Its matches are yet to be marked.</summary>
    public unsafe View Open(in Region region)
    {
        Tile extent = region.Extent,
            core = region.Core with { X = region.Core.X - extent.X, Y = region.Core.Y - extent.Y };
        Tile turned = region.Transposed ? extent.Transposed : extent;
        BytePlane image = BytePlane.Reserve(imageBuffer, turned.Width, turned.Height);
        if (region.Transposed && region.Level.HasTurned)
        {
            Smoothing.Smooth(region.Level.Turned, turned, image);
        }
        else if (region.Transposed)
        {
            BytePlane band = BytePlane.Reserve(bandBuffer, extent.Width, Transposition.BandRows);
            for (int y = 0; y < extent.Height; y += Transposition.BandRows)
            {
                Smoothing.Smooth(region.Level.Image,
                    extent with { Y = extent.Y + y, Height = Math.Min(band.Height, extent.Height - y) }, band);
                Transposition.Transpose(band, 0, image.Origin + y, image.Stride);
            }
        }
        else
        {
            Smoothing.Smooth(region.Level.Image, extent, image);
        }

        for (int y = 0; y < image.Height; y++)
        {
            image.RepeatBorder(y);
        }

        BytePlane matches = BytePlane.Reserve(matchBuffer, turned.Width, turned.Height);
        core = region.Transposed ? core.Transposed : core;
        return new View(region.Level, image, matches, core, turned.X, turned.Y, region.Transposed);
    }
}
