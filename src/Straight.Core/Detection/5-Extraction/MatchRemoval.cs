using System.Diagnostics;
using Straight.Edges;
using Straight.Proposals;

namespace Straight.Extraction;

/// <summary>
/// Clears the <see cref="MatchBits"/> of a line's sign and direction along it, so that no other seed finds it again. In
/// each row that covers the pixel nearest to the line and its two neighbours. They stay candidate matches for other
/// directions, so a line that crosses there is still connected.
/// </summary>
internal static unsafe class MatchRemoval
{
    // Multiplying a byte by this repeats it in the three low bytes of a word, which are three adjacent pixels.
    private const uint ThreePixels = 0x010101;

    /// <summary>Removes the matches of one line.</summary>
    /// <param name="view">The view whose matches are changed.</param>
    /// <param name="rows">The line and its rows.</param>
    /// <param name="angle">In radians: the directions this near to the line's are removed with it.</param>
    /// <param name="claim">Whether to mark the pixels as claimed, so that no later fit runs along them.</param>
    public static void Remove(in RegionView view, in RowSpan rows, float angle, bool claim)
    {
        Debug.Assert(rows.From >= 0 && rows.To < view.Matches.Height);
        float slope = rows.Line.Slope;
        int sign = rows.Line.Sign;

        // A small angle times 1 + slope^2, the derivative of the tangent, is a difference of slopes.
        float slopeRange = angle * (1 + (slope * slope));
        int removedBits = MatchBits.OfLine(sign, slope - slopeRange)
            | MatchBits.OfLine(sign, slope)
            | MatchBits.OfLine(sign, slope + slopeRange);
        uint keptMask = ~((uint)removedBits * ThreePixels);
        uint claimMask = claim ? (uint)(MatchBits.Claimed & MatchBits.OfSign(sign)) * ThreePixels : 0;

        // Each word starts one pixel to the left of the line. Its fourth pixel is written back unchanged.
        byte* leftOfOrigin = view.Matches.Origin - 1;
        var walker = new LineWalker(rows.Line, view.Matches, rows.From, rows.To, shift: 0.5f);
        for (int remaining = rows.Count; remaining > 0; remaining--)
        {
            uint* pixels = (uint*)(leftOfOrigin + walker.Offset);
            *pixels = (*pixels & keptMask) | claimMask;
            walker.Advance();
        }
    }
}
