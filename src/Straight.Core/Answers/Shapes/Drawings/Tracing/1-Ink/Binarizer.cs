using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Marks the ink of a drawing. A pixel is ink if it lies in an area that is much darker than the paper, or if it lies
/// in the darker half of a thin line. Thin lines are found by a black top-hat transform, so faint ones count too, and
/// also on a tinted floor. The detected strokes then close the gaps that this leaves in a fading line. Intensities are
/// bytes.
/// </summary>
internal sealed class Binarizer(Arena arena, ProgressReporter progress)
{
    // As a share of the paper's brightness: any wide area that is darker is ink.
    private const float DarkShare = 0.64f;

    // A thin line must be darker than its surroundings by a share of the paper's brightness, and by a multiple of the
    // noise. It is clear from a greater share on.
    private const float MinContrastShare = 0.1f;
    private const float MinClearShare = 0.135f;
    private const float MinContrastSigmas = 6;

    // Noise makes a closing brighter than the paper by about this multiple of it.
    private const float ClosingBias = 2.5f;

    // A darker crest is a flaw in a filled area, and no gap between two lines.
    private const byte MinGapLevel = 90;

    // The paper's brightness is this quantile of the image, sampled at every so many pixels.
    private const float PaperQuantile = 0.85f;
    private const int SampleSpacing = 8;

    // Light is uneven, so the paper is also measured in blocks of this many pixels. Each takes the brightest of the
    // blocks within a reach, but no less than a share of the whole sheet's, or a large filled area would be paper.
    private const int BlockSize = 64;
    private const int BlockReach = 2;
    private const float MinLocalPaperShare = 0.6f;

    // A stroke closes its gaps only if this share of it lies on ink.
    private const float MinInkedShare = 0.5f;

    private const int RowsPerPoll = 64;

    private readonly NativeList<byte> blockPapers = new(arena);
    private readonly NativeList<byte> darkLevels = new(arena);
    private readonly NativeList<bool> isGap = new(arena);
    private readonly NativeList<Segment> inkStrokes = new(arena);
    private int blockColumns;
    private int minContrast;
    private int minClearContrast;

    /// <summary>The last image's strokes, but for those of the wrong sign, such as the gap of a double line.</summary>
    public ReadOnlySpan<Segment> InkStrokes => inkStrokes.Span;

    /// <summary>Fills a sheet from an image. See <see cref="Vectorizer.Trace"/> for the arguments.</summary>
    public void Binarize(ReadOnlySpan<Segment> strokes, in BytePlane gray, in BytePlane mask, Ink ink, InkMap sheet)
    {
        sheet.Reset(gray.Width, gray.Height);
        CopyWithDarkInk(gray, ink, sheet);
        float noise = NoiseEstimate.Of(gray, mask: default, scale: 1, isFinest: true).Sigma;
        minClearContrast = LeastTopHat(MinClearShare * sheet.Paper, noise);
        minContrast = LeastTopHat(MinContrastShare * sheet.Paper, noise);
        Close(sheet);
        MeasureBlocks(sheet);
        for (int y = 0; y < sheet.Height; y++)
        {
            if (y % RowsPerPoll == 0)
            {
                progress.PollAndThrow();
            }

            MarkRow(y, sheet);
        }

        inkStrokes.Count = 0;
        foreach (ref readonly Segment stroke in strokes)
        {
            if (IsDarkerThanSides(stroke, sheet))
            {
                inkStrokes.Add(stroke);
                CloseGaps(stroke, sheet);
            }
        }

        FillPinholes(sheet);
        ApplyMask(mask, sheet);
        sheet.FinishInk();
    }

    private static bool IsDarkerThanSides(in Segment stroke, InkMap sheet)
    {
        const int samples = 16;
        var arc = new StrokeArc(LineSegment.From(stroke), stroke);
        Vector2 aside = ((arc.Width / 2) + 1) * arc.Line.Normal;
        float contrast = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            Vector2 point = arc.PointAt(((2 * sample) + 1f - samples) / samples * arc.Line.HalfLength);
            contrast += sheet.GrayAt(point - aside) + sheet.GrayAt(point + aside) - (2 * sheet.GrayAt(point));
        }

