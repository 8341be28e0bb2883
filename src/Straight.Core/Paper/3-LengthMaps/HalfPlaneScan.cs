using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>A pixel and one of its prominent directions.</summary>
internal readonly record struct Seed(int X, int Y, int Bin);

/// <summary>
/// The paper's Algorithm 1: walks the equidistant curves of one half-plane, within the search range of a length
/// map, and maps each candidate match. A curve is a square; "depth" crosses the side that faces the direction,
/// and "lateral" runs along that side.
/// </summary>
internal unsafe ref struct HalfPlaneScan
{
    private const int FractionBits = 24;
    private const float FixedOne = 1 << FractionBits;

    private readonly OctantDirections directions;
    private readonly ref LengthMap map;
    private readonly byte* origin;
    private readonly nint depthStep, lateralStep;
    private readonly long lowSlope, highSlope, lowOffset, highOffset;
    private readonly int half, bin, maxGap, depthSign, minDepth, maxDepth, minLateral, maxLateral;
    private readonly float radius, depthHeading, lateralHeading;
    private readonly bool steep;

    public HalfPlaneScan(OctantDirections directions, in Settings settings, ref LengthMap map, Seed seed, int half)
    {
        this.directions = directions;
        this.map = ref map;
        this.half = half;
        (bin, maxGap, radius) = (seed.Bin, settings.MaxGap, settings.UncertaintyRadius);
        (float sin, float cos) = directions.BinDirection(bin);
        steep = Math.Abs(sin) > Math.Abs(cos);
        (depthHeading, lateralHeading) = steep ? (sin, cos) : (cos, sin);
        depthSign = (depthHeading > 0) == (half == 0) ? 1 : -1;
        (depthHeading, lateralHeading) = (Math.Abs(depthHeading), half == 0 ? lateralHeading : -lateralHeading);

        BytePlane plane = directions.Plane;
        origin = plane.Row(seed.Y) + seed.X;
        (depthStep, lateralStep) = steep ? (depthSign * plane.Stride, (nint)1) : ((nint)depthSign, plane.Stride);
        (int depth, int depthSize, int lateral, int lateralSize) = steep ? (seed.Y, plane.Height, seed.X, plane.Width)
            : (seed.X, plane.Width, seed.Y, plane.Height);
        (minDepth, maxDepth) = depthSign > 0 ? (-depth, depthSize - 1 - depth) : (depth + 1 - depthSize, depth);
        (minLateral, maxLateral) = (-lateral, lateralSize - 1 - lateral);

        Range first = SearchRange(map.FirstDirection), last = SearchRange(map.LastDirection);
        (lowSlope, highSlope) =
            (Fixed(float.MinNative(first.Slope, last.Slope)) - 4, Fixed(float.MaxNative(first.Slope, last.Slope)) + 4);
        (lowOffset, highOffset) = (Fixed(float.MinNative(first.Low, last.Low) + 0.999f),
            Fixed(float.MaxNative(first.High, last.High) + 0.001f));
    }

    /// <summary>
    /// Scans curves <paramref name="first"/> to <paramref name="last"/>, or until nothing is connected, and returns the
    /// longest length.
    /// </summary>
    public readonly int Run(int first, int last, int longest)
    {
        for (int curve = first; curve <= last && curve - longest <= maxGap; curve++)
        {
            int low = (int)(((curve * lowSlope) + lowOffset) >> FractionBits),
                high = (int)(((curve * highSlope) + highOffset) >> FractionBits);
            bool connected = false;
            if (curve <= maxDepth)
            {
                connected = ScanSide(
                    curve, Math.Max(Math.Max(low, -curve), minLateral), Math.Min(Math.Min(high, curve), maxLateral));
            }

            if (high >= curve && curve <= maxLateral)
            {
                connected |= ScanPastCorner(curve, curve);
            }

            if (low <= -curve && -curve >= minLateral)
            {
                connected |= ScanPastCorner(curve, -curve);
            }

            longest = connected ? curve : longest;
        }

        return longest;
    }

    private static long Fixed(float value) => float.ConvertToIntegerNative<long>(value * FixedOne);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Range SearchRange((float Sin, float Cos) direction)
    {
        (float first, float last) = map.Offsets;
        float perOffset = steep ? 1 / direction.Sin : -1 / direction.Cos;
        float one = (first - radius) * perOffset, other = (last + radius) * perOffset;
        return new Range(depthSign * perOffset * (steep ? direction.Cos : -direction.Sin), float.MinNative(one, other),
            float.MaxNative(one, other));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool ScanSide(int curve, int low, int high)
    {
        bool connected = false;
        byte* side = origin + (curve * depthStep);
        for (; low <= high; low += 32)
        {
            // Collected first, because a branch on every pixel would be mispredicted.
            uint matches = 0;
            for (int lateral = Math.Min(high, low + 31); lateral >= low; lateral--)
            {
                matches = (matches << 1) | (((uint)side[lateral * lateralStep] >> bin) & 1);
            }

            for (; matches != 0; matches &= matches - 1)
            {
                connected |= Map(curve, curve, low + BitOperations.TrailingZeroCount(matches));
            }
        }

        return connected;
    }

    private readonly bool ScanPastCorner(int curve, int lateral)
    {
        bool connected = false;
        for (int depth = Math.Min(curve - 1, maxDepth); depth >= minDepth
            && (depth * depthHeading) + (lateral * lateralHeading) > 0; depth--)
        {
            long slope = (lateral > 0) == (depth > 0) ? highSlope : lowSlope;
            if (lateral > 0 ? lateral > ((depth * slope) + highOffset) >> FractionBits
                : lateral < ((depth * slope) + lowOffset) >> FractionBits)
            {
                break;
            }

            if (((origin[(depth * depthStep) + (lateral * lateralStep)] >> bin) & 1) != 0)
            {
                connected |= Map(curve, depth, lateral);
            }
        }

        return connected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool Map(int curve, int depth, int lateral)
    {
        (float usedAngle, float usedSpan) =
            directions.UsedInterval(origin + (depth * depthStep) + (lateral * lateralStep));
        (int dx, int dy) = steep ? (lateral, depth * depthSign) : (depth * depthSign, lateral);
        return map.Update(half, dx, dy, curve, maxGap, radius, usedAngle, usedSpan);
    }

    /// <summary>At one angle, the laterals in range at a depth are depth * Slope + (Low to High).</summary>
    private readonly record struct Range(float Slope, float Low, float High);
}
