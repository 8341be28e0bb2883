using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>For each of some pieces, the others that run along it.</summary>
internal sealed class Overlaps(Arena arena, ProgressReporter progress)
{
    private const int None = -1;

    // Pieces that run along each other differ in direction by 18 degrees at most.
    private const float LeastCosine = 0.95f;

    // The side of the grid's cells, over the distance that is asked for.
    private const int CellSide = 10;

    private readonly PieceGrid grid = new(arena);
    private readonly NativeList<Axes> axes = new(arena);
    private readonly NativeList<int> firstLinks = new(arena);
    private readonly NativeList<Link> links = new(arena);
    private readonly NativeList<Placed> members = new(arena);

    /// <summary>Pairs pieces with the others that lie within a distance of them, where the two overlap.</summary>
    public void Find(
        ReadOnlySpan<Piece> pieces, ReadOnlySpan<Piece> others, Vector2 imageSize, float distance, bool eitherWay)
    {
        axes.Count = firstLinks.Count = links.Count = 0;
        firstLinks.Extend(pieces.Length).Fill(None);
        if (pieces.IsEmpty)
        {
            return;
        }

        grid.Reset(imageSize, CellSide * Math.Max(4, distance), eitherWay);
        for (int number = 0; number < pieces.Length; number++)
        {
            axes.Add(new Axes(pieces[number]));
            grid.Add(number, pieces[number].Start, pieces[number].End, distance + Math.Abs(pieces[number].Bend));
        }

        for (int other = 0; other < others.Length; other++)
        {
            ref readonly Piece piece = ref others[other];
            Vector2 heading = piece.End - piece.Start;
            float least = LeastCosine * heading.Length();
            foreach (int number in grid.Along(piece.Start, piece.End))
            {
                float agreement = Vector2.Dot(heading, axes.Span[number].Along);
                if ((eitherWay ? Math.Abs(agreement) : agreement) > least
                    && RunsAlong(piece, axes.Span[number], pieces[number].Bend, distance))
                {
                    links.Add(new Link(other, firstLinks.Span[number]));
                    firstLinks.Span[number] = links.Count - 1;
                }
            }

            if (other % 4096 == 4095)
            {
                progress.PollAndThrow();
            }
        }
    }

    /// <summary>
    /// Those of a piece that still exist, in its axes and by their starts. They are valid until the next call.
    /// </summary>
    public Span<Placed> Of(int number, ReadOnlySpan<Piece> others)
    {
        members.Count = 0;
        for (int link = firstLinks.Span[number]; link != None; link = links.Span[link].Next)
        {
            int other = links.Span[link].Other;
            if (!others[other].IsDropped)
            {
                Placed member = Placed.Of(others[other], axes.Span[number], other);
                int place = members.Count;
                members.Add(member);
                Span<Placed> sorted = members.Span;
                for (; place > 0 && sorted[place - 1].Start.X > member.Start.X; place--)
                {
                    (sorted[place], sorted[place - 1]) = (sorted[place - 1], member);
                }
            }
        }

        return members.Span;
    }

    private static bool RunsAlong(in Piece piece, in Axes axes, float bow, float distance)
    {
        Placed own = new(default, new Vector2(axes.Length, 0), bow, 0), other = Placed.Of(piece, axes);
        float from = Math.Max(other.Start.X, 0), to = Math.Min(other.End.X, axes.Length);
        return to - from > Math.Min(other.Length / 2, 2 * distance)
            && Math.Abs(own.BowedAt(from) - other.BowedAt(from)) <= distance
            && Math.Abs(own.BowedAt(to) - other.BowedAt(to)) <= distance;
    }

    private readonly record struct Link(int Other, int Next);
}
