using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Tells isolated text from small parts of the drawing, among the connected parts of the ink, much as Fletcher and
/// Kasturi (1988) do. A large part is drawing. A small one of an intricate shape is text, unless it is much bigger than
/// the letters, or stands alone and is either long or mostly covered by strokes, which the judge has told from letters.
/// A plain one, such as a circle or a dash, is text only next to text. Lengths are in pixels.
/// </summary>
internal sealed class TextFinder(Arena arena, ProgressReporter progress)
{
    // As a share of the image's diagonal: no letter is as large as this.
    private const float MaxLetterShare = 0.035f;

    // A word whose letters touch may be as long as this share. It is no higher than some letters, its lines are
    // longer than it is by a factor, and its ink fills a share of its box.
    private const float MaxWordShare = 0.12f;
    private const float MaxWordHeight = 2.4f;
    private const float MinWordLengthRatio = 1.6f;
    private const float MinWordFill = 0.3f;

    // A word whose letters have run into one lump has short lines, but fills this share.
    private const float MinBlurredWordFill = 0.5f;

    // A part that is this many times as long as the median letter is no single letter.
    private const float MaxSingleLetterRatio = 1.9f;

    // A part whose shorter side is this many times the median letter's size is no letter or word.
    private const float MaxLetterRatio = 2.5f;

    // A part that holds a disc of this radius, both in pixels and as a share of its own height and the median
    // letter's, is a solid shape such as an arrowhead. No letter is as bold, but for a stem, which is elongated.
    private const float MaxSolidElongation = 2.6f;
    private const float MinSolidRadius = 4;
    private const float MinSolidRadiusShare = 0.22f;

    // So is one that is this many times as high as the median letter, if it is made of strokes or of straight lines.
    private const float MinShapeRatio = 1.6f;

    // Strokes must cover this share of a lone part's lines.
    private const float MinStrokeShare = 0.6f;

    // A plain part has at most this many paths, each a circle, one piece, or a closed path of up to four straight ones.
    private const int MaxPlainPaths = 3;

    // Letters are neighbours if the gap between them is under this share of the larger one's size, and neither is this
    // many times as large as the other.
    private const float MaxGapShare = 1.15f;
    private const float MaxSizeRatio = 1.8f;

    // So many of the nearest parts are tried as neighbours.
    private const int NearestParts = 7;

    // Text spreads to its plain neighbours this many times, as along the digits of 1001.
    private const int SpreadRounds = 4;

    // A part that is smaller than this is a speck, or the dot of a letter.
    private const float MinSize = 4;

    private const int PartsPerPoll = 1024;

    private readonly NativeList<Part> parts = new(arena);
    private readonly NativeList<int> smallParts = new(arena);
    private readonly NativeList<float> sizes = new(arena);
    private readonly KdTree centres = new(arena);

    // The median size of the small, intricate parts.
    private float letterSize;

    /// <summary>Whether a connected part of the ink is text, by the last <see cref="Find"/>.</summary>
    public bool IsText(int blob) => parts.Span[blob].IsText;

    public void Find(Blobs blobs, TracedPaths paths, ReadOnlySpan<Segment> strokes, InkMap sheet)
    {
        Describe(blobs, paths, strokes, sheet);
        ReadOnlySpan<Blob> boxes = blobs.All;
        Span<Part> all = parts.Span;
        IndexSmallParts(boxes, sheet.Diagonal);
        for (int blob = 0; blob < all.Length; blob++)
        {
            ClassifyByItself(ref all[blob], boxes[blob], sheet.Diagonal);
        }

        foreach (int blob in smallParts.Span)
        {
            bool isLong = boxes[blob].Size > MaxSingleLetterRatio * letterSize && !all[blob].IsWord;
            if (all[blob].IsIntricate && (all[blob].IsStroked || isLong) && !HasTextNeighbour(blob, boxes))
            {
                all[blob].IsText = false;
            }
        }

        for (int round = 0; round < SpreadRounds; round++)
        {
            Spread(boxes);
        }
    }

    /// <summary>About the height of a letter, or of a word whose letters touch, whichever way it runs.</summary>
    private static float LetterSize(in Blob box) => Math.Min(box.Size, 1.6f * Math.Min(box.Extent.X, box.Extent.Y));

    private static bool HasArc(ReadOnlySpan<Piece> pieces)
    {
        bool hasArc = false;
        foreach (ref readonly Piece piece in pieces)
        {
            hasArc |= piece.IsArc && piece.Length > MinSize;
        }

        return hasArc;
    }

    /// <summary>Lists the parts that are small enough for letters, and sets the size of the median letter.</summary>
    private void IndexSmallParts(ReadOnlySpan<Blob> boxes, float diagonal)
    {
        smallParts.Count = 0;
        sizes.Count = 0;
        centres.Clear();
        for (int blob = 0; blob < boxes.Length; blob++)
        {
            if (boxes[blob].Size < MaxLetterShare * diagonal && parts.Span[blob].PathCount > 0)
            {
                smallParts.Add(blob);
                centres.Add((boxes[blob].Min + boxes[blob].Max) / 2);
                if (parts.Span[blob].IsIntricate)
                {
                    sizes.Add(LetterSize(boxes[blob]));
                }
            }
        }

        centres.Build();
        letterSize = Statistics.Quantile(sizes.Span, 0.5f);
    }

