using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Matching;

/// <summary>
/// Finds one similarity (rotation, scale and translation) between two whole views, for lines that are too few or too
/// alike to verify each other locally. It hypothesises and verifies: one segment laid on another determines a
/// similarity, which <see cref="SimilarityVerifier"/> scores on the <see cref="ProbeLines"/>. It also tells whether a
/// repeating pattern makes the result ambiguous.
/// </summary>
/// <param name="arena">The memory for the search.</param>
/// <param name="progress">Polled for cancellation.</param>
/// <param name="secondIndex">The spatial index of the second view's lines, which the caller builds.</param>
internal sealed class GlobalSimilaritySearch(Arena arena, ProgressReporter progress, NearbyLineSearch secondIndex)
{
    // So many probe lines serve as anchors, and each is laid on so many of its nearest neighbours by descriptor, in
    // both directions. The time grows with their product.
    private const int AnchorCount = 12;
    private const int PartnersPerAnchor = 6;

    // In log-odds: by how much the best hypothesis must beat chance.
    private const float MinLogOdds = 8;

    // It must also find this share of the probe lines, because one rectangle is like many another.
    private const float MinFoundShare = 0.4f;

    // The best hypothesis is shifted by a period so many times. Each trial starts from a match that lies so many
    // places further on in the list, which spreads the trials over it.
    private const int ShiftTrials = 12;
    private const int ShiftTrialStride = 5;

    // In pixels: a repetition of a line lies further from it than this.
    private const float MinPeriod = 3;

    // The cosine of the greatest angle between a line and its repetition, about 8 degrees.
    private const float MinRepeatCosine = 0.99f;

    // Their lengths differ by under this share.
    private const float MaxRepeatLengthDifference = 0.1f;

    // Only a result that finds more than this share of the probe lines is tested for ambiguity.
    private const float MinFoundShareForAmbiguity = 0.5f;

    // In log-odds: a hypothesis that comes this near to the best one rivals it.
    private const float AmbiguityMargin = 3;

    // A weaker one is a rival too, if it misses no more lines than the best, and finds more than this share as many.
    private const float MinRivalFoundShare = 0.5f;

    // For each line that it finds, it must then have more than this share of the best one's evidence.
    private const float MinRivalEvidenceShare = 0.7f;

    // Two hypotheses pair the lines differently if they disagree on more than this share of the probe lines.
    private const float MinDisagreeingShare = 1f / 3;

    // They differ by a translation alone if the cosine of the angle between their rotations, times the smaller ratio
    // of their scales, exceeds this.
    private const float MinRotationAndScaleAgreement = 0.95f;

    private readonly ProbeLines probes = new(arena);
    private readonly SimilarityVerifier verifier = new(arena, secondIndex);
    private readonly NativeList<SimilarityHypothesis> hypotheses = new(arena);
    private readonly RadixSort<Correspondence> sorter = new(arena);
    private SimilarityHypothesis best;

    /// <summary>Searches, and replaces the matches with those of the best similarity, the best first.</summary>
    /// <returns>That similarity, or null; and whether a shifted one explains the lines about as well.</returns>
    public (AffineMap? Map, bool IsAmbiguous) Find(
        in DescribedLines first,
        in DescribedLines second,
        NativeList<Correspondence> matches)
    {
        probes.Choose(first.Lines);
        matches.Count = 0;
        hypotheses.Count = 0;
        best = new SimilarityHypothesis(Map: default, MinLogOdds, FoundCount: 0, MissingCount: 0);

        TryAnchors(first, second, matches);
        TryShiftsByOnePeriod(first, second, matches);

        bool isAmbiguous = matches.Count > MinFoundShareForAmbiguity * probes.Count && HasShiftedRival(first.Lines);
        sorter.SortDescending<Correspondence>(matches.Span);
        return (matches.Count > 0 ? best.Map : null, isAmbiguous);
    }

    /// <summary>As many nearest neighbours as the buffer holds, by brute force. The nearest comes first.</summary>
    private static Span<DescriptorNeighbour> FindNearestDescriptors(
        in Descriptor query,
        ReadOnlySpan<Descriptor> descriptors,
        Span<DescriptorNeighbour> buffer)
    {
        buffer.Fill(new DescriptorNeighbour(Line: -1, Distance: int.MaxValue));
        for (int line = 0; line < descriptors.Length; line++)
        {
            int distance = query.DistanceTo(descriptors[line]);
            if (distance >= buffer[^1].Distance)
            {
                continue;
            }

            int slot = buffer.Length - 1;
            while (slot > 0 && distance < buffer[slot - 1].Distance)
            {
                buffer[slot] = buffer[slot - 1];
                slot--;
            }

            buffer[slot] = new DescriptorNeighbour(line, distance);
        }

        return buffer[..Math.Min(buffer.Length, descriptors.Length)];
    }

    /// <summary>The vector from a line to its nearest repetition on the side that a unit vector points to.</summary>
    private static Vector2? FindPeriod(in LineSegment line, Vector2 side, ReadOnlySpan<LineSegment> lines)
    {
        Vector2? period = null;
        foreach (LineSegment other in lines)
        {
            Vector2 offset = other.Middle - line.Middle;
            bool isRepetition = Vectors.Dot(offset, side) > MinPeriod
                && Vectors.Dot(line.Direction, other.Direction) > MinRepeatCosine
                && Math.Abs(other.HalfLength - line.HalfLength) < MaxRepeatLengthDifference * line.HalfLength;
            if (isRepetition && (period is null || Vectors.LengthSquared(offset) < Vectors.LengthSquared(period.Value)))
            {
                period = offset;
            }
        }

        return period;
    }

