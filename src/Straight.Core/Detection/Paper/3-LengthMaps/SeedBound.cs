using System.Diagnostics;
using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Paper;

/// <summary>
/// Rejects the seeds that cannot have a prominent peak in their own bin, which are most, by an upper bound on their
/// lengths. It runs the paper's Algorithm 1 on a coarse length map of 8 by 8 blocks of cells, which is one ulong with a
/// bit for each block. A candidate match updates a block if it would update any of its cells, so no block is shorter
/// than its cells, and no segment is lost. This is not in the paper, and changes only the time.
/// </summary>
internal sealed unsafe class SeedBound(Arena arena, OctantDirections directions)
{
    // The blocks along each side of the map. A ulong has a byte for each column of blocks, and a bit for each row.
    private const int BlocksPerSide = 8;

    private readonly NativeBuffer<float> mapBuffer = new(arena);

    // A pixel's update region depends only on the bin and on its position from the seed, so all are listed in advance:
    // bin by bin, within that half-plane by half-plane, and within that curve by curve.
    private readonly NativeList<UpdateRegion> regions = new(arena);

    // The index of each curve's first region, and at the end the number of regions.
    private readonly NativeList<int> curveStarts = new(arena);
    private Settings settings;

    // How many equidistant curves are listed for each half-plane.
    private int listedCurves;

    /// <summary>Lists the update regions for the present octant of the directions.</summary>
    public void Begin(in Settings settings)
    {
        this.settings = settings;
        regions.Count = 0;
        curveStarts.Count = 0;
        var map = new LengthMap(mapBuffer.Reserve(LengthMap.StorageFor(settings.MapSize)), settings.MapSize);
        for (int bin = 0; bin < settings.BinsPerOctant; bin++)
        {
            map.CoverBin(directions.Octant, bin, settings);

            // After the first zoom the cells stand for other lines, of which the blocks say nothing.
            listedCurves = Math.Min(settings.MinPeakLength, map.LastCurve(1));
            AddHalfPlane(map, bin, +1);
            AddHalfPlane(map, bin, -1);
        }

        curveStarts.Add(regions.Count);
    }

    /// <summary>Whether the lengths of some block, ahead and behind, add up to that of a prominent peak.</summary>
    public bool MayHavePeak(Seed seed)
    {
        int minLength = settings.MinPeakLength;
        Span<ulong> updatedAhead = stackalloc ulong[minLength + 1];
        Span<ulong> updatedBehind = stackalloc ulong[minLength + 1];
        int maxAhead = Scan(seed, 0, updatedAhead);
        int maxBehind = Scan(seed, 1, updatedBehind);

        // A block passes if it reaches some curve ahead, and is updated far enough behind to make up the rest.
        int minAhead = Math.Max(0, minLength - maxBehind);
        ulong reachingAhead = 0;
        ulong longEnough = 0;
        for (int ahead = maxAhead; ahead >= minAhead; ahead--)
        {
            reachingAhead |= updatedAhead[ahead];
            for (int behind = minLength - ahead; behind <= maxBehind; behind++)
            {
                longEnough |= reachingAhead & updatedBehind[behind];
            }
        }

        return longEnough != 0;
    }

    /// <summary>
    /// Algorithm 1 for half-plane 0, ahead of the seed, or 1, behind it. It writes the blocks that each curve updates,
    /// and returns the last curve that updates any. Entries after that one are undefined.
    /// </summary>
    private int Scan(Seed seed, int half, Span<ulong> updated)
    {
        BytePlane plane = directions.Plane;
        Debug.Assert(plane.Contains(seed.X, seed.Y), "The seed lies in the image.");
        Debug.Assert(listedCurves <= BytePlane.MarginColumns, "The curves stay within the margins at the sides.");
        byte* origin = plane.Row(seed.Y) + seed.X;
        ReadOnlySpan<int> starts = curveStarts.Span[(((2 * seed.Bin) + half) * listedCurves)..];

        // The scan stays within the margins above and below. Whatever they hold can only raise the bound.
        int rowsToBorder = Math.Min(seed.Y, plane.Height - 1 - seed.Y);
        int lastCurve = Math.Min(listedCurves, rowsToBorder + BytePlane.MarginRows);
        int maxLength = 0;
        updated[0] = ulong.MaxValue;
        for (int curve = 1; ; curve++)
        {
            // Equation 9: a block is connected if one of the last d curves has updated it.
            ulong connected = 0;
            for (int earlier = Math.Max(0, curve - settings.MaxGap); earlier < curve; earlier++)
            {
                connected |= updated[earlier];
            }

            if (connected == 0)
            {
                return maxLength;
            }

            if (curve > lastCurve)
            {
                // What is still connected may grow to any length.
                updated[(lastCurve + 1)..].Clear();
                updated[^1] |= connected;
                return updated.Length - 1;
            }

            // The product with a pixel's bit takes the place of a branch, which would be mispredicted.
            ulong matched = 0;
            foreach (ref readonly UpdateRegion region in regions.Span[starts[curve - 1]..starts[curve]])
            {
                matched |= region.Blocks * (((ulong)origin[region.PixelOffset] >> seed.Bin) & 1);
            }

            updated[curve] = matched & connected;
            if (updated[curve] != 0)
            {
                maxLength = curve;
            }
        }
    }

