using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;

namespace Straight.Proposals;

/// <summary>
/// A segment on its way from the search to the result, with the measurements that later stages merge, cut and validate
/// it by. Positions and lengths are in pixels of the input image. An edge has its brighter side on its left.
/// </summary>
/// <param name="Start">The first end of the straight line that fits it best.</param>
/// <param name="End">The second end.</param>
/// <param name="Significance">About -log10 of its p-value. It adds up over the parts of a line.</param>
/// <param name="Width">The width of a stroke, or of an edge's transition from dark to bright.</param>
/// <param name="Scale">The scale of the pyramid level that placed it.</param>
internal readonly record struct Proposal(Vector2 Start, Vector2 End, float Significance, float Width, float Scale)
{
    /// <summary>
    /// log10 of the number of segments that an image offers for testing. A greater <see cref="Significance"/> means
    /// that the a contrario number of false alarms (NFA) is under 1. It does not follow the image's size, so that a
    /// crop keeps its scores.
    /// </summary>
    public const float LogTestCount = 15.5f;

    /// <summary>In gray levels: the contrast that neither raises nor lowers a score.</summary>
    public const float ReferenceContrast = 64;

    // In pixels of a level: the span of the samples from which the fit finds a gradient's peak.
    private const float GradientSpan = 4;

    /// <summary>The sagitta of its arc. See <see cref="Sagitta"/>.</summary>
    public float Bend { get; init; }

    /// <summary>From 0 to 1: how blurred its region is at its scale, so that a coarser level sees it better.</summary>
    public float Blur { get; init; }

    /// <summary>In gray levels, divided by the image's exposure.</summary>
    public float Contrast { get; init; } = ReferenceContrast;

    /// <summary>How far from its arc the parts lie that it was merged from, or a stroke's ink.</summary>
    public float Deviation { get; init; }

    /// <summary>Whether it was extended over a crossing, where the other line's edge stands in for its own.</summary>
    public bool BridgesCrossing { get; init; }

    /// <summary>Whether its brighter side changes along it, so that its direction says nothing of either end.</summary>
    public bool HasPolarityFlips { get; init; }

    /// <summary>Whether its fit saw no step, corner or curve, so that its shape needs no review.</summary>
    public bool IsStraight { get; init; }

    /// <summary>Whether the review has cut or moved it, so that it may have become a duplicate.</summary>
    public bool IsRefitted { get; init; }

    /// <summary>Whether the review found that an arc explains it far better than a line.</summary>
    public bool IsCurved { get; init; }

    /// <summary>The channel that shows it.</summary>
    public Channel Channel { get; init; }

    /// <summary>The share of its length that is inked.</summary>
    public float Fill { get; init; } = 1;

    /// <summary>Whether it is discarded. It stays in its list for now, so that the others keep their indices.</summary>
    public bool IsDropped { get; init; }

    public Proposal Dropped => this with { IsDropped = true };

    /// <summary>Whether an edge's transition is too wide for its level to measure.</summary>
    public bool IsSoft => Width >= GradientSpan * Scale;

    public float Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vectors.Length(End - Start);
    }

    public SegmentFrame Frame
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Start, End);
    }

    /// <summary>Its shape in its own <see cref="Frame"/>.</summary>
    public LocalSegment InOwnFrame => LocalSegment.OnAxis(Length, Bend);

    public Proposal Reversed => this with { Start = End, End = Start, Bend = -Bend };

    /// <summary>Its shape in another's frame, tagged with its index in the caller's list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LocalSegment InFrame(in SegmentFrame frame, int index = 0) =>
        LocalSegment.InFrame(frame, Start, End, Bend, index);

    /// <summary>The part of its line between two shares of its length, with that share of the significance.</summary>
    public Proposal Part(float from, float to) => this with
    {
        Start = Start + (from * (End - Start)),
        End = End - ((1 - to) * (End - Start)),
        Significance = Significance * (to - from),
        Bend = Bend * (to - from) * (to - from),
    };

    /// <summary>
    /// The part of its arc between two shares of its length, for a proposal that is significant as a whole. The part
    /// stays significant: only what exceeds <see cref="LogTestCount"/> is shared out.
    /// </summary>
    public Proposal ValidatedPart(float from, float to)
    {
        // The line that fits this part of the parabola lies aside of the whole's line by the parabola's mean there,
        // and is tilted by its mean slope.
        float meanOffset = Bend * (((to * to) + (to * from) + (from * from)) * 4 / 3 - (2 * (from + to)) + (2f / 3));
        float tilt = 2 * Bend * (from + to - 1) * (to - from);
        Vector2 right = Frame.Normal;
        Proposal part = Part(from, to);
        return part with
        {
            Start = part.Start + ((meanOffset - tilt) * right),
            End = part.End + ((meanOffset + tilt) * right),
            Significance = LogTestCount + ((Significance - LogTestCount) * (to - from)),
        };
    }

    /// <summary>With the shape of a parabola that was fitted in a frame, between two of that frame's X.</summary>
    public Proposal AlongParabola(in Parabola parabola, in SegmentFrame frame, float from, float to)
    {
        // The straight line that fits a parabola best passes two thirds of the bend inside its ends.
        float bend = parabola.Bend(to - from);
        float inwards = 2 * bend / 3;
        return this with
        {
            Start = frame.ToImage(from, parabola.At(from) - inwards),
            End = frame.ToImage(to, parabola.At(to) - inwards),
            Bend = bend,
        };
    }
}