    /// <summary>Lays each anchor on the lines that look most like it.</summary>
    private void TryAnchors(in DescribedLines first, in DescribedLines second, NativeList<Correspondence> matches)
    {
        Span<DescriptorNeighbour> buffer = stackalloc DescriptorNeighbour[PartnersPerAnchor];
        foreach (int anchor in probes.Indices[..Math.Min(probes.Count, AnchorCount)])
        {
            LineSegment line = first.Lines[anchor];
            Vector2 toEnd = line.HalfLength * line.Direction;
            Span<DescriptorNeighbour> neighbours =
                FindNearestDescriptors(first.Descriptors[anchor], second.Descriptors, buffer);
            foreach (DescriptorNeighbour neighbour in neighbours)
            {
                LineSegment partner = second.Lines[neighbour.Line];
                Vector2 toPartnerEnd = partner.HalfLength * partner.Direction;
                var forwards = AffineMap.Similarity(line.Middle, toEnd, partner.Middle, toPartnerEnd);
                var backwards = AffineMap.Similarity(line.Middle, toEnd, partner.Middle, -toPartnerEnd);
                TryHypothesis(forwards, anchor, first, second, matches);
                TryHypothesis(backwards, anchor, first, second, matches);
            }
        }
    }

    /// <summary>
    /// In a repeating pattern, the best similarity may be off by a period, or no better than one that is. So this moves
    /// some of its matches on to the next repetition of their partner, towards each of four sides in turn.
    /// </summary>
    private void TryShiftsByOnePeriod(
        in DescribedLines first,
        in DescribedLines second,
        NativeList<Correspondence> matches)
    {
        for (int trial = 0; trial < ShiftTrials; trial++)
        {
            // A trial that wins replaces the matches, and the later ones go on from it.
            if (matches.Count < 2)
            {
                return;
            }

            Correspondence match = matches.Span[trial * ShiftTrialStride % matches.Count];
            LineSegment partner = second.Lines[match.Second];
            Vector2 side = (trial % 4) switch
            {
                0 => partner.Normal,
                1 => -partner.Normal,
                2 => partner.Direction,
                _ => -partner.Direction,
            };
            if (FindPeriod(partner, side, second.Lines) is { } period)
            {
                AffineMap map = best.Map.WithOrigin(first.Lines[match.First].Middle);
                TryHypothesis(map with { Target = map.Target + period }, match.First, first, second, matches);
            }
        }
    }

    /// <summary>Verifies and records a similarity. If it is the best so far, its matches replace the others.</summary>
    private void TryHypothesis(
        in AffineMap map,
        int anchor,
        in DescribedLines first,
        in DescribedLines second,
        NativeList<Correspondence> matches)
    {
        progress.PollAndThrow();
        SimilarityHypothesis hypothesis = verifier.Verify(map, anchor, probes.Indices, first, second);
        hypotheses.Add(hypothesis);
        bool findsEnough = hypothesis.FoundCount > hypothesis.MissingCount
            && hypothesis.FoundCount > MinFoundShare * Math.Min(probes.Count, second.Count);
        if (findsEnough && hypothesis.LogOdds > best.LogOdds)
        {
            best = hypothesis;
            matches.Count = 0;
            verifier.Matches.CopyTo(matches.Extend(verifier.Matches.Length));
        }
    }

    /// <summary>Whether some translation of the best similarity explains the lines about as well as it does.</summary>
    private bool HasShiftedRival(ReadOnlySpan<LineSegment> firstLines)
    {
        foreach (SimilarityHypothesis rival in hypotheses.Span)
        {
            // A pattern that runs off the image fits as well when it is shifted, though less of it is seen.
            bool fitsAsWellWhereSeen = rival.MissingCount <= best.MissingCount
                && rival.FoundCount > MinRivalFoundShare * best.FoundCount
                && rival.LogOdds * best.FoundCount > MinRivalEvidenceShare * best.LogOdds * rival.FoundCount;
            bool scoresAsWell = rival.LogOdds > best.LogOdds - AmbiguityMargin;
            if ((fitsAsWellWhereSeen || scoresAsWell) && DifferByShift(rival.Map, best.Map, firstLines))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether two similarities rotate and scale alike, and yet put many probe lines apart.</summary>
    private bool DifferByShift(in AffineMap one, in AffineMap other, ReadOnlySpan<LineSegment> firstLines)
    {
        int disagreeing = 0;
        foreach (int probe in probes.Indices)
        {
            // The gate is the verifier's, for whichever of the two has its anchor nearer to the line.
            LineSegment line = firstLines[probe];
            float squaredDistance =
                Math.Min(line.SquaredDistanceFromMiddle(one.Origin), line.SquaredDistanceFromMiddle(other.Origin));
            float gate = (Prediction.GateSigmas * Prediction.BaseSigma)
                + (Prediction.GateSigmas * SimilarityVerifier.SigmaPerPixel * MathF.Sqrt(squaredDistance));
            SegmentOverlap overlap = one.Apply(line).OverlapWith(other.Apply(line));
            bool agree = overlap.Distance < gate && overlap.SharedLength > 0;
            if (!agree)
            {
                disagreeing++;
            }
        }

        float greaterSquaredScale = Math.Max(Vectors.LengthSquared(one.PerX), Vectors.LengthSquared(other.PerX));
        return disagreeing > MinDisagreeingShare * probes.Count
            && Vectors.Dot(one.PerX, other.PerX) > MinRotationAndScaleAgreement * greaterSquaredScale;
    }
}
