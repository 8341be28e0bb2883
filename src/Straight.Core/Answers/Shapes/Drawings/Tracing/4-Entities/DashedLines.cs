using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Verifies the strokes that detection calls dashed, against the ink along them. A stroke is cut at each long run of
/// ink and at each wide gap, and a part is kept only if it has several gaps of about one length. Its pattern and its
/// period are measured, and its ink is marked, so that the dashes are not traced one by one. Lengths are in pixels.
/// </summary>
internal sealed class DashedLines(Arena arena, ProgressReporter progress)
{
    // A longer run of ink is a solid line, and a longer gap ends the line.
    private const int MaxDash = 72;
    private const int MaxGap = 30;

    // So is a run that is this many times as long as the longer dashes.
    private const float MaxDashRatio = 3;

    private const int MinDashes = 3;

    // This share of the gaps and of the dashes must be within a factor of a usual length, give or take a pixel.
    private const float MinRegularShare = 0.7f;
    private const float MaxRatio = 1.5f;

    // A dash is a short one if the long ones are longer by this factor.
    private const float MinLongRatio = 2;

    // A dash is a dot if it is shorter than some pixels and a multiple of the width.
    private const float MaxDot = 1.5f;
    private const float MaxDotPerWidth = 1.5f;

    // Ink is marked this far beyond the stroke's width.
    private const float MarkExcess = 1.5f;

    private readonly NativeList<Run> runs = new(arena);
    private readonly NativeList<float> lengths = new(arena);
    private readonly NativeList<Segment> segments = new(arena);
    private readonly NativeList<DashPattern> patterns = new(arena);

    /// <summary>The dashed lines.</summary>
    public ReadOnlySpan<Segment> Segments => segments.Span;

    /// <summary>The pattern of each.</summary>
    public ReadOnlySpan<DashPattern> Patterns => patterns.Span;

    /// <summary>Finds the dashed lines among some strokes, and sets <see cref="Marks.Dash"/>.</summary>
    public void Find(ReadOnlySpan<Segment> strokes, InkMap sheet)
    {
        segments.Count = 0;
        patterns.Count = 0;
        foreach (ref readonly Segment stroke in strokes)
        {
            if (stroke.Fill < Polyline.MinSolidFill)
            {
                progress.PollAndThrow();
                var arc = new StrokeArc(LineSegment.From(stroke), stroke);
                FindRuns(arc, sheet);
                AddParts(stroke, arc, sheet);
            }
        }
    }

    private static bool AreAlike(float one, float other) =>
        Math.Max(one, other) < (MaxRatio * Math.Min(one, other)) + 1;

    private static bool AreRegular(Span<float> values)
    {
        float median = Statistics.Quantile(values, 0.5f);
        int regularCount = 0;
        foreach (float value in values)
        {
            regularCount += AreAlike(value, median) ? 1 : 0;
        }

        return regularCount >= MinRegularShare * values.Length;
    }

    private static void Mark(in StrokeArc arc, float from, float to, InkMap sheet)
    {
        const float spacing = 0.7f;
        float reach = (arc.Width / 2) + MarkExcess;
        for (float along = from - MarkExcess; along <= to + MarkExcess; along += spacing)
        {
            Vector2 centre = arc.PointAt(along);
            for (float across = -reach; across <= reach; across += spacing)
            {
                int pixel = sheet.OffsetAt(centre + (across * arc.Line.Normal));
                sheet.Marks[pixel] |= sheet.Has(pixel, Marks.Ink) ? Marks.Dash : Marks.None;
            }
        }
    }

    private void FindRuns(in StrokeArc arc, InkMap sheet)
    {
        runs.Count = 0;
        Vector2 aside = 0.6f * arc.Line.Normal;
        bool wasInk = false;
        for (float along = -arc.Line.HalfLength - 1; along <= arc.Line.HalfLength + 1; along++)
        {
            Vector2 point = arc.PointAt(along);
            bool isInk = sheet.Has(sheet.OffsetAt(point + aside), Marks.Ink)
                || sheet.Has(sheet.OffsetAt(point - aside), Marks.Ink);
            if (isInk && !wasInk)
            {
                runs.Add(new Run(along - 0.5f, along + 0.5f));
            }
            else if (isInk)
            {
                runs.Span[^1].End = along + 0.5f;
            }

            if (isInk && sheet.Has(sheet.OffsetAt(point), Marks.Filled))
            {
                runs.Span[^1].IsFilled = true;
            }

            wasInk = isInk;
        }
    }

    /// <summary>The length under which a share of some runs lie.</summary>
    private float DashQuantile(ReadOnlySpan<Run> some, float share)
    {
        lengths.Count = 0;
        foreach (Run run in some)
        {
            lengths.Add(run.Length);
        }

        return Statistics.Quantile(lengths.Span, share);
    }

    private void AddParts(in Segment stroke, in StrokeArc arc, InkMap sheet)
    {
        ReadOnlySpan<Run> all = runs.Span;
        float maxDash = Math.Min(MaxDash, Math.Max(MaxDashRatio * DashQuantile(all, 0.75f), MaxGap));
        int first = 0;
        for (int index = 0; index <= all.Length; index++)
        {
            bool isSolid = index < all.Length && (all[index].Length > maxDash || all[index].IsFilled);
            bool isAfterGap = index > 0 && index < all.Length && all[index].Start - all[index - 1].End > MaxGap;
            if (index == all.Length || isSolid || isAfterGap)
            {
                AddIfRegular(all[first..index], stroke, arc, sheet);
                first = isSolid ? index + 1 : index;
            }
        }
    }

