using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>
/// Turns a ridge that the search found at any scale into a stroke: measured at the finest scale that shows it,
/// followed, and tested.
/// </summary>
internal sealed unsafe class StrokeFitter(Arena arena, Claims claims)
{
    private const int MostStations = 32;

    // In input pixels. A stroke is at least so long, and so many times as long as wide.
    private const float Shortest = 8, WidthSlack = 1.1f, Elongation = 3;

    // Dots are as long as they are wide. The stems in a row of letters are not.
    private const float MarkElongation = 0.7f;

    // A stroke is followed where it is up to this many pixels wide, and this many times as high as the noise.
    private const float FollowedWidth = 8, PlainContrast = 4;

    // The longest gap between dashes, in input pixels, and in widths for a thick line.
    private const float DashGap = 32, DashGapPerWidth = 5;

    private readonly Follower follower = new(arena, claims);

    /// <summary>Adds the stroke, in parts if it bows too much, unless it is none or has been found already.</summary>
    public void Fit(in Ridge ridge, ReadOnlySpan<Level> levels, in Settings settings, NativeList<Piece> strokes)
    {
        Vector2 heading = ridge.End - ridge.Start;
        bool transposed = Math.Abs(heading.X) > Math.Abs(heading.Y);
        float slope = transposed ? heading.Y / heading.X : heading.X / heading.Y;
        if (IsClaimed(ridge, Claims.BitsNear(slope, transposed))
            || !TryMeasure(ridge, levels, transposed, out Sheet sheet, out Stretch start, out float width))
        {
            return;
        }

        var reader = new RowReader(sheet, width);
        float rowLength = start.Line.StepLength * sheet.Level.Scale,
            allowed = (settings.MaxGap - 1f) / sheet.Level.Scale;
        int longestGap =
            (int)Math.Max(allowed, Math.Max(Math.Max(DashGap / sheet.Level.Scale, DashGapPerWidth * width), 16));
        Span<Mark> marks = follower.Follow(sheet, reader, start, longestGap, settings.MaxBend > 0, out int first);
        if (first < 0 || marks.IsEmpty)
        {
            return;
        }

        MarkRun run = MarkRun.Around(marks, first, new GapRule(width, allowed, reader.Noise));
        marks = marks[run.First..(run.Last + 1)];
        int from = marks[0].From, to = marks[^1].To;
        float evidence = StrokeEvidence.Of(marks, follower.Rows, sheet.Level, reader.Noise);
        if ((to - from + 1) * rowLength < Shortest || evidence <= Piece.LeastEvidence
            || !TryConfirm(sheet, levels[0], marks, ref width, out float contrast))
        {
            return;
        }

        SteepLine line = TrailShape.Fit(follower.Rows, from, to);
        float trueWidth = Math.Max(1, width * sheet.Level.Scale / line.StepLength);
        bool isStubby = (to - from + 1) * rowLength < Elongation * trueWidth
            || Mark.Rows(marks) * rowLength < MarkElongation * marks.Length * trueWidth;
        if (isStubby || trueWidth > WidthSlack * Settings.WidestStroke)
        {
            return;
        }

        for (int y = from; y <= to; y++)
        {
            claims.Add(sheet, follower.Rows[y].X, y, Math.Max(1, width / 2), line.Slope);
        }

        int widestCrossing = (int)(WidthSlack * Settings.WidestStroke / sheet.Level.Scale);
        float top = TrailShape.End(follower.Rows, marks[0], -1, follower.Extent.First, widestCrossing);
        float bottom = TrailShape.End(follower.Rows, marks[^1], +1, follower.Extent.Last, widestCrossing);
        var stroke = new Piece(default, default, evidence / (bottom - top), trueWidth, sheet.Level.Scale)
        {
            Contrast = contrast / sheet.Level.Exposure,
            Fill = run.IsDashed ? TrailShape.Fill(follower.Rows, marks) : 1,
        };
        AddParts(sheet, stroke, (from, to), (top, bottom), settings.MaxBend, strokes);
    }

