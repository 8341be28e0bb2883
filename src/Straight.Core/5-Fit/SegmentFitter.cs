using Straight.Runtime;
using Straight.Search;

namespace Straight.Fit;

/// <summary>Turns the candidate matches of a peak into a segment, through the refinements that are on.</summary>
internal sealed unsafe class SegmentFitter
{
    // The first fit starts from a cell of the length map, which may be half a pixel off.
    private const float FirstLooseness = 1.9f;

    // A fit that moves an end further than this, in pixels, calls for a new profile.
    private const float StaleShift = 0.25f;
    private const int ShortestTrimmed = 5;

    private readonly Frame frame;
    private readonly OctantDirections directions;
    private readonly EdgeProfile profile;
    private readonly Extension extension;
    private readonly Bridging bridging;

    public SegmentFitter(Arena arena, Frame frame, OctantDirections directions)
    {
        this.frame = frame;
        this.directions = directions;
        profile = new EdgeProfile(arena, frame, directions);
        extension = new Extension(frame, profile);
        bridging = new Bridging(frame, profile, extension);
    }

    public void Prepare() => profile.Prepare();

    /// <summary>False if the matches do not make a segment.</summary>
    public bool TryFit(in Stretch matches, int bin, out Stretch stretch, out Segment segment)
    {
        ref readonly Settings settings = ref frame.Settings;
        bool subpixel = settings.Has(Refinements.SubpixelFit);
        (stretch, segment) = (matches, default);
        if (!subpixel)
        {
            stretch.Line = MatchFit.Fit(frame, directions, matches, bin);
        }

        profile.Measure(stretch.Line, stretch.From, stretch.To);
        EdgeModel model = ModelOf(stretch);
        if (subpixel)
        {
            FitCrests(ref stretch, ref model);
        }

        if (settings.Has(Refinements.Extension))
        {
            extension.Trim(ref stretch, model);
            if (stretch.Count < ShortestTrimmed)
            {
                return false;
            }

            Grow(ref stretch, +1);
            Grow(ref stretch, -1);
            model = ModelOf(stretch);
        }

        // The derivative spans two pixels, so this is the distance over which its slope would add up to the contrast.
        float width = Math.Max(1, 2 * EdgeProfile.Mean(profile.Contrast, stretch.From, stretch.To) / model.Strength);
        stretch.Line = subpixel ? SubpixelFit.Finish(profile, stretch, model, width) : stretch.Line;
        float score = Significance.Score(frame, profile, stretch, model.Strength);
        if (settings.Has(Refinements.Validation) && !Significance.MayBecomeSignificant(score, settings))
        {
            return false;
        }

        int way = stretch.Line.RunsForward ? 1 : -1;
        ((float x1, float y1), (float x2, float y2)) = (End(stretch, -way), End(stretch, way));
        segment = new Segment(x1, y1, x2, y2, score, width);
        return segment.Length >= 1;
    }

    private EdgeModel ModelOf(in Stretch stretch) => new(frame, EdgeProfile.Mean(profile.Across, stretch.From, stretch.To));

    private void FitCrests(ref Stretch stretch, ref EdgeModel model)
    {
        AxisLine measured = stretch.Line;
        stretch.Line = SubpixelFit.Fit(profile, stretch, model, FirstLooseness);
        if (Math.Abs(stretch.Line.At(stretch.From) - measured.At(stretch.From)) > StaleShift || Math.Abs(stretch.Line.At(stretch.To) - measured.At(stretch.To)) > StaleShift)
        {
            profile.Measure(stretch.Line, stretch.From, stretch.To);
            model = ModelOf(stretch);
        }

        stretch.Line = SubpixelFit.Fit(profile, stretch, model);
    }

    private void Grow(ref Stretch stretch, int way)
    {
        do
        {
            extension.Extend(ref stretch, way);
        }
        while (frame.Settings.Has(Refinements.Bridging) && bridging.TryBridge(ref stretch, way));
    }

    private (float X, float Y) End(in Stretch stretch, int way) =>
        stretch.Line.Point(frame.Settings.Has(Refinements.SubpixelEnds) ? SubpixelEnds.Locate(profile, stretch, way, frame.Image) : stretch.End(way));
}
