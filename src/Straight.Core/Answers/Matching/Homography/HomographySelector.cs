using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Matching;

/// <summary>
/// Decides which of the verified hypotheses to report, if any. The winner must be more than chance, and must clearly
/// beat each of its rivals in a <see cref="HypothesisComparison"/>.
/// </summary>
internal sealed class HomographySelector(HomographyVerifier verifier, ProgressReporter progress)
{
    // Matches vouch for a hypothesis from the first number on, and suffice by themselves from the second. The frame and
    // the border of any two pages give twelve, and two unrelated grids give up to thirty.
    private const int MinVouchingInliers = 24;
    private const int MinSufficientInliers = 56;

    // Without those it must cover this share of what is in view in one of the pictures, which unrelated texture does
    // not reach. Without any match it must also cover so many lines, since any four fit a homography.
    private const float MinCoveredShare = 0.6f;
    private const int MinCoveredLines = 12;

    // A hypothesis contends only if it has this share of the best one's support, or of its given pairs.
    private const float MinContenderShare = 0.5f;

    // A thing is symmetric if the lines that speak for its turned copy lead by less than this many standard
    // deviations, and make up less than this share of the support. This share of both views must be covered too,
    // or else what is not may tell the two apart.
    private const float MaxSymmetricLead = 1;
    private const float MaxAsymmetricShare = 0.015f;
    private const float MinSymmetricCoveredShare = 0.9f;

    // The cosine of 45 degrees. A hypothesis that turns the picture by less is upright.
    private const float MinUprightCosine = 0.707f;

    private ReadOnlySpan<HomographyHypothesis> Hypotheses => verifier.Hypotheses;

    /// <summary>The hypothesis with the most support, or a rival that beats it. Null if there are none.</summary>
    public int? FindLeader()
    {
        if (Hypotheses.IsEmpty)
        {
            return null;
        }

        int leader = 0;
        for (int index = 1; index < Hypotheses.Length; index++)
        {
            leader = Hypotheses[index].Support > Hypotheses[leader].Support ? index : leader;
        }

        int bestSupported = leader;
        for (int index = 0; index < Hypotheses.Length; index++)
        {
            if (Contends(index, bestSupported) && Compare(leader, index) is { AreRivals: true, Total.Lead: < 0 })
            {
                leader = index;
            }
        }

        return leader;
    }

    /// <summary>The winner by the lines alone, or null.</summary>
    public int? Select()
    {
        if (FindLeader() is not { } leader)
        {
            return null;
        }

        if (Wins(leader))
        {
            return leader;
        }

        // The winner may trail a rival a little in the total, as the upright copy of a symmetric thing does by chance.
        for (int index = 0; index < Hypotheses.Length; index++)
        {
            if (Contends(index, leader) && Compare(index, leader).AreRivals && Wins(index))
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>
    /// The winner among the hypotheses from a caller's pairs, or null. The caller may know what the lines do not show,
    /// so it need not beat its other rivals. It must only not be clearly beaten.
    /// </summary>
    public int? SelectFromGivenPairs()
    {
        if (Hypotheses.IsEmpty || Hypotheses[0].Inliers == 0)
        {
            return null;
        }

        int chosen = 0;
        for (int index = 1; index < Hypotheses.Length; index++)
        {
            bool contends = Hypotheses[index].Inliers >= MinContenderShare * Hypotheses[0].Inliers;
            if (contends && Compare(index, chosen) is { AreRivals: true, IsClearWin: true })
            {
                chosen = index;
            }
        }

        for (int index = 0; index < Hypotheses.Length; index++)
        {
            bool beatsChosen = Compare(index, chosen) is { AreRivals: true, IsClearWin: true };
            if (beatsChosen && Contends(index, chosen) && ExplainsMostLines(index))
            {
                return null;
            }
        }

        return chosen;
    }

    /// <summary>Whether the lines bear a hypothesis out, whatever the matches say.</summary>
    public bool ExplainsMostLines(int hypothesis) =>
        BestCoveredShare(hypothesis) >= MinCoveredShare && verifier.ExplainedBy(hypothesis).Length >= MinCoveredLines;

    private float BestCoveredShare(int hypothesis) =>
        Math.Max(CoveredShare(hypothesis, ofFirst: true), CoveredShare(hypothesis, ofFirst: false));

    private bool IsMoreThanChance(int hypothesis)
    {
        int inliers = Hypotheses[hypothesis].Inliers;
        float lacking = (float)(MinSufficientInliers - inliers) / (MinSufficientInliers - MinVouchingInliers);
        float neededShare = MinCoveredShare * Math.Min(1, lacking);
        return inliers == 0 ? ExplainsMostLines(hypothesis) : BestCoveredShare(hypothesis) >= neededShare;
    }

    /// <summary>Of one view's lines, as far as they land in view of the other.</summary>
    private float CoveredShare(int hypothesis, bool ofFirst)
    {
        ReadOnlySpan<LineSegment> lines = ofFirst ? verifier.First : verifier.Second;
        ReadOnlySpan<LineCoverage> coverage = verifier.CoverageOf(hypothesis, ofFirst);
        float covered = 0;
        float uncovered = 0;
        for (int index = 0; index < lines.Length; index++)
        {
            float weight = HomographyVerifier.WeightOf(2 * lines[index].HalfLength);
            covered += weight * coverage[index].Covered;
            uncovered += weight * coverage[index].Uncovered;
        }

        return covered > 0 ? covered / (covered + uncovered) : 0;
    }

    private bool Wins(int candidate)
    {
        if (!IsMoreThanChance(candidate))
        {
            return false;
        }

        for (int index = 0; index < Hypotheses.Length; index++)
        {
            if (index == candidate || !Contends(index, candidate))
            {
                continue;
            }

            HypothesisComparison comparison = Compare(candidate, index);
            if (comparison.AreRivals && !comparison.IsClearWin && !IsUprightCopy(candidate, index, comparison))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether two hypotheses differ by a symmetry of the thing, and only the first is upright. Either lays the
    /// pictures on each other then, and cameras are mostly held upright.
    /// </summary>
    private bool IsUprightCopy(int one, int other, in HypothesisComparison comparison)
    {
        bool isSymmetric = comparison.Total.Lead > -MaxSymmetricLead
            && comparison.Total.Against < MaxAsymmetricShare * Hypotheses[one].Support;
        return isSymmetric
            && CoveredShare(one, ofFirst: true) >= MinSymmetricCoveredShare
            && CoveredShare(one, ofFirst: false) >= MinSymmetricCoveredShare
            && IsUpright(one)
            && !IsUpright(other);
    }

    /// <summary>It judges by the rotation that is nearest to the Jacobian amid the covered lines.</summary>
    private bool IsUpright(int hypothesis)
    {
        ReadOnlySpan<LineSegment> lines = verifier.ExplainedBy(hypothesis);
        Vector2 centroid = default;
        foreach (LineSegment line in lines)
        {
            centroid += line.Middle / lines.Length;
        }

        AffineMap local = Hypotheses[hypothesis].Matrix.Linearized(centroid);
        Vector2 rotated = local.PerX - Vectors.RightOf(local.PerY);
        return rotated.X > MinUprightCosine * Vectors.Length(rotated);
    }

    private bool Contends(int hypothesis, int best) =>
        Hypotheses[hypothesis].Support >= MinContenderShare * Hypotheses[best].Support;

    private HypothesisComparison Compare(int one, int other)
    {
        progress.PollAndThrow();
        return new HypothesisComparison(verifier, one, other);
    }
}
