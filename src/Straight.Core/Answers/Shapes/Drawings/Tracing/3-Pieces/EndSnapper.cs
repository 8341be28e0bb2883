using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Places the ends of open paths. An end only ever slides along its own line or circle, so no line is tilted by more
/// than a fraction of a pixel. At a junction that another path runs through, it stops on that. Where only ends meet,
/// they share the point that is nearest to all their lines. A free end runs on to the end of its ink, or to the filled
/// area that it touches. Lengths are in pixels.
/// </summary>
internal sealed class EndSnapper(Arena arena)
{
    private const int None = -1;

    // An end is not stopped on a piece that it meets at an angle with a smaller sine.
    private const float MinSine = 0.15f;

    // An end moves at most this far from its node: some pixels, and a multiple of the node's radius.
    private const float MaxShift = 3;
    private const float MaxShiftPerRadius = 3;

    // An end takes a shared point that lies no further than this beside its line.
    private const float MaxSidestep = 0.5f;

    // An arc that misses touching a line by less than this is tangent to it.
    private const float MaxTangentGap = 1.2f;

    // In a shared point's least squares, the weight of the node's own position. A line's weight is its length.
    private const double NodeWeight = 0.3;

    // A free end is moved in steps of this length. It stops short of its ink's end by a share of its width, which is
    // between what a square and a round pen need.
    private const float EndStep = 0.5f;
    private const float EndInsetPerWidth = 0.25f;

    private readonly NativeList<Meeting> meetings = new(arena);

    public void Reset(int nodeCount) => meetings.Assign(nodeCount, new Meeting { Through = None, OtherThrough = None });

    /// <summary>Records that a piece runs through a node. The two longest are kept.</summary>
    public void AddPassage(int node, int piece, ReadOnlySpan<Piece> pieces)
    {
        ref Meeting meeting = ref meetings.Span[node];
        int count = pieces[piece].Last - pieces[piece].First;
        if (meeting.Through == None || count > pieces[meeting.Through].Last - pieces[meeting.Through].First)
        {
            (meeting.Through, piece) = (piece, meeting.Through);
        }

        meeting.OtherThrough = meeting.OtherThrough == None ? piece : meeting.OtherThrough;
    }

    /// <summary>Moves both ends of those of some paths that are open.</summary>
    public void Snap(ReadOnlySpan<TracedPath> lines, TracedPaths paths, ReadOnlySpan<SkeletonNode> nodes, InkMap sheet)
    {
        foreach (TracedPath path in lines)
        {
            if (!path.IsClosed)
            {
                meetings.Span[path.StartNode].AddEnd(paths.PiecesOf(path)[0], nodes[path.StartNode].Position);
                meetings.Span[path.EndNode].AddEnd(paths.PiecesOf(path)[^1], nodes[path.EndNode].Position);
            }
        }

        foreach (TracedPath path in lines)
        {
            if (!path.IsClosed)
            {
                ref Piece first = ref paths.PiecesOf(path)[0];
                ref Piece last = ref paths.PiecesOf(path)[^1];
                Vector2 start = Place(first, first.Start, path.StartNode, nodes[path.StartNode], paths.Pieces, sheet);
                Vector2 end = Place(last, last.End, path.EndNode, nodes[path.EndNode], paths.Pieces, sheet);

                // An end must not pass its piece's middle, which would turn the piece around.
                first.Start = Vectors.Dot(start - first.Middle, first.Start - first.Middle) > 0 ? start : first.Start;
                last.End = Vectors.Dot(end - last.Middle, last.End - last.Middle) > 0 ? end : last.End;
            }
        }
    }

