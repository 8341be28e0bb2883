using System.Numerics;
using Straight.Runtime;

namespace Straight.Matching;

/// <summary>Some points, and which of them are nearest to another.</summary>
internal sealed class Places(Arena arena)
{
    private readonly NativeList<float> xs = new(arena), ys = new(arena);

    public int Count { get; private set; }

    /// <summary>Makes room for some points, which are then added.</summary>
    public void Clear(int most)
    {
        xs.Refill(most + Vector<float>.Count, float.MaxValue);
        ys.Refill(most + Vector<float>.Count, 0);
        Count = 0;
    }

    public void Add(Vector2 place) => (xs.Span[Count], ys.Span[Count], Count) = (place.X, place.Y, Count + 1);

    /// <summary>The numbers of as many points as there is room for, nearest first.</summary>
    public Span<int> Nearest(Vector2 place, Span<int> room)
    {
        Span<float> squares = stackalloc float[room.Length], x = xs.Span, y = ys.Span;
        squares.Fill(float.MaxValue);
        int found = 0;
        for (int first = 0; first < Count; first += Vector<float>.Count)
        {
            Vector<float> dx = new Vector<float>(x[first..]) - new Vector<float>(place.X);
            Vector<float> dy = new Vector<float>(y[first..]) - new Vector<float>(place.Y), all = (dx * dx) + (dy * dy);
            for (ulong nearer = Lanes.Bits(Vector.LessThan(all, new Vector<float>(squares[^1]))); nearer != 0; nearer &= nearer - 1)
            {
                int lane = BitOperations.TrailingZeroCount(nearer), at = Math.Min(found, room.Length - 1);
                float square = all[lane];
                if (square < squares[at])
                {
                    for (; at > 0 && squares[at - 1] > square; at--)
                    {
                        (squares[at], room[at]) = (squares[at - 1], room[at - 1]);
                    }

                    (squares[at], room[at], found) = (square, first + lane, Math.Min(found + 1, room.Length));
                }
            }
        }

        return room[..found];
    }
}
