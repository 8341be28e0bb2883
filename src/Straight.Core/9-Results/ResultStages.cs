using Straight.Runtime;

namespace Straight.Results;

/// <summary>From the octants' segments to the caller's result.</summary>
internal sealed class ResultStages(Arena arena, Frame frame, ProgressReporter progress)
{
    private readonly NativeList<Segment> working = new(arena), result = new(arena);
    private readonly SegmentOrder order = new(arena);
    private readonly Joining joining = new(arena, frame, progress);
    private readonly Strokes strokes = new(arena, frame, progress);

    public ReadOnlySpan<Segment> Finish(NativeList<Segment>[] found, int width, int height)
    {
        ref readonly Settings settings = ref frame.Settings;
        working.Count = result.Count = 0;
        foreach (NativeList<Segment> octant in found)
        {
            octant.Span.CopyTo(working.Extend(octant.Count));
        }

        order.LongestFirst(working.Span);
        foreach (Segment segment in settings.Mode == DetectionMode.Strokes ? strokes.FromEdges(working.Span) : working.Span[..joining.Join(working.Span)])
        {
            if ((segment.Score <= 0 && settings.Has(Refinements.Validation)) || Clipping.ToImage(ToInputPixels(segment), width, height) is not { } inside)
            {
                continue;
            }

            if (frame.Mask.Exists)
            {
                Clipping.ToMask(inside, frame.Mask, frame.Scale, result);
            }
            else
            {
                result.Add(inside);
            }
        }

        Span<Segment> kept = Filter(result.Span);
        order.BestFirst(kept);
        return kept[..Math.Min(kept.Length, settings.MaxSegments)];
    }

    private Segment ToInputPixels(in Segment segment)
    {
        float scale = frame.Scale, shift = (scale - 1) / 2;
        return new Segment((segment.X1 * scale) + shift, (segment.Y1 * scale) + shift, (segment.X2 * scale) + shift, (segment.Y2 * scale) + shift, segment.Score, segment.Width * scale);
    }

    private Span<Segment> Filter(Span<Segment> segments)
    {
        int count = 0;
        foreach (Segment segment in segments)
        {
            if (Filters.Keeps(segment, frame.Settings))
            {
                segments[count++] = segment;
            }
        }

        return segments[..count];
    }
}
