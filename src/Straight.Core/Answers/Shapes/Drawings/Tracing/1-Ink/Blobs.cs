using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Some consecutive pixels of a row, by their offsets in a <see cref="InkMap"/>, and the number of their blob.
/// </summary>
internal record struct PixelRun(int Start, int End, int Blob);

/// <summary>A connected component: its bounding box in pixels, and the number of its pixels.</summary>
internal record struct Blob(Vector2 Min, Vector2 Max, int Area)
{
    public readonly Vector2 Extent => Max - Min + Vector2.One;

    /// <summary>The longer side of its box.</summary>
    public readonly float Size => Math.Max(Extent.X, Extent.Y);
}

/// <summary>
/// Labels the 8-connected components of the ink that has some mark, by joining the runs of neighbouring rows. They are
/// numbered in the order of their first pixels.
/// </summary>
internal sealed class Blobs(Arena arena)
{
    private readonly NativeList<PixelRun> runs = new(arena);
    private readonly NativeList<Blob> blobs = new(arena);
    private readonly DisjointSets sets = new(arena);

    public ReadOnlySpan<PixelRun> Runs => runs.Span;

    public ReadOnlySpan<Blob> All => blobs.Span;

    public void Label(InkMap sheet, Marks mark)
    {
        FindRuns(sheet, mark);
        Span<PixelRun> all = runs.Span;
        sets.Reset(all.Length);
        int firstAbove = 0;
        for (int run = 0; run < all.Length; run++)
        {
            while (all[firstAbove].End + sheet.Stride < all[run].Start)
            {
                firstAbove++;
            }

            for (int above = firstAbove; all[above].Start + sheet.Stride <= all[run].End; above++)
            {
                sets.Join(above, run);
            }
        }

        blobs.Count = 0;
        for (int run = 0; run < all.Length; run++)
        {
            Vector2 first = sheet.PositionOf(all[run].Start);
            int root = sets.RootOf(run);
            all[run].Blob = root == run ? blobs.Count : all[root].Blob;
            if (root == run)
            {
                blobs.Add(new Blob(first, first, Area: 0));
            }

            int length = all[run].End - all[run].Start;
            ref Blob blob = ref blobs.Span[all[run].Blob];
            blob.Min = Vector2.MinNative(blob.Min, first);
            blob.Max = Vector2.MaxNative(blob.Max, first + new Vector2(length - 1, 0));
            blob.Area += length;
        }
    }

    /// <summary>The number of the blob that holds a pixel, or -1.</summary>
    public int BlobAt(int offset)
    {
        ReadOnlySpan<PixelRun> all = runs.Span;
        int low = 0;
        int high = all.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (all[middle].End <= offset)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < all.Length && all[low].Start <= offset ? all[low].Blob : -1;
    }

    private void FindRuns(InkMap sheet, Marks mark)
    {
        runs.Count = 0;
        ReadOnlySpan<Marks> marks = sheet.Marks;
        int start = 0;
        foreach (int pixel in sheet.InkPixels)
        {
            if ((marks[pixel] & mark) == 0)
            {
                continue;
            }

            start = (marks[pixel - 1] & mark) == 0 ? pixel : start;
            if ((marks[pixel + 1] & mark) == 0)
            {
                runs.Add(new PixelRun(start, pixel + 1, Blob: 0));
            }
        }
    }
}
