using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>A steep line near a seed, and how many rows it stays connected each way.</summary>
/// <param name="Offset">How far to the right of the seed it passes.</param>
/// <param name="Slope">Its columns for each row.</param>
/// <param name="Up">Its length above the seed.</param>
/// <param name="Down">Its length below.</param>
internal readonly record struct RowPeak(float Offset, float Slope, int Up, int Down)
{
    public int Length => Up + Down;
}

/// <summary>
/// The length maps of a seed in a view. All lines there are steep, so the equidistant curves are rows, and a cell is a
/// 16-bit lane: one for each pair of an offset and a slope.
/// </summary>
internal sealed unsafe class RowLengthMap(Arena arena)
{
    // Positions are in these parts of a pixel, from the line through the middle of the map.
    private const int Unit = 1024;

    // In pixels: how far a row is read to each side of that line.
    private const int Reach = 15;

    // A map spans this many rows each way...
    private const int FirstRows = 12;

    // ...and each zoom multiplies that by this.
    private const int ZoomFactor = 4;

    // Without maps, as in the ablation, a fit starts from this many rows each way.
    private const int StubRows = 4;

    private readonly NativeBuffer<short> buffer = new(arena);
    private short* offsets, turns, steps, upward, downward;
    private BytePlane matches;
    private int slopeCount, cellCount, paddedCount, maxGap, zooms;

    // In units: the uncertainty radius, how far the seed's row is read to each side, and how far the lines may fan out.
    private int ballRadius, firstWidth, room;
    private float radius, angleRange;

    public void Begin(in View view, in Settings settings)
    {
        matches = view.Matches;
        (maxGap, zooms, radius) = (settings.SearchGap, settings.MapZooms, settings.UncertaintyRadius);
        angleRange = (settings.BinWidth / 2) + settings.GuardAngle;
        float positionRange = settings.PositionRange;
        (ballRadius, firstWidth) = ((int)(radius * Unit), (int)((positionRange + radius + 0.5f) * Unit));
        room = (int)((Reach - positionRange - radius) * Unit);

        // Offsets need fewer cells than slopes, since the fit moves the line anyway.
        slopeCount = settings.MapSize;
        int offsetCount = Math.Max(2, slopeCount / 4);
        cellCount = slopeCount * offsetCount;
        paddedCount = (cellCount + Vector<short>.Count - 1) & -Vector<short>.Count;
        offsets = buffer.Reserve(5 * paddedCount);
        turns = offsets + paddedCount;
        steps = turns + paddedCount;
        upward = steps + paddedCount;
        downward = upward + paddedCount;
        for (int cell = 0; cell < paddedCount; cell++)
        {
            // Spare lanes repeat the last cell. A turn counts half cells from the middle.
            (int offset, int slope) = Math.DivRem(Math.Min(cell, cellCount - 1), slopeCount);
            offsets[cell] = (short)(((2 * offset) + 1 - offsetCount) * positionRange * Unit / offsetCount);
            turns[cell] = (short)((2 * slope) + 1 - slopeCount);
        }
    }

    /// <summary>The longest connected line through a seed, among the matches with a bit and near a slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowPeak Find(int x, int y, float slope, int bit)
    {
        if (zooms < 0)
        {
            return new RowPeak(0, slope, Math.Min(StubRows, y), Math.Min(StubRows, matches.Height - 1 - y));
        }

        float halfCell = angleRange * (1 + (slope * slope)) / slopeCount;
        for (int zoom = 0, rows = FirstRows; ; zoom++, rows *= ZoomFactor)
        {
            int widest = room / (rows * slopeCount);
            int step = Math.Clamp(float.ConvertToIntegerNative<int>(halfCell * Unit), 1, widest);
            for (int cell = 0; cell < paddedCount; cell += Vector<short>.Count)
            {
                (Vector.Load(turns + cell) * (short)step).Store(steps + cell);
            }

            var range = new ScanRange(x, y, slope, BitOperations.Log2((uint)bit), step * slopeCount);
            int up = Scan(range, -1, Math.Min(rows, y), upward);
            int down = Scan(range, +1, Math.Min(rows, matches.Height - 1 - y), downward);
            RowPeak peak = MiddleOfPlateau(slope, up + down);
            if (zoom == zooms || Math.Max(peak.Up, peak.Down) <= rows - maxGap)
            {
                return peak;
            }

            slope = peak.Slope;
            halfCell = 1.5f * radius / rows / slopeCount;
        }
    }