    /// <summary>Decides what a part's own size and shape say, before its neighbours are asked.</summary>
    private void ClassifyByItself(ref Part part, in Blob box, float diagonal)
    {
        float height = Math.Min(box.Extent.X, box.Extent.Y);
        bool isLetter = box.Size < MaxLetterShare * diagonal && height < MaxLetterRatio * letterSize;
        float minFill = part.Length > MinWordLengthRatio * box.Size ? MinWordFill : MinBlurredWordFill;
        part.IsWord = !part.IsStroked
            && box.Size < MaxWordShare * diagonal
            && height < MaxWordHeight * letterSize
            && box.Area > minFill * box.Extent.X * box.Extent.Y;

        float radius = (float)part.Depth / InkMap.DepthStep;
        bool isSolid = box.Size < MaxSolidElongation * height
            && radius > Math.Max(MinSolidRadius, MinSolidRadiusShare * Math.Max(letterSize, height));
        bool isDrafted = part.IsStroked || !part.IsCurvedOrFilled;
        part.IsShape = isSolid || (isDrafted && height > MinShapeRatio * letterSize && !part.IsWord);
        part.IsIntricate &= (isLetter || part.IsWord) && !part.IsShape;
        part.IsText = part.IsIntricate || box.Size < MinSize;
    }

    private void Describe(Blobs blobs, TracedPaths paths, ReadOnlySpan<Segment> strokes, InkMap sheet)
    {
        Span<Part> all = parts.Assign(blobs.All.Length, default);
        foreach (TracedPath path in paths.All)
        {
            ref Part part = ref all[path.Blob];
            part.PathCount++;
            part.OpenCount += path.IsClosed ? 0 : 1;
            part.Length += paths.LengthOf(path);

            // Two or three open lines make a T, an H or an X. With a circle, they are its centre mark.
            bool isLetterOfLines = part.OpenCount == part.PathCount && part.OpenCount > 1;
            bool hasArc = HasArc(paths.PiecesOf(path));
            bool isPlain = path.IsCircle || (!hasArc && path.PieceCount <= (path.IsClosed ? 4 : 1));
            part.IsCurvedOrFilled |= hasArc || path.Area > 0;
            part.HasIntricatePath |= !isPlain;
            part.IsIntricate = part.HasIntricatePath || isLetterOfLines || part.PathCount > MaxPlainPaths;
        }

        foreach (PixelRun run in blobs.Runs)
        {
            foreach (byte depth in sheet.Depths[run.Start..run.End])
            {
                all[run.Blob].Depth = Math.Max(all[run.Blob].Depth, depth);
            }
        }

        foreach (ref readonly Segment stroke in strokes)
        {
            var arc = new StrokeArc(LineSegment.From(stroke), stroke);
            int blob = blobs.BlobAt(sheet.OffsetAt(arc.PointAt(0)));
            if (blob >= 0)
            {
                all[blob].StrokeLength += Math.Min(stroke.Length, blobs.All[blob].Size);
            }
        }
    }

    private void Spread(ReadOnlySpan<Blob> boxes)
    {
        for (int index = 0; index < smallParts.Count; index++)
        {
            if (index % PartsPerPoll == 0)
            {
                progress.PollAndThrow();
            }

            int blob = smallParts.Span[index];
            Part part = parts.Span[blob];
            bool isLongLine = boxes[blob].Size > MaxLetterRatio * letterSize
                && part.OpenCount == part.PathCount
                && !part.HasIntricatePath;
            if (!part.IsText && !part.IsShape && !isLongLine && HasTextNeighbour(blob, boxes))
            {
                parts.Span[blob].IsText = true;
            }
        }
    }

    private bool HasTextNeighbour(int blob, ReadOnlySpan<Blob> boxes)
    {
        Blob own = boxes[blob];
        foreach (int index in centres.FindNearest((own.Min + own.Max) / 2, stackalloc int[NearestParts]))
        {
            int other = smallParts.Span[index];
            Blob box = boxes[other];
            Vector2 gaps = Vector2.Max(own.Min - box.Max, box.Min - own.Max);
            float size = parts.Span[other].IsIntricate ? LetterSize(box) : box.Size;
            bool isInRow = Math.Min(gaps.X, gaps.Y) <= 0
                && Math.Max(gaps.X, gaps.Y) < MaxGapShare * Math.Max(size, own.Size);
            if (other != blob && parts.Span[other].IsText && isInRow && own.Size < MaxSizeRatio * size)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What is known of one connected part of the ink.</summary>
    private struct Part
    {
        public int PathCount;
        public int OpenCount;

        /// <summary>The length of its paths, and that of the strokes on it.</summary>
        public float Length;

        /// <inheritdoc cref="Length"/>
        public float StrokeLength;

        /// <summary>The greatest of its <see cref="InkMap.Depths"/>.</summary>
        public int Depth;

        public bool HasIntricatePath;
        public bool IsIntricate;
        public bool IsCurvedOrFilled;

        /// <summary>Whether it is surely no text, whatever stands beside it.</summary>
        public bool IsShape;

        public bool IsWord;
        public bool IsText;

        public readonly bool IsStroked => StrokeLength > MinStrokeShare * Length;
    }
}
