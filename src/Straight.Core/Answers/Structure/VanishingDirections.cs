using System.Numerics;
using Straight.Calibration;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Structure;

/// <summary>
/// Finds the vanishing points of a scene with the camera's <see cref="PoseSearch"/>, assuming a pinhole, and measures
/// how well a segment points at one. Unlike the camera it does not verify them: a bare room or a page has too few lines
/// for that, and without vanishing points none of them would count as a main line. Lengths are in units.
/// </summary>
internal sealed class VanishingDirections(Arena arena, ProgressReporter progress)
{
    // The estimate uses this many of the best segments at most. More take longer, and rank no better.
    private const int MaxLines = 200;

    // The camera's unit of length is half of the diagonal.
    private const float HalfDiagonalsPerUnit = 2 / SceneLine.UnitsPerDiagonal;

    // The vertical vanishing point and the first two horizontal ones are the main ones.
    private const int MainPoints = 3;

    // In radians: an angle that misses by more tells no more.
    private const float MaxAngle = 0.2f;

    // The error that a direction may have is made of these two: that of the scene, in radians, and that of an end.
    private const float SceneSigma = 0.004f;
    private const float EndSigma = 0.9f;

    // In standard errors: the angle at which the alignment is a half.
    private const float HalfAlignedSigmas = 2;

    private readonly PoseSearch search = new(arena, progress);
    private readonly LineIndependence independence = new(arena);
    private readonly LineObservations observations = new(arena);
    private readonly NativeList<ArcSamples> arcs = new(arena);
    private readonly RadixSort<ArcSamples> sorter = new(arena);

    // Homogeneous, in units from the image's middle.
    private readonly NativeList<Vector3> points = new(arena);

    /// <summary>Finds the vanishing points of some lines, which come best first.</summary>
    public void Estimate(ReadOnlySpan<SceneLine> lines)
    {
        arcs.Count = 0;
        foreach (SceneLine scene in lines[..Math.Min(lines.Length, MaxLines)])
        {
            LineSegment line = scene.Line;
            arcs.Add(new ArcSamples(
                line.Start * HalfDiagonalsPerUnit,
                line.Middle * HalfDiagonalsPerUnit,
                line.End * HalfDiagonalsPerUnit,
                scene.Length * HalfDiagonalsPerUnit));
        }

        sorter.SortDescending<ByLength>(arcs.Span);
        independence.Weigh(arcs.Span);
        var known = new KnownIntrinsics(HalfDiagonalsPerUnit, LogFocal: null, HasCentre: false) { IsPinhole = true };
        Pose level = default;
        level.Values[Pose.LogFocal] = PosePrior.FocalOf(known).Mean;
        observations.Fill(arcs.Span, level.Lens, known.PixelSize);

        // If the lines suggest no pose, a level camera that faces a wall is assumed.
        var fit = new PoseFit(observations, arcs.Span, known);
        Pose pose = search.Find(observations, fit, known, level) ?? level.WithHorizontal(0);
        points.Count = 0;
        foreach (Vector3d point in pose.VanishingPoints(stackalloc Vector3d[Pose.MaxPoints]))
        {
            points.Add(new Vector3((float)point.X, (float)point.Y, (float)point.Z * HalfDiagonalsPerUnit));
        }
    }

    /// <summary>From 0 to 1: how well a line points at a vanishing point, as far as its length can tell.</summary>
    public float AlignmentOf(in LineSegment line)
    {
        float measurementSigma = EndSigma / (2 * line.HalfLength);
        float variance = (SceneSigma * SceneSigma) + (measurementSigma * measurementSigma);
        float tolerance = HalfAlignedSigmas * HalfAlignedSigmas * variance;
        float angle = LeastAngle(line, points.Span);
        return angle < MaxAngle ? tolerance / (tolerance + (angle * angle)) : 0;
    }

    public void Write(Span<float> features, in SceneLine own)
    {
        ReadOnlySpan<Vector3> mainPoints = points.Span[..Math.Min(points.Count, MainPoints)];
        features[(int)Feature.Alignment] = own.Alignment;
        features[(int)Feature.VanishingAngle] = PortableMath.FastLog(SceneSigma + LeastAngle(own.Line, points.Span));
        features[(int)Feature.MainVanishingAngle] = PortableMath.FastLog(SceneSigma + LeastAngle(own.Line, mainPoints));
    }

    /// <summary>The sine of the least angle by which a line misses one of some points, up to the limit.</summary>
    private static float LeastAngle(in LineSegment line, ReadOnlySpan<Vector3> candidates)
    {
        float least = MaxAngle;
        foreach (Vector3 point in candidates)
        {
            Vector2 toPoint = new Vector2(point.X, point.Y) - (point.Z * line.Middle);
            float sine = Math.Abs(Vectors.Cross(line.Direction, toPoint)) / Vectors.Length(toPoint);

            // A point in the line's very middle gives NaN, which fails the comparison.
            least = sine < least ? sine : least;
        }

        return least;
    }

    /// <summary>Orders arcs by their length.</summary>
    private readonly struct ByLength : ISortKey<ArcSamples>
    {
        public static float KeyOf(in ArcSamples item) => item.Length;
    }
}
