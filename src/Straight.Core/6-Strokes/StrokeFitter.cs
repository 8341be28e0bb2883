using System.Numerics;
using Straight.Extraction;
using Straight.Geometry;
using Straight.Judge;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>Turns a ridge that the search found at any scale into strokes: measured, followed, judged and cut.</summary>
internal sealed class StrokeFitter(Arena arena, Claims claims)
{
    // In rows. A shorter trail that came to nothing is not claimed: a better ridge may yet lead along it.
    private const int ShortestTried = 48;

    // In input pixels: the longest gap between dashes...
    private const int DashGap = 32;

    // ...or this many widths, for a thick line.
    private const int DashGapPerWidth = 5;

    // In rows. All strokes of a longer trail are judged at once, so that none of them has it walked again.
    private const int LongTrail = 256;

    // A ridge whose rows hold this many marks is broken up.
    private const int Parts = 3;

    // In rows. A mark of this length shows the direction of its line well.
    private const int SureMark = 32;

    private readonly Claiming claiming = new(claims);
    private readonly Follower follower = new(arena);
    private readonly StrokeWeigher weigher = new(arena);
    private readonly Cutting cutting = new(arena);
    private readonly NativeList<Rhythm.Dash> dashes = new(arena);

    /// <summary>Adds what lies along a ridge, unless that has been followed already.</summary>
    public void Fit(in Ridge ridge, ReadOnlySpan<Level> levels, in Settings settings, NativeList<Piece> strokes)
    {
        if (claiming.IsFollowed(ridge) || Start.Of(ridge, levels) is not { } start)
        {
            return;
        }

        // A coarse ridge may lie beside the trail that it leads to, and only its start on it.
        if (ridge.Scale == start.Sheet.Level.Scale || !claiming.IsTried(start.Moved(ridge, 0) with { Scale = ridge.Scale }))
        {
            Follow(start, ridge, levels, settings, strokes);
        }

        // The search blurs two close lines into one ridge.
        if (start.Twin != 0 && start.Moved(ridge, start.Twin) is var twin && !claiming.IsFollowed(twin) && Start.Of(twin, levels) is { } other)
        {
            Follow(other, twin, levels, settings, strokes);
        }
    }

    private void Follow(Start start, in Ridge ridge, ReadOnlySpan<Level> levels, in Settings settings, NativeList<Piece> strokes)
    {
        var reader = new RowReader(start.Sheet, start.Width, start.Twin);
        int scale = start.Sheet.Level.Scale;
        float allowed = (settings.MaxGap - 1f) / scale;
        int longestGap = (int)Math.Max(Math.Max(allowed, DashGapPerWidth * start.Width), DashGap / Math.Min(scale, 2));
        var patience = new Patience(longestGap, StrokeWeigher.Widest / scale);
        Span<Mark> marks = follower.Follow(start.Sheet, reader, start.Stretch, patience, out int first);
        if (first >= 0 && BetterStart(marks, start.Stretch) is { } better)
        {
            start = start with { Stretch = better };
            marks = follower.Follow(start.Sheet, reader, better, patience, out first);
        }

        if (first < 0)
        {
            return;
        }

        dashes.Count = 0;
        Rhythm.FindPatterns(marks, start.Width, dashes.Extend(marks.Length));
        var rule = new GapRule(allowed, reader.Noise, marks.Length > 1 && InkJudge.IsFlawless(marks, follower.Rows, reader.Noise));
        var source = new TrailSource(start, levels[0], reader.Noise, settings.MaxBend, ridge.Scale);
        MarkRun own = MarkRun.Around(marks, first, rule);
        Judge(source, marks[own.First..(own.Last + 1)], own.IsDashed, strokes);
        if (marks[own.First].From - marks[0].From > LongTrail)
        {
            JudgeAll(source, marks[..own.First], rule, strokes);
        }

        if (marks[^1].To - marks[own.Last].To > LongTrail)
        {
            JudgeAll(source, marks[(own.Last + 1)..], rule, strokes);
        }
    }

