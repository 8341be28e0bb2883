using System.Numerics;
using Straight.Runtime;

namespace Straight.Geometry;

/// <summary>A segment on its way to the result, in input pixels, with what later stages need to know of it.</summary>
/// <param name="Start">The first end.</param>
/// <param name="End">The second end.</param>
/// <param name="Evidence">Its significance before the number of tests is taken off; that of two pieces adds up.</param>
/// <param name="Width">Of the stroke, or of the edge's transition.</param>
/// <param name="Scale">The scale at which it was placed.</param>
internal readonly record struct Piece(Vector2 Start, Vector2 End, float Evidence, float Width, float Scale)
{
    /// <summary>In gray levels: the contrast that neither raises nor lowers a score.</summary>
    public const float UsualContrast = 64;

    /// <summary>How far to the right of its middle the ends of the true, bowed line lie.</summary>
    public float Bow { get; init; }

    /// <summary>
    /// From 0 to 1: how blurred it and its surroundings are at its scale, so that a coarser one sees it better.
    /// </summary>
    public float Blur { get; init; }

    /// <summary>In gray levels, over the exposure.</summary>
    public float Contrast { get; init; } = UsualContrast;

    /// <summary>Where it was seen.</summary>
    public Channel Channel { get; init; }

    public float Fill { get; init; } = 1;

    /// <summary>True once another piece stands for it. It keeps its place, so that the others keep their numbers.</summary>
    public bool IsDropped { get; init; }

    public Piece Dropped => this with { IsDropped = true };

    public float Length => (End - Start).Length();

    public Piece Reversed => this with { Start = End, End = Start, Bow = -Bow };

    /// <summary>The part between two shares of its length, with that share of the evidence.</summary>
    public Piece Part(float from, float to) => this with
    {
        Start = Start + (from * (End - Start)),
        End = End - ((1 - to) * (End - Start)),
        Evidence = Evidence * (to - from),
        Bow = Bow * (to - from) * (to - from),
    };
}

internal static class Pieces
{
    /// <summary>Moves the pieces that are not dropped to the front, and returns them.</summary>
    public static Span<Piece> Remaining(Span<Piece> pieces)
    {
        int count = 0;
        foreach (ref readonly Piece piece in pieces)
        {
            if (!piece.IsDropped)
            {
                pieces[count++] = piece;
            }
        }

        return pieces[..count];
    }
}

internal readonly struct ByLength : ISortKey<Piece>
{
    public static float Of(in Piece item) => (item.End - item.Start).LengthSquared();
}
