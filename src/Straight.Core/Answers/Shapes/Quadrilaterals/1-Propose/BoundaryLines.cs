using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Proposes the sides that no segment shows, by a Hough transform of a <see cref="BoundaryMap"/>. Each boundary cell
/// votes with its strength for the directed lines near its own direction. The peaks are taken in order, and each is
/// refitted to the cells that no earlier line has used. The lines are in pixels.
/// </summary>
internal sealed class BoundaryLines(Arena arena)
{
    /// <summary>The most lines that are proposed.</summary>
    public const int MaxCount = 16;

    // The bins of a whole turn, and how many on either side of its own a cell votes for.
    private const int AngleBins = 144;
    private const int AngleReach = 4;

    // In cells: the width of a bin of distance, and how far beside a line its cells may lie.
    private const float DistanceStep = 1.5f;
    private const int MaxOffset = 2;

    // The cosine of 20 degrees: a cell belongs to a line only if their normals agree this well.
    private const float MinCosine = 0.94f;

    // As a share of the map's longer side: the least strength that a line's cells must add up to.
    private const float MinStrengthShare = 0.06f;

    // Only this many peaks are tried.
    private const int MaxPeaks = 80;

    private readonly Vector2[] binNormals = NewBinNormals();
    private readonly NativeList<float> votes = new(arena);
    private readonly NativeList<Peak> peaks = new(arena);
    private readonly NativeList<bool> isUsed = new(arena);
    private readonly NativeList<SideCandidate> found = new(arena);
    private readonly RadixSort<Peak> sorter = new(arena);

    /// <summary>The lines, best first, but for those that some candidates have already.</summary>
    public ReadOnlySpan<SideCandidate> Find(BoundaryMap map, ReadOnlySpan<SideCandidate> known)
    {
        found.Count = 0;
        var halfSize = new Vector2(map.Width / 2f, map.Height / 2f);
        int distanceBins = (2 * (int)(Vectors.Length(halfSize) / DistanceStep)) + 5;
        float minStrength = MinStrengthShare * Math.Max(map.Width, map.Height);
        Vote(map, halfSize, distanceBins);
        FindPeaks(distanceBins, minStrength);
        isUsed.Assign(map.Normals.Length, false);
        foreach (Peak peak in peaks.Span[..Math.Min(peaks.Count, MaxPeaks)])
        {
            Vector2 normal = binNormals[peak.Bin / distanceBins];
            float distance = ((peak.Bin % distanceBins) - (distanceBins / 2)) * DistanceStep;
            Vector2 foot = map.ToImage(halfSize + (distance * normal));
            var line = new LineSegment(foot, -Vectors.RightOf(normal), map.CellSize * Vectors.Length(halfSize));
            if (Refit(map, line, minStrength) is { } side && !IsKnown(side.Line, known, map.CellSize))
            {
                found.Add(side);
            }

            if (found.Count == MaxCount)
            {
                break;
            }
        }

        return found.Span;
    }

    private static Vector2[] NewBinNormals()
    {
        var normals = new Vector2[AngleBins];
        for (int bin = 0; bin < AngleBins; bin++)
        {
            (double sin, double cos) = PortableMath.SinCos(2 * Math.PI * bin / AngleBins);
            normals[bin] = new Vector2((float)cos, (float)sin);
        }

        return normals;
    }

    private static bool IsKnown(in LineSegment line, ReadOnlySpan<SideCandidate> known, float tolerance)
    {
        foreach (ref readonly SideCandidate other in known)
        {
            float atStart = Vectors.Cross(other.Line.Direction, line.Start - other.Line.Middle);
            float atEnd = Vectors.Cross(other.Line.Direction, line.End - other.Line.Middle);
            if (Math.Max(Math.Abs(atStart), Math.Abs(atEnd)) < tolerance)
            {
                return true;
            }
        }

        return false;
    }

