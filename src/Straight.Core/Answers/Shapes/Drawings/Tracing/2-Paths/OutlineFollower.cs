using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Follows the outline of a filled area or of a hole in it, along the cracks between its pixels and the others. Each
/// crack gives one point, where the intensity across it is halfway between the ink's and the paper's. Where the area
/// meets the ink of a line, its outline cannot be seen, and the points are not measured.
/// </summary>
internal sealed class OutlineFollower(Arena arena)
{
    // So many points on either side of a line's ink are disturbed by it too.
    private const int DisturbedNeighbours = 2;

    // The area may take in the first pixels of such a line. So a hidden stretch of up to this many points is replaced
    // by its chord if it lies on a straight side: if its chord turns from the outline before and after it by less than
    // a sine, measured over some points.
    private const int MaxBridged = 24;
    private const float MaxBridgeSine = 0.35f;
    private const int DirectionPoints = 4;

    // A fit may miss a hidden point as if that had this width.
    private const float HiddenWidth = 3;

    private readonly NativeList<PathPoint> points = new(arena);
    private readonly NativeList<bool> isHidden = new(arena);

    /// <summary>
    /// The closed outline that runs along the left side of a filled pixel. It lasts until the next call.
    /// </summary>
    public Span<PathPoint> Follow(int start, InkMap sheet)
    {
        // These are the offsets to the left, up, to the right and down. The outline runs a quarter turn on from the way
        // out.
        ReadOnlySpan<int> steps = [-1, -sheet.Stride, 1, sheet.Stride];
        ReadOnlySpan<Vector2> units = [-Vector2.UnitX, -Vector2.UnitY, Vector2.UnitX, Vector2.UnitY];
        points.Count = 0;
        isHidden.Count = 0;
        int pixel = start;
        int outwards = 0;
        do
        {
            sheet.Marks[pixel] |= outwards == 0 ? Marks.Traced : Marks.None;
            float edgeOffset = EdgeOffset(sheet.Gray, pixel, steps[outwards]);
            Vector2 position = sheet.PositionOf(pixel) + (edgeOffset * units[outwards]);
            points.Add(new PathPoint(position, Width: 0, IsMeasured: true));
            isHidden.Add(sheet.Has(pixel + steps[outwards], Marks.Ink));

            int ahead = pixel + steps[(outwards + 1) % 4];
            if (sheet.Has(ahead + steps[outwards], Marks.Filled))
            {
                pixel = ahead + steps[outwards];
                outwards = (outwards + 3) % 4;
            }
            else if (sheet.Has(ahead, Marks.Filled))
            {
                pixel = ahead;
            }
            else
            {
                outwards = (outwards + 1) % 4;
            }
        }
        while (pixel != start || outwards != 0);

        DoubtHiddenPoints();
        BridgeHiddenStretches();
        return points.Span;
    }

    /// <summary>In pixels: how far the edge lies from the centre of the last pixel within it.</summary>
    private static float EdgeOffset(ReadOnlySpan<byte> gray, int pixel, int outwards)
    {
        int inside = gray[pixel];
        int outside = gray[pixel + outwards];
        float level = (Math.Min(inside, gray[pixel - outwards]) + Math.Max(outside, gray[pixel + (2 * outwards)])) / 2f;
        return outside > inside ? Math.Clamp((level - inside) / (outside - inside), -0.25f, 1) : 0.5f;
    }

    private static bool IsInLine(Vector2 one, Vector2 other) =>
        Math.Abs(Vectors.Cross(one, other)) < MaxBridgeSine * Vectors.Dot(one, other);

    private void DoubtHiddenPoints()
    {
        Span<PathPoint> all = points.Span;
        for (int index = 0; index < all.Length; index++)
        {
            for (int offset = -DisturbedNeighbours; isHidden.Span[index] && offset <= DisturbedNeighbours; offset++)
            {
                ref PathPoint point = ref all[(index + offset + all.Length) % all.Length];
                point = point with { Width = HiddenWidth, IsMeasured = false };
            }
        }
    }

    private void BridgeHiddenStretches()
    {
        Span<PathPoint> all = points.Span;
        for (int before = 0; before < all.Length; before++)
        {
            int count = 0;
            while (all[before].IsMeasured && !all[(before + count + 1) % all.Length].IsMeasured)
            {
                count++;
            }

            if (count is 0 or > MaxBridged || count > all.Length / 4)
            {
                continue;
            }

            Vector2 start = At(before);
            Vector2 end = At(before + count + 1);
            bool isStraight = IsInLine(end - start, start - At(before - DirectionPoints))
                && IsInLine(end - start, At(before + count + 1 + DirectionPoints) - end);
            for (int step = 1; isStraight && step <= count; step++)
            {
                all[(before + step) % all.Length].Position = start + ((float)step / (count + 1) * (end - start));
            }
        }
    }

    private Vector2 At(int index) => points.Span[(index + points.Count) % points.Count].Position;
}