    /// <summary>
    /// Letters or crossings that break up a ridge also turn it, and its follower may then lose the line. The middle of
    /// a long mark aims better, if the trail has one.
    /// </summary>
    private Stretch? BetterStart(ReadOnlySpan<Mark> marks, in Stretch start)
    {
        (Mark longest, int parts) = (default, 0);
        foreach (Mark mark in marks)
        {
            if (mark.To >= start.From && mark.From <= start.To)
            {
                (longest, parts) = (mark.Length > longest.Length ? mark : longest, parts + 1);
            }
        }

        Mark middle = longest.Within(longest.From + (longest.Length / 4), longest.To - (longest.Length / 4));
        return parts >= Parts && longest.Length >= SureMark
            ? new Stretch(LineThrough([middle], follower.Rows), middle.From, middle.To) : null;
    }

    private static SteepLine LineThrough(ReadOnlySpan<Mark> marks, ReadOnlySpan<InkRow> rows)
    {
        (int from, int to) = (marks[0].From, marks[^1].To);
        Sums sums = default;
        for (int y = from; y <= to; y += 1 + ((to - from) / StrokeWeigher.MostStations))
        {
            sums = sums.With(y, rows[y].X);
        }

        Course course = from < to ? sums.Line() : new Course(from, rows[from].X, 0, 0, 0);
        return new SteepLine(course.At(0), (float)course.Slope, 0);
    }

    private void ClaimAsTried(in TrailSource source, int from, int to) =>
        claiming.Claim(follower.Rows, source.Start.Sheet.Level.Scale, from, to, 1, Claims.Tried(source.FoundScale));

    private void JudgeAll(in TrailSource source, Span<Mark> marks, in GapRule rule, NativeList<Piece> strokes)
    {
        ClaimAsTried(source, marks[0].From, marks[^1].To);
        while (!marks.IsEmpty)
        {
            MarkRun run = MarkRun.Around(marks, 0, rule);
            Judge(source, marks[..(run.Last + 1)], run.IsDashed, strokes);
            marks = marks[(run.Last + 1)..];
        }
    }

    /// <summary>Like things in a row, such as the sides of boxes, are no dashed line, but each may be a stroke.</summary>
    private void JudgeDashes(in TrailSource source, Span<Mark> marks, NativeList<Piece> strokes)
    {
        for (int first = 0, next = 1; next <= marks.Length; next++)
        {
            if (next == marks.Length || marks[next].Before.Bare > 0)
            {
                // The feet of letters stand closer.
                bool standsApart = (first == 0 || marks[first].Before.Bare >= StrokeWeigher.Shortest)
                    && (next == marks.Length || marks[next].Before.Bare >= StrokeWeigher.Shortest);
                if (standsApart && marks[next - 1].To - marks[first].From >= Stems.ShortestAttached)
                {
                    Judge(source, marks[first..next], isDashed: false, strokes, isDoubtful: true);
                }

                first = next;
            }
        }
    }