        return contrast > 0;
    }

    private static int LeastTopHat(float contrast, float noise) =>
        (int)(Math.Max(contrast, MinContrastSigmas * noise) + (ClosingBias * noise)) + 1;

    private static unsafe ReadOnlySpan<byte> RowOf(in BytePlane plane, int y) => new(plane.Row(y), plane.Width);

    private static int Quantile(ReadOnlySpan<int> histogram, int total, float share)
    {
        int level = 0;
        for (int below = histogram[0]; below < share * total; below += histogram[level])
        {
            level++;
        }

        return level;
    }

    /// <summary>
    /// If the ink may be either, it is light where the median is nearer to the dark end of the range.
    /// </summary>
    private static void CopyWithDarkInk(in BytePlane gray, Ink ink, InkMap sheet)
    {
        const float tail = 0.002f;
        Span<int> histogram = stackalloc int[byte.MaxValue + 1];
        histogram.Clear();
        int total = 0;
        for (int y = 0; y < gray.Height; y += SampleSpacing)
        {
            // The columns shift from row to row, so that no vertical line is always met or always missed.
            int firstColumn = Math.Min(y / SampleSpacing % SampleSpacing, gray.Width - 1);
            for (int x = firstColumn; x < gray.Width; x += SampleSpacing)
            {
                histogram[gray[x, y]]++;
                total++;
            }
        }

        int median = Quantile(histogram, total, 0.5f);
        int darkRange = median - Quantile(histogram, total, tail);
        int lightRange = Quantile(histogram, total, 1 - tail) - median;
        bool seemsLight = Math.Max(darkRange, lightRange) > byte.MaxValue / 8 ? lightRange > darkRange : median < 100;
        bool isLight = ink == Ink.Light || (ink == Ink.Any && seemsLight);
        sheet.Paper = isLight
            ? byte.MaxValue - Quantile(histogram, total, 1 - PaperQuantile)
            : Quantile(histogram, total, PaperQuantile);
        sheet.Gray.Fill((byte)sheet.Paper);
        for (int y = 0; y < gray.Height; y++)
        {
            Span<byte> row = sheet.Gray.Slice(sheet.OffsetOf(0, y), gray.Width);
            RowOf(gray, y).CopyTo(row);
            for (int x = 0; isLight && x < row.Length; x++)
            {
                row[x] ^= byte.MaxValue;
            }
        }
    }

    private static void ApplyMask(in BytePlane mask, InkMap sheet)
    {
        for (int y = 0; y < mask.Height; y++)
        {
            ReadOnlySpan<byte> allowed = RowOf(mask, y);
            Span<Marks> row = sheet.Marks.Slice(sheet.OffsetOf(0, y), allowed.Length);
            for (int x = 0; x < allowed.Length; x++)
            {
                row[x] = allowed[x] == 0 ? Marks.None : row[x];
            }
        }
    }

    /// <summary>
    /// Decides for a vector of pixels that are dark, or darker than their background by some contrast.
    /// </summary>
    private static Vector<byte> IsInk(
        ReadOnlySpan<byte> gray,
        int offset,
        int stride,
        Vector<byte> background,
        Vector<byte> isDark,
        Vector<byte> contrast)
    {
        // These are the most by which a pixel is darker, and brighter, than both of two opposite neighbours.
        var own = new Vector<byte>(gray[offset..]);
        Vector<byte> valley = default;
        Vector<byte> crest = default;
        Vector<byte> darkest = own;
        foreach (int step in (ReadOnlySpan<int>)[1, stride, stride + 1, stride - 1])
        {
            var before = new Vector<byte>(gray[(offset - (2 * step))..]);
            var after = new Vector<byte>(gray[(offset + (2 * step))..]);
            valley = Vector.Max(valley, Simd.SubtractSaturate(Vector.Min(before, after), own));
            crest = Vector.Max(crest, Simd.SubtractSaturate(own, Vector.Max(before, after)));
            darkest = Vector.Min(darkest, new Vector<byte>(gray[(offset - step)..]));
            darkest = Vector.Min(darkest, new Vector<byte>(gray[(offset + step)..]));
        }

        // A crest is the gap between two close lines. A valley is a line, even where it runs into a darker one.
        Vector<byte> depth = background - own;
        Vector<byte> isInDarkerHalf = Vector.LessThanOrEqual(own - darkest, depth);
        Vector<byte> isValley = Vector.GreaterThanOrEqual(valley, contrast) & Vector.GreaterThan(valley, depth >>> 1);
        Vector<byte> isNoGap = Vector.LessThan(crest, contrast) | Vector.LessThan(own, new Vector<byte>(MinGapLevel));
        return isValley | (isNoGap & (isDark | isInDarkerHalf));
    }

    /// <summary>A single pixel of paper within ink is noise, and would become a loop of the skeleton.</summary>
    private static void FillPinholes(InkMap sheet)
    {
        Span<byte> marks = MemoryMarshal.AsBytes(sheet.Marks);
        int end = sheet.OffsetOf(sheet.Width, sheet.Height - 1);
        for (int offset = sheet.OffsetOf(0, 0); offset < end; offset += Vector<byte>.Count)
        {
            Vector<byte> sideways = new Vector<byte>(marks[(offset - 1)..]) & new Vector<byte>(marks[(offset + 1)..]);
            if (sideways != Vector<byte>.Zero)
            {
                Vector<byte> above = new(marks[(offset - sheet.Stride)..]);
                Vector<byte> below = new(marks[(offset + sheet.Stride)..]);
                (new Vector<byte>(marks[offset..]) | (sideways & above & below)).CopyTo(marks[offset..]);
            }
        }
    }

    /// <summary>
    /// Leaves the closing by 9 x 9 pixels in the scratch plane. It is the image without its thin lines.
    /// </summary>
    private void Close(InkMap sheet)
    {
        Span<byte> closed = sheet.Scratch;
        Span<byte> between = sheet.Depths;
        Morphology.Dilate(sheet.Gray, between, 1);
        Morphology.Dilate(between, closed, 3);
        progress.PollAndThrow();
        Morphology.Dilate(closed, between, sheet.Stride);
        Morphology.Dilate(between, closed, 3 * sheet.Stride);
        progress.PollAndThrow();
        Morphology.Erode(closed, between, 1);
        Morphology.Erode(between, closed, 3);
        progress.PollAndThrow();
        Morphology.Erode(closed, between, sheet.Stride);
        Morphology.Erode(between, closed, 3 * sheet.Stride);
    }

    private int BlockOf(int x, int y) => (y / BlockSize * blockColumns) + (x / BlockSize);

    private void MeasureBlocks(InkMap sheet)
    {
        blockColumns = (sheet.Width / BlockSize) + 1;
        int blockRows = (sheet.Height / BlockSize) + 1;
        Span<byte> papers = blockPapers.Assign(blockColumns * blockRows, 0);
        for (int y = 0; y < sheet.Height; y += SampleSpacing)
        {
            for (int x = 0; x < sheet.Width; x += SampleSpacing)
            {
                ref byte paper = ref papers[BlockOf(x, y)];
                paper = Math.Max(paper, sheet.Scratch[sheet.OffsetOf(x, y)]);
            }
        }

        Span<byte> levels = darkLevels.Assign(papers.Length, 0);
        for (int block = 0; block < levels.Length; block++)
        {
            levels[block] = (byte)DarkLevel(block % blockColumns, block / blockColumns, sheet.Paper);
        }
    }

    /// <summary>The brightness under which a pixel of a block is ink in any case.</summary>
    private int DarkLevel(int column, int row, int sheetPaper)
    {
        ReadOnlySpan<byte> papers = blockPapers.Span;
        int lastRow = Math.Min(row + BlockReach, (papers.Length / blockColumns) - 1);
        float paper = MinLocalPaperShare * sheetPaper;
        for (int y = Math.Max(row - BlockReach, 0); y <= lastRow; y++)
        {
            for (int x = Math.Max(column - BlockReach, 0); x <= Math.Min(column + BlockReach, blockColumns - 1); x++)
            {
                paper = Math.Max(paper, papers[(y * blockColumns) + x]);
            }
        }

        return (int)(DarkShare * Math.Min(paper, sheetPaper));
    }

    private void MarkRow(int y, InkMap sheet)
    {
        ReadOnlySpan<byte> gray = sheet.Gray;
        ReadOnlySpan<byte> closed = sheet.Scratch;
        Span<byte> marks = MemoryMarshal.AsBytes(sheet.Marks);
        var contrast = new Vector<byte>((byte)Math.Min(minContrast, byte.MaxValue));
        var clearContrast = new Vector<byte>((byte)Math.Min(minClearContrast, byte.MaxValue));
        int start = sheet.OffsetOf(0, y);
        for (int x = 0; x < sheet.Width; x += Vector<byte>.Count)
        {
            // Most vectors hold only paper. A closing is never darker than its image.
            var own = new Vector<byte>(gray[(start + x)..]);
            var background = new Vector<byte>(closed[(start + x)..]);
            Vector<byte> isDark = Vector.LessThan(background, new Vector<byte>(darkLevels.Span[BlockOf(x, y)]));
            Vector<byte> mayBeInk = isDark | Vector.GreaterThanOrEqual(background - own, contrast);
            if (mayBeInk != Vector<byte>.Zero)
            {
                Vector<byte> isInk = mayBeInk & IsInk(gray, start + x, sheet.Stride, background, isDark, contrast);
                Vector<byte> isClear = isDark | Vector.GreaterThanOrEqual(background - own, clearContrast);
                Vector<byte> ink = new Vector<byte>((byte)Marks.Ink) | (isClear & new Vector<byte>((byte)Marks.Clear));
                (isInk & ink).CopyTo(marks[(start + x)..]);
            }
        }

        // The last vector has reached into the margin.
        marks.Slice(start + sheet.Width, 2 * InkMap.Margin).Clear();
    }

    /// <summary>Draws a solid stroke where it has no ink, but is still half as dark as a thin line must be.</summary>
    private void CloseGaps(in Segment stroke, InkMap sheet)
    {
        if (stroke.Fill < Polyline.MinSolidFill)
        {
            return;
        }

        var arc = new StrokeArc(LineSegment.From(stroke), stroke);
        float half = arc.Line.HalfLength;
        Span<bool> gaps = isGap.Assign((int)(2 * half) + 1, false);
        for (int step = 0; step < gaps.Length; step++)
        {
            Vector2 point = arc.PointAt(step - half);
            gaps[step] = !sheet.Has(sheet.OffsetAt(point), Marks.Ink) && !sheet.IsNear(point, Marks.Ink);
        }

        int gapCount = gaps.Count(true);
        for (int step = 0; gapCount > 0 && gapCount < (1 - MinInkedShare) * gaps.Length && step < gaps.Length; step++)
        {
            // The line is drawn on for two pixels past a gap, so that it reaches the ink.
            int offset = sheet.OffsetAt(arc.PointAt(step - half));
            bool isAtGap = gaps[Math.Max(step - 2, 0)..Math.Min(step + 3, gaps.Length)].Contains(true);
            if (isAtGap && 2 * (sheet.Scratch[offset] - sheet.Gray[offset]) >= minContrast)
            {
                sheet.Marks[offset] |= Marks.Ink;
            }
        }
    }
}
