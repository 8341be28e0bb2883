using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>Tells the stems and bars of letters from ridges that are worth following.</summary>
internal static class Stems
{
    /// <summary>In pixels of its level. A shorter mark that touches other ink is part of a letter.</summary>
    public const int ShortestAttached = 20;

    /// <summary>Whether a ridge is short, and has ink beside it. This turns most text away before it is followed.</summary>
    public static bool IsStem(in Sheet sheet, in Stretch stretch)
    {
        const int near = 3;
        int middle = (stretch.From + stretch.To) / 2, top = int.MinValue, ground = int.MaxValue;
        for (int y = middle - 2; y <= middle + 2; y += 2)
        {
            float x = stretch.Line.At(y);
            top = Math.Max(top, sheet.Nearest(x, y));
            ground = Math.Min(ground, Math.Min(sheet.Nearest(x - near, y), sheet.Nearest(x + near, y)));
        }

        int inked = ground + ((top - ground) / 3), first = middle, last = middle;
        while (last - first < ShortestAttached && first > 0 && sheet.Higher(stretch.Line.At(first - 1), first - 1) > inked)
        {
            first--;
        }

        while (last - first < ShortestAttached && last < sheet.LastRow && sheet.Higher(stretch.Line.At(last + 1), last + 1) > inked)
        {
            last++;
        }

        if (last - first >= ShortestAttached || top - ground < sheet.Level.PlainContrast)
        {
            return false;
        }

        // A dash is equally wide all along. A stem has an arch, a bar or a serif.
        int bold = (top + ground) / 2, own = WidthAt(sheet, stretch.Line.At(middle), middle, bold);
        bool touches = own > 2 * near * stretch.Line.StepLength;
        for (int y = first; y <= last && !touches; y++)
        {
            touches = WidthAt(sheet, stretch.Line.At(y), y, bold) > own + 1 + (4 * Math.Abs(stretch.Line.Slope));
        }

        return touches;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int WidthAt(in Sheet sheet, float x, int y, int bold)
        {
            uint paper = ~sheet.Above(x, y, bold);
            return BitOperations.LeadingZeroCount((paper << 24) | (1u << 24)) + 1 + BitOperations.TrailingZeroCount(paper >> 9);
        }
    }
}