    private void Vote(BoundaryMap map, Vector2 halfSize, int distanceBins)
    {
        Span<float> bins = votes.Assign(AngleBins * distanceBins, 0);
        ReadOnlySpan<Vector2> normals = map.Normals;
        float zeroDistance = (distanceBins / 2) + 0.5f;
        for (int index = 0; index < normals.Length; index++)
        {
            Vector2 normal = normals[index];
            if (normal == default)
            {
                continue;
            }

            Vector2 position = (new Vector2(index % map.Width, index / map.Width) - halfSize) / DistanceStep;
            float strength = Vectors.Length(normal);
            double angleInBins = PortableMath.Atan2(normal.Y, normal.X) * (AngleBins / (2 * Math.PI));
            int ownBin = (int)(angleInBins + AngleBins + 0.5);
            for (int bin = ownBin - AngleReach; bin <= ownBin + AngleReach; bin++)
            {
                int angle = bin % AngleBins;
                float distance = Vectors.Dot(position, binNormals[angle]) + zeroDistance;
                bins[(angle * distanceBins) + float.ConvertToIntegerNative<int>(distance)] += strength;
            }
        }
    }

    /// <summary>
    /// Lists the local maxima. A line may straddle two bins of distance, so half its strength is enough.
    /// </summary>
    private void FindPeaks(int distanceBins, float minStrength)
    {
        ReadOnlySpan<float> bins = votes.Span;
        peaks.Count = 0;
        for (int bin = 1; bin < bins.Length - 1; bin++)
        {
            float own = bins[bin];
            if (own > minStrength / 2
                && own > bins[bin - 1]
                && own >= bins[bin + 1]
                && own > bins[(bin + bins.Length - distanceBins) % bins.Length]
                && own >= bins[(bin + distanceBins) % bins.Length])
            {
                peaks.Add(new Peak(bin, own + Math.Max(bins[bin - 1], bins[bin + 1])));
            }
        }

        sorter.SortDescending<Peak>(peaks.Span);
    }

    /// <summary>Uses up the free cells along a line, and fits a line to them. Null if they are too few.</summary>
    private SideCandidate? Refit(BoundaryMap map, in LineSegment line, float minStrength)
    {
        ReadOnlySpan<Vector2> normals = map.Normals;
        Span<bool> used = isUsed.Span;
        LineMoments moments = default;
        for (float along = -line.HalfLength; along < line.HalfLength; along += map.CellSize)
        {
            Vector2 point = line.PointAt(along);
            if (map.IndexAt(point) < 0)
            {
                continue;
            }

            // The offsets are tried in the order 0, -1, 1, -2, 2.
            for (int turn = 0; turn <= 2 * MaxOffset; turn++)
            {
                int offset = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
                int index = map.IndexAt(point + (offset * map.CellSize * line.Normal));
                float strength = index >= 0 && !used[index] ? Vectors.Dot(normals[index], line.Normal) : 0;
                if (strength > 0 && strength * strength > MinCosine * MinCosine * Vectors.LengthSquared(normals[index]))
                {
                    used[index] = true;
                    Vector2 cell = map.ToImage(new Vector2(index % map.Width, index / map.Width));
                    moments.Add(strength, along, Vectors.Dot(cell - line.Middle, line.Normal));
                    break;
                }
            }
        }

        if (!(moments.Weight > minStrength))
        {
            return null;
        }

        // The extent is that of a uniform distribution with the same mean and variance.
        double mean = moments.T / moments.Weight;
        double halfLength = Math.Sqrt(3 * Math.Max(1, (moments.TT / moments.Weight) - (mean * mean)));
        (double intercept, double slope) = moments.Solve();
        Vector2 middle = line.PointAt((float)mean) + ((float)(intercept + (slope * mean)) * line.Normal);
        Vector2 toEnd = (float)halfLength * (line.Direction + ((float)slope * line.Normal));
        float weight = (float)moments.Weight * map.CellSize;
        return new SideCandidate(LineSegment.FromMiddle(middle, toEnd), weight, SideKind.Boundary);
    }

    /// <summary>A bin of the Hough transform, and its votes with those of its stronger neighbour.</summary>
    private readonly record struct Peak(int Bin, float Votes) : ISortKey<Peak>
    {
        public static float KeyOf(in Peak item) => item.Votes;
    }
}
