using System.Numerics;
using System.Runtime.Intrinsics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// What the inside of a quadrilateral looks like, from a bilinear grid of 4 x 4 cells. The samples at its sides are
/// compared with this. Intensities and colours run from 0 to 255.
/// </summary>
/// <param name="Paper">The median of the cells' greatest brightness.</param>
/// <param name="PaperSpread">The mean absolute deviation from that.</param>
/// <param name="Darkest">The least of them.</param>
/// <param name="Texture">The mean texture.</param>
/// <param name="Redness">The mean redness.</param>
/// <param name="Yellowness">The mean yellowness.</param>
/// <param name="ColourSpread">The mean distance from that colour.</param>
internal readonly record struct QuadInterior(
    float Paper, float PaperSpread, float Darkest, float Texture, float Redness, float Yellowness, float ColourSpread)
{
    private const int Cells = 16;

    // A cell is at most this share of the root of the area wide.
    private const float CellShare = 0.1f;

    // Differences are scaled to those that paper of the first brightness would give. The second is added to both
    // brightnesses, which limits the gain in the dark.
    private const float StandardPaper = 180;
    private const float DarkOffset = 80;

    /// <summary>The factor that makes differences of intensity independent of the exposure.</summary>
    public float Gain => (StandardPaper + DarkOffset) / (Paper + DarkOffset);

    /// <summary>Measures a quadrilateral, whose size is the root of its area.</summary>
    public static QuadInterior Of(in QuadHypothesis quad, float size, AppearancePyramid image)
    {
        ref readonly AppearanceLevel level = ref image.WithCellsUpTo(CellShare * size);
        Appearance upper = ReadTwoRows(quad, level, 0.125f);
        Appearance lower = ReadTwoRows(quad, level, 0.625f);

        Span<float> papers = stackalloc float[Cells];
        upper.Paper.CopyTo(papers);
        lower.Paper.CopyTo(papers[(Cells / 2)..]);
        float lowerMedian = Statistics.Quantile(papers, 0.5f - (1f / Cells));
        var paper = Vector256.Create((lowerMedian + Statistics.Quantile(papers, 0.5f)) / 2);
        var redness = Vector256.Create(Mean(upper.Redness, lower.Redness));
        var yellowness = Vector256.Create(Mean(upper.Yellowness, lower.Yellowness));
        return new QuadInterior(
            paper[0],
            PaperSpread: Mean(Vector256.Abs(upper.Paper - paper), Vector256.Abs(lower.Paper - paper)),
            Darkest: Statistics.Quantile(papers, 0),
            Texture: Mean(upper.Texture, lower.Texture),
            redness[0],
            yellowness[0],
            ColourSpread: Mean(upper.ColourDistance(redness, yellowness), lower.ColourDistance(redness, yellowness)));
    }

    private static float Mean(Vector256<float> upper, Vector256<float> lower) => Simd.Sum(upper + lower) / Cells;

    private static Appearance ReadTwoRows(in QuadHypothesis quad, in AppearanceLevel level, float firstRow)
    {
        var u = Vector256.Create(0.125f, 0.375f, 0.625f, 0.875f, 0.125f, 0.375f, 0.625f, 0.875f);
        Vector256<float> v = Vector256.Create(firstRow) + Vector256.Create(0, 0, 0, 0, 0.25f, 0.25f, 0.25f, 0.25f);
        Vector2 origin = quad.Corners[0];
        Vector2 alongU = quad.Corners[1] - origin;
        Vector2 alongV = quad.Corners[3] - origin;
        Vector2 twist = quad.Corners[2] - origin - alongU - alongV;
        return level.Read(
            Vector256.Create(origin.X) + (u * alongU.X) + (v * alongV.X) + (u * v * twist.X),
            Vector256.Create(origin.Y) + (u * alongU.Y) + (v * alongV.Y) + (u * v * twist.Y));
    }
}
