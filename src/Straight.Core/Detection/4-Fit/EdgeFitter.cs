using System.Numerics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// Turns the rough line that a length map found into a proposal. It fits the line to the sub-pixel gradient peaks,
/// moves both ends to where the edge stops, carries them over crossings, fits once more, and tests the result against
/// chance. It works in the pixels of a view, where lines are steep, and returns pixels of the input image.
/// </summary>
internal sealed class EdgeFitter
{
    // In pixels of the level: if the first fit moves an end further than this, the rows are measured again along the
    // new line. A greater value saves time, but leaves derivatives that were read beside the edge.
    private const float MaxShiftWithoutRefit = 0.25f;

    // A span that has fewer rows left after trimming is not worth extending.
    private const int MinTrimmedRows = 5;

    private readonly EdgeProfile profile;
    private readonly EndpointExtension extension;
    private readonly CrossingBridge bridge;
    private bool extends;
    private bool bridges;
    private bool refits;
    private float minSignificance;
    private int minJudgedLength;
    private float maxBend;

    public EdgeFitter(Arena arena)
    {
        profile = new EdgeProfile(arena);
        extension = new EndpointExtension(profile);
        bridge = new CrossingBridge(profile, extension);
    }

    /// <summary>Prepares for the lines of one view.</summary>
    public void Begin(in RegionView view, in Settings settings)
    {
        profile.Begin(view);
        extension.ExtraGap = (float)settings.ExtraGap / view.Level.Scale;
        extends = settings.Extends;
        refits = settings.Refits;
        minJudgedLength = settings.MinJudgedLength;
        maxBend = settings.MaxBend;
        minSignificance = AContrario.MinSignificanceBeforeMerging(settings);

        // At a coarse level, what looks like a crossing is mostly detail that has run together.
        bridges = settings.Bridges && view.Level.Scale == settings.FinestScale;
    }

    /// <summary>Fits an edge. False if it is too short, or not significant enough to be kept for merging.</summary>
    /// <param name="span">The line and the rows of a length map's peak. It becomes the fitted line and rows.</param>
    /// <param name="found">Receives the edge, in pixels of the input image.</param>
    public bool TryAdd(ref RowSpan span, NativeList<Proposal> found)
    {
        EdgeModel model = MeasureAndFit(ref span);
        bool bridgesCrossing = false;
        if (extends)
        {
            extension.Trim(ref span, model);
            if (span.Count < MinTrimmedRows)
            {
                return false;
            }

            extension.Extend(ref span, +1);
            extension.Extend(ref span, -1);
            if (bridges && bridge.MayBeStroke(span))
            {
                bridgesCrossing |= bridge.BridgeAll(ref span, +1);
                bridgesCrossing |= bridge.BridgeAll(ref span, -1);
            }

            model = ModelOf(span);
        }

        EdgeTransition transition = profile.TransitionOf(span);
        span.Line = SubpixelFit.FinalLine(profile, span, model, transition.Width);
        float significance = AContrario.SignificanceOf(profile, span);
        if (significance <= minSignificance)
        {
            return false;
        }

        // A proposal has its brighter side on its left. Going down the rows, that is the view's right. Transposing
        // mirrors the image, and so swaps the sides.
        int forwards = profile.View.Transposed ? -span.Line.Sign : span.Line.Sign;
        int scale = profile.View.Level.Scale;
        Vector2 start = EndInInput(span, -forwards);
        Vector2 end = EndInInput(span, forwards);
        float length = Vectors.Length(end - start);
        if (length < scale)
        {
            return false;
        }

        // The review reads a coarser level's edge in a finer level, so it has more to tell there.
        bool maySpareReview = scale == 1 && length >= minJudgedLength;
        EdgeShape shape = maySpareReview ? EdgeShape.Of(profile, span, maxBend) : default;
        found.Add(new Proposal(start, end, significance, transition.Width * scale, scale)
        {
            Contrast = transition.Contrast / profile.View.Level.Exposure,
            Channel = profile.View.Level.Channel,
            BridgesCrossing = bridgesCrossing,
            IsStraight = shape.IsStraight,
            Bend = shape.Sagitta,
        });
        return true;
    }

    private EdgeModel ModelOf(in RowSpan span) => profile.ModelOf(span.From, span.To);

    /// <summary>Measures the rows of a new line and moves it to their gradient peaks. Returns their model.</summary>
    private EdgeModel MeasureAndFit(ref RowSpan span)
    {
        SteepLine measuredLine = span.Line;
        profile.BeginLine();
        profile.Measure(span.Line, span.From, span.To);
        EdgeModel model = ModelOf(span);
        SubpixelFit.FitToPeaks(profile, ref span, model);

        float topShift = Math.Abs(span.Line.At(span.From) - measuredLine.At(span.From));
        float bottomShift = Math.Abs(span.Line.At(span.To) - measuredLine.At(span.To));
        if (Math.Max(topShift, bottomShift) > MaxShiftWithoutRefit && refits)
        {
            profile.Measure(span.Line, span.From, span.To);
            model = ModelOf(span);
            SubpixelFit.FitToPeaks(profile, ref span, model);
        }

        return model;
    }

    /// <summary>The lower end if the direction is +1, or the upper if it is -1, in pixels of the input image.</summary>
    private Vector2 EndInInput(in RowSpan span, int direction)
    {
        float y = extends ? SubpixelEnds.Locate(profile, span, direction) : span.End(direction);
        return profile.View.ToInput(span.Line.At(y), y);
    }
}
