using System.Numerics;
using Straight.Calibration;
using Straight.Geometry;

namespace Straight.Native;

/// <summary>
/// Copies the engine's results into the structs of straight.h. Each result is one <see cref="ResultBlock"/>, which the
/// C caller owns and frees. The engine's item types have the layout of their C counterparts, so arrays are copied as
/// they are. Only a quadrilateral is spread over parallel arrays.
/// </summary>
internal static unsafe class ResultMarshalling
{
    public static AbiSegments* ToSegments(in SegmentResult result)
    {
        var block = new ResultBlock(
            sizeof(AbiSegments)
            + BytesOf(result.Segments)
            + BytesOf(result.Descriptors)
            + BytesOf(result.Ids)
            + BytesOf(result.Ages)
            + BytesOf(result.Confidences));
        AbiSegments* segments = AddSegments(ref block, result.Segments);
        if (result.IsDescribed)
        {
            segments->Descriptors = (byte*)block.AddArray(result.Descriptors);
        }

        if (result.IsTracked)
        {
            segments->Ids = block.AddArray(result.Ids);
            segments->Ages = block.AddArray(result.Ages);
        }

        if (result.HasConfidences)
        {
            segments->Confidences = block.AddArray(result.Confidences);
        }

        return segments;
    }

    public static AbiMatches* ToMatches(ReadOnlySpan<SegmentPair> pairs)
    {
        var block = new ResultBlock(sizeof(AbiMatches) + BytesOf(pairs));
        AbiMatches* matches = block.AddValue(new AbiMatches { StructSize = (nuint)sizeof(AbiMatches) });
        matches->Count = (nuint)pairs.Length;
        matches->Pairs = (AbiPair*)block.AddArray(pairs);
        return matches;
    }

    public static AbiCamera* ToCamera(in CameraResult result)
    {
        // The vanishing points, the horizon and the rotation are in the parameters, so the size of those bounds theirs.
        CameraParameters parameters = result.Parameters;
        var block = new ResultBlock(
            sizeof(AbiCamera)
            + sizeof(CameraParameters)
            + (2 * sizeof(Matrix3))
            + sizeof(AbiSegments)
            + BytesOf(result.Segments)
            + BytesOf(result.Directions));

        AbiCamera* camera = block.AddValue(new AbiCamera { StructSize = (nuint)sizeof(AbiCamera) });
        ReadOnlySpan<Vector3d> vanishingPoints = parameters.VanishingPoints[..parameters.PointCount];
        camera->PointCount = (nuint)vanishingPoints.Length;
        camera->VanishingPoints = (double*)block.AddArray(vanishingPoints);
        camera->Horizon = (double*)AddOptional(ref block, parameters.Horizon);
        camera->Rotation = (double*)AddOptional(ref block, parameters.Rotation);
        camera->Upright = (double*)AddOptional(ref block, parameters.Upright());
        camera->Level = (double*)AddOptional(ref block, parameters.Level);
        camera->Segments = AddSegments(ref block, result.Segments);
        camera->Directions = block.AddArray(result.Directions);
        camera->Focal = parameters.Focal ?? 0;
        camera->FocalError = parameters.FocalError ?? 0;
        *(Matrix3*)camera->Matrix = parameters.Matrix;
        *(CameraParameters.Coefficients*)camera->Distortion = parameters.Distortion;

        // The header calls the coefficients of the division model of radial distortion "bow".
        camera->Bow[0] = parameters.K1;
        camera->Bow[1] = parameters.K2;
        camera->BowRadius = parameters.Radius;
        *(Vector3d*)camera->Vertical = parameters.Vertical ?? default;
        camera->ImageWidth = (int)parameters.ImageSize.X;
        camera->ImageHeight = (int)parameters.ImageSize.Y;
        return camera;
    }

    public static AbiQuadrilaterals* ToQuadrilaterals(ReadOnlySpan<Quadrilateral> items, int width, int height)
    {
        long itemBytes = sizeof(AbiQuadrilateral) + sizeof(float) + QuadrilateralMarshalling.SideCount;
        var block = new ResultBlock(sizeof(AbiQuadrilaterals) + (items.Length * itemBytes));
        AbiQuadrilaterals* quadrilaterals =
            block.AddValue(new AbiQuadrilaterals { StructSize = (nuint)sizeof(AbiQuadrilaterals) });
        quadrilaterals->Count = (nuint)items.Length;
        quadrilaterals->Items = block.Reserve<AbiQuadrilateral>(items.Length);
        quadrilaterals->Confidences = block.Reserve<float>(items.Length);
        quadrilaterals->Borders = block.Reserve<byte>(QuadrilateralMarshalling.SideCount * items.Length);
        quadrilaterals->ImageWidth = width;
        quadrilaterals->ImageHeight = height;
        for (int index = 0; index < items.Length; index++)
        {
            QuadrilateralMarshalling.Write(items[index], quadrilaterals, index);
        }

        return quadrilaterals;
    }

    public static AbiGraph* ToGraph(ReadOnlySpan<Vector2> points, ReadOnlySpan<GraphEdge> edges)
    {
        var block = new ResultBlock(sizeof(AbiGraph) + BytesOf(points) + BytesOf(edges));
        AbiGraph* graph = block.AddValue(new AbiGraph { StructSize = (nuint)sizeof(AbiGraph) });
        graph->PointCount = (nuint)points.Length;
        graph->Points = (float*)block.AddArray(points);
        graph->EdgeCount = (nuint)edges.Length;
        graph->Edges = (AbiEdge*)block.AddArray(edges);
        return graph;
    }

    public static AbiFaces* ToFaces(ReadOnlySpan<int> starts, ReadOnlySpan<int> points)
    {
        var block = new ResultBlock(sizeof(AbiFaces) + BytesOf(starts) + BytesOf(points));
        AbiFaces* faces = block.AddValue(new AbiFaces { StructSize = (nuint)sizeof(AbiFaces) });
        faces->Count = (nuint)(starts.Length - 1);
        faces->Starts = block.AddArray(starts);
        faces->Points = block.AddArray(points);
        return faces;
    }

    /// <summary>The text gets a terminating zero, which its size does not count.</summary>
    public static AbiText* ToText(ReadOnlySpan<byte> bytes)
    {
        var block = new ResultBlock(sizeof(AbiText) + BytesOf(bytes) + 1);
        AbiText* text = block.AddValue(new AbiText { StructSize = (nuint)sizeof(AbiText) });
        text->Size = (nuint)bytes.Length;
        text->Data = block.AddArray(bytes);
        text->Data[bytes.Length] = 0;
        return text;
    }

    /// <summary>Adds a straight_segments and its elements, without descriptors or ids.</summary>
    public static AbiSegments* AddSegments(ref ResultBlock block, scoped ReadOnlySpan<Segment> items)
    {
        AbiSegments* segments = block.AddValue(new AbiSegments { StructSize = (nuint)sizeof(AbiSegments) });
        segments->Count = (nuint)items.Length;
        segments->ElementSize = (nuint)sizeof(Segment);
        segments->ElementType = (int)ElementType.Segment;
        segments->Data = block.AddArray(items);
        return segments;
    }

    /// <summary>A missing value becomes a null pointer.</summary>
    private static T* AddOptional<T>(ref ResultBlock block, T? value)
        where T : unmanaged => value is { } present ? block.AddValue(present) : null;

    private static long BytesOf<T>(ReadOnlySpan<T> items)
        where T : unmanaged => (long)items.Length * sizeof(T);
}
