using System.Numerics;
using Straight.Edges;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Proposals;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Extraction;

/// <summary>
/// Finds the steep ridges of a view, from which strokes are followed later, in input pixels. It works greedily, from
/// the strongest seed down. A seed with a prominent direction gets a length map, which is a local Hough transform of
/// connected lengths. The map's peak becomes a ridge, and the marked pixels along it are removed. At the end, the
/// <see cref="RidgeClassifier"/> drops the ridges that are clearly no line, such as the stems of letters.
/// </summary>
internal sealed class RidgeExtractor(Arena arena) : IViewExtractor<Ridge>
{
    // The threshold of ridges has two terms that add in quadrature: this share of the level's threshold for edges, and
    // this multiple of its pixels' noise. Lower values find fainter strokes, and leave more for the classifier to drop.
    private const float EdgeThresholdShare = 0.8f;
    private const float ThresholdSigmas = 0.45f;

    // The factor on the priority of a ridge of colour. Brightness places a stroke better, so its ridge goes first
    // unless colour shows the stroke much more clearly.
    private const float ColourPriority = 0.3f;

    // In rows. A peak of this length or more may run along several strokes, so it is cut into equal, shorter ridges.
    private const int MaxRidgeRows = 28;

    // In radians. A ridge pixel matches every direction, so all are removed with it.
    private const float RemovalAngle = MathF.PI;

    private readonly SeedSearch<RidgeResponse> search = new(arena);
    private readonly RidgeClassifier classifier = new(arena);

    public void Extract(in RegionView view, in SearchJob job, NativeList<Ridge> found)
    {
        Settings settings = job.Settings;
        if (view.Level.MayHaveBorderStroke)
        {
            // A stroke on the border needs background on both of its sides.
            view.Image.FillMargins((byte)view.Level.Median);
        }

        float threshold = RidgeThreshold(view.Level);
        RegionView ridgeView = view with { Level = view.Level with { Threshold = threshold } };
        var wanted = new WantedRidges(view, settings);
        SeedThresholds thresholds = ThresholdsFor(threshold, settings);
        ReadOnlySpan<PackedSeed> seeds = search.Begin(ridgeView, job.Mask, settings, thresholds);
        var prominenceTest = new RidgeProminenceTest(search.View, search.Thresholds, wanted, settings);
        int firstFound = found.Count;
        classifier.Clear(wanted.MinLength);
        foreach (PackedSeed seed in seeds)
        {
            if (search.IsUnused(seed)
                && prominenceTest.Test(seed) is { } prominent
                && search.TryFindLine(prominent, out SeedPeak line))
            {
                RowSpan rows = line.Rows;
                if (wanted.IncludesRidge(rows.Line.Slope))
                {
                    AddRidges(view, rows, seed.Strength, found);
                }

                MatchRemoval.Remove(view, rows, RemovalAngle, claim: false);
            }
        }

        DropRejected(found, firstFound);
    }

    /// <summary>In gray levels: what takes the place of a level's threshold in the search for ridges.</summary>
    private static float RidgeThreshold(in PyramidLevel level) =>
        Vectors.Length(new Vector2(EdgeThresholdShare * level.Threshold, ThresholdSigmas * level.Noise));

    private static SeedThresholds ThresholdsFor(float threshold, in Settings settings)
    {
        float minStrength = settings.SeedMultiple * threshold;
        float strongFrom = settings.StrongSeedMultiple * threshold;
        return new SeedThresholds(settings.SeedSpacing, minStrength, settings.MinPeakLength, strongFrom)
        {
            Signs = settings.Ink switch
            {
                Ink.Light => MatchBits.OfSign(+1),
                Ink.Dark => MatchBits.OfSign(-1),
                _ => MatchBits.AnySign,
            },
        };
    }

    /// <summary>Appends the ridges of one peak to a list, and gives the classifier a patch of each.</summary>
    private void AddRidges(in RegionView view, in RowSpan rows, int strength, NativeList<Ridge> found)
    {
        float priority = rows.Count * MathF.Sqrt(view.Level.Scale) * strength;
        if (view.Level.Channel != Channel.Brightness)
        {
            priority *= ColourPriority;
        }

        Vector2 start = view.ToInput(rows.Line.At(rows.From), rows.From);
        Vector2 end = view.ToInput(rows.Line.At(rows.To), rows.To);
        int partCount = 1 + (rows.Count / MaxRidgeRows);
        Vector2 partVector = (end - start) / partCount;
        for (int added = 0; added < partCount; added++)
        {
            // Ridges of equal priority are followed in the order in which they are added. The middle part goes first.
            int part = (added + (partCount / 2)) % partCount;
            Vector2 from = start + (part * partVector);
            Vector2 to = from + partVector;
            var ridge = new Ridge(from, to, rows.Line.Sign, view.Level.Scale, view.Level.Channel, priority);
            found.Add(ridge);

            int middleRow = rows.From + (rows.Count * ((2 * part) + 1) / (2 * partCount));
            Span<byte> patch = classifier.Add();
            RidgePatch.Read(view, rows, middleRow, strength, patch);
            RidgePatch.Listener?.Invoke(ridge, patch);
        }
    }

    /// <summary>Of the ridges from some index on, which each gave one patch, keeps those that may be lines.</summary>
    private void DropRejected(NativeList<Ridge> found, int first)
    {
        ReadOnlySpan<float> logOdds = classifier.Predict();
        Span<Ridge> ridges = found.Span[first..];
        int kept = 0;
        for (int index = 0; index < logOdds.Length; index++)
        {
            // This is branchless on purpose: every ridge is written, and the next overwrites it unless it is kept.
            ridges[kept] = ridges[index];
            kept += logOdds[index] > CascadeThresholds.MinRidgeLogOdds(ridges[index].Scale) ? 1 : 0;
        }

        found.Count = first + kept;
    }
}
