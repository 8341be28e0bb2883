using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Moves a side that runs close to the image's border onto that border, if the same paper goes on to there. Such a side
/// is the last row of print before the frame cuts the sheet, and the strip beyond it is too narrow for the network to
/// judge. Lengths are in pixels.
/// </summary>
internal static class CutOffSides
{
    // As a share of the root of the outline's area: the widest strip that is tested.
    private const float MaxStripShare = 0.06f;

    // A side is tested in so many parts, each with so many pixels on both sides, at so many depths.
    private const int Parts = 3;
    private const int SamplesPerPart = 96;
    private const int Depths = 4;

    // The paper's brightness is this quantile of those pixels, which leaves out the print.
    private const float PaperQuantile = 0.97f;

    // In gray levels: the paper beyond the side is the same if it differs by no more than this.
    private const float MaxPaperDifference = 15;

    // Within a row of print, blur hides the paper. So it may differ by this share of the strip's contrast more.
    private const float BlurShare = 0.2f;

    /// <summary>The quadrilateral with each such side moved.</summary>
    public static QuadHypothesis Extend(QuadHypothesis quad, in BytePlane gray)
    {
        float maxStrip = MaxStripShare * MathF.Sqrt(quad.Area);
        for (int side = 0; side < 4; side++)
        {
            LineSegment chord = quad.Chord(side);
            LineSegment border = FacingBorder(chord, new Vector2(gray.Width, gray.Height));
            float startDistance = Vectors.Dot(chord.Start - border.Middle, border.Normal);
            float endDistance = Vectors.Dot(chord.End - border.Middle, border.Normal);
            bool isNear = Math.Max(Math.Abs(startDistance), Math.Abs(endDistance)) < maxStrip;
            if (!isNear || quad.Sides[side].Kind == SideKind.ImageBorder)
            {
                continue;
            }

            Vector2 start = border.PointAt(border.CrossingWith(quad.Chord((side + 3) % 4)));
            Vector2 end = border.PointAt(border.CrossingWith(quad.Chord((side + 1) % 4)));
            if (HasSamePaperBeyond(chord, start, end, maxStrip, gray))
            {
                quad.Corners[side] = start;
                quad.Corners[(side + 1) % 4] = end;
                quad.Sides[side] = new QuadSide(QuadHypothesis.NoCandidate, SideKind.ImageBorder, SeenShare: 0);
            }
        }

        return quad;
    }

    /// <summary>The side of the image that runs the same way, if both run clockwise.</summary>
    private static LineSegment FacingBorder(in LineSegment chord, Vector2 size)
    {
        bool isFlat = Math.Abs(chord.Direction.X) > Math.Abs(chord.Direction.Y);
        int forwardSide = isFlat ? 0 : 1;
        bool isForward = (isFlat ? chord.Direction.X : chord.Direction.Y) > 0;
        return SideCandidates.ImageBorder(isForward ? forwardSide : forwardSide + 2, size);
    }

    /// <summary>Compares the strip between a side and two points of the border with one inside, part by part.</summary>
    private static bool HasSamePaperBeyond(
        in LineSegment chord, Vector2 start, Vector2 end, float depth, in BytePlane gray)
    {
        Span<float> outside = stackalloc float[SamplesPerPart];
        Span<float> inside = stackalloc float[SamplesPerPart];
        for (int part = 0; part < Parts; part++)
        {
            for (int index = 0; index < SamplesPerPart; index++)
            {
                // The samples zigzag over each strip, but not next to the side, where an edge is blurred.
                float along = (part + ((index + 0.5f) / SamplesPerPart)) / Parts;
                float across = 1 - (index % Depths / (Depths + 1f));
                Vector2 onSide = chord.Start + (along * (chord.End - chord.Start));
                Vector2 onBorder = start + (along * (end - start));
                outside[index] = NearestPixel(gray, onSide + (across * (onBorder - onSide)));
                inside[index] = NearestPixel(gray, onSide + (across * depth * chord.Normal));
            }

            float paper = Statistics.Quantile(inside, PaperQuantile);
            float brightest = Statistics.Quantile(outside, PaperQuantile);
            float printContrast = brightest - Statistics.Quantile(outside, 1 - PaperQuantile);
            float tolerance = MaxPaperDifference + (BlurShare * printContrast);
            if (Math.Abs(brightest - paper) > tolerance)
            {
                return false;
            }
        }

        return true;
    }

    private static byte NearestPixel(in BytePlane gray, Vector2 point)
    {
        int x = Math.Clamp((int)(point.X + 0.5f), 0, gray.Width - 1);
        int y = Math.Clamp((int)(point.Y + 0.5f), 0, gray.Height - 1);
        return gray[x, y];
    }
}
