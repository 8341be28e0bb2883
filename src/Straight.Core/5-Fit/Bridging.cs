using System.Runtime.CompilerServices;
using Straight.Search;

namespace Straight.Fit;

/// <summary>
/// Carries the edge of a thin stroke over a crossing. There the edge vanishes but the stroke's ink goes on, which
/// is not so between the aligned sides of two windows.
/// </summary>
internal sealed unsafe class Bridging(Frame frame, EdgeProfile profile, Extension extension)
{
    private const int Stations = 4, Batch = 16;

    // Distances from the edge, in pixels: the ground before it, the middle of a thin stroke, and the ground beyond it.
    private const float Ground = 0.74f;
    private const float Core = 1.3f;
    private const float Beyond = 4.3f;

    // As shares of the stroke's contrast: how far the far side must return to the ground, and how far ink may fade.
    private const float LeastReturn = 0.6f;
    private const float MostFading = 0.3f;

    // In columns. A longer stroke is better aimed, and may cross a longer gap.
    private const int ShortestStroke = 10;
    private const int LongestGap = 200;
    private const float GapPerColumn = 2.5f;

    // The edge has resumed after this many good columns in a row.
    private const int Resumed = 5;
    private const float GoodEvidence = 0.46f;

    // Contrasts in gray levels. Faint lines in photographs often line up by chance, so they must show more of
    // themselves on both sides of a gap.
    private const float FaintestStroke = 18;
    private const float BoldStroke = 60;
    private const float FaintCaution = 4;

    /// <summary>Moves one end past a crossing, if one is there and the edge resumes beyond it.</summary>
    public bool TryBridge(ref Stretch stretch, int way)
    {
        if (stretch.Count < ShortestStroke || FindInk(stretch, way) is not { } ink)
        {
            return false;
        }

        EdgeModel model = extension.ModelAt(stretch, way);
        int u = stretch.End(way), good = 0, measured = 0;
        int longest = (int)Math.Min(LongestGap, GapPerColumn * stretch.Count);
        for (int gap = 0; gap < longest; gap++, measured--)
        {
            if (ink.Side * (Brightness(stretch.Line, u + way, ink.Offset) - ink.Faintest) < 0)
            {
                return false;
            }

            if (measured == 0 && (measured = extension.Look(stretch.Line, model, u, way, Batch)) == 0)
            {
                return false;
            }

            u += way;
            good = profile.Evidence[u] >= GoodEvidence ? good + 1 : 0;
            if (good >= Resumed * ink.Caution)
            {
                stretch.MoveEnd(way, u);
                return true;
            }
        }

        return false;
    }

    private Ink? FindInk(in Stretch stretch, int way)
    {
        AxisLine line = stretch.Line;
        float perPixel = line.Brighter * line.StepLength;
        int spacing = Math.Min(stretch.Count - 2, 40) / Stations, first = stretch.End(way) - (way * (2 + (spacing / 2)));
        int last = first - (way * spacing * (Stations - 1));
        for (int side = -1; side <= 1; side += 2)
        {
            // Most short edges have no second one near, which two samples show.
            float faintest = FaintestStroke * frame.Exposure;
            if (stretch.Count < 3 * ShortestStroke
                && side * (Brightness(line, last, side * Core * perPixel) - Brightness(line, last, side * Beyond * perPixel)) < LeastReturn * faintest)
            {
                continue;
            }

            float core = 0, ground = 0, beyond = 0;
            for (int station = 0, u = first; station < Stations; station++, u -= way * spacing)
            {
                core += Brightness(line, u, side * Core * perPixel) / Stations;
                ground += Brightness(line, u, -side * Ground * perPixel) / Stations;
                beyond += Brightness(line, u, side * Beyond * perPixel) / Stations;
            }

            float contrast = side * (core - ground), caution = contrast > BoldStroke * frame.Exposure ? 1 : FaintCaution;
            if (contrast > faintest && side * (core - beyond) > LeastReturn * contrast && stretch.Count >= ShortestStroke * MathF.Sqrt(caution))
            {
                return new Ink(side, side * Core * perPixel, core - (side * MostFading * contrast), caution);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Brightness(in AxisLine line, int u, float offset)
    {
        (nint along, nint across) = line.Steps(frame.Image);
        float v = float.ClampNative((float)line.At(u) + offset, 0, line.Limits(frame.Image).V);
        int whole = float.ConvertToIntegerNative<int>(v);
        byte* pixel = frame.Image.Origin + (u * along) + (whole * across);
        return pixel[0] + ((v - whole) * (pixel[across] - pixel[0]));
    }

    /// <summary>A stroke beside the edge: +1 if it is light and -1 if dark, its middle in v, the brightness that still counts as ink, and how much more proof it needs.</summary>
    private readonly record struct Ink(int Side, float Offset, float Faintest, float Caution);
}
