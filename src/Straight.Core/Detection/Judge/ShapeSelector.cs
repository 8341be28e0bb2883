using Straight.Geometry;

namespace Straight.Judge;

/// <summary>
/// Model selection for a span of a sampled path: it decides whether the span is one line, and if not, where to cut it.
/// In this order, it tests for a step or a corner, for a stroke's hook, for an arc that bends too much, and for any
/// other large deviation from the best line. Residuals are weighed against the path's own noise, so noise and roughness
/// cut nothing, and a clean line is cut at a very small step. Lengths are in pixels of the input image.
/// </summary>
/// <param name="maxBend">The greatest sagitta of one line, as a share of its length.</param>
/// <param name="gridSlope">In the path's frame, the slope of the nearest row, column or diagonal of pixels.</param>
/// <param name="strokeWidth">The width of a stroke. It is 0 for an edge, which skips the tests for strokes.</param>
internal readonly struct ShapeSelector(float maxBend, float gridSlope, float strokeWidth = 0)
{
    /// <summary>The fewest samples whose shape is judged, and the fewest on each side of a break.</summary>
    public const int MinSamples = 5;

    // In pixels: how far a line may bend or deviate on top of its share of the length, so even with a max_bend of 0.
    private const float Tolerance = 1;

    // A bend or a deviation must exceed its limit by this many of its standard errors.
    private const float StandardErrors = 2;

    // The variance of a fitted sagitta is about this many times that of the mean of its evenly spaced samples. The
    // exact factor is 45 / 4.
    private const float SagittaVarianceFactor = 11;

    // A rough line's sagitta is uncertain by this many times its RMS roughness, and may exceed its limit by as much.
    private const float BendPerRoughness = 3;

    // The allowance for a rough or blurred line is at most this many times the sagitta that max_bend grants.
    private const float MaxBendAllowance = 2;

    // In pixels: the RMS roughness above which a stroke is wavy. It is then held to the tighter limits below.
    private const float MinWavyRoughness = 0.5f;

    // In pixels: how far a short, wavy stroke may deviate from its line.
    private const float WavyTolerance = 2.2f;

    // In pixels. That tolerance grows by its own value over each such length.
    private const float WavyToleranceLength = 300;

    // In pixels of the level. A wavy stroke is freehand if one arc for each half leaves a greater RMS residual.
    private const float MinFreehandResidual = 0.6f;

    // The fewest samples in which those two arcs are fitted.
    private const int MinFreehandSamples = 4 * MinSamples;

    // In pixels: how far a freehand stroke of any length may deviate from its line. A wider one may deviate by its
    // width, up to this many pixels of its level.
    private const float FreehandTolerance = 3.2f;

    // In pixels: the least sagitta of a path that counts as curved.
    private const float MinCurvedBend = 0.5f;

    // On a curved path, a line's RMS residual is this many times that of the arc.
    private const float MinCurvedResidualRatio = 3;

    // In that comparison the arc's own variance counts this many times, so that a rough line does not pass for a curve.
    private const float ArcVarianceWeight = 2;

    /// <summary>Judges the samples between two distances along a path, which would be the line's ends.</summary>
    public ShapeVerdict Select(in SampledPath path, float start, float end)
    {
        int from = path.IndexAt(start);
        int to = path.IndexAt(end);
        int count = to - from;
        if (count < MinSamples)
        {
            return new ShapeVerdict(Reason.OneLine);
        }

        Parabola arc = path.FitParabola(from, to);
        if (new BreakFinder(gridSlope, strokeWidth).Find(path, from, to, arc) is { } stepOrCorner)
        {
            return stepOrCorner;
        }

        double arcVariance = path.ExcessVariance(arc.SquaredError, count);
        if (strokeWidth > 0 && HookFinder.Find(path, from, to, arcVariance) is { } hookAt)
        {
            return new ShapeVerdict(Reason.Corner, hookAt);
        }

        // Roughness is the variance about the arc that is well beyond what noise and the pixel grid can cause.
        double roughness = arcVariance - path.VarianceFloor(count) - Square(path.NoiseSigma);
        float length = end - start;
        if (BendsTooMuch(path, from, to, arc, length, roughness))
        {
            return new ShapeVerdict(Reason.Curve, Chords: ChordCount(Math.Abs(arc.Bend(length)), length));
        }

        // max_bend is meant for one smooth bend, so a stroke that waves to and fro is allowed much less.
        float maxDeviation = MaxSagitta(length) + (maxBend * length);
        if (strokeWidth > 0 && roughness > Square(MinWavyRoughness))
        {
            maxDeviation = Math.Min(maxDeviation, MaxWavyDeviation(path, from, to, length));
        }

        if (count >= 2 * MinSamples && DeviatesFromLine(path, from, to, maxDeviation))
        {
            int breakpoint = path.BestBreakpoint(from, to, MinSamples);
            return new ShapeVerdict(Reason.Wander, path.MidpointBefore(breakpoint));
        }

        return new ShapeVerdict(Reason.OneLine);
    }

    /// <summary>Whether the arc through a range of samples bends visibly and fits far better than a line.</summary>
    public static bool IsCurved(in SampledPath path, int from, int to, in Parabola arc)
    {
        bool bendsVisibly = Math.Abs(arc.Bend(path.LengthOf(from, to))) > MinCurvedBend;
        if (!bendsVisibly)
        {
            return false;
        }

        const float minVarianceRatio = MinCurvedResidualRatio * MinCurvedResidualRatio;
        int count = to - from;
        double lineVariance = path.ExcessVariance(path.FitLine(from, to).SquaredError, count);
        double arcVariance = path.ExcessVariance(arc.SquaredError, count);
        return lineVariance > minVarianceRatio * ((ArcVarianceWeight * arcVariance) + path.VarianceFloor(count));
    }

    /// <summary>
    /// How far a wavy stroke may deviate from its line. Crumpled paper bends a ruled line slowly, so that an arc fits
    /// each half of it. A freehand line is less regular, and its limit does not keep growing with its length.
    /// </summary>
    private float MaxWavyDeviation(in SampledPath path, int from, int to, float length)
    {
        float maxDeviation = WavyTolerance + (WavyTolerance * length / WavyToleranceLength);
        if (to - from < MinFreehandSamples)
        {
            return maxDeviation;
        }

        int middle = (from + to) / 2;
        double squaredError = path.FitParabola(from, middle).SquaredError + path.FitParabola(middle, to).SquaredError;
        bool isFreehand = path.ExcessVariance(squaredError, to - from) > Square(MinFreehandResidual * path.Scale);

        // A thin stroke may have been traced in a coarse level, which must not let it leave its ink.
        float freehandLimit = Math.Clamp(strokeWidth, FreehandTolerance, FreehandTolerance * path.Scale);
        return isFreehand ? Math.Min(maxDeviation, freehandLimit) : maxDeviation;
    }

    /// <summary>Whether the mean of a few consecutive samples lies too far from the line through the range.</summary>
    private static bool DeviatesFromLine(in SampledPath path, int from, int to, float maxDeviation)
    {
        Parabola line = path.FitLine(from, to);
        float limit = maxDeviation + (StandardErrors * path.NoiseSigma / MathF.Sqrt(MinSamples));

        // One group of samples beyond the limit would alone give this squared error.
        bool mayDeviate = line.SquaredError > MinSamples * limit * limit;
        if (!mayDeviate)
        {
            return false;
        }

        for (int first = from; first < to; first += MinSamples)
        {
            // The last group overlaps the one before it, so that it is as large as the others.
            int groupEnd = Math.Min(first + MinSamples, to);
            ParabolaMoments group = path.MomentsOf(groupEnd - MinSamples, groupEnd);
            double meanResidual = (group.Y / group.Count) - line.At(group.T / group.Count);
            if (Math.Abs(meanResidual) > limit)
            {
                return true;
            }
        }

        return false;
    }

    private static double Square(double value) => value * value;

    private float MaxSagitta(float length) => Tolerance + (maxBend * length);

    /// <summary>Whether the arc through a range of samples surely bends more than a line of a length may.</summary>
    private bool BendsTooMuch(in SampledPath path, int from, int to, in Parabola arc, float length, double roughness)
    {
        // The sagitta is measured only over the samples, since beyond them it would be extrapolated. It grows with the
        // square of the length, so the limit is scaled down to match.
        float sampledLength = path.LengthOf(from, to);
        float sagitta = Math.Abs(arc.Bend(sampledLength));
        float limit = MaxSagitta(length) * sampledLength * sampledLength / (length * length);
        float standardError = MathF.Sqrt((float)Math.Max(arc.SquaredError, 0) * SagittaVarianceFactor) / (to - from);

        // The bend of a blurred line, which is sampled in a coarse level, or of a rough one is less certain than that.
        float uncertainty = path.Scale - 1 + (BendPerRoughness * (float)Math.Sqrt(Math.Max(0, roughness)));
        float allowance = Math.Min(uncertainty, MaxBendAllowance * maxBend * length);
        return sagitta - (StandardErrors * standardError) - allowance > limit;
    }

    /// <summary>
    /// The fewest equal chords of an arc that each stay within the limit on bending. Equal chords are chosen because
    /// noise does not move their ends.
    /// </summary>
    private int ChordCount(float sagitta, float length)
    {
        // One of n chords has 1 / n of the length and 1 / n² of the sagitta. The comparison is multiplied by n².
        int chords = 2;
        while (sagitta > chords * ((chords * Tolerance) + (maxBend * length)))
        {
            chords++;
        }

        return chords;
    }
}
