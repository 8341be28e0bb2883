using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;
using static Straight.Structure.SceneBlock;

namespace Straight.Structure;

/// <summary>
/// Sums up how crowded the surroundings of one segment are, and whether it has twins: other segments with nearly the
/// same two ends, such as the far edge of a thin frame. Of twins, a wireframe has only one. Lengths are in units.
/// </summary>
internal struct CrowdEvidence
{
    // A twin's squared distances from the segment's two ends add up to less than this.
    private const float MaxTwinError = 400;

    // The greatest distance between middles: of a neighbour in the crowd, and of one that shares the direction.
    private const float CrowdRadius = 60;
    private const float DirectionRadius = 200;

    // The sine of the greatest angle within one direction, about 3 degrees.
    private const float MaxDirectionSine = 0.05f;

    // A neighbour of this length counts once towards the direction.
    private const float TypicalLength = 40;

    // It is added to the number of better segments, so that the first few ranks do not lie far apart on a log scale.
    private const float RankOffset = 5;

    private Vector256<float> betterTwin;
    private Vector256<float> worseTwin;
    private Vector256<float> twins;
    private Vector256<float> crowd;
    private Vector256<float> betterCrowd;
    private Vector256<float> halfLengthInDirection;
    private Vector256<float> rank;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Neighbours others, float halfLength)
    {
        Vector256<float> squaredDistance = (others.X * others.X) + (others.Y * others.Y);
        Vector256<float> distance = Vector256.Sqrt(squaredDistance);
        Vector256<float> nearness = Nearness(distance, CrowdRadius) & others.IsOther;
        crowd += nearness;
        betterCrowd += nearness & others.IsBetter;
        rank += Vector256<float>.One & others.IsBetter;

        Vector256<float> sameDirection = Nearness(Vector256.Abs(others.Sine), MaxDirectionSine) & others.IsOther;
        halfLengthInDirection += sameDirection * Nearness(distance, DirectionRadius) * others.HalfLength;

        // By the parallelogram law, the error of both ends is twice that of the middles and of the half vectors.
        if (Any(IsBelow(squaredDistance, MaxTwinError / 2)))
        {
            Vector256<float> projectedHalf = others.HalfLength * Vector256.Abs(others.Cosine);
            Vector256<float> excessX = projectedHalf - Vector256.Create(halfLength);
            Vector256<float> excessY = others.HalfLength * others.Sine;
            Vector256<float> halfError = squaredDistance + (excessX * excessX) + (excessY * excessY);
            Vector256<float> twin = Nearness(halfError, MaxTwinError / 2) & others.IsOther;
            betterTwin = Vector256.MaxNative(betterTwin, twin & others.IsBetter);
            worseTwin = Vector256.MaxNative(worseTwin, twin & ~others.IsBetter);
            twins += twin;
        }
    }

    public readonly void Write(Span<float> features)
    {
        features[(int)Feature.BetterTwin] = Greatest(betterTwin);
        features[(int)Feature.WorseTwin] = Greatest(worseTwin);
        features[(int)Feature.Twins] = PortableMath.FastLog(1 + Simd.Sum(twins));
        features[(int)Feature.Crowd] = PortableMath.FastLog(1 + Simd.Sum(crowd));
        features[(int)Feature.BetterCrowd] = PortableMath.FastLog(1 + Simd.Sum(betterCrowd));
        features[(int)Feature.Rank] = PortableMath.FastLog(RankOffset + Simd.Sum(rank));
        features[(int)Feature.SharedDirection] =
            PortableMath.FastLog(1 + (2 * Simd.Sum(halfLengthInDirection) / TypicalLength));
    }
}
