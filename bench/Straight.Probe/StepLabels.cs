using System.Numerics;
using Straight.Strokes;

namespace Straight.Probe;

/// <summary>The ground truth of one step of a strip. training/dataset.py reads these values.</summary>
internal enum StepLabel : sbyte
{
    /// <summary>Either answer will do, so the loss leaves the step out.</summary>
    Ignored = -1,

    NoLine = 0,

    Line = 1,
}

/// <summary>
/// Labels the steps of a judged path for the training of the stroke network, by comparing them with the true lines. A
/// step is on a line if it has that line's polarity, position, direction and width, and if the line is about as bold as
/// the one that the trace starts on. Steps in a margin around each limit are ignored. At a line's ends that margin is
/// very small, or the network would learn nothing of a gap of a few pixels. Lengths are in input pixels.
/// </summary>
internal static class StepLabels
{
    // A step on a line lies this near its axis, plus this share of the line's width and of the level's scale.
    private const float BaseRadius = 0.6f;
    private const float RadiusPerWidth = 0.25f;

    // Steps are ignored up to this multiple of that radius.
    private const float IgnoredRadiusFactor = 1.6f;

    // A step on a line lies no further than this past its end. Steps are ignored up to this many pixels of their level.
    private const float MaxOvershoot = 0.3f;
    private const float IgnoredOvershootPerScale = 0.6f;

    // The greatest ratio of the two widths on a line, and that up to which steps are ignored. Both widths are first
    // increased by a pixel.
    private const float MaxWidthRatio = 2.4f;
    private const float IgnoredWidthRatio = 3.5f;

    // The sine of the greatest angle between a step and its line. Lines under this length are the chords of curves,
    // whose direction a path follows less closely.
    private const float MaxSine = 0.15f;
    private const float MaxChordSine = 0.35f;
    private const float MaxChordLength = 8;

    // Steps are ignored up to this multiple of that sine.
    private const float IgnoredSineFactor = 2;

    // A trace belongs to the line that it starts on. A line whose mass differs from that one's by more than the first
    // of these factors is ignored, and past the second it is another stroke, which a trace of its own will find.
    private const float MaxMassRatio = 2.2f;
    private const float IgnoredMassRatio = 4;

    // If a strip ends within so many steps on a much bolder line, its own line may yet come out from under that.
    private const int MaxCoveredSteps = 128;

    // A line is skipped if its bounding box lies further than its width and this from the path's.
    private const float BoundsMargin = 3;

    /// <summary>Writes one label for each step. Where lines disagree, Line beats Ignored, which beats NoLine.</summary>
    public static void Assign(in JudgedPath path, ReadOnlySpan<TrueLine> lines, Span<StepLabel> labels)
    {
        Vector2 min = path.PositionAt(0);
        Vector2 max = min;
        for (int step = 1; step < labels.Length; step++)
        {
            min = Vector2.Min(min, path.PositionAt(step));
            max = Vector2.Max(max, path.PositionAt(step));
        }

        // A cleared label is NoLine.
        labels.Clear();
        float? startMass = MassAtStart(path, lines);
        foreach (TrueLine line in lines)
        {
            if (line.Sign == path.Start.Level.Sign && IsNearBox(line, min, max))
            {
                float massRatio = line.Mass / (startMass ?? line.Mass);
                float massFactor = Math.Max(massRatio, 1 / massRatio);
                if (massFactor <= IgnoredMassRatio)
                {
                    AssignFromLine(path, line, massFactor > MaxMassRatio ? StepLabel.Ignored : StepLabel.Line, labels);
                }
                else if (massRatio > 1)
                {
                    IgnoreCoveredEnd(path, line, 0, +1, labels);
                    IgnoreCoveredEnd(path, line, labels.Length - 1, -1, labels);
                }
            }
        }
    }

