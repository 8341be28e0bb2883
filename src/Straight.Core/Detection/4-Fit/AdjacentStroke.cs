using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Fit;

/// <summary>
/// The thin stroke of which an edge is one side, for <see cref="CrossingBridge"/>. It is found from the mean intensity
/// at three distances from the edge: the background before it, the ink just past it, and the background beyond the ink.
/// Distances are in pixels of the level, and intensities in gray levels.
/// </summary>
/// <param name="Sign">+1 for a light stroke, which lies on the edge's brighter side, or -1 for a dark one.</param>
/// <param name="Offset">The x of its middle, from the edge's line.</param>
/// <param name="InkThreshold">The faintest intensity that still counts as its ink.</param>
/// <param name="Caution">How many times the usual rows of its edge must be seen beyond a crossing.</param>
internal readonly record struct AdjacentStroke(int Sign, float Offset, float InkThreshold, float Caution)
{
    /// <summary>An edge of fewer rows has too uncertain a direction to be carried over a crossing.</summary>
    public const int MinRows = 10;

    /// <summary>In gray levels, at full exposure: the contrast of the faintest stroke that is carried on.</summary>
    public const float MinContrast = 30;

    // A stroke is faint up to this multiple of the least contrast.
    private const float FaintContrastRatio = 2;

    // Faint lines often line up by chance in photographs. They need this many times the usual rows beyond a crossing,
    // and the square root of it before.
    private const float FaintCaution = 4;

    // The stroke is sampled in this many rows, so that both sides of the edge fill one vector of eight.
    private const int SampleRows = 4;

    // The samples are spread over up to this many rows, since a shallow crossing widens a stroke for a long way.
    private const int MaxSampledRows = 300;

    // They leave out this many rows at the end.
    private const int EndRows = 2;

    // In pixels from the edge, away from the stroke: where the background is sampled.
    private const float BackgroundDistance = 0.75f;

    // In pixels from the edge: the middle of a thin stroke.
    private const float InkDistance = 1.25f;

    // In pixels from the edge: the background beyond a thin stroke. A wider stroke is not carried on.
    private const float FarSideDistance = 4.25f;

    // A pixel with this share of the stroke's contrast is ink. The intensity must also fall back by this share on the
    // far side, or the edge is that of an area.
    private const float InkShare = 0.65f;

    /// <summary>Looks for a stroke on either side of an edge, in the rows inside one of its ends.</summary>
    /// <param name="image">The view's pixels.</param>
    /// <param name="span">The edge.</param>
    /// <param name="direction">+1 for its lower end, or -1 for its upper.</param>
    /// <param name="exposure">The level's exposure, which scales <see cref="MinContrast"/>.</param>
    /// <param name="stroke">The stroke, if there is one.</param>
    public static bool TryFind(
        in BytePlane image, in RowSpan span, int direction, float exposure, out AdjacentStroke stroke)
    {
        SteepLine line = span.Line;
        int spacing = Math.Min(span.Count - EndRows, MaxSampledRows) / SampleRows;
        int firstRow = span.End(direction) - (direction * (EndRows + (spacing / 2)));
        float minContrast = MinContrast * exposure;

        // The change of x that leads one pixel across the edge, to its brighter side.
        float brighterStep = line.Sign * line.StepLength;

        // The lower four lanes look for a stroke on the darker side, and the upper four on the brighter.
        Vector256<int> sampleIndices = Vector256.Create(0, 1, 2, 3, 0, 1, 2, 3);
        Vector256<int> rows = Vector256.Create(firstRow) - (sampleIndices * (direction * spacing));
        Vector256<float> xs = Vector256.Create(line.Intercept) + (SimdConvert.ToSingle(rows) * line.Slope);
        Vector256<float> intoStroke = Vector256.Create(-1f, -1, -1, -1, 1, 1, 1, 1) * brighterStep;
        Vector256<float> inks = image.InterpolateInRows(xs + (intoStroke * InkDistance), rows);
        Vector256<float> backgrounds = image.InterpolateInRows(xs - (intoStroke * BackgroundDistance), rows);
        Vector256<float> farSides = image.InterpolateInRows(xs + (intoStroke * FarSideDistance), rows);
        for (int sign = -1; sign <= 1; sign += 2)
        {
            float ink = MeanOfSide(inks, sign);
            float background = MeanOfSide(backgrounds, sign);
            float farSide = MeanOfSide(farSides, sign);
            float contrast = sign * (ink - background);
            float caution = contrast > FaintContrastRatio * minContrast ? 1 : FaintCaution;
            if (contrast > minContrast
                && sign * (ink - farSide) > InkShare * contrast
                && span.Count >= MinRows * MathF.Sqrt(caution))
            {
                float offset = sign * InkDistance * brighterStep;
                float inkThreshold = background + (sign * InkShare * contrast);
                stroke = new AdjacentStroke(sign, offset, inkThreshold, caution);
                return true;
            }
        }

        stroke = default;
        return false;
    }

    /// <summary>Whether a row has no ink where the stroke would run, beside the line of its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAbsentAt(in BytePlane image, in SteepLine line, int y) => IsBackground(image, line, y, Offset);

    /// <summary>Whether a row has background well to both sides of the stroke, so that its ink is no area.</summary>
    public bool IsThinAt(in BytePlane image, in SteepLine line, int y)
    {
        float reach = 2 * FarSideDistance * line.StepLength;
        return IsBackground(image, line, y, Offset - reach) && IsBackground(image, line, y, Offset + reach);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float MeanOfSide(Vector256<float> intensities, int sign) =>
        Simd.Sum(sign < 0 ? intensities.GetLower() : intensities.GetUpper()) / SampleRows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBackground(in BytePlane image, in SteepLine line, int y, float offset) =>
        Sign * (image.InterpolateInRow(line.At(y) + offset, y) - InkThreshold) < 0;
}