    private static Vector2 RunOut(in Piece piece, Vector2 end, float radius, InkMap sheet)
    {
        Vector2 step = EndStep * piece.TangentNear(end).Direction;
        step = Vectors.Dot(step, end - piece.Middle) < 0 ? -step : step;
        Vector2 point = end;
        for (float run = 0; run < MaxShift + (2 * radius); run += EndStep)
        {
            int next = sheet.OffsetAt(point + step);
            if (sheet.Has(next, Marks.Filled))
            {
                return piece.Project(point + step);
            }

            if (!sheet.Has(next, Marks.Ink))
            {
                return piece.Project(point - (Math.Min(run, EndInsetPerWidth * piece.Width) / EndStep * step));
            }

            point += step;
        }

        return end;
    }

    private Vector2 Place(
        in Piece piece, Vector2 end, int index, in SkeletonNode node, ReadOnlySpan<Piece> pieces, InkMap sheet)
    {
        if (node.Degree == 1)
        {
            return RunOut(piece, end, node.Radius, sheet);
        }

        ref readonly Meeting meeting = ref meetings.Span[index];
        float maxShift = MaxShift + (MaxShiftPerRadius * node.Radius);
        foreach (int through in (ReadOnlySpan<int>)[meeting.Through, meeting.OtherThrough])
        {
            if (through != None
                && piece.CrossingWith(pieces[through], node.Position, MinSine) is { } crossing
                && Vectors.Length(crossing - node.Position) < maxShift
                && sheet.IsNear(crossing, Marks.Ink))
            {
                return NearestEndWithin(pieces[through], crossing, MaxSidestep);
            }
        }

        // An arc that runs into a line tangentially shares its ink long before they touch.
        if (meeting.Through != None && piece.IsArc && !pieces[meeting.Through].IsArc)
        {
            Vector2 touch = pieces[meeting.Through].Project(piece.Circle.Centre);
            float sharedLength = 2 * MathF.Sqrt(piece.Circle.Radius * node.Radius);
            if (piece.DistanceTo(touch) < MaxTangentGap
                && Vectors.Length(touch - node.Position) < maxShift + sharedLength)
            {
                return touch;
            }
        }

        Vector2 shift = meeting.Through == None ? meeting.Solve() : default;
        bool isGood = Vectors.Length(shift) < maxShift && sheet.IsNear(node.Position + shift, Marks.Ink);
        Vector2 shared = isGood ? node.Position + shift : node.Position;
        return piece.DistanceTo(shared) < MaxSidestep ? shared : piece.Project(shared);
    }

    /// <summary>
    /// A piece's own end if that is near a point, so that a line from a corner shares it. Else the point.
    /// </summary>
    private static Vector2 NearestEndWithin(in Piece piece, Vector2 point, float distance)
    {
        if (Vectors.Length(piece.Start - point) < distance)
        {
            return piece.Start;
        }

        return Vectors.Length(piece.End - point) < distance ? piece.End : point;
    }

    /// <summary>
    /// What meets at a node: the pieces that run through it, and the normal equations of those that end.
    /// </summary>
    private struct Meeting
    {
        public int Through;
        public int OtherThrough;
        private double xx;
        private double xy;
        private double yy;
        private double x;
        private double y;

        public void AddEnd(in Piece piece, Vector2 node)
        {
            LineSegment tangent = piece.TangentNear(node);
            Vector2 normal = tangent.Normal;
            double weight = piece.Length;
            double offset = Vectors.Dot(normal, tangent.Middle - node);
            xx += weight * normal.X * normal.X;
            xy += weight * normal.X * normal.Y;
            yy += weight * normal.Y * normal.Y;
            x += weight * normal.X * offset;
            y += weight * normal.Y * offset;
        }

        /// <summary>From the node to the point that is nearest to the lines of all ends.</summary>
        public readonly Vector2 Solve()
        {
            double a = xx + NodeWeight;
            double c = yy + NodeWeight;
            double determinant = (a * c) - (xy * xy);
            double shiftX = ((c * x) - (xy * y)) / determinant;
            double shiftY = ((a * y) - (xy * x)) / determinant;
            return new Vector2((float)shiftX, (float)shiftY);
        }
    }
}
