using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Fit;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Results;

/// <summary>
/// Turns finished proposals into the caller's segments, in pixels of the input image. It scores them, drops those that
/// are not significant, clips the rest to the image and the mask, applies the user's filters, and sorts by score.
/// </summary>
internal sealed class ResultStage(Arena arena)
{
    private readonly NativeList<Segment> segments = new(arena);
    private readonly RadixSort<Segment> sort = new(arena);

    /// <summary>The segments, best first, and no more than max_segments. They are valid until the next call.</summary>
    public ReadOnlySpan<Segment> Finish(
        scoped ReadOnlySpan<Proposal> proposals, Vector2 imageSize, PinnedImage mask, in Settings settings)
    {
        segments.Count = 0;
        foreach (Proposal found in proposals)
        {
            Proposal proposal = settings.Mode == DetectionMode.Strokes ? RightwardsOrDownwards(found) : found;
            Segment whole = ToSegment(proposal);
            if (whole.Score <= settings.MinScore || Clipping.ToImage(whole, imageSize) is not { } inImage)
            {
                continue;
            }

            if (mask.Exists)
            {
                Clipping.ToMask(inImage, mask, proposal.Scale, segments);
            }
            else
            {
                segments.Add(inImage);
            }
        }

        Span<Segment> kept = Filters.Apply(segments.Span, settings);
        sort.SortDescending<ByScore>(kept);
        return kept[..Math.Min(kept.Length, settings.MaxSegments)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Segment ToSegment(in Proposal proposal)
    {
        float score = AContrario.Score(proposal);
        return new Segment(proposal.Start.X, proposal.Start.Y, proposal.End.X, proposal.End.Y, score, proposal.Width)
        {
            Fill = proposal.Fill,
            Bend = proposal.Bend,
        };
    }

    /// <summary>
    /// A stroke has no brighter side to give it a direction. So a flat one is made to run right, and a steep one down.
    /// </summary>
    private static Proposal RightwardsOrDownwards(in Proposal stroke)
    {
        Vector2 toEnd = stroke.End - stroke.Start;
        float mainComponent = Math.Abs(toEnd.X) > Math.Abs(toEnd.Y) ? toEnd.X : toEnd.Y;
        return mainComponent < 0 ? stroke.Reversed : stroke;
    }
}
