using Straight.Runtime;

namespace Straight.Geometry;

/// <summary>
/// A union-find structure over items that are numbered from 0, with path halving. One item of each set is its root.
/// </summary>
internal sealed class DisjointSets(Arena arena)
{
    private readonly NativeList<int> parents = new(arena);

    /// <summary>Starts again with some items, each in a set of its own.</summary>
    public void Reset(int count)
    {
        Span<int> all = parents.Assign(count, 0);
        for (int item = 0; item < count; item++)
        {
            all[item] = item;
        }
    }

    public int RootOf(int item)
    {
        Span<int> all = parents.Span;
        while (all[item] != item)
        {
            all[item] = all[all[item]];
            item = all[item];
        }

        return item;
    }

    /// <summary>Adds the set of one root to that of another, which stays the root.</summary>
    public void Absorb(int keptRoot, int absorbedRoot) => parents.Span[absorbedRoot] = keptRoot;

    /// <summary>Joins the sets of two items, and returns the root, which is the lower of their two.</summary>
    public int Join(int one, int other)
    {
        int oneRoot = RootOf(one);
        int otherRoot = RootOf(other);
        int root = Math.Min(oneRoot, otherRoot);
        Absorb(root, Math.Max(oneRoot, otherRoot));
        return root;
    }
}
