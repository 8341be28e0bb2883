using System.Numerics;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Directions;

/// <summary>A seed pixel in 31 bits that sort by strength. Its place is relative to its <see cref="SeedQueue"/> block.</summary>
internal readonly record struct PackedSeed(int Bits)
{
    public int X => Bits & 1023;

    public int Y => (Bits >> 10) & 1023;

    /// <summary>The bin of the pixel's own gradient.</summary>
    public int Bin => (Bits >> 20) & 7;

    public int Strength => Bits >> 23;

    public static PackedSeed Of(int x, int y, int bin, int strength) => new(x | (y << 10) | (bin << 20) | (strength << 23));
}

/// <summary>Where one tile's seeds for one octant are kept.</summary>
internal readonly record struct SeedRun(int Worker, int Start, int Count);

/// <summary>The seeds of the tiles that one worker has filled, picked while those are still in cache.</summary>
internal sealed unsafe class SeedLists(Arena arena)
{
    // Any pixel of an edge leads to the same segment, so one in four is enough.
    private const int Spacing = 4;

    // A seed is this much stronger than the faintest candidate match.
    private const float SeedMultiple = 1.4f;

    private readonly NativeList<PackedSeed> seeds = new(arena);

    public ReadOnlySpan<PackedSeed> this[SeedRun run] => seeds.Span.Slice(run.Start, run.Count);

    public void Clear() => seeds.Count = 0;

    public SeedRun Collect(Frame frame, Gradients gradients, int octant, Tile tile, int worker)
    {
        bool ownOctantOnly = frame.Settings.Has(Refinements.GradientAgreement);
        var octantBits = new Vector<byte>((byte)(ownOctantOnly ? -Octants.OrientationUnits : 0));
        Vector<byte> wanted = new Vector<byte>((byte)(octant * Octants.OrientationUnits)) & octantBits;
        var weakest = new Vector<byte>((byte)(ownOctantOnly ? Math.Min(255, frame.EdgeThreshold * SeedMultiple) : 0));
        int spacing = ownOctantOnly ? Spacing : 1;
        bool flat = octant % Octants.EdgeMaps == 0;
        ulong columns = flat ? ulong.MaxValue / ((1UL << spacing) - 1) : ulong.MaxValue;
        BytePlane plane = frame.Directions.Layer(octant);
        int start = seeds.Count, count = 0, bins = frame.Settings.BinsPerOctant, top = tile.Y % SeedQueue.BlockHeight;
        Span<PackedSeed> found = seeds.Extend(tile.Width * tile.Height);
        for (int y = 0; y < tile.Height; y += flat ? 1 : spacing)
        {
            byte* directions = plane.Row(tile.Y + y) + tile.X, orientation = gradients.Orientation(y), strength = gradients.Strength(y);
            for (int x = 0; x < tile.Width; x += 64)
            {
                ulong bits = 0;
                for (int at = x; at < x + 64; at += Vector<byte>.Count)
                {
                    Vector<byte> suitable = Vector.Equals(Vector.Load(orientation + at) & octantBits, wanted) & Lanes.AtLeast(Vector.Load(strength + at), weakest);
                    bits |= Lanes.Bits(Vector.AndNot(suitable, Vector.Equals(Vector.Load(directions + at), Vector<byte>.Zero))) << at;
                }

                for (bits &= columns & (ulong.MaxValue >> Math.Max(0, x + 64 - tile.Width)); bits != 0; bits &= bits - 1)
                {
                    int at = x + BitOperations.TrailingZeroCount(bits);
                    int bin = (int)((uint)orientation[at] % Octants.OrientationUnits * (uint)bins / Octants.OrientationUnits);
                    found[count++] = PackedSeed.Of(at, top + y, bin, strength[at]);
                }
            }
        }

        seeds.Count = start + count;
        return new SeedRun(worker, start, count);
    }
}