    private void AddIfRegular(ReadOnlySpan<Run> dashes, in Segment stroke, in StrokeArc arc, InkMap sheet)
    {
        if (dashes.Length < MinDashes || !HasRegularGaps(dashes) || !HasRegularDashes(dashes))
        {
            return;
        }

        float from = dashes[0].Start;
        float to = dashes[^1].End;
        float inked = 0;
        foreach (Run dash in dashes)
        {
            inked += dash.Length;
        }

        // A segment is the line that fits its arc best, which lies two thirds of the bend to the left of the chord.
        float share = (to - from) / (2 * arc.Line.HalfLength);
        float bend = arc.Bend * share * share;
        Vector2 toBestLine = -2 * bend / 3 * arc.Line.Normal;
        Vector2 start = arc.PointAt(from) + toBestLine;
        Vector2 end = arc.PointAt(to) + toBestLine;
        float fill = Math.Min(inked / (to - from), Polyline.MinSolidFill - 0.01f);
        segments.Add(stroke with { X1 = start.X, Y1 = start.Y, X2 = end.X, Y2 = end.Y, Bend = bend, Fill = fill });
        patterns.Add(PatternOf(dashes, arc.Width));
        Mark(arc, from, to, sheet);
    }

    private bool HasRegularGaps(ReadOnlySpan<Run> dashes)
    {
        lengths.Count = 0;
        for (int index = 1; index < dashes.Length; index++)
        {
            lengths.Add(dashes[index].Start - dashes[index - 1].End);
        }

        return AreRegular(lengths.Span);
    }

    /// <summary>
    /// Lists the distances between the ends of the dashes that are longer than a limit, and counts those.
    /// </summary>
    private int ListPeriods(ReadOnlySpan<Run> dashes, float minLength)
    {
        int count = 0;
        float lastEnd = 0;
        lengths.Count = 0;
        foreach (Run dash in dashes)
        {
            if (dash.Length > minLength)
            {
                if (count++ > 0)
                {
                    lengths.Add(dash.End - lastEnd);
                }

                lastEnd = dash.End;
            }
        }

        return count;
    }

    /// <summary>
    /// A pattern has at most two lengths of dash. Three dashes show that only if the outer two are alike.
    /// </summary>
    private bool HasRegularDashes(ReadOnlySpan<Run> dashes)
    {
        if (dashes.Length == MinDashes)
        {
            return AreAlike(dashes[0].Length, dashes[^1].Length);
        }

        float longDash = DashQuantile(dashes, 0.75f);
        float shortDash = DashQuantile(dashes, 0.25f);
        int regularCount = 0;
        foreach (Run dash in dashes)
        {
            regularCount += AreAlike(dash.Length, longDash) || AreAlike(dash.Length, shortDash) ? 1 : 0;
        }

        return regularCount >= MinRegularShare * dashes.Length;
    }

    /// <summary>
    /// The period runs from one long dash to the next, and the short ones between them give the kind.
    /// </summary>
    private DashPattern PatternOf(ReadOnlySpan<Run> dashes, float width)
    {
        // The first and the last dash may be cut short.
        ReadOnlySpan<Run> whole = dashes.Length > MinDashes + 1 ? dashes[1..^1] : dashes;
        float longDash = DashQuantile(whole, 0.75f);
        float shortDash = DashQuantile(whole, 0.25f);
        bool hasShort = longDash > MinLongRatio * shortDash;
        int longCount = ListPeriods(whole, hasShort ? (longDash + shortDash) / 2 : 0);
        if (hasShort && !(AreRegular(lengths.Span) && (longCount > 2 || whole.Length <= 2 * longCount + 1)))
        {
            // The short runs are only letters or lines that cross.
            hasShort = false;
            shortDash = longDash;
            longCount = ListPeriods(whole, minLength: 0);
        }

        float period = lengths.Count > 0 ? MeanNearMedian(lengths.Span) : dashes[^1].End - dashes[0].End;
        float shortPerLong = (float)(whole.Length - longCount) / longCount;
        bool isDot = shortDash < MaxDot + (MaxDotPerWidth * width);
        DashKind kind = shortPerLong switch
        {
            < 0.4f => isDot && !hasShort ? DashKind.Dotted : DashKind.Dashed,
            < 1.6f => isDot ? DashKind.DashDot : DashKind.Centre,
            _ => DashKind.DashTwoDots,
        };
        return new DashPattern(kind, period);
    }

    /// <summary>
    /// Lengths are in whole pixels, so their mean is finer than their median. Crossings make outliers.
    /// </summary>
    private static float MeanNearMedian(Span<float> values)
    {
        float median = Statistics.Quantile(values, 0.5f);
        float sum = 0;
        int count = 0;
        foreach (float value in values)
        {
            if (Math.Abs(value - median) <= 1 + (median / 8))
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>A run of ink, by its positions along a stroke.</summary>
    private record struct Run(float Start, float End)
    {
        /// <summary>Whether it runs through a filled area, such as an arrowhead or a wall.</summary>
        public bool IsFilled { get; set; }

        public readonly float Length => End - Start;
    }
}
