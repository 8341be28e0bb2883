using System.Numerics;
using Straight.Extraction;
using Straight.Fit;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>From the pieces of all regions, levels and channels to one piece for each edge.</summary>
internal sealed class EdgeAssembly(Arena arena, ProgressReporter progress)
{
    private readonly NativeList<Piece> accepted = new(arena), ofColour = new(arena), ofLevel = new(arena);
    private readonly Joining joining = new(arena, progress);
    private readonly ScaleMerge scales = new(arena, progress);
    private readonly ColourMerge colours = new(arena, progress);

    /// <summary>The pieces, which are valid until the next call.</summary>
    public Span<Piece> Assemble(
        RegionExtraction regions, ReadOnlySpan<Level> levels, Vector2 imageSize, in Settings settings)
    {
        AssembleChannel(regions, Level.Of(levels, Channel.Brightness), imageSize, settings, accepted);
        foreach (Channel channel in (ReadOnlySpan<Channel>)[Channel.Redness, Channel.Yellowness])
        {
            AssembleChannel(regions, Level.Of(levels, channel), imageSize, settings, ofColour);
            colours.Merge(accepted, ofColour.Span, imageSize);
        }

        return accepted.Span;
    }

    /// <summary>Joins pieces of opposite contrast, if the polarity allows it.</summary>
    public Span<Piece> JoinFlips(Span<Piece> pieces, Vector2 imageSize, in Settings settings) =>
        settings.Polarity == Polarity.Any
            ? joining.Join(pieces, imageSize, settings.FinestScale, settings, acrossFlips: true) : pieces;

    private void AssembleChannel(RegionExtraction regions, ReadOnlySpan<Level> levels, Vector2 imageSize,
        in Settings settings, NativeList<Piece> result)
    {
        result.Count = 0;
        for (int index = 0; index < levels.Length; index++)
        {
            NativeList<Piece> pieces = index == 0 ? result : ofLevel;
            pieces.Count = 0;
            regions.Collect(levels[index], pieces);
            pieces.Count = joining.Join(pieces.Span, imageSize, levels[index].Scale, settings).Length;
            if (index > 0)
            {
                scales.Merge(result, pieces.Span, levels[..index], imageSize, settings);
            }
        }
    }
}