    /// <summary>The paper's Algorithm 1 for one half-plane. Returns the greatest length.</summary>
    private int Scan(in ScanRange range, int way, int rows, short* lengths)
    {
        int longest = 0, gap = maxGap, bit = range.Bit, lastColumn = matches.Width;
        int centreStep = float.ConvertToIntegerNative<int>(range.Slope * way * Unit), widening = range.Widening;
        nint rowStep = way * matches.Stride;
        var ball = new Vector<short>((short)ballRadius);
        for (int cell = 0; cell < paddedCount; cell += Vector<short>.Count)
        {
            Vector<short> position = Vector.Load(offsets + cell), step = Vector.Load(steps + cell) * (short)way;
            Vector<short> length = default, curve = default, longestStep = new((short)(gap + 1));
            byte* row = matches.Row(range.Y);
            int centre = (range.X * Unit) + (Unit / 2), width = firstWidth;
            for (int distance = 1; distance <= rows; distance++)
            {
                row += rowStep;
                centre += centreStep;
                width += widening;
                position += step;
                curve += Vector<short>.One;
                int column = centre >> 10, reach = width >> 10;
                Vector<short> connected = Vector.GreaterThan(length + longestStep, curve);
                if (connected == Vector<short>.Zero || (uint)(column + 1) > (uint)(lastColumn + 1))
                {
                    break;
                }

                // The first match is handled even if there is none, as one far away: a branch on it would be
                // mispredicted.
                uint found = Lanes.BitOfEach(row + column - Reach, bit) & (((2u << (2 * reach)) - 1) << (Reach - reach));
                int firstPosition = ((column - Reach) * Unit) + (Unit / 2) - centre;
                do
                {
                    var match = new Vector<short>(
                        (short)(firstPosition + (BitOperations.TrailingZeroCount(found) * Unit)));
                    Vector<short> missed = Vector.GreaterThan(Vector.Abs(position - match), ball);
                    length = Vector.Max(length, Vector.AndNot(curve & connected, missed));
                    found &= found - 1;
                }
                while (found != 0);
            }

            length.Store(lengths + cell);
            longest |= length == Vector<short>.Zero ? 0 : 1;
        }

        return longest;
    }

    /// <summary>The cell in the middle of those whose two lengths add up to the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RowPeak MiddleOfPlateau(float slope, int any)
    {
        if (any == 0)
        {
            return new RowPeak(0, slope, 0, 0);
        }

        Vector<short> most = default;
        for (int cell = 0; cell < paddedCount; cell += Vector<short>.Count)
        {
            most = Vector.Max(most, Vector.Load(upward + cell) + Vector.Load(downward + cell));
        }

        most = new Vector<short>(Lanes.Max(most));
        (int count, int last) = (0, 0);
        Vector<int> offsetSums = default, stepSums = default;
        for (int first = 0; first < paddedCount; first += Vector<short>.Count)
        {
            Vector<short> plateau = Vector.Equals(Vector.Load(upward + first) + Vector.Load(downward + first), most)
                & Vector.LessThan(Vector<short>.Indices, new Vector<short>((short)(cellCount - first)));
            ulong bits = Lanes.Bits(plateau);
            (count, last) = (count + BitOperations.PopCount(bits), bits == 0 ? last : first + BitOperations.Log2(bits));
            offsetSums += Lanes.SumPairs(Vector.Load(offsets + first) & plateau);
            stepSums += Lanes.SumPairs(Vector.Load(steps + first) & plateau);
        }

        float perSum = 1f / (count * Unit);
        return new RowPeak(Vector.Sum(offsetSums) * perSum, slope + (Vector.Sum(stepSums) * perSum), upward[last], downward[last]);
    }

    /// <summary>The lines of one map: its seed, middle slope and match bit, and how fast they fan out.</summary>
    private readonly record struct ScanRange(int X, int Y, float Slope, int Bit, int Widening);
}
