using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Finds the pairs of strokes that may meet, by spatial hashing. The plane is cut into square cells, and each cell is
/// hashed to a bucket, which has a linked list of the strokes that come near it. The cells' size follows the strokes
/// and not their bounding box, so empty space costs nothing, however far apart they lie. Lengths are in pixels.
/// </summary>
internal sealed class StrokeHash(Arena arena)
{
    private const int None = -1;

    // A cell's side is at least so many mean margins, and a stroke of the mean length spans at most so many cells.
    // These affect time and memory, and the order in which junctions are found.
    private const float MarginsPerCell = 6;
    private const float CellsPerLine = 32;

    // The buckets for each cell's length of stroke, and their greatest number.
    private const int BucketsPerStep = 4;
    private const int MaxBuckets = 1 << 24;

    // The cells of a row have neighbouring buckets, and this large prime scatters the rows.
    private const uint RowStride = 2_654_435_761;

    // Cells that lie further out are taken for the last, so that their numbers cannot overflow.
    private const float MaxCell = 1 << 30;

    private readonly NativeList<int> heads = new(arena);
    private readonly NativeList<Link> links = new(arena);
    private readonly NativeList<int> neighbours = new(arena);

    // For each stroke, the last query that found it. It may lie in many of a query's cells.
    private readonly NativeList<int> lastFoundBy = new(arena);
    private float cellSide;
    private int query;

    /// <summary>Empties the table, and sizes it for some strokes.</summary>
    public void Reset(ReadOnlySpan<StrokeArc> arcs)
    {
        double lengths = 0;
        double margins = 0;
        foreach (StrokeArc arc in arcs)
        {
            lengths += 2.0 * arc.Line.HalfLength;
            margins += Junction.MarginOf(arc);
        }

        double sides = Math.Max(MarginsPerCell * margins, lengths / CellsPerLine);
        cellSide = arcs.IsEmpty ? 1 : (float)(sides / arcs.Length);
        double steps = (lengths / cellSide) + arcs.Length;
        uint buckets = BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(BucketsPerStep * steps, 1, MaxBuckets));
        heads.Assign((int)buckets, None);
        links.Count = 0;
        query = 0;
        lastFoundBy.Assign(arcs.Length, query);
    }

    /// <summary>Adds a stroke, and returns the earlier ones near it, each once, until the next call.</summary>
    public ReadOnlySpan<int> Add(int line, in StrokeArc arc)
    {
        BeginQuery();

        // The arc is covered by the bounding boxes of steps that are shorter than a cell.
        float halfLength = arc.Line.HalfLength;
        int steps = (int)(2 * halfLength / cellSide) + 1;
        var margin = new Vector2(Junction.MarginOf(arc) + (Math.Abs(arc.Bend) / steps / steps));
        Vector2 from = arc.PointAt(-halfLength);
        for (int step = 1; step <= steps; step++)
        {
            Vector2 to = arc.PointAt(halfLength * ((2f * step / steps) - 1));
            VisitBox(line, Vector2.Min(from, to) - margin, Vector2.Max(from, to) + margin);
            from = to;
        }

        return neighbours.Span;
    }

    /// <summary>The strokes that may lie within a distance of a point, each once, until the next call.</summary>
    public ReadOnlySpan<int> Near(Vector2 point, float distance)
    {
        BeginQuery();
        VisitBox(None, point - new Vector2(distance), point + new Vector2(distance));
        return neighbours.Span;
    }

    private void BeginQuery()
    {
        query++;
        neighbours.Count = 0;
    }

    /// <summary>Collects the strokes in the cells of a box, and adds a line there unless it is none.</summary>
    private void VisitBox(int line, Vector2 min, Vector2 max)
    {
        Span<int> buckets = heads.Span;
        int firstColumn = CellOf(min.X);
        int lastColumn = CellOf(max.X);
        int lastRow = CellOf(max.Y);
        for (int row = CellOf(min.Y); row <= lastRow; row++)
        {
            for (int column = firstColumn; column <= lastColumn; column++)
            {
                uint hash = ((uint)row * RowStride) + (uint)column;
                VisitBucket(line, ref buckets[(int)(hash & (uint)(buckets.Length - 1))]);
            }
        }
    }

    private void VisitBucket(int line, ref int head)
    {
        ReadOnlySpan<Link> all = links.Span;
        if (head != None && all[head].Line == line)
        {
            return;
        }

        Span<int> foundBy = lastFoundBy.Span;
        for (int link = head; link != None; link = all[link].Next)
        {
            int other = all[link].Line;
            if (foundBy[other] != query)
            {
                foundBy[other] = query;
                neighbours.Add(other);
            }
        }

        if (line != None)
        {
            links.Add(new Link(line, head));
            head = links.Count - 1;
        }
    }

    private int CellOf(float coordinate) => (int)MathF.Floor(Math.Clamp(coordinate / cellSide, -MaxCell, MaxCell));

    /// <summary>A node of a linked list: the index of a stroke, and that of the next node.</summary>
    private readonly record struct Link(int Line, int Next);
}