    /// <summary>Chooses the level to follow a ridge in, and gives its line and its width there.</summary>
    private static bool TryMeasure(in Ridge ridge, ReadOnlySpan<Level> levels, bool transposed, out Sheet sheet,
        out Stretch start, out float width)
    {
        int sign = ridge.Sign, found = BitOperations.Log2((uint)ridge.Scale / (uint)levels[0].Scale);
        Span<(float X, int Y)> stations = stackalloc (float, int)[MostStations + 1];
        sheet = new Sheet(levels[Math.Max(0, found - 1)], transposed, sign);
        start = sheet.Locate(ridge.Start, ridge.End, MostStations);
        int count = 0;
        for (int y = start.From; y <= start.To; y += start.Count > MostStations / 2 && found == 0 ? 2 : 1)
        {
            stations[count++] = (start.Line.At(y), y);
        }

        float zoom = (float)ridge.Scale / sheet.Level.Scale;
        Section section = Section.Of(sheet, stations[..count], zoom, (3 * zoom) + 1);
        width = section.Width * sheet.Level.Scale;
        if (section.Contrast <= 0 || section.IsHalo || Impostors.IsGap(sheet, start, section))
        {
            return false;
        }

        int chosen = 0;
        while (chosen < found && (width > FollowedWidth * levels[chosen].Scale
            || section.Contrast < PlainContrast * levels[chosen].Noise))
        {
            chosen++;
        }

        Vector2 top = sheet.ToInput(start.Line.At(start.From) + section.Centre, start.From);
        Vector2 bottom = sheet.ToInput(start.Line.At(start.To + 1) + section.Centre, start.To + 1);
        sheet = new Sheet(levels[chosen], transposed, sign);
        start = sheet.Locate(top, bottom, 2 * MostStations);
        width /= sheet.Level.Scale;
        return true;
    }

    private bool IsClaimed(in Ridge ridge, int directions)
    {
        int claimed = 0;
        for (float share = 0.3f; share < 0.8f; share += 0.2f)
        {
            claimed += claims.Holds(ridge.Start + (share * (ridge.End - ridge.Start)), directions) ? 1 : 0;
        }

        return claimed == 3;
    }

    /// <summary>
    /// Measures the section again, along the marks that were followed, and looks for letters in the finest level.
    /// </summary>
    private bool TryConfirm(
        in Sheet sheet, in Level finestLevel, ReadOnlySpan<Mark> marks, ref float width, out float contrast)
    {
        Span<(float X, int Y)> stations = stackalloc (float, int)[MostStations];
        int count = 0, seen = 0, spacing = (Mark.Rows(marks) / MostStations) + 1;
        foreach (Mark mark in marks)
        {
            for (int y = mark.From; y <= mark.To; y++)
            {
                if (seen++ % spacing == 0)
                {
                    stations[count++] = (follower.Rows[y].X, y);
                }
            }
        }

        stations = stations[..count];
        Section section = Section.Of(sheet, stations, 1, (0.7f * width) + 2);
        (width, contrast) = (section.Width, section.Contrast);
        var finest = new Sheet(finestLevel, sheet.Transposed, sheet.Sign);
        int zoom = sheet.Level.Scale / finestLevel.Scale;
        foreach (ref (float X, int Y) station in stations)
        {
            station = (((station.X + section.Centre + 0.5f) * zoom) - 0.5f, (station.Y * zoom) + (zoom / 2));
        }

        return contrast > 0 && !section.IsHalo && !Impostors.IsRiddled(finest, stations, width * zoom, section);
    }

    /// <summary>The evidence of <paramref name="stroke"/> is that of one row.</summary>
    private void AddParts(in Sheet sheet, in Piece stroke, (int From, int To) rows, (float Top, float Bottom) ends,
        float maxBend, NativeList<Piece> strokes)
    {
        const float wobble = 0.7f;
        SteepLine line = TrailShape.Fit(follower.Rows, rows.From, rows.To);
        (int row, float sag) = TrailShape.Sag(follower.Rows, rows.From, rows.To);
        if (Math.Abs(sag) > (wobble + (maxBend * (rows.To - rows.From) * line.StepLength)) * line.StepLength)
        {
            AddParts(sheet, stroke, (rows.From, row), (ends.Top, row + 0.5f), maxBend, strokes);
            AddParts(sheet, stroke, (row + 1, rows.To), (row + 0.5f, ends.Bottom), maxBend, strokes);
            return;
        }

        // The ends lie opposite the sag, and the right of a line that runs down a sheet is its lesser columns.
        strokes.Add(stroke with
        {
            Start = sheet.ToInput(line.At(ends.Top), ends.Top),
            End = sheet.ToInput(line.At(ends.Bottom), ends.Bottom),
            Evidence = stroke.Evidence * (ends.Bottom - ends.Top),
            Bend = (sheet.Transposed ? -sag : sag) * sheet.Level.Scale / line.StepLength,
        });
    }
}
