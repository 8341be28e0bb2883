namespace Straight.Strokes;

/// <summary>The rows between two marks of a trail, or beyond its last one.</summary>
/// <param name="Bare">Those without ink.</param>
/// <param name="Missing">The same, with a faded row counting in part.</param>
/// <param name="Covered">Those that are inked, but no ridge, as at a crossing.</param>
/// <param name="OneSided">The covered rows that have ground on one side.</param>
/// <param name="Clutter">The sum of how far their sides differ from the ground.</param>
internal record struct Gap(int Bare, float Missing, int Covered, int OneSided, float Clutter);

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
