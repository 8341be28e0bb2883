using Straight.Runtime;
using Straight.Search;

namespace Straight.Results;

/// <summary>Replaces the edges of each drawn line with one centre line.</summary>
internal sealed unsafe class Strokes(Arena arena, Frame frame, ProgressReporter progress)
{
    private const float Shortest = 8, LeastElongation = 2;

    // A stroke repeats an earlier one if this much of it lies on ink taken at nearly the same angle.
    private const float Repeated = 0.6f;
    private const int SameAngle = 12;

    private readonly NativeList<Segment> strokes = new(arena);

    /// <summary>The strokes, which are valid until the next call. The edges must come longest first.</summary>
    public Span<Segment> FromEdges(ReadOnlySpan<Segment> edges)
    {
        // The search is over, so one of its planes can record the angle, from 1 to 180, of the stroke that took each pixel.
        BytePlane taken = frame.Directions;
        for (int y = 0; y < taken.Height; y++)
        {
            new Span<byte>(taken.Row(y), taken.Width).Clear();
        }

        strokes.Count = 0;
        foreach (Segment edge in edges)
        {
            progress.PollAndThrow();
            if (StrokeSection.Beside(edge, frame.Gray) is { } section)
            {
                float dx = section.Centre * (edge.Y2 - edge.Y1) / edge.Length, dy = section.Centre * (edge.X1 - edge.X2) / edge.Length;
                var centre = new Segment(edge.X1 + dx, edge.Y1 + dy, edge.X2 + dx, edge.Y2 + dy, 0, 0);
                Trace(Stretch.Of(centre, taken), section, edge.Score / edge.Length, taken);
            }
        }

        return strokes.Span;
    }

    private static byte AngleCode(in AxisLine line) => (byte)(1 + ((int)Filters.Degrees(line.Steep ? line.Slope : 1, line.Steep ? 1 : line.Slope) % 180));

    private static bool IsRepeat(in Stretch stretch, in BytePlane taken)
    {
        (nint along, nint across) = stretch.Line.Steps(taken);
        int angle = AngleCode(stretch.Line), repeated = 0, lastV = stretch.Line.Limits(taken).V;
        for (int u = stretch.From; u <= stretch.To; u++)
        {
            int other = taken.Origin[(u * along) + (Math.Clamp((int)(stretch.Line.At(u) + 0.5), 0, lastV) * across)], turn = Math.Abs(other - angle);
            repeated += other != 0 && Math.Min(turn, 180 - turn) <= SameAngle ? 1 : 0;
        }

        return repeated >= Repeated * stretch.Count;
    }

    private static void Take(in Stretch stretch, float width, in BytePlane taken)
    {
        (nint along, nint across) = stretch.Line.Steps(taken);
        byte angle = AngleCode(stretch.Line);
        for (int u = stretch.From; u <= stretch.To; u++)
        {
            for ((int v, int last) = stretch.Line.Within(u, Math.Max(1, width / 2), taken); v <= last; v++)
            {
                taken.Origin[(u * along) + (v * across)] = angle;
            }
        }
    }

    private void Trace(Stretch centre, in StrokeSection section, float scorePerPixel, in BytePlane taken)
    {
        if (centre.Count < Shortest / 2 || IsRepeat(centre, taken))
        {
            return;
        }

        int middle = (centre.From + centre.To) / 2, first = middle, last = middle;
        var trace = new StrokeTrace(frame.Gray, section, centre.Line, middle, frame.Settings.ExtraGap);
        Segment stroke = trace.Follow(centre.From, centre.To);
        if (stroke.Length >= 1)
        {
            Stretch stretch = Stretch.Of(stroke, taken);
            (first, last) = centre.Line.Steep ? ((int)stroke.Y1, (int)stroke.Y2 + 1) : ((int)stroke.X1, (int)stroke.X2 + 1);
            if (stroke.Length >= Math.Max(Shortest, LeastElongation * section.Width) && trace.CleanColumns >= Shortest / 2 && !IsRepeat(stretch, taken))
            {
                Take(stretch, stroke.Width, taken);
                strokes.Add(stroke with { Score = scorePerPixel * stroke.Length });
            }
        }

        // An edge can span gaps that ink may not, as along a dashed line.
        Trace(centre with { To = Math.Min(first, middle) - 1 }, section, scorePerPixel, taken);
        Trace(centre with { From = Math.Max(last, middle) + 1 }, section, scorePerPixel, taken);
    }
}
