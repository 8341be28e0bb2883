using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Fit;
using Straight.Geometry;
using Straight.Runtime;
using Straight.Strokes;

namespace Straight.Assembly;

/// <summary>
/// Makes one piece of those that overlap or meet on one line: an edge that two regions or two searches shared, one that
/// bows or, when polarity does not matter, one whose contrast flips.
/// </summary>
internal sealed class Joining(Arena arena, WorkerTeam team, int worker)
{
    // Distances are in pixels of the pieces' level. The gap between two windows must stay open; the blurred corner of
    // a checkerboard must close.
    private const float Gap = 2, GapPerLength = 0.02f, LongestGap = 4, FlipGap = 6, CellSide = 24;

    // How far the pieces' ends may lie from their common line, and two overlapping pieces of one edge from each other.
    private const float Tolerance = 0.52f, SameEdge = 1.3f, BendTolerance = 0.3f;

    // Pieces that meet differ in direction by 8 degrees at most, and those that overlap by 20.
    private const float LeastCosine = 0.99f, LeastOverlapCosine = 0.94f;

    private readonly PieceGrid grid = new(arena);
    private readonly RadixOrder<Piece> order = new(arena);
    private float maxBend;
    private bool flips, eitherWay, closesGaps;

    /// <summary>Joins in place, and returns those that are left. It stops early if the call is cancelled.</summary>
    public Span<Piece> Join(
        Span<Piece> pieces, Vector2 imageSize, float scale, in Settings settings, bool acrossFlips = false)
    {
        (maxBend, flips, closesGaps) = (settings.MaxBend, acrossFlips, settings.Joins);
        eitherWay = flips || settings.Mode == DetectionMode.Strokes;
        order.GreatestFirst<ByLength>(pieces);
        grid.Reset(imageSize, CellSide * scale, pieces.Length, eitherWay);
        for (int next = 0; next < pieces.Length; next++)
        {
            int number = next;
            while (TryJoinNeighbour(pieces, ref number))
            {
                // Each join moves an end, which may then meet another piece.
            }

            if (!pieces[number].IsDropped)
            {
                grid.Add(number, pieces[number].Start, pieces[number].End, Reach(pieces[number]));
            }

            if (next % 1024 == 1023 && !team.Advance(worker, 0))
            {
                break;
            }
        }

        return Pieces.Remaining(pieces);
    }

    private float Reach(in Piece piece) => ((flips ? FlipGap : LongestGap) * piece.Scale) + Math.Abs(piece.Bow);

    /// <summary>
    /// Relates a piece to the first suitable one at its ends. True if it lives on, changed, under
    /// <paramref name="number"/>.
    /// </summary>
    private bool TryJoinNeighbour(Span<Piece> pieces, ref int number)
    {
        Vector2 heading = pieces[number].End - pieces[number].Start;
        float square = heading.LengthSquared();
        foreach (int other in grid.At(pieces[number].Start, pieces[number].End))
        {
            Vector2 otherHeading = pieces[other].End - pieces[other].Start;
            float agreement = Vector2.Dot(heading, otherHeading), otherSquare = otherHeading.LengthSquared();
            bool aligned = agreement * (eitherWay ? agreement : Math.Abs(agreement))
                > LeastOverlapCosine * LeastOverlapCosine * square * otherSquare;
            if (!aligned || other == number || pieces[other].IsDropped)
            {
                continue;
            }

            (int longer, int shorter) = otherSquare >= square ? (other, number) : (number, other);
            if (IsFarAside(pieces[longer], pieces[shorter], Math.Max(square, otherSquare)))
            {
                continue;
            }

            // A stroke has no direction, and near the diagonal it may have been followed either way.
            if (agreement < 0 && !flips)
            {
                pieces[other] = pieces[other].Reversed;
            }

            if (Relate(ref pieces[longer], ref pieces[shorter], opposed: agreement < 0 && flips))
            {
                number = longer;
                return true;
            }

            if (pieces[number].IsDropped)
            {
                return false;
            }
        }

        return false;
    }

    /// <summary>
    /// True if the longer has taken the shorter in and grown. The shorter may also be dropped or cut as a repeat.
    /// </summary>
    private bool Relate(ref Piece longer, ref Piece shorter, bool opposed)
    {
        var axes = new Axes(longer);
        Placed own = new(default, new Vector2(axes.Length, 0), longer.Bow, 0), other = Placed.Of(shorter, axes);
        float scale = Math.Max(longer.Scale, shorter.Scale), length = shorter.Length;
        float from = Math.Max(other.Start.X, 0), to = Math.Min(other.End.X, axes.Length), overlap = to - from;
        float longestGap = opposed ? FlipGap
            : closesGaps ? Math.Min(LongestGap, Gap + (GapPerLength * length / scale)) : -Gap;
        if (-overlap > longestGap * scale)
        {
            return false;
        }

        float apart = Math.Max(Apart(own, other, from), Apart(own, other, to));
        bool repeats = !opposed && overlap > 0 && apart <= SameEdge * scale;
        if (repeats && other.Length - overlap < Gap * scale)
        {
            shorter = shorter.Dropped;
            return false;
        }

        if (apart > 2 * SameEdge * scale || (opposed && overlap > FlipGap * scale))
        {
            return false;
        }

        float span = axes.Length + other.Length - overlap;
        var arc = new Arc([own, other], maxBend * span);
        if (other.Length > LeastCosine * length && arc.Misfit <= (Tolerance * scale) + (BendTolerance * maxBend * span))
        {
            // A flip is one more coincidence that noise could offer.
            float added = (shorter.Evidence * (1 - (Math.Max(overlap, 0) / other.Length)))
                - (opposed ? Significance.FlipCost : 0);
            float width = ((longer.Width * axes.Length) + (shorter.Width * length)) / (axes.Length + length);
            float fill = longer.Fill + ((shorter.Fill - longer.Fill) * length / (axes.Length + length));
            longer = arc.Shape(
                longer with { Evidence = longer.Evidence + added, Width = width, Fill = fill }, axes, arc.From, arc.To);
            shorter = shorter.Dropped;
            return true;
        }

        bool cross = (own.BowedAt(from) < other.BowedAt(from)) != (own.BowedAt(to) < other.BowedAt(to));
        if (repeats && overlap > LongestGap * scale && !(cross && overlap < other.Length / 2))
        {
            float share = overlap / other.Length;
            shorter = other.Start.X < 0 ? shorter.Part(0, 1 - share) : shorter.Part(share, 1);
        }

        return false;
    }

    /// <summary>A quick test that spares most neighbours in a hatching the full one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsFarAside(in Piece longer, in Piece shorter, float longerSquare)
    {
        var right = new Vector2(longer.Start.Y - longer.End.Y, longer.End.X - longer.Start.X);
        Vector2 start = (shorter.Start - longer.Start) * right, end = (shorter.End - longer.Start) * right;
        float one = start.X + start.Y, other = end.X + end.Y;
        float near = (2 * SameEdge * longer.Scale) + Math.Abs(longer.Bow) + Math.Abs(shorter.Bow);
        return one * other > 0 && float.MinNative(one * one, other * other) > near * near * longerSquare;
    }

    private static float Apart(in Placed one, in Placed other, float along) =>
        Math.Abs(one.BowedAt(along) - other.BowedAt(along));
}
