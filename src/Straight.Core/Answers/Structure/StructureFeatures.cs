using System.Diagnostics;
using System.Numerics;
using Straight.Geometry;
using Straight.Runtime;

namespace Straight.Structure;

/// <summary>
/// Describes a segment by its place in a scene, as the <see cref="Feature"/>s that the network reads. Training and
/// ranking both call it. The scene is a bounded number of an image's best segments, and a segment is compared with all
/// of them, eight at a time. So the time for each segment is bounded, however densely the lines lie, and the fine
/// detail of a large image does not crowd its main lines. Lengths are in the units of <see cref="SceneLine"/>.
/// </summary>
internal sealed class StructureFeatures(Arena arena, ProgressReporter progress)
{
    public const int Count = (int)Feature.GreaterEnds + 1;

    // A photograph of 640 by 480 pixels seldom has more segments than this, or shorter ones.
    private const int MaxSceneLines = 1024;
    private const float MinSceneLength = 6;

    // The limits of a segment's score for each pixel of length, over the scene's.
    private const float MinRelativeStrength = 0.05f;
    private const float MaxRelativeStrength = 4;

    // In pixels: the width of a perfectly sharp edge. Blur is a width over that, up to a limit.
    private const float SharpWidth = 2.7f;
    private const float MaxBlur = 4;

    // The limits of the distance from the image's border that tells whether a line runs out of the picture.
    private const float MinBorderDistance = 2;
    private const float MaxBorderDistance = 40;

    // Lines from this length on count towards the scene's aligned lines. The count starts from the second value.
    private const float MinCountedLength = 20;
    private const float MinAlignedLines = 20;

    private readonly VanishingDirections directions = new(arena, progress);
    private readonly NativeList<SceneLine> lines = new(arena);
    private readonly RadixSort<SceneLine> sorter = new(arena);
    private readonly NativeList<SceneBlock> blocks = new(arena);

    private Vector2 imageSize;
    private DetectionMode mode;

    // The side of a pixel, in units.
    private float pixelSize;

    // Of the whole scene: the score for each unit of length, and the number of lines that point at a vanishing point.
    private float meanStrength;
    private float alignedLines;

    /// <summary>Takes the scene from the segments of an image, which come best first. It keeps a copy.</summary>
    public void SetScene(ReadOnlySpan<Segment> segments, Vector2 size, DetectionMode detectionMode)
    {
        imageSize = size;
        mode = detectionMode;
        pixelSize = SceneLine.UnitsPerDiagonal / Math.Max(1, Vectors.Length(size));
        lines.Count = 0;
        for (int index = 0; index < segments.Length && lines.Count < MaxSceneLines; index++)
        {
            if (segments[index].Length * pixelSize >= MinSceneLength)
            {
                lines.Add(new SceneLine(ToUnits(segments[index]), segments[index].Score, Alignment: 0));
            }
        }

        directions.Estimate(lines.Span);
        sorter.SortDescending<ByStrip>(lines.Span);
        int blockCount = (lines.Count + SceneBlock.Lanes - 1) / SceneBlock.Lanes;
        Span<SceneBlock> packed = blocks.Assign(blockCount, SceneBlock.Unused);
        float totalScore = 0;
        float totalLength = 0;
        alignedLines = MinAlignedLines;
        for (int index = 0; index < lines.Count; index++)
        {
            SceneLine line = lines.Span[index] with { Alignment = directions.AlignmentOf(lines.Span[index].Line) };
            packed[index / SceneBlock.Lanes].Store(index % SceneBlock.Lanes, line);
            totalScore += line.Score;
            totalLength += line.Length;
            alignedLines += line.Length >= MinCountedLength ? line.Alignment : 0;
        }

        meanStrength = totalScore > 0 ? totalScore / totalLength : 1;
    }

    /// <summary>Writes the features of a segment of that image. It need not be one of the scene's.</summary>
    public void Describe(in Segment segment, Span<float> features)
    {
        Debug.Assert(features.Length == Count, "Every feature is written.");
        LineSegment line = ToUnits(segment);
        var own = new SceneLine(line, segment.Score, directions.AlignmentOf(line));
        WriteOwn(features, own, segment.Width);
        directions.Write(features, own);
        features[(int)Feature.AlignedLines] = PortableMath.FastLog(alignedLines);
        WriteNeighbourhood(features, own);
    }

    private LineSegment ToUnits(in Segment segment)
    {
        LineSegment line = LineSegment.From(segment);
        Vector2 fromMiddle = line.Middle - ((imageSize - Vector2.One) / 2);
        return new LineSegment(fromMiddle * pixelSize, line.Direction, line.HalfLength * pixelSize);
    }

    private void WriteOwn(Span<float> features, in SceneLine own, float width)
    {
        features[(int)Feature.Length] = PortableMath.FastLog(own.Length);
        features[(int)Feature.Steepness] = own.Line.Direction.Y * own.Line.Direction.Y;

        // Scores differ in scale between modes, presets and resolutions, so only their ratios count.
        float strength = own.Score / own.Length / meanStrength;
        features[(int)Feature.RelativeStrength] =
            PortableMath.FastLog(Math.Clamp(strength, MinRelativeStrength, MaxRelativeStrength));

        // A large image's edge is sharp if it would be so at 640 by 480. A stroke's width is no blur.
        float blur = mode == DetectionMode.Edges ? width * Math.Min(pixelSize, 1) / SharpWidth : 1;
        features[(int)Feature.Blur] = PortableMath.FastLog(Math.Clamp(blur, 1, MaxBlur));

        Vector2 reach = Vector2.Abs(own.Line.Middle) + Vector2.Abs(own.Line.HalfLength * own.Line.Direction);
        Vector2 margin = (imageSize * (pixelSize / 2)) - reach;
        features[(int)Feature.BorderDistance] =
            PortableMath.FastLog(Math.Clamp(Math.Min(margin.X, margin.Y), MinBorderDistance, MaxBorderDistance));
    }

    private void WriteNeighbourhood(Span<float> features, SceneLine own)
    {
        float halfLength = own.Line.HalfLength;
        CrowdEvidence crowd = default;
        ParallelEvidence parallels = default;
        EndEvidence start = default;
        EndEvidence end = default;
        foreach (ref readonly SceneBlock block in blocks.Span)
        {
            var others = new Neighbours(block, own, pixelSize);
            crowd.Add(others, halfLength);
            parallels.Add(others, halfLength);
            start.Add(others, block.Alignment, -halfLength);
            end.Add(others, block.Alignment, halfLength);
        }

        crowd.Write(features);
        parallels.Write(features);
        EndEvidence.Write(features, start, end, areDirected: mode == DetectionMode.Edges);
    }

    /// <summary>
    /// Orders the steep lines by x, and then the flat ones by y. A block then holds one narrow strip of the image, so
    /// a segment's neighbours fill few blocks, and the others are soon passed.
    /// </summary>
    private readonly struct ByStrip : ISortKey<SceneLine>
    {
        public static float KeyOf(in SceneLine item)
        {
            bool isSteep = Math.Abs(item.Line.Direction.Y) > Math.Abs(item.Line.Direction.X);
            return isSteep ? item.Line.Middle.X + SceneLine.UnitsPerDiagonal : item.Line.Middle.Y;
        }
    }
}
