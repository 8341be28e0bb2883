using Straight.Matching;
using Straight.Runtime;

namespace Straight.Tracking;

/// <summary>The lines of the last frames, each where it should be now, and their ids.</summary>
internal sealed class Tracks(Arena arena, Pairing pairing)
{
    // In frames: how long a line that is missed is still looked for.
    private const int Patience = 8;

    // A line that was cut in two has two ids. When it is whole again, the one that was seen in more frames should win.
    private const float NoviceHandicap = 2;

    private readonly NativeList<long> ids = new(arena);
    private readonly NativeList<float> handicaps = new(arena);
    private readonly NativeList<bool> isFound = new(arena);
    private Frame last = new(arena), next = new(arena);
    private long nextId;

    /// <summary>Forgets every line. Their ids are not used again.</summary>
    public void Reset() => last.Clear(default);

    /// <summary>As if newly made.</summary>
    public void Restart()
    {
        Reset();
        nextId = 0;
    }

    /// <summary>The ids of a frame's lines. Nothing is remembered of it before <see cref="Commit"/>.</summary>
    public ReadOnlySpan<long> Identify(scoped in LineSet now, (int Width, int Height) size)
    {
        LineSet before = size == last.Size ? new LineSet(last.Lines.Span, last.Looks.Span) : default;
        Span<float> costs = handicaps.Refill(before.Count, 0);
        for (int track = 0; track < costs.Length; track++)
        {
            costs[track] = NoviceHandicap / last.Histories.Span[track].Sightings;
        }

        ReadOnlySpan<Pair> pairs = pairing.Follow(before, now, costs);
        next.Clear(size);
        now.Lines.CopyTo(next.Lines.Extend(now.Count));
        now.Looks.CopyTo(next.Looks.Extend(now.Count));
        Span<History> histories = next.Histories.Refill(now.Count, default);
        Span<bool> found = isFound.Refill(before.Count, false);
        foreach (Pair pair in pairs)
        {
            History history = last.Histories.Span[pair.First];
            (histories[pair.Second], found[pair.First]) = (new History(history.Id, Math.Min(history.Sightings, 1000) + 1, 0), true);
        }

        ids.Count = 0;
        foreach (ref History history in histories)
        {
            history = history.Sightings > 0 ? history : new History(nextId++, 1, 0);
            ids.Add(history.Id);
        }

        // Without a single match, this is another scene.
        for (int track = 0; track < before.Count && !pairs.IsEmpty; track++)
        {
            if (!found[track])
            {
                Carry(track);
            }
        }

        return ids.Span;
    }

    public void Commit() => (last, next) = (next, last);

    /// <summary>Moves a missed line as its neighbours moved.</summary>
    private void Carry(int track)
    {
        (Line line, History history) = (last.Lines.Span[track], last.Histories.Span[track]);
        if (history.Missed < Math.Min(Patience, 4 * history.Sightings))
        {
            foreach (int map in pairing.Maps.Nearest(line.Middle, stackalloc int[1]))
            {
                line = pairing.Maps.Maps[map].Of(line);
            }

            next.Lines.Add(line);
            next.Looks.Add(last.Looks.Span[track]);
            next.Histories.Add(history with { Missed = history.Missed + 1 });
        }
    }

    /// <summary>A line's id, the frames that it was seen in, and those since the last of them.</summary>
    private readonly record struct History(long Id, int Sightings, int Missed);

    private sealed class Frame(Arena arena)
    {
        public (int Width, int Height) Size { get; private set; }

        public NativeList<Line> Lines { get; } = new(arena);

        public NativeList<Descriptor> Looks { get; } = new(arena);

        public NativeList<History> Histories { get; } = new(arena);

        public void Clear((int Width, int Height) size) => (Size, Lines.Count, Looks.Count, Histories.Count) = (size, 0, 0, 0);
    }
}
