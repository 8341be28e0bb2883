namespace Straight;

/// <summary>Replaces the edges of each drawn line with one centre line.</summary>
internal sealed unsafe class Strokes(Frame frame, ProgressReporter progress)
{
    private const float Shortest = 8, LeastElongation = 2;

    // A stroke repeats an earlier one if this much of it lies on ink taken at nearly the same angle.
    private const float Repeated = 0.6f;
    private const int SameAngle = 12;

    /// <summary>Works in place, and returns how many strokes there are. The edges must come longest first.</summary>
    public int FromEdges(Span<Segment> segments)
    {
        // The search is over, so one of its planes can record the angle, from 1 to 180, of the stroke that took each pixel.
        Plane taken = frame.Directions;
        for (int y = 0; y < taken.Height; y++)
        {
            new Span<byte>(taken.Row(y), taken.Width).Clear();
        }

        int count = 0;
        foreach (Segment edge in segments)
        {
            progress.PollAndThrow();
            if (Trace(edge, taken) is { } stroke)
            {
                Take(stroke, taken);
                segments[count++] = stroke;
            }
        }

        return count;
    }

    private static byte AngleCode(in Segment segment) => (byte)(1 + ((int)Filters.Degrees(segment) % 180));

    private static bool IsRepeat(in Segment stroke, in Plane taken)
    {
        Stretch stretch = Stretch.Of(stroke, taken);
        (nint along, nint across) = stretch.Line.Steps(taken);
        int angle = AngleCode(stroke), repeated = 0, lastV = stretch.Line.Limits(taken).V;
        for (int u = stretch.From; u <= stretch.To; u++)
        {
            int other = taken.Origin[(u * along) + (Math.Clamp((int)(stretch.Line.At(u) + 0.5), 0, lastV) * across)], turn = Math.Abs(other - angle);
            repeated += other != 0 && Math.Min(turn, 180 - turn) <= SameAngle ? 1 : 0;
        }

        return repeated >= Repeated * stretch.Count;
    }

    private static void Take(in Segment stroke, in Plane taken)
    {
        Stretch stretch = Stretch.Of(stroke, taken);
        (nint along, nint across) = stretch.Line.Steps(taken);
        byte angle = AngleCode(stroke);
        for (int u = stretch.From; u <= stretch.To; u++)
        {
            for ((int v, int last) = stretch.Line.Within(u, Math.Max(1, stroke.Width / 2), taken); v <= last; v++)
            {
                taken.Origin[(u * along) + (v * across)] = angle;
            }
        }
    }

    private Segment? Trace(in Segment edge, in Plane taken)
    {
        if (StrokeSection.Beside(edge, frame.Gray) is not { } section)
        {
            return null;
        }

        float dx = section.Centre * (edge.Y2 - edge.Y1) / edge.Length, dy = section.Centre * (edge.X1 - edge.X2) / edge.Length;
        var centre = new Segment(edge.X1 + dx, edge.Y1 + dy, edge.X2 + dx, edge.Y2 + dy, 0, 0);
        if (IsRepeat(centre, taken))
        {
            return null;
        }

        Stretch stretch = Stretch.Of(centre, frame.Gray);
        var trace = new StrokeTrace(frame.Gray, section, stretch.Line, (stretch.From + stretch.To) / 2, frame.Settings.ExtraGap);
        Segment stroke = trace.Follow(stretch.From, stretch.To);
        bool isLine = stroke.Length >= Math.Max(Shortest, LeastElongation * section.Width) && trace.CleanColumns >= Shortest / 2;
        return isLine && !IsRepeat(stroke, taken) ? stroke with { Score = edge.Score * stroke.Length / edge.Length } : null;
    }
}
