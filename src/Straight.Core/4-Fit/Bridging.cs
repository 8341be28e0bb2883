using System.Runtime.CompilerServices;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// Carries the edge of a thin stroke over a crossing. There the edge vanishes but the stroke's ink goes on, which
/// is not so between the aligned sides of two windows.
/// </summary>
internal sealed unsafe class Bridging(EdgeProfile profile, Extension extension)
{
    private const int Stations = 4, Batch = 16;

    // Distances from the edge, in pixels: the ground before it, the middle of a thin stroke, and the ground beyond it.
    private const float Ground = 0.74f, Core = 1.3f, Beyond = 4.3f;

    // As shares of the stroke's contrast: how far the far side must return to the ground, and how far ink may fade.
    private const float LeastReturn = 0.6f, MostFading = 0.3f;

    // In rows. A longer stroke is better aimed, and may cross a longer gap.
    private const int ShortestStroke = 10, LongestGap = 200;
    private const float GapPerRow = 2.5f;

    // The stroke is measured over this many rows, since a shallow crossing widens it for a long way.
    private const int MeasuredRows = 300;

    // The edge has resumed after this many good rows in a row.
    private const int Resumed = 5;
    private const float GoodEvidence = 0.46f;

    // Contrasts in gray levels. Faint lines in photographs often line up by chance, so they must show more of
    // themselves on both sides of a gap.
    private const float FaintestStroke = 30, BoldStroke = 60, FaintCaution = 4;

    /// <summary>Moves one end past a crossing, if one is there and the edge resumes beyond it.</summary>
    public bool TryBridge(ref Stretch stretch, int way)
    {
        if (stretch.Count < ShortestStroke || FindInk(stretch, way) is not { } ink)
        {
            return false;
        }

        EdgeModel model = extension.ModelAt(stretch, way);
        int y = stretch.End(way), good = 0, measured = 0;
        int longest = (int)Math.Min(LongestGap, GapPerRow * stretch.Count);
        for (int gap = 0; gap < longest; gap++, measured--)
        {
            if (ink.Side * (Brightness(stretch.Line, y + way, ink.Offset) - ink.Faintest) < 0)
            {
                return false;
            }

            if (measured == 0 && (measured = extension.Look(stretch.Line, model, y, way, Batch)) == 0)
            {
                // The view ends in mid-crossing. The next region's piece will overlap this one, and they are joined.
                if (gap > 0 && profile.View.GoesOnPast(y) && IsStillThin(stretch.Line, y, ink))
                {
                    stretch.MoveEnd(way, y);
                }

                return false;
            }

            y += way;
            good = profile.Evidence[y] >= GoodEvidence ? good + 1 : 0;
            if (good >= Resumed * ink.Caution)
            {
                stretch.MoveEnd(way, y);
                return true;
            }
        }

        return false;
    }

    private bool IsStillThin(in SteepLine line, int y, in Ink ink)
    {
        float reach = 2 * Beyond * line.StepLength;
        return ink.Side * (Brightness(line, y, ink.Offset - reach) - ink.Faintest) < 0
            && ink.Side * (Brightness(line, y, ink.Offset + reach) - ink.Faintest) < 0;
    }

    private Ink? FindInk(in Stretch stretch, int way)
    {
        SteepLine line = stretch.Line;
        float perPixel = line.Sign * line.StepLength;
        int spacing = Math.Min(stretch.Count - 2, MeasuredRows) / Stations,
            first = stretch.End(way) - (way * (2 + (spacing / 2)));
        int last = first - (way * spacing * (Stations - 1));
        for (int side = -1; side <= 1; side += 2)
        {
            // Most short edges have no second one near, which two samples show.
            float faintest = FaintestStroke * profile.View.Level.Exposure;
            if (stretch.Count < 3 * ShortestStroke
                && side * (Brightness(line, last, side * Core * perPixel)
                - Brightness(line, last, side * Beyond * perPixel)) < LeastReturn * faintest)
            {
                continue;
            }

            float core = 0, ground = 0, beyond = 0;
            for (int station = 0, y = first; station < Stations; station++, y -= way * spacing)
            {
                core += Brightness(line, y, side * Core * perPixel) / Stations;
                ground += Brightness(line, y, -side * Ground * perPixel) / Stations;
                beyond += Brightness(line, y, side * Beyond * perPixel) / Stations;
            }

            float contrast = side * (core - ground);
            float caution = contrast > BoldStroke * profile.View.Level.Exposure ? 1 : FaintCaution;
            if (contrast > faintest && side * (core - beyond) > LeastReturn * contrast
                && stretch.Count >= ShortestStroke * MathF.Sqrt(caution))
            {
                return new Ink(side, side * Core * perPixel, core - (side * MostFading * contrast), caution);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Brightness(in SteepLine line, int y, float offset)
    {
        BytePlane image = profile.View.Image;
        float x = float.ClampNative(line.At(y) + offset, 0, image.Width - 1);
        int whole = float.ConvertToIntegerNative<int>(x);
        byte* pixel = image.Row(y) + whole;
        return pixel[0] + ((x - whole) * (pixel[1] - pixel[0]));
    }

    /// <summary>
    /// A stroke beside the edge: +1 if it is light and -1 if dark, its middle in x, the brightness that still counts as
    /// ink, and how much more proof it needs.
    /// </summary>
    private readonly record struct Ink(int Side, float Offset, float Faintest, float Caution);
}
