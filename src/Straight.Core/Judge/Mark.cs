using System.Runtime.CompilerServices;

namespace Straight.Judge;

/// <summary>The rows between two marks of a trail, or beyond its last one.</summary>
/// <param name="Bare">Those without ink.</param>
/// <param name="Missing">The same, with a faded row counting in part.</param>
/// <param name="Covered">Those that are inked, but no ridge, as at a crossing.</param>
/// <param name="OneSided">The covered rows that have ground on one side.</param>
/// <param name="Clutter">The sum of how far their sides differ from the ground.</param>
internal record struct Gap(int Bare, float Missing, int Covered, int OneSided, float Clutter)
{
    // The sides of a tidy mark stray from the ground by this share of its contrast at most.
    private const float MostClutter = 0.25f;

    /// <summary>Whether it is one of the gaps of a dashed or dotted line, as <see cref="Rhythm"/> finds.</summary>
    public bool IsInPattern { get; set; }

    /// <summary>The covered rows that have the stroke's very level, between sides of other levels.</summary>
    public int Held { get; set; }

    /// <summary>The covered rows that those do not vouch for.</summary>
    public readonly int Unseen => Math.Max(0, Covered - (4 * Held));

    public readonly int Length => Bare + Covered;

    /// <summary>Whether nothing stands close beside it, or beside a mark of some rows that it borders on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsTidyWith(int rows, float contrast, float clutter) => clutter + Clutter <= MostClutter * contrast * (rows + Length);
}

/// <summary>A run of rows in which a stroke is a ridge: a whole solid line, a dash or a dot.</summary>
/// <param name="From">Its first row.</param>
/// <param name="To">Its last row.</param>
/// <param name="Height">The sum of its rows' heights.</param>
/// <param name="Clutter">The sum of how far their sides differ from the ground.</param>
/// <param name="Before">The gap above it.</param>
internal record struct Mark(int From, int To, float Height, float Clutter, Gap Before)
{
    public readonly int Length => To - From + 1;

    public readonly float Contrast => Height / Length;

    /// <summary>Whether nothing stands close beside it, or beside the gap before it.</summary>
    public readonly bool IsTidy => Before.IsTidyWith(Length, Contrast, Clutter);

    /// <summary>Its part within some rows.</summary>
    public readonly Mark Within(int first, int last)
    {
        (int from, int to) = (Math.Max(From, first), Math.Min(To, last));
        float share = (to - from + 1f) / Length;
        return new Mark(from, to, share * Height, share * Clutter, Before);
    }

    /// <summary>The marks within some rows, cut to those.</summary>
    public static Span<Mark> Within(Span<Mark> marks, int from, int to)
    {
        while (!marks.IsEmpty && marks[0].To < from)
        {
            marks = marks[1..];
        }

        while (!marks.IsEmpty && marks[^1].From > to)
        {
            marks = marks[..^1];
        }

        if (!marks.IsEmpty)
        {
            marks[0] = marks[0].Within(from, to);
            marks[^1] = marks[^1].Within(from, to);
        }

        return marks;
    }

    public static int Rows(ReadOnlySpan<Mark> marks)
    {
        int rows = 0;
        foreach (Mark mark in marks)
        {
            rows += mark.Length;
        }

        return rows;
    }
}
