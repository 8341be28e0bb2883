using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Finds the outlines of pages, cards and frames, from an image's segments and its pixels. It proposes a few hundred
/// quadrilaterals, and a small network verifies each against the pixels. The best are varied one side at a time, and
/// those variants are verified too. The winners of a non-maximum suppression are refitted to their own segments, and
/// reported with a confidence. Everything is in pixels.
/// </summary>
internal sealed class QuadFinder
{
    // The default limit on the number of detected segments. It is enough for 500 cards with pictures on them.
    private const int DefaultMaxSegments = 12_000;

    // As a share of the image's shorter side: the default length of the shortest detected segment.
    private const float DefaultMinLength = 0.022f;

    // As a share of a segment's length: the default limit on its bend, which lets a slightly bent side stay whole.
    private const float DefaultMaxBend = 0.015f;

    // As a share of the image's diagonal: hypotheses are varied only if some corner differs by this much.
    private const float MinVariedDistance = 0.05f;

    // A hypothesis with lower log-odds is not worth varying, unless it is the best.
    private const float MinVariedLogOdds = -6;

    private readonly AppearancePyramid appearance;
    private readonly BoundaryMap boundaries;
    private readonly SideCandidates sideCandidates;
    private readonly SideSupport support;
    private readonly SideCrossings crossings;
    private readonly GlobalQuads globalQuads;
    private readonly LocalQuads localQuads;
    private readonly QuadVerifier verifier;
    private readonly QuadSelection selection;
    private readonly CornerRefinement refinement;
    private readonly NativeList<LineSegment> lines;
    private readonly NativeList<QuadHypothesis> leaders;
    private readonly NativeList<Quadrilateral> results;

    public QuadFinder(Arena arena, ProgressReporter progress)
    {
        appearance = new AppearancePyramid(arena, progress);
        boundaries = new BoundaryMap(arena);
        sideCandidates = new SideCandidates(arena);
        support = new SideSupport(arena);
        crossings = new SideCrossings(arena);
        globalQuads = new GlobalQuads(arena, progress);
        localQuads = new LocalQuads(arena, progress);
        verifier = new QuadVerifier(arena, progress, appearance);
        selection = new QuadSelection(arena, progress);
        refinement = new CornerRefinement(arena, progress);
        lines = new NativeList<LineSegment>(arena);
        leaders = new NativeList<QuadHypothesis>(arena);
        results = new NativeList<Quadrilateral>(arena);
        QuadNetwork.Prepare();
    }

    /// <summary>How many of the best hypotheses are varied in each round.</summary>
    private static ReadOnlySpan<int> LeadersPerRound => [3, 2, 1];

    /// <summary>The caller's settings of detection, with those that were left open chosen for this search.</summary>
    public static Settings WithDefaults(in Settings settings, Vector2 size)
    {
        Settings chosen = settings.WithDefaults(
            minLength: DefaultMinLength * Math.Min(size.X, size.Y),
            maxSegments: DefaultMaxSegments,
            maxBend: Math.Max(settings.MaxBend, DefaultMaxBend),
            polarity: Polarity.Same);

        // The outer edge of a black border on a dark mat looks just like the halo of its bolder inner edge. And in a
        // large image, the sides of a row of cards look like one rough line.
        return chosen with { KeepsHalos = true, KeepsRoughParts = true };
    }