    /// <summary>
    /// Adds the stroke that some marks make, if they make one, and claims their rows either way.
    /// A doubtful one counts only as tried, so that a better ridge may yet lead along it.
    /// </summary>
    private void Judge(in TrailSource source, Span<Mark> marks, bool isDashed, NativeList<Piece> strokes, bool isDoubtful = false)
    {
        ReadOnlySpan<InkRow> rows = follower.Rows;
        Sheet sheet = source.Start.Sheet;
        (int from, int to) = (marks[0].From, marks[^1].To);
        (int First, int Last) extent = follower.Extent;
        int middle = (source.Start.Stretch.From + source.Start.Stretch.To) / 2;
        if (!isDashed && middle > from && middle < to && rows[middle].Mass > 0)
        {
            // What lies beyond a change of ink has a ridge of its own.
            (int top, int bottom) = (InkJudge.LastAlike(rows, middle, from, to), InkJudge.LastAlike(rows, middle, to, from));
            extent = (top > from ? top : extent.First, bottom < to ? bottom : extent.Last);
            marks = Mark.Within(marks, top, bottom);
        }

        bool isChanged = extent != follower.Extent;
        if (!claiming.TrimToUnclaimed(rows, ref marks, ref extent, sheet.Level.Scale, source.Start.Width))
        {
            if (source.FoundScale > sheet.Level.Scale)
            {
                ClaimAsTried(source, from, to);
            }

            return;
        }

        (from, to) = (marks[0].From, marks[^1].To);
        SteepLine line = LineThrough(marks, rows);
        float slope = line.Slope;
        var stroke = new Piece(sheet.ToInput(line.At(from), from), sheet.ToInput(line.At(to), to), 0, 0, sheet.Level.Scale);
        Reason reason = weigher.Weigh(source, marks, rows, isDashed, slope, ref stroke);
        bool isStroke = reason == Reason.OneLine;
        float halfWidth = isStroke ? Math.Max(1, source.Start.Width / 2) : 1;
        int bit = isStroke && !isDoubtful ? Claims.Stroke(slope) : Claims.Tried(source.FoundScale);
        for (int index = 0; index < marks.Length && (isStroke || to - from > (reason == Reason.Chance ? LongTrail : ShortestTried)); index++)
        {
            // A long cover may be a stroke of its own, such as a wall that a hairline runs along.
            Gap gap = marks[index].Before;
            int bridged = index > 0 && gap.Covered < StrokeWeigher.Shortest ? gap.Length : 0;
            claiming.Claim(rows, sheet.Level.Scale, marks[index].From - bridged, marks[index].To, halfWidth, bit);
        }

        if (!isStroke)
        {
            Journal.Drop(stroke, reason);
            if (isDashed && reason == Reason.Text)
            {
                JudgeDashes(source, marks, strokes);
            }

            return;
        }

        float start = StrokeEnds.End(sheet, rows, marks[0], -1, extent.First, StrokeWeigher.Widest / sheet.Level.Scale);
        float end = StrokeEnds.End(sheet, rows, marks[^1], +1, extent.Last, StrokeWeigher.Widest / sheet.Level.Scale);
        stroke = stroke with
        {
            Start = sheet.ToInput(line.At(start), start),
            End = sheet.ToInput(line.At(end), end),
            IsCut = isChanged,
            Fill = isDashed ? StrokeEnds.Fill(rows, marks) : 1,
        };
        cutting.Cut(stroke, TrailOf(sheet, marks, new Axes(stroke)), sheet.Level.Scale, source.MaxBend, strokes, isPlaced: false);
    }

    /// <summary>The centres of the rows that hold the stroke's own ink, and no more.</summary>
    private Span<Station> TrailOf(in Sheet sheet, ReadOnlySpan<Mark> marks, in Axes axes)
    {
        ReadOnlySpan<InkRow> rows = follower.Rows;
        int total = Mark.Rows(marks), count = 0, step = Math.Min(4, 1 + (total / 64));
        Span<Station> stations = cutting.Room(total);
        float clutter = 0, height = 0;
        foreach (Mark mark in marks)
        {
            (clutter, height) = (clutter + mark.Clutter, height + mark.Height);
        }

        float mostClutter = Math.Max(Heading.ClutterShare * height, clutter / 2) / total;
        float usual = rows[(marks[0].From + marks[0].To) / 2].Mass;
        foreach (Mark mark in marks)
        {
            int inset = mark.Length > 4 ? 1 : 0;
            for (int y = mark.From + inset; y <= mark.To - inset; y += step)
            {
                Vector2 place = axes.Locate(sheet.ToInput(rows[y].X, y));
                bool isOwn = rows[y].Mass < Heading.Swollen * usual;
                usual += (rows[y].Mass - usual) * step / (isOwn ? 16 : 64);
                if (isOwn && rows[y].Clutter <= mostClutter && (count == 0 || place.X > stations[count - 1].Along))
                {
                    stations[count++] = new Station(place.X, place.Y);
                }
            }
        }

        return stations[..count];
    }
}
