using Straight.Edges;
using Straight.Proposals;

namespace Straight.Search;

/// <summary>
/// Says which seeds and ridges of a view can lead to a stroke that the caller's angle_range and min_length keep. A
/// stroke is traced whole from any one of its ridges, through crossings and gaps. So no test here asks for a long
/// ridge: a dash is as good a start as any. Nor does min_length thin out the seeds, since other seeds give other ends
/// to the doubtful lines of a photograph. It only tells the classifier what to pass.
/// </summary>
internal readonly struct WantedRidges
{
    // In degrees: how far a ridge may point outside the range. It may run aslant through a short dash, and a curve is
    // cut into the same chords only if it is traced from the same ridge.
    private const float RidgeMargin = 30;

    // The same for a seed, whose direction comes from a few pixels.
    private const float SeedMargin = RidgeMargin + 15;

    private readonly AngleWindow seedAngles;
    private readonly AngleWindow ridgeAngles;

    public WantedRidges(in RegionView view, in Settings settings)
    {
        seedAngles = new AngleWindow(settings.AngleRange, SeedMargin, view.Transposed);
        ridgeAngles = new AngleWindow(settings.AngleRange, RidgeMargin, view.Transposed);

        // Across a raised max_gap, short lines may be joined into a long one.
        MinLength = settings.ExtraGap > 0 ? 0 : settings.MinLength;
    }

    /// <summary>In input pixels. A shorter line cannot be a part of the result.</summary>
    public double MinLength { get; }

    /// <summary>Whether a seed with some slope, in columns for each row, is worth a length map.</summary>
    public bool IncludesSeed(float slope) => seedAngles.ContainsSlope(slope);

    /// <summary>Whether a ridge with some slope is worth a patch for the classifier.</summary>
    public bool IncludesRidge(float slope) => ridgeAngles.ContainsSlope(slope);
}
