using System.Numerics;
using Straight.Fit;
using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>The test of a stroke, as for an edge: its mean height against the spread that chance would give.</summary>
internal static unsafe class StrokeEvidence
{
    // A margin is open to one side for more than this share of its length.
    private const float MostOneSided = 0.3f;

    // What makes up the spread: clutter beside the stroke, a floor in gray levels, a share of the height, and its
    // scatter.
    private const float ClutterWeight = 1.7f, LeastSpread = 1.6f, RelativeSpread = 0.15f, ScatterWeight = 0.5f;
    private const float RowsPerSample = 2;

    // A stroke that is crossed so often, and misses no more than this share of its ink, lies in a mesh. Its clutter is
    // the crossing lines, and weighs less.
    private const float MeshCrossings = 12, MeshMissing = 0.02f, MeshClutterWeight = 0.6f;

    // Each untidy gap offers chance a way to continue the stroke, and so do this many bare rows of a tidy one.
    private const float RowsPerChance = 25;

    // Under this height, in gray levels, a ridge must be even: grain and ripples are pale ridges too, but uneven ones.
    private const float Pale = 27, Palest = 3, HeightPerUnevenness = 6, UnevennessOfNoise = 0.8f;
    private const int UnevennessStep = 3;

    /// <summary>0 for a margin, or for a ridge of texture.</summary>
    public static float Of(ReadOnlySpan<Mark> marks, TrailRow* rows, in Level level, float noise)
    {
        float count = Mark.Rows(marks), height = 0, clutter = 0, squares = 0, unevenness = 0;
        float oneSided = -marks[0].Before.OneSided, chances = 0;
        foreach (Mark mark in marks)
        {
            height += mark.Height / count;
            clutter += mark.Clutter / count;
            oneSided += mark.Before.OneSided;
            chances += mark.Before.Bare == 0 || Rhythm.IsTidy(mark) ? mark.Before.Bare / RowsPerChance : 1;
            for (int y = mark.From; y <= mark.To; y++)
            {
                squares += rows[y].Ridge * rows[y].Ridge;
                unevenness += y - UnevennessStep < mark.From ? 0
                    : Math.Abs(rows[y].Ridge - rows[y - UnevennessStep].Ridge);
            }
        }

        float texture = HeightPerUnevenness * Math.Max(0, (unevenness / count) - (UnevennessOfNoise * noise));
        if (height < Math.Min(texture + (Palest * level.Exposure), Pale * level.Exposure)
            || oneSided > MostOneSided * (count + oneSided))
        {
            return 0;
        }

        // Rows were picked for being high, which noise alone does to about its own size.
        float contrast = Math.Max(0, height - noise), scatter = Math.Max(0, (squares / count) - (height * height));
        float clutterWeight = IsInMesh(marks, count) ? MeshClutterWeight : ClutterWeight;
        var spread = new Vector4(
            noise, clutterWeight * clutter, LeastSpread * level.Exposure, RelativeSpread * contrast);
        return Significance.Evidence(
            contrast, spread.LengthSquared() + (ScatterWeight * scatter), count / RowsPerSample) - chances;
    }

    private static bool IsInMesh(ReadOnlySpan<Mark> marks, float inkedRows)
    {
        float missing = 0;
        int crossings = 0;
        foreach (Mark mark in marks[1..])
        {
            missing += mark.Before.Missing;
            crossings += mark.Before.Covered > 0 ? 1 : 0;
        }

        return crossings >= MeshCrossings && missing <= MeshMissing * inkedRows;
    }
}
