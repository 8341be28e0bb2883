using System.Numerics;
using Straight.Geometry;

namespace Straight.Shapes;

/// <summary>
/// Gives the neighbouring pieces of a path one shared end point, without moving them off their lines and circles. Two
/// meet where they cross, or where they touch if they are tangent. <see cref="Fillets"/> are made exact, and a stub
/// that only rounds a sharp corner is removed. Lengths are in pixels.
/// </summary>
internal static class PieceJoiner
{
    // Two pieces whose tangents cross at an angle with a smaller sine have no reliable crossing.
    private const float MinSine = 0.06f;

    // A crossing may lie this far from the breakpoint: some pixels, and a multiple of the width.
    private const float MaxShift = 3;
    private const float MaxShiftPerWidth = 1.5f;

    // A line and a circle, or two circles, are tangent if they miss touching by less than this.
    private const float MaxTangentGap = 0.6f;

    // A piece is a stub if it is shorter than some pixels and a multiple of the width.
    private const float MaxStubLength = 3;
    private const float MaxStubLengthPerWidth = 1;

    /// <summary>Joins the pieces of a path, and returns those that remain.</summary>
    /// <param name="pieces">The pieces, in order.</param>
    /// <param name="points">The points that they refer to.</param>
    /// <param name="isClosed">Whether the first follows the last.</param>
    /// <param name="width">The path's width.</param>
    /// <param name="sheet">The ink, which a corner must not leave.</param>
    public static Span<Piece> Join(
        Span<Piece> pieces, ReadOnlySpan<PathPoint> points, bool isClosed, float width, InkMap sheet)
    {
        pieces = RemoveStubs(pieces, isClosed, width, sheet);
        int count = pieces.Length;
        for (int index = 0; index < (isClosed ? count : count - 1); index++)
        {
            ref Piece before = ref pieces[index];
            ref Piece after = ref pieces[(index + 1) % count];
            Vector2 shared = Touch(before, after) ?? Corner(before, after, width, sheet) ?? Compromise(before, after);
            before.End = shared;
            after.Start = shared;
        }

        for (int index = isClosed ? 0 : 1; count > 2 && index < (isClosed ? count : count - 1); index++)
        {
            Fillets.TryMake(
                ref pieces[(index + count - 1) % count], ref pieces[index], ref pieces[(index + 1) % count], points);
        }

        return pieces;
    }

    private static Span<Piece> RemoveStubs(Span<Piece> pieces, bool isClosed, float width, InkMap sheet)
    {
        float maxLength = MaxStubLength + (MaxStubLengthPerWidth * width);
        int kept = 0;
        for (int index = 0; index < pieces.Length; index++)
        {
            bool isInner = isClosed ? kept + pieces.Length - index > 3 : index > 0 && index < pieces.Length - 1;
            Piece own = pieces[index];
            if (isInner && own.Length < maxLength)
            {
                Piece before = kept > 0 ? pieces[kept - 1] : pieces[^1];
                Piece after = pieces[(index + 1) % pieces.Length];
                if (Math.Min(before.Length, after.Length) > own.Length
                    && Corner(before, after, width, sheet) is { } corner
                    && sheet.Has(sheet.OffsetAt((corner + own.Middle) / 2), Marks.Ink)
                    && Vectors.Length(corner - own.Middle) < 1 + (width / 3))
                {
                    continue;
                }
            }

            pieces[kept++] = own;
        }

        return pieces[..kept];
    }

    /// <summary>Where two pieces cross, if that is near their ends and on the ink.</summary>
    private static Vector2? Corner(in Piece before, in Piece after, float width, InkMap sheet)
    {
        Vector2 between = (before.End + after.Start) / 2;
        if (before.CrossingWith(after, between, MinSine) is not { } crossing)
        {
            return null;
        }

        // Pieces that are nearly in line cross far from their breakpoint, at no harm.
        bool isInLine = before.DistanceTo(after.Start) + after.DistanceTo(before.End) < 2 * MaxTangentGap;
        float maxShift = isInLine ? Math.Min(before.Length, after.Length) / 3 : 0;
        maxShift = Math.Max(maxShift, MaxShift + (MaxShiftPerWidth * width));
        return Vectors.Length(crossing - between) < maxShift && sheet.IsNear(crossing, Marks.Ink) ? crossing : null;
    }

    /// <summary>
    /// Where a line and an arc, or two arcs, touch near their ends. It lies on the line, if there is one.
    /// </summary>
    private static Vector2? Touch(in Piece before, in Piece after)
    {
        if (!before.IsArc && !after.IsArc)
        {
            return null;
        }

        Vector2 between = (before.End + after.Start) / 2;
        Piece arc = after.IsArc ? after : before;
        Piece other = after.IsArc ? before : after;
        Vector2 touch = other.Project(arc.Circle.Centre);
        if (other.IsArc)
        {
            // Circles touch on the line through their centres, on one side or the other.
            Vector2 opposite = (2 * other.Circle.Centre) - touch;
            bool isOpposite = Vectors.LengthSquared(opposite - between) < Vectors.LengthSquared(touch - between);
            touch = isOpposite ? opposite : touch;
        }

        bool isNear = Vectors.Length(touch - between) < Math.Min(before.Length, after.Length) / 2;
        return isNear && arc.DistanceTo(touch) < MaxTangentGap ? touch : null;
    }

    /// <summary>
    /// A point between two ends that do not meet, nearer to the longer piece's, which it would tilt more.
    /// </summary>
    private static Vector2 Compromise(in Piece before, in Piece after)
    {
        float beforeWeight = (before.Length * before.Length) + 1;
        float share = beforeWeight / (beforeWeight + (after.Length * after.Length) + 1);
        return (share * before.End) + ((1 - share) * after.Start);
    }
}
