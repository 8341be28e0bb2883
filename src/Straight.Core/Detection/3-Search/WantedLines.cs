using System.Diagnostics;
using Straight.Edges;
using Straight.Proposals;

namespace Straight.Search;

/// <summary>
/// What the caller's min_length and angle_range let the search for edges leave out of one view. A long line crosses
/// many rows, so fewer need seeds. A seed or a peak of another direction is dropped, and so is a short peak whose
/// candidate matches do not go on. Every test has a margin, since the fit may still turn and extend a line, and the
/// exact filters come last. Lengths are in pixels of the view's level.
/// </summary>
internal readonly unsafe struct WantedLines
{
    // In degrees: how far the gradient at one pixel, and the peak of a length map, may be from the fitted line.
    private const float SeedMarginDegrees = 15;
    private const float PeakMarginDegrees = 6;

    // A line is made of parts if it crosses a region's border, bends or fades. So the search never demands more than
    // this length, however long the lines are that the caller wants.
    private const float MaxDemandedLength = 64;

    // A shorter demand than this saves less than its test costs.
    private const float MinDemandedLength = 16;

    // The share of the demanded length in which a peak and its continuation must have candidate matches.
    private const float MinMatchedShare = 0.9f;

    // An upright line of the demanded length crosses about this many rows of seeds.
    private const float SeedRowsPerLine = 4;

    // Multiplying a byte by this repeats it in the three low bytes of a word, which are three adjacent pixels.
    private const uint ThreePixels = 0x010101;

    private readonly AngleWindow seedDirections;
    private readonly AngleWindow peakDirections;
    private readonly float demandedLength;

    public WantedLines(in RegionView view, in Settings settings)
    {
        seedDirections = new AngleWindow(settings.AngleRange, SeedMarginDegrees);
        peakDirections = new AngleWindow(settings.AngleRange, PeakMarginDegrees);
        if (view.Transposed)
        {
            seedDirections = seedDirections.Transposed;
            peakDirections = peakDirections.Transposed;
        }

        float length = Math.Min(settings.MinPartLength / view.Level.Scale, MaxDemandedLength);
        demandedLength = length < MinDemandedLength ? 0 : length;
    }

    /// <summary>The thresholds with the rows of seeds as far apart as the demanded length allows.</summary>
    public SeedThresholds Thin(in SeedThresholds thresholds, int usualSpacing)
    {
        // The spacing grows by whole steps, so that the remaining rows are among those of a full search.
        int factor = (int)(demandedLength / (SeedRowsPerLine * usualSpacing));
        return thresholds with { Thinning = factor };
    }

    /// <summary>Whether a seed of a slope, in columns for each row, may lead to a wanted line.</summary>
    public bool AdmitsSeed(float slope) => seedDirections.ContainsSlope(slope);

    /// <summary>Whether the peak of a length map may become a wanted line, and so is worth a fit.</summary>
    public bool AdmitsPeak(in RegionView view, in RowSpan peak)
    {
        if (!peakDirections.ContainsSlope(peak.Line.Slope))
        {
            return false;
        }

        int demandedRows = (int)(demandedLength / peak.Line.StepLength);
        float minMatchedRows = MinMatchedShare * demandedRows;
        if (peak.Count >= minMatchedRows)
        {
            return true;
        }

        int missingRows = demandedRows - peak.Count;
        int top = Math.Max(0, peak.From - missingRows);
        int bottom = Math.Min(view.Matches.Height - 1, peak.To + missingRows);
        if (view.IsInnerBorder(top) || view.IsInnerBorder(bottom))
        {
            return true;
        }

        int matchedRows = peak.Count
            + CountMatchedRows(view, peak with { From = top, To = peak.From - 1 })
            + CountMatchedRows(view, peak with { From = peak.To + 1, To = bottom });
        return matchedRows >= minMatchedRows;
    }

    /// <summary>
    /// The rows in which one of the three pixels on a line is a candidate match for it, or belongs to an edge of its
    /// sign that it could be merged with. Gaps do not matter, so that a line still counts beyond a crossing.
    /// </summary>
    private static int CountMatchedRows(in RegionView view, in RowSpan rows)
    {
        Debug.Assert(rows.From >= 0 && rows.To < view.Matches.Height);
        int sign = rows.Line.Sign;
        int bits = MatchBits.OfLine(sign, rows.Line.Slope) | (MatchBits.Claimed & MatchBits.OfSign(sign));
        uint wordBits = (uint)bits * ThreePixels;
        byte* leftOfOrigin = view.Matches.Origin - 1;
        var walker = new LineWalker(rows.Line, view.Matches, rows.From, rows.To, shift: 0.5f);
        int count = 0;
        for (int remaining = rows.Count; remaining > 0; remaining--)
        {
            count += (*(uint*)(leftOfOrigin + walker.Offset) & wordBits) != 0 ? 1 : 0;
            walker.Advance();
        }

        return count;
    }
}