    /// <summary>Lists the curves ahead of the seed if the side is +1, or behind it if the side is -1.</summary>
    private void AddHalfPlane(in LengthMap map, int bin, int side)
    {
        for (int curve = 1; curve <= listedCurves; curve++)
        {
            curveStarts.Add(regions.Count);
            AddCurve(map, bin, side, curve);
        }
    }

    /// <summary>Lists the pixels of an equidistant curve that lie in a half-plane and update any block.</summary>
    private void AddCurve(in LengthMap map, int bin, int side, int curve)
    {
        // No pixel further than this from the bin's central line is in the search range.
        float angleSpan = settings.BinWidth + (2 * settings.GuardAngle);
        float maxDistance = settings.UncertaintyRadius + settings.PositionRange + (curve * angleSpan);
        Vector2 direction = directions.BinDirection(bin);
        for (int dy = -curve; dy <= curve; dy++)
        {
            // The curve is a square. It has its whole top and bottom rows, and the two ends of each row between.
            int step = Math.Abs(dy) == curve ? 1 : 2 * curve;
            for (int dx = -curve; dx <= curve; dx += step)
            {
                var pixel = new Vector2(dx, dy);
                bool isInHalfPlane = side * Vectors.Dot(pixel, direction) >= 0;
                if (!isInHalfPlane || Math.Abs(Vectors.Cross(pixel, direction)) > maxDistance)
                {
                    continue;
                }

                ulong blocks = BlocksUpdatedBy(map, dx, dy);
                if (blocks != 0)
                {
                    regions.Add(new UpdateRegion(dx + (dy * directions.Plane.Stride), blocks));
                }
            }
        }
    }

    /// <summary>
    /// The blocks that the update region of a pixel touches. The blocks cover only the columns that could hold a peak
    /// of the bin, or be zoomed to one, and so leave out most of the guard range on each side.
    /// </summary>
    private ulong BlocksUpdatedBy(in LengthMap map, int dx, int dy)
    {
        int size = map.Size;
        int guardColumns = Math.Max(0, (int)((settings.GuardAngle - settings.BorderAngle) / map.AngleStep) - 1);
        int coveredColumns = size - (2 * guardColumns);
        ulong blocks = 0;
        Vector<int> rowsOfLanes = default;
        for (int column = 0; column < size - guardColumns; column++)
        {
            int lane = column % Vector<int>.Count;
            if (lane == 0)
            {
                rowsOfLanes = map.UpdateRegion(column, dx, dy, settings.UncertaintyRadius, removed: default);
            }

            uint rows = (uint)Simd.Lane(rowsOfLanes, lane) & CellSet.FirstBits(size);
            if (column >= guardColumns && rows != 0)
            {
                int firstBlockRow = BitOperations.TrailingZeroCount(rows) * BlocksPerSide / size;
                int lastBlockRow = BitOperations.Log2(rows) * BlocksPerSide / size;
                int blockColumn = (column - guardColumns) * BlocksPerSide / coveredColumns;
                ulong blockRows = (2UL << lastBlockRow) - (1UL << firstBlockRow);
                blocks |= blockRows << (BlocksPerSide * blockColumn);
            }
        }

        return blocks;
    }

    /// <summary>A pixel, in bytes from the seed, and the blocks that a candidate match there updates.</summary>
    private readonly record struct UpdateRegion(nint PixelOffset, ulong Blocks);
}
