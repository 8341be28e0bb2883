using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Finds the strokes that repeat an earlier one, in either direction, so that a heap of copies is connected once and
/// not pair by pair. Two strokes are copies if their ends, their arcs' middles and their widths round to the same half
/// pixels. They are looked up in a hash table with linear probing.
/// </summary>
internal sealed class StrokeCopies(Arena arena, ProgressReporter progress)
{
    private const int Empty = -1;
    private const float StepsPerPixel = 2;

    // The multiplier of Fibonacci hashing: 2^64 over the golden ratio.
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    private readonly NativeList<int> table = new(arena);
    private readonly NativeList<int> originals = new(arena);

    /// <summary>For each stroke, the index of the first of its copies, which may be its own.</summary>
    public ReadOnlySpan<int> Originals => originals.Span;

    public void Find(ReadOnlySpan<StrokeArc> arcs)
    {
        // The table stays at least half empty.
        Span<int> slots = table.Assign((2 * arcs.Length) + 1, Empty);
        originals.Count = 0;
        progress.BeginPhase(arcs.Length);
        for (int line = 0; line < arcs.Length; line++)
        {
            progress.Step();
            Key key = KeyOf(arcs[line]);
            int slot = (int)(HashOf(key) % (uint)slots.Length);
            while (slots[slot] != Empty && KeyOf(arcs[slots[slot]]) != key)
            {
                slot = (slot + 1) % slots.Length;
            }

            if (slots[slot] == Empty)
            {
                slots[slot] = line;
            }

            originals.Add(slots[slot]);
        }
    }

    private static Key KeyOf(in StrokeArc arc)
    {
        long start = Pack(arc.Line.Start);
        long end = Pack(arc.Line.End);
        return new Key(Math.Min(start, end), Math.Max(start, end), Pack(arc.PointAt(0)), Round(arc.Width));
    }

    private static long Pack(Vector2 point) => ((long)Round(point.X) << 32) | (uint)Round(point.Y);

    /// <summary>The bits of the rounded value, which cannot overflow. Adding zero turns -0 into 0.</summary>
    private static int Round(float pixels) => BitConverter.SingleToInt32Bits(MathF.Round(pixels * StepsPerPixel) + 0f);

    private static uint HashOf(in Key key)
    {
        ulong hash = 0;
        foreach (long part in (ReadOnlySpan<long>)[key.OneEnd, key.OtherEnd, key.Middle, key.Width])
        {
            hash = (hash ^ (ulong)part) * HashMultiplier;
            hash ^= hash >> 32;
        }

        return (uint)hash;
    }

    /// <summary>What copies have in common, rounded. The ends are in an order that ignores the direction.</summary>
    private readonly record struct Key(long OneEnd, long OtherEnd, long Middle, int Width);
}