    /// <summary>The quadrilaterals, by falling confidence. They are valid until the next call.</summary>
    /// <param name="segments">The image's segments, of which there must be one.</param>
    /// <param name="planes">The image's brightness, and its redness and yellowness if it has colour.</param>
    /// <param name="settings">The mode, and whether nested quadrilaterals are wanted.</param>
    /// <param name="isMasked">Whether the segments are only those within a mask.</param>
    public ReadOnlySpan<Quadrilateral> Find(
        ReadOnlySpan<Segment> segments,
        (BytePlane Gray, BytePlane Redness, BytePlane Yellowness) planes,
        in Settings settings,
        bool isMasked)
    {
        var image = new SideAppearance(planes.Gray, isDrawn: settings.Mode == DetectionMode.Strokes);
        appearance.Build(planes.Gray, planes.Redness, planes.Yellowness);
        lines.Count = 0;
        foreach (Segment segment in segments)
        {
            lines.Add(LineSegment.From(segment));
        }

        // Boundaries are no strokes, and they know nothing of a mask.
        if (image.IsDrawn || isMasked)
        {
            boundaries.Clear();
        }
        else
        {
            boundaries.Build(appearance);
        }

        verifier.Reset(image.IsDrawn);
        SearchGlobally(image);
        verifier.Verify(localQuads.Find(lines.Span, image));

        // A drawn frame within another is as much a frame, as a puzzle's is within a newspaper's box.
        results.Count = 0;
        refinement.Prepare(lines.Span);
        foreach ((QuadHypothesis quad, float confidence) in
            selection.Select(verifier.Ranked(), settings.KeepsNested || image.IsDrawn))
        {
            QuadHypothesis refined = refinement.Refine(quad, segments, image.Diagonal);

            // A refit can cross the sides of a sliver, which then keeps the corners that were verified.
            refined = refined.Area > 0 && refined.TryMakeClockwise() ? refined : quad;
            QuadHypothesis outline = image.IsDrawn || isMasked ? refined : CutOffSides.Extend(refined, planes.Gray);
            results.Add(ToResult(outline, image) with { Confidence = confidence });
        }

        return results.Span;
    }

    /// <summary>Starts the corners at the top left, where x + y is least, and gives the score in diagonals.</summary>
    private static Quadrilateral ToResult(in QuadHypothesis quad, in SideAppearance image)
    {
        int topLeft = 0;
        for (int corner = 1; corner < 4; corner++)
        {
            if (Vectors.Dot(quad.Corners[corner] - quad.Corners[topLeft], Vector2.One) < 0)
            {
                topLeft = corner;
            }
        }

        Four<Vector2> corners = default;
        QuadrilateralSides borders = QuadrilateralSides.None;
        for (int corner = 0; corner < 4; corner++)
        {
            corners[corner] = quad.Corners[(topLeft + corner) % 4];
            if (quad.Sides[(topLeft + corner) % 4].Kind == SideKind.ImageBorder)
            {
                borders |= (QuadrilateralSides)(1 << corner);
            }
        }

        // What the frame has cut off has no known size.
        float aspect = borders == QuadrilateralSides.None ? AspectRatio.Of(corners, image.Size) : float.NaN;
        float score = quad.Score / image.Diagonal;
        return new Quadrilateral(corners[0], corners[1], corners[2], corners[3], score, aspect)
        {
            BorderSides = borders,
        };
    }

    /// <summary>Verifies the best cycles of side candidates, and climbs from the best of those by variation.</summary>
    private void SearchGlobally(in SideAppearance image)
    {
        ReadOnlySpan<SideCandidate> candidates = sideCandidates.Find(lines.Span, boundaries, image);
        support.Measure(candidates, lines.Span, boundaries, image);
        crossings.Build(candidates, support, image);
        var scorer = new QuadScorer(candidates, crossings, image);
        verifier.Verify(globalQuads.Find(scorer, image.Diagonal));
        foreach (int count in LeadersPerRound)
        {
            ChooseLeaders(count, image.Diagonal);
            foreach (ref readonly QuadHypothesis leader in leaders.Span)
            {
                verifier.Verify(globalQuads.FindVariants(leader, scorer));
            }
        }
    }

    private void ChooseLeaders(int count, float diagonal)
    {
        leaders.Count = 0;
        foreach (ref readonly QuadHypothesis quad in verifier.Ranked())
        {
            if (leaders.Count == count || (leaders.Count > 0 && quad.LogOdds < MinVariedLogOdds))
            {
                return;
            }

            if (!QuadComparison.IsAlikeAny(quad, leaders.Span, MinVariedDistance * diagonal))
            {
                leaders.Add(quad);
            }
        }
    }
}
