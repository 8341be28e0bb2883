using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>What the strokes of one trail share.</summary>
/// <param name="Start">Where it was taken up.</param>
/// <param name="Finest">The finest level of its channel.</param>
/// <param name="Noise">The noise of a row's height.</param>
/// <param name="MaxBend">How far one stroke may bow, as a share of its length.</param>
/// <param name="FoundScale">The scale of the search that found it.</param>
internal readonly record struct TrailSource(Start Start, Level Finest, float Noise, float MaxBend, int FoundScale);

/// <summary>Measures a run of marks, and puts to the judge every question that can show it to be no stroke.</summary>
internal sealed class StrokeWeigher(Arena arena)
{
    /// <summary>A stroke is measured at up to this many places.</summary>
    public const int MostStations = 32;

    /// <summary>In input pixels: the least length of a stroke.</summary>
    public const int Shortest = 8;

    // A stroke is at least this many times as long as it is wide.
    private const int Elongation = 3;

    // Its marks are at least this share of that. Dots are as long as they are wide; the stems in a word are not.
    private const float MarkElongation = 0.7f;

    /// <summary>In input pixels: the widest stroke, as it may be measured.</summary>
    public const int Widest = Settings.WidestStroke + 5;

    private readonly Surroundings surroundings = new(arena);

    /// <summary>Gives a stroke its evidence, width and contrast, or says why it is none.</summary>
    public Reason Weigh(
        in TrailSource source, ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, bool isDashed, float slope, ref Piece stroke)
    {
        Sheet sheet = source.Start.Sheet;
        float evidence = InkJudge.Evidence(marks, rows, source.Noise, sheet.Level.Exposure, isDashed);
        float stepLength = MathF.Sqrt(1 + (slope * slope)), length = stroke.Length + (stepLength * stroke.Scale);
        if (length < Shortest || evidence <= Piece.LeastEvidence)
        {
            return Reason.Chance;
        }

        if (!isDashed && InkJudge.IsLettering(marks, rows, source.Noise))
        {
            return Reason.Text;
        }

        int most = isDashed ? MostStations : Math.Min(MostStations, 8 + (Mark.Rows(marks) / 8));

        // Rows cut the end of a slanted dash askew.
        int slanted = isDashed ? (int)(source.Start.Width * Math.Abs(slope) / 2) : 0;
        Span<(float X, int Y)> stations = Stations(marks, rows, slanted, stackalloc (float, int)[most]);
        Section section = Section.Of(sheet, stations, 1, Section.GroundBeside(source.Start.Width) + 1);

        // Two lines that were followed as one are as wide as both.
        float columns = section.Twin != 0 && source.Start.Twin == 0 ? source.Start.Width : section.Width;
        float width = Math.Max(1, columns * stroke.Scale / stepLength), markRows = (float)Mark.Rows(marks) / marks.Length;
        stroke = stroke with { Evidence = evidence, Width = width, Contrast = section.Contrast / sheet.Level.Exposure };

        // The ends of dashes change a section too, but the letters of a word stand closer than those.
        float gaps = (marks[^1].To - marks[0].From - Mark.Rows(marks)) * stepLength;
        bool isDense = !isDashed || gaps < marks.Length * section.Width / stepLength;
        return section.Contrast <= 0 || section.IsHalo ? Reason.Halo
            : stroke.Contrast < Piece.UsualContrast && Surroundings.IsOnBorder(sheet, stations, section) ? Reason.Ground
            : Surroundings.IsMoire(sheet.Level, source.Finest, section) ? Reason.Halftone
            : length < Elongation * width || width > Widest || markRows * stepLength * stroke.Scale < MarkElongation * width ? Reason.Stubby
            : isDense && InkJudge.IsWord(marks, rows, section.Width / stepLength, source.Noise) ? Reason.Text
            : isDense && Surroundings.IsRiddled(sheet, source.Finest, stations, slope, section) ? Reason.Text
            : !isDashed ? Reason.OneLine
            : surroundings.OfDashes(sheet, stations, section, markRows, (float)(marks[^1].To - marks[0].From) / marks.Length);
    }

    /// <summary>Some places spread over the marks, some rows from their ends if they are long enough.</summary>
    private static Span<(float X, int Y)> Stations(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows, int inset, Span<(float X, int Y)> room)
    {
        int count = 0, skipped = 0, spacing = (Mark.Rows(marks) / room.Length) + 1;
        foreach (Mark mark in marks)
        {
            int y = mark.From + skipped;
            for (; y <= mark.To; y += spacing)
            {
                int margin = Math.Min(inset, (mark.Length - 1) / 2), row = Math.Clamp(y, mark.From + margin, mark.To - margin);
                room[count++] = (rows[row].X, row);
            }

            skipped = y - mark.To - 1;
        }

        return room[..count];
    }
}
