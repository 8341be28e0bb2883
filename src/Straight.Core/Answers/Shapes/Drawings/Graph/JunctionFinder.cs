using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>A junction as one of its two lines sees it.</summary>
/// <param name="Line">The index of the line.</param>
/// <param name="Along">The junction's signed distance from the line's midpoint, in pixels.</param>
/// <param name="Junction">The index of the junction, which the other line's record has too.</param>
/// <param name="Reach">In pixels: an end of the line that lies this near is meant to be at the junction.</param>
internal readonly record struct JunctionOnLine(int Line, float Along, int Junction, float Reach)
    : ISortKey<JunctionOnLine>
{
    /// <summary>The sort is descending, so this key puts junctions in order from a line's start to its end.</summary>
    public static float KeyOf(in JunctionOnLine item) => -item.Along;
}

/// <summary>
/// Finds all pairs of strokes that cross, touch or nearly meet, by the test of <see cref="Junction"/>, and the ends
/// that snap to those. Each other end is then attached by its cheapest <see cref="LooseEnd"/>, if it has one. Only
/// the pairs that <see cref="StrokeHash"/> gives are tested, so the time follows the number of strokes and of their
/// junctions. Ends are numbered as in <see cref="SegmentEnds"/>, and lengths are in pixels.
/// </summary>
internal sealed class JunctionFinder(Arena arena, ProgressReporter progress)
{
    /// <summary>No drawing has more junctions, and each takes about 130 bytes.</summary>
    public const int MaxJunctions = 4_000_000;

    private readonly StrokeHash hash = new(arena);
    private readonly NativeList<JunctionOnLine> onLines = new(arena);
    private readonly NativeList<Vector2> positions = new(arena);

    // For each end, whether it moves to a junction, and the cheapest way to attach it if it does not.
    private readonly NativeList<bool> isSnapped = new(arena);
    private readonly NativeList<LooseEnd> looseEnds = new(arena);

    /// <summary>Two records for each junction, one for each of its lines. The caller may reorder them.</summary>
    public Span<JunctionOnLine> OnLines => onLines.Span;

    /// <summary>The position of each junction.</summary>
    public ReadOnlySpan<Vector2> Positions => positions.Span;

    public static ArgumentException TooManyJunctions() =>
        new("the lines cross in more than 4,000,000 places; connect fewer of them, or a part of the image");

    /// <summary>Whether the start or the end of a line moves to the outermost junction on its side.</summary>
    public (bool Start, bool End) SnappedEnds(int line) => (isSnapped.Span[2 * line], isSnapped.Span[(2 * line) + 1]);

    /// <summary>Replaces the junctions.</summary>
    /// <param name="arcs">The strokes.</param>
    /// <param name="originals">For each, the stroke that it is a copy of. Copies get no junctions.</param>
    public void Find(ReadOnlySpan<StrokeArc> arcs, ReadOnlySpan<int> originals)
    {
        hash.Reset(arcs);
        onLines.Count = 0;
        positions.Count = 0;
        isSnapped.Assign(2 * arcs.Length, false);
        looseEnds.Assign(2 * arcs.Length, LooseEnd.None);
        progress.BeginPhase(arcs.Length);
        for (int line = 0; line < arcs.Length; line++)
        {
            progress.Step();
            if (originals[line] == line)
            {
                foreach (int other in hash.Add(line, arcs[line]))
                {
                    TestPair(arcs, line, other);
                }
            }
        }

        AttachLooseEnds(arcs);
    }

    /// <summary>Snaps the free ends near a hub to it, if their strokes are aimed at it.</summary>
    /// <param name="arcs">The strokes of the last search.</param>
    /// <param name="hub">The index of one of the hub's junctions.</param>
    /// <param name="centre">The hub's position.</param>
    /// <param name="radius">How far before it or beyond it an end may lie.</param>
    public void AttachToHub(ReadOnlySpan<StrokeArc> arcs, int hub, Vector2 centre, float radius)
    {
        foreach (int line in hash.Near(centre, radius))
        {
            ref readonly StrokeArc arc = ref arcs[line];
            float along = arc.AlongOf(centre);
            bool isAttached = !isSnapped.Span[NearerEnd(line, along)]
                && Math.Abs(arc.Line.HalfLength - Math.Abs(along)) < Math.Min(radius, arc.Line.HalfLength)
                && Vectors.Length(arc.FootOf(centre) - centre) < arc.Width / 2;
            if (isAttached)
            {
                AddOnLine(arc, new JunctionOnLine(line, along, hub, radius), slack: 0);
            }
        }
    }

    /// <summary>A junction takes the place of the nearer end only, or a short line would vanish.</summary>
    private static int NearerEnd(int line, float along) => (2 * line) + (along < 0 ? 0 : 1);

    private void TestPair(ReadOnlySpan<StrokeArc> arcs, int line, int other)
    {
        Junction? shared = null;
        Junction? mirrored = null;
        if (Junction.TryFind(arcs[line], arcs[other], out Junction junction))
        {
            Add(arcs, line, other, junction);
            shared = junction;
            mirrored = junction with { AlongFirst = junction.AlongSecond, AlongSecond = junction.AlongFirst };
        }

        OfferToEnds(arcs, line, other, shared);
        OfferToEnds(arcs, other, line, mirrored);
    }

    /// <summary>Keeps another stroke for each end of a line that is still free, if it is the cheapest so far.</summary>
    private void OfferToEnds(ReadOnlySpan<StrokeArc> arcs, int line, int other, Junction? shared)
    {
        for (int end = 2 * line; end < 2 * (line + 1); end++)
        {
            if (!isSnapped.Span[end])
            {
                float sign = SegmentEnds.IsStart(end) ? -1 : 1;
                LooseEnd way = LooseEnd.Find(arcs[line], sign, arcs[other], other, shared);
                if (way.Cost < looseEnds.Span[end].Cost)
                {
                    looseEnds.Span[end] = way;
                }
            }
        }
    }

    private void AttachLooseEnds(ReadOnlySpan<StrokeArc> arcs)
    {
        Span<bool> snapped = isSnapped.Span;
        progress.BeginPhase(snapped.Length);
        for (int end = 0; end < snapped.Length; end++)
        {
            progress.Step();
            LooseEnd way = looseEnds.Span[end];
            if (!snapped[end] && way.Cost < LooseEnd.None.Cost)
            {
                Add(arcs, SegmentEnds.SegmentOf(end), way.Other, way.Junction);
                snapped[end] = true;
                snapped[NearerEnd(way.Other, way.Junction.AlongSecond)] |= way.TakesOtherEnd;
            }
        }
    }

    private void Add(ReadOnlySpan<StrokeArc> arcs, int firstLine, int secondLine, in Junction junction)
    {
        int index = positions.Count;
        if (index == MaxJunctions)
        {
            throw TooManyJunctions();
        }

        positions.Add(junction.Position);
        var onFirst = new JunctionOnLine(firstLine, junction.AlongFirst, index, junction.Reach);
        AddOnLine(arcs[firstLine], onFirst, junction.Slack);
        AddOnLine(arcs[secondLine], onFirst with { Line = secondLine, Along = junction.AlongSecond }, junction.Slack);
    }

    private void AddOnLine(in StrokeArc arc, in JunctionOnLine junction, float slack)
    {
        onLines.Add(junction);
        float toEnd = arc.Line.HalfLength - Math.Abs(junction.Along);
        isSnapped.Span[NearerEnd(junction.Line, junction.Along)] |= toEnd <= junction.Reach + slack;
    }
}
