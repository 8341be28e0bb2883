using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Turns the strokes and the pixels of a drawing into polylines and circles, in pixels. The strokes give the dashed
/// lines, bridge fading ones, and vouch for small shapes. The rest comes from the ink itself: filled areas are
/// outlined, and everything else is thinned to centre lines. Lines and arcs are fitted to both, and verified against
/// the ink.
/// </summary>
internal sealed class Vectorizer(Arena arena, ProgressReporter progress)
{
    // The width of the thin lines is this quantile of the strokes' widths. Without strokes it is the second value.
    private const float ThinQuantile = 0.3f;
    private const float DefaultThinWidth = 2;

    private readonly InkMap sheet = new(arena);
    private readonly Binarizer binarizer = new(arena, progress);
    private readonly Blobs blobs = new(arena);
    private readonly FilledAreas filledAreas = new(arena);
    private readonly Blobs areas = new(arena);
    private readonly OutlineFollower outlines = new(arena);
    private readonly DashedLines dashedLines = new(arena, progress);
    private readonly LineTracer lineTracer = new(arena, progress);
    private readonly TracedPaths paths = new(arena, progress);
    private readonly TextFinder textFinder = new(arena, progress);
    private readonly EntityBuilder entities = new(arena, progress);
    private readonly NativeList<float> widths = new(arena);
    private readonly NativeList<PixelRun> runsByArea = new(arena);
    private readonly RadixSort<PixelRun> sorter = new(arena);

    /// <summary>The vertices that the polylines of the last call refer to.</summary>
    public ReadOnlySpan<Vertex> Vertices => entities.Vertices;

    /// <summary>The entities of a drawing. They last until the next call.</summary>
    /// <param name="strokes">The strokes that were detected in it.</param>
    /// <param name="gray">Its brightness, with square pixels. It must not be empty.</param>
    /// <param name="mask">Of the same size and 0 where ink is to be ignored, or empty.</param>
    /// <param name="settings">The kind of ink, the shortest entity, and whether text is kept.</param>
    public ReadOnlySpan<Polyline> Trace(
        ReadOnlySpan<Segment> strokes, in BytePlane gray, in BytePlane mask, scoped in Settings settings)
    {
        binarizer.Binarize(strokes, gray, mask, settings.Ink, sheet);
        strokes = binarizer.InkStrokes;
        progress.PollAndThrow();
        blobs.Label(sheet, Marks.Ink);
        filledAreas.Mark(sheet, ThinWidth(strokes));
        dashedLines.Find(strokes, sheet);
        paths.Clear();
        OutlineAreas();
        lineTracer.Trace(sheet, blobs, paths);
        textFinder.Find(blobs, paths, strokes, sheet);
        return entities.Build(paths, dashedLines, textFinder, settings, sheet);
    }

    private float ThinWidth(ReadOnlySpan<Segment> strokes)
    {
        widths.Count = 0;
        foreach (ref readonly Segment stroke in strokes)
        {
            widths.Add(stroke.Width);
        }

        return strokes.IsEmpty ? DefaultThinWidth : Statistics.Quantile(widths.Span, ThinQuantile);
    }

    /// <summary>Every outline passes the left end of some run, and an area's first run lies on its outer one.</summary>
    private void OutlineAreas()
    {
        areas.Label(sheet, Marks.Filled);
        runsByArea.Count = 0;
        areas.Runs.CopyTo(runsByArea.Extend(areas.Runs.Length));
        sorter.SortDescending<ByArea>(runsByArea.Span);
        foreach (PixelRun run in runsByArea.Span)
        {
            if (!sheet.Has(run.Start, Marks.Traced))
            {
                progress.PollAndThrow();
                var path = new TracedPath { IsClosed = true, Blob = blobs.BlobAt(run.Start), Area = run.Blob + 1 };
                paths.Add(path, outlines.Follow(run.Start, sheet), sheet);
            }
        }
    }

    /// <summary>Orders runs by the rising number of their area.</summary>
    private readonly struct ByArea : ISortKey<PixelRun>
    {
        public static float KeyOf(in PixelRun item) => -item.Blob;
    }
}