    /// <summary>The mass of the line that has the most ink in the start's rows, or null if none has any.</summary>
    private static float? MassAtStart(in JudgedPath path, ReadOnlySpan<TrueLine> lines)
    {
        int firstStep = Math.Max(path.Start.Rows.From, path.Path.FirstRow) - path.FirstRow;
        int lastStep = Math.Min(path.Start.Rows.To, path.Path.FirstRow + path.Path.Steps - 1) - path.FirstRow;
        Vector2 min = Vector2.Min(path.PositionAt(firstStep), path.PositionAt(lastStep));
        Vector2 max = Vector2.Max(path.PositionAt(firstStep), path.PositionAt(lastStep));
        float? mass = null;
        float mostInk = 0;
        foreach (TrueLine line in lines)
        {
            if (line.Sign != path.Start.Level.Sign || !IsNearBox(line, min, max))
            {
                continue;
            }

            float ink = 0;
            for (int step = firstStep; step <= lastStep; step++)
            {
                ink += LabelOf(path, step, line) == StepLabel.Line ? line.Mass : 0;
            }

            if (ink > mostInk)
            {
                mostInk = ink;
                mass = line.Mass;
            }
        }

        return mass;
    }

    /// <summary>Ignores the steps from one end of the strip inwards that lie within a line, if they are few.</summary>
    private static void IgnoreCoveredEnd(
        in JudgedPath path, in TrueLine line, int endStep, int inwards, Span<StepLabel> labels)
    {
        int count = 0;
        while (count < labels.Length && IsWithin(line, path.PositionAt(endStep + (inwards * count))))
        {
            count++;
        }

        for (int index = 0; index < count && count <= MaxCoveredSteps; index++)
        {
            ref StepLabel label = ref labels[endStep + (inwards * index)];
            label = label == StepLabel.Line ? label : StepLabel.Ignored;
        }
    }

    private static bool IsWithin(in TrueLine line, Vector2 point) =>
        line.DistanceAcross(point) < (line.Width / 2) + BaseRadius
        && line.Along(point) >= 0
        && line.Along(point) <= line.Length;

    private static bool IsNearBox(in TrueLine line, Vector2 min, Vector2 max)
    {
        var margin = new Vector2(line.Width + BoundsMargin);
        return Vector2.LessThanAll(min - margin, Vector2.Max(line.Start, line.End))
            && Vector2.LessThanAll(Vector2.Min(line.Start, line.End), max + margin);
    }

    /// <summary>No step gets a better label from this line than the given one.</summary>
    private static void AssignFromLine(in JudgedPath path, in TrueLine line, StepLabel best, Span<StepLabel> labels)
    {
        for (int step = 0; step < labels.Length; step++)
        {
            if (labels[step] == StepLabel.Line)
            {
                continue;
            }

            StepLabel label = LabelOf(path, step, line);
            if (label != StepLabel.NoLine)
            {
                labels[step] = best == StepLabel.Ignored ? best : label;
            }
        }
    }

    private static StepLabel LabelOf(in JudgedPath path, int step, in TrueLine line)
    {
        Vector2 position = path.PositionAt(step);
        float scale = path.Start.Scale;
        float radius = BaseRadius + (RadiusPerWidth * (line.Width + scale));
        float distance = line.DistanceAcross(position);
        float along = line.Along(position);
        float overshoot = Math.Max(-along, along - line.Length);
        float relativeWidth = (path.Width + 1) / (line.Width + 1);
        float widthRatio = Math.Max(relativeWidth, 1 / relativeWidth);
        if (distance > IgnoredRadiusFactor * radius
            || overshoot > IgnoredOvershootPerScale * scale
            || widthRatio > IgnoredWidthRatio)
        {
            return StepLabel.NoLine;
        }

        float sine = line.SineWith(path.PositionAt(step + 1) - position);
        float maxSine = line.Length < MaxChordLength ? MaxChordSine : MaxSine;
        bool isOnLine = distance < radius && overshoot < MaxOvershoot && sine < maxSine && widthRatio < MaxWidthRatio;
        if (isOnLine && line.IsRequired)
        {
            return StepLabel.Line;
        }

        return sine < IgnoredSineFactor * maxSine ? StepLabel.Ignored : StepLabel.NoLine;
    }
}
