using System.Numerics;

namespace Straight;

/// <summary>The pixels of one tile from which an octant's searches start, in the order to try them.</summary>
internal sealed unsafe class SeedQueue(Arena arena)
{
    // Seeds are ordered tile by tile, which keeps the search of a large image in cache.
    public const int TileWidth = 1024, TileHeight = 512;
    private const int CoordinateBits = 10, CoordinateMask = (1 << CoordinateBits) - 1, StrengthShift = 2 * CoordinateBits;
    internal static float Spacing = 2f; //tune
    internal static float SeedMultiple = 1.4f; //tune

    private readonly NativeList<int> found = new(arena), sorted = new(arena);

    public static (int X, int Y) Position(int seed, Tile tile) => (tile.X + (seed & CoordinateMask), tile.Y + ((seed >> CoordinateBits) & CoordinateMask));

    public ReadOnlySpan<int> Collect(Frame frame, int octant, Tile tile)
    {
        bool ownOctantOnly = frame.Settings.Has(Refinements.GradientAgreement);
        var octantBits = new Vector<byte>((byte)(ownOctantOnly ? -Octants.OrientationUnits : 0));
        Vector<byte> wanted = new Vector<byte>((byte)(octant * Octants.OrientationUnits)) & octantBits;
        var weakest = new Vector<byte>((byte)(ownOctantOnly ? Math.Min(255, frame.EdgeThreshold * SeedMultiple) : 0));
        Plane plane = frame.Directions.Layer(octant);

        // Any pixel of an edge leads to the same segment, so a few of them are enough.
        int spacing = ownOctantOnly ? 1 << ((int)Spacing - 1) : 1;
        bool flat = octant % Octants.EdgeMaps == 0;
        ulong columns = flat ? ulong.MaxValue / ((1UL << spacing) - 1) : ulong.MaxValue;
        found.Count = 0;
        for (int y = 0; y < tile.Height; y += flat ? 1 : spacing)
        {
            byte* directions = plane.Row(tile.Y + y) + tile.X;
            byte* orientation = frame.Orientation.Row(tile.Y + y) + tile.X, strength = frame.Strength.Row(tile.Y + y) + tile.X;
            Span<int> row = found.Extend(tile.Width);
            int count = 0;
            for (int x = 0; x < tile.Width; x += 64)
            {
                ulong seeds = 0;
                for (int lane = 0; lane < 64; lane += Vector<byte>.Count)
                {
                    Vector<byte> suitable = Vector.Equals(Vector.Load(orientation + x + lane) & octantBits, wanted) & Lanes.AtLeast(Vector.Load(strength + x + lane), weakest);
                    seeds |= Lanes.Bits(Vector.AndNot(suitable, Vector.Equals(Vector.Load(directions + x + lane), Vector<byte>.Zero))) << lane;
                }

                for (seeds &= columns & (ulong.MaxValue >> Math.Max(0, x + 64 - tile.Width)); seeds != 0; seeds &= seeds - 1)
                {
                    int column = x + BitOperations.TrailingZeroCount(seeds);
                    row[count++] = (strength[column] << StrengthShift) | (y << CoordinateBits) | column;
                }
            }

            found.Count -= tile.Width - count;
        }

        return frame.Settings.Has(Refinements.StrongestFirst) ? StrongestFirst() : found.Span;
    }

    private Span<int> StrongestFirst()
    {
        Span<int> next = stackalloc int[256];
        foreach (int seed in found.Span)
        {
            next[seed >> StrengthShift]++;
        }

        for (int strength = 255, stronger = 0; strength >= 0; strength--)
        {
            (next[strength], stronger) = (stronger, stronger + next[strength]);
        }

        sorted.Count = 0;
        Span<int> order = sorted.Extend(found.Count);
        foreach (int seed in found.Span)
        {
            order[next[seed >> StrengthShift]++] = seed;
        }

        return order;
    }
}
