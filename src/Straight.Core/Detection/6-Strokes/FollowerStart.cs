using System.Numerics;
using Straight.Extraction;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;

namespace Straight.Strokes;

/// <summary>
/// Where <see cref="StrokeFollower"/> begins, given a ridge that the search found. The ridge's
/// <see cref="CrossSection"/> centres the start on the ink, and chooses the pyramid level to follow it in: the finest
/// in which the stroke is narrow and stands clear of the noise, since a finer level places it better.
/// </summary>
/// <param name="Level">That level, oriented so that the stroke runs down its rows and its ink is high.</param>
/// <param name="Rows">The middle part of the ridge, in rows and columns of that level.</param>
/// <param name="Width">The stroke's width, in columns of that level.</param>
/// <param name="TwinOffset">The columns from it to a similar line close beside it, or 0 if there is none.</param>
internal readonly record struct FollowerStart(OrientedLevel Level, RowSpan Rows, float Width, int TwinOffset)
{
    // The first cross-section is measured over this many rows at most, from the middle of the ridge.
    private const int MaxMeasuredRows = 32;

    // A start has this many rows at most. The follower traces all of them, whatever they show.
    private const int MaxStartRows = 64;

    // A cross-section is the mean of this many rows at most.
    private const int MaxSectionRows = 16;

    // Two steps of three between those rows are longer by the number of all rows divided by this.
    private const int UnevenStepDivisor = 12;

    // In pixels of the level that found a ridge: its background begins within this radius and one column more.
    private const int RidgeBackgroundRadius = 3;

    // In columns. A wider stroke is followed in a coarser level.
    private const int MaxFollowedWidth = 8;

    // So is a stroke whose contrast is under this many standard deviations of a level's noise.
    private const int MinContrastToNoise = 4;

    /// <summary>The input pixels along one side of a pixel of its level.</summary>
    public int Scale => Level.Level.Scale;

    /// <summary>The start for a ridge, or null if the ridge has no contrast or is too wide for a stroke.</summary>
    /// <param name="ridge">What the search found.</param>
    /// <param name="levels">The levels of the ridge's channel, the finest first.</param>
    public static FollowerStart? FromRidge(in Ridge ridge, ReadOnlySpan<PyramidLevel> levels)
    {
        // The ridge is measured one level finer than it was found, if there is such a level.
        int foundIndex = BitOperations.Log2((uint)ridge.Scale / (uint)levels[0].Scale);
        int measuredIndex = Math.Max(0, foundIndex - 1);
        int measuredScale = levels[measuredIndex].Scale;
        var measured = new OrientedLevel(levels[measuredIndex], ridge.IsFlat, ridge.Sign);
        RowSpan rows = measured.RowsBetween(ridge.Start, ridge.End, MaxMeasuredRows);
        float zoom = (float)ridge.Scale / measuredScale;
        CrossSection section = MeasureAlong(measured, rows, zoom, (RidgeBackgroundRadius * zoom) + 1);
        float inputWidth = section.Width * measuredScale;
        if (section.Contrast <= 0 || inputWidth > (Settings.MaxStrokeWidth + measuredScale) * rows.Line.StepLength)
        {
            return Reject(ridge);
        }

        Vector2 top = measured.ToInput(rows.Line.At(rows.From) + section.Centre, rows.From);
        Vector2 bottom = measured.ToInput(rows.Line.At(rows.To + 1) + section.Centre, rows.To + 1);
        int chosenIndex = ChooseLevel(levels, foundIndex, inputWidth, section.Contrast);
        var chosen = new OrientedLevel(levels[chosenIndex], ridge.IsFlat, ridge.Sign);
        rows = chosen.RowsBetween(top, bottom, MaxStartRows);
        float width = inputWidth / levels[chosenIndex].Scale;
        if (chosenIndex >= measuredIndex)
        {
            return new FollowerStart(chosen, rows, width, chosenIndex == measuredIndex ? section.TwinOffset : 0);
        }

        // A finer level may show two lines where the measured one showed one, so it is measured too.
        section = MeasureAlong(chosen, rows, width / 2, CrossSection.BackgroundRadiusFor(width));
        rows.Line = rows.Line with { Intercept = rows.Line.Intercept + section.Centre };
        return section.Contrast > 0
            ? new FollowerStart(chosen, rows, section.Width, section.TwinOffset)
            : Reject(ridge);
    }

    /// <summary>Its rows as a ridge of its own level, moved to the right by some columns.</summary>
    /// <param name="source">The ridge that it was made from, which gives the sign and the channel.</param>
    /// <param name="columns">How far to move it.</param>
    public Ridge ToRidge(in Ridge source, int columns) => source with
    {
        Start = Level.ToInput(Rows.Line.At(Rows.From) + columns, Rows.From),
        End = Level.ToInput(Rows.Line.At(Rows.To) + columns, Rows.To),
        Scale = Scale,
    };

    /// <summary>The index of the finest level that suits a stroke, or else of the level that found it.</summary>
    private static int ChooseLevel(ReadOnlySpan<PyramidLevel> levels, int foundIndex, float inputWidth, float contrast)
    {
        for (int index = 0; index < foundIndex; index++)
        {
            bool isTooWide = inputWidth > MaxFollowedWidth * levels[index].Scale;
            bool isTooFaint = contrast < MinContrastToNoise * levels[index].Noise;
            if (!isTooWide && !isTooFaint)
            {
                return index;
            }
        }

        return foundIndex;
    }

    /// <summary>The cross-section of some of the rows of a span. The radii are in columns.</summary>
    private static CrossSection MeasureAlong(
        in OrientedLevel level, in RowSpan rows, float peakRadius, float backgroundRadius)
    {
        // The steps are uneven, so that the rows cannot all fall between the dots of a dotted line.
        int shortStep = 1 + (rows.Count / MaxSectionRows);
        int longStep = shortStep + (rows.Count / UnevenStepDivisor);
        Span<RowPoint> points = stackalloc RowPoint[MaxSectionRows];
        int count = 0;
        int y = rows.From;
        while (y <= rows.To)
        {
            points[count++] = new RowPoint(rows.Line.At(y), y);
            y += count % 3 == 1 ? shortStep : longStep;
        }

        return CrossSection.Measure(level, points[..count], peakRadius, backgroundRadius);
    }

    private static FollowerStart? Reject(in Ridge ridge)
    {
        DecisionLog.Record(Decision.Dropped, Reason.Unsupported, ridge.Start, ridge.End);
        return null;
    }
}
