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

    // A long line is made of parts where it bends or fades, and coarser levels join those. So only the finest level of
    // brightness demands a length, and never more than this, however long the lines are that the caller wants.
    private const float MaxDemandedLength = 40;

    // A shorter demand than this saves little, and makes the lines of a video less steady.
    private const float MinDemandedLength = 24;

    // The share of the demanded length in which a peak and its continuation must have candidate matches.
    private const float MinMatchedShare = 0.9f;

    // Seeds are thinned if an upright line of the demanded length still crosses this many rows of them.
    private const float SeedRowsPerLine = 4;

    // They are not in a level whose shorter side has this many pixels. Its edges are soft, and have few good seeds.
    private const int MinLargeSide = 900;

    // Some seed of such a line is far from its ends, and is more prominent than most. So a seed may lack this share
    // fewer of its votes.
    private const float StrictnessOfLongLines = 1f / 3;

    // Multiplying a byte by this repeats it in the three low bytes of a word, which are three adjacent pixels.
    private const uint ThreePixels = 0x010101;

    private readonly AngleWindow seedDirections;
    private readonly AngleWindow peakDirections;
    private readonly float demandedLength;
    private readonly bool thinsSeeds;

    public WantedLines(in RegionView view, in Settings settings)
    {
        seedDirections = new AngleWindow(settings.AngleRange, SeedMarginDegrees, view.Transposed);
        peakDirections = new AngleWindow(settings.AngleRange, PeakMarginDegrees, view.Transposed);

        float length = Math.Min(settings.MinPartLength / view.Level.Scale, MaxDemandedLength);
        bool isFinest = view.Level.Channel == Channel.Brightness && view.Level.Scale == settings.FinestScale;
        demandedLength = isFinest && length >= MinDemandedLength ? length : 0;
        bool isLarge = Math.Min(view.Level.Image.Width, view.Level.Image.Height) >= MinLargeSide;
        thinsSeeds = !isLarge && demandedLength >= SeedRowsPerLine * settings.SeedSpacing;
    }

    /// <summary>The thresholds of a full search, with as few seeds as the demanded length allows.</summary>
    public SeedThresholds Thin(in SeedThresholds thresholds, in Settings settings) => thinsSeeds
        ? thresholds with
        {
            HasStrongRows = false,
            ExtraProminence = StrictnessOfLongLines * (1 - (float)settings.Prominence),
        }
        : thresholds;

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
