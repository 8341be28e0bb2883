using Straight.Edges;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>The connected candidate matches of a steep line in a view.</summary>
/// <param name="X">The seed's column.</param>
/// <param name="Y">The seed's row.</param>
/// <param name="Sign">The sign of its evidence.</param>
/// <param name="Peak">The peak of its length maps.</param>
internal readonly record struct Finding(int X, int Y, int Sign, RowPeak Peak)
{
    public Stretch Matches =>
        new(new SteepLine(X + Peak.Offset - (Peak.Slope * Y), Peak.Slope, Sign), Y - Peak.Up, Y + Peak.Down);
}

/// <summary>Goes through the seeds of a view, and finds the line of each that earlier lines have left.</summary>
internal sealed unsafe class SeedSearch<TEvidence>(Arena arena)
    where TEvidence : IEvidence
{
    // A little past the diagonal, so that no line there falls between a region and its transposed twin.
    private const float FlattestSeed = 1.15f;

    // The share of the prominence and of the length that a bold seed needs.
    private const float BoldLeniency = 2f / 3;

    // In rows. Compression leaves faint ripples on a flawless ground too, but only short ones.
    private const int ShortestFaint = 28;

    // Stripes five pixels apart are about this many times as bold as they look after the lens and the smoothing.
    private const float StripeGain = 3;

    private readonly SeedQueue queue = new(arena);
    private readonly RowLengthMap map = new(arena);
    private View view;
    private SeedProminence prominence;
    private PinnedImage mask;
    private SeedRule rule;

    /// <summary>The view of the last <see cref="Begin"/>, with the threshold that it is searched at.</summary>
    public View View => view;

    /// <summary>Marks the matches, and returns the seeds in the order to try them.</summary>
    public ReadOnlySpan<PackedSeed> Begin(
        in View region, in PinnedImage regionMask, in Settings settings, SeedRule seedRule)
    {
        (view, mask) = (region, regionMask);
        rule = seedRule.For(ref view, settings);
        prominence = new SeedProminence(view, settings);
        map.Begin(view, settings);
        MatchMarking.Mark<TEvidence>(view);
        return queue.StrongestFirst<TEvidence>(view, rule);
    }

    /// <summary>Whether no earlier line has used a seed up.</summary>
    public bool IsFree(PackedSeed seed) => (view.Matches.Row(seed.Y)[seed.X] & MatchBits.AnyLean) != 0;

    public bool TryFind(PackedSeed seed, out Finding finding)
    {
        finding = default;
        byte* pixel = view.Image.Row(seed.Y) + seed.X;
        int sign = (view.Matches.Row(seed.Y)[seed.X] & MatchBits.AnyLean & MatchBits.OfSign(+1)) != 0 ? +1 : -1;
        bool isBold = seed.Strength >= rule.Bold || (StripeGain * seed.Strength >= rule.Bold && TEvidence.IsStriped(pixel, sign));
        float leniency = isBold ? BoldLeniency : 1;
        float slope = TEvidence.Slope(pixel, view.Image.Stride, sign);
        if (Math.Abs(slope) > FlattestSeed || !prominence.IsProminent<TEvidence>(pixel, sign, slope, leniency)
            || !IsWanted(seed))
        {
            return false;
        }

        finding = new Finding(seed.X, seed.Y, sign, map.Find(seed.X, seed.Y, slope, MatchBits.For(sign, slope)));
        return finding.Peak.Length >= (seed.Strength < rule.Faint ? ShortestFaint : leniency * rule.ShortestPeak);
    }

    private bool IsWanted(PackedSeed seed)
    {
        if (!mask.Exists)
        {
            return true;
        }

        (int x, int y) = view.ToLevel(seed.X, seed.Y);
        return mask.Keeps(x * view.Level.Scale, y * view.Level.Scale);
    }
}

/// <summary>Which seeds and peaks a search takes.</summary>
/// <param name="Spacing">Seeds come from one row in this many.</param>
/// <param name="Weakest">Their least strength.</param>
/// <param name="ShortestPeak">The least length of a peak, in rows.</param>
/// <param name="Bold">The strength from which even a short line is sure, so that its seeds lie closer and need
/// less.</param>
/// <param name="Signs">The <see cref="MatchBits"/> of the signs that are wanted.</param>
internal readonly record struct SeedRule(int Spacing, float Weakest, int ShortestPeak, float Bold, int Signs = 0xFF)
{
    // On a screen nothing but a divider is faint, so thresholds fall to this share.
    private const float FlawlessShare = 0.4f;

    /// <summary>A seed under this strength counts only if it leads to a long line.</summary>
    public float Faint { get; private init; }

    /// <summary>Lowers a view's threshold, and the rule with it, if the view is flawless.</summary>
    public SeedRule For(ref View view, in Settings settings)
    {
        if (!view.Level.IsFlawless || settings.EdgeThreshold is not null)
        {
            return this;
        }

        view = view with { Level = view.Level with { Threshold = FlawlessShare * view.Level.Threshold } };
        return this with { Weakest = FlawlessShare * Weakest, Faint = (int)Weakest };
    }
}
