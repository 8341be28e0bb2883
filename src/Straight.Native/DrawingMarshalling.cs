using System.Numerics;
using Straight.Runtime;
using Straight.Shapes;

namespace Straight.Native;

/// <summary>
/// Converts between the engine's drawings and straight_drawing. A caller may have stored or changed one, so whatever is
/// read is validated, and is copied into the arena.
/// </summary>
internal sealed unsafe class DrawingMarshalling(Arena arena)
{
    // A greater count is taken for uninitialised memory.
    private const int MaxCount = int.MaxValue / 64;

    // No position or length in pixels, and no bulge, is greater. That keeps all arithmetic on them finite.
    private const float MaxMagnitude = 1e9f;

    private readonly NativeList<Polyline> polylines = new(arena);
    private readonly NativeList<Vertex> vertices = new(arena);

    /// <summary>One block, which the C caller owns.</summary>
    public static AbiDrawing* Write(in DrawingResult result)
    {
        DrawingView view = result.View;
        var block = new ResultBlock(
            sizeof(AbiDrawing)
            + ((long)view.Polylines.Length * sizeof(AbiEntity))
            + ((long)view.Vertices.Length * sizeof(AbiVertex))
            + sizeof(AbiSegments)
            + ((long)result.Segments.Length * sizeof(Segment)));
        AbiDrawing* drawing = block.AddValue(new AbiDrawing
        {
            StructSize = (nuint)sizeof(AbiDrawing),
            EntityCount = (nuint)view.Polylines.Length,
            VertexCount = (nuint)view.Vertices.Length,
            Width = view.Sheet.Width,
            Height = view.Sheet.Height,
            ImageWidth = view.Sheet.ImageWidth,
            ImageHeight = view.Sheet.ImageHeight,
            DpiX = view.Sheet.DpiX,
            DpiY = view.Sheet.DpiY,
        });
        drawing->Entities = block.Reserve<AbiEntity>(view.Polylines.Length);
        drawing->Vertices = block.Reserve<AbiVertex>(view.Vertices.Length);
        drawing->Segments = ResultMarshalling.AddSegments(ref block, result.Segments);
        for (int index = 0; index < view.Polylines.Length; index++)
        {
            drawing->Entities[index] = ToEntity(view.Polylines[index]);
        }

        for (int index = 0; index < view.Vertices.Length; index++)
        {
            Vertex vertex = view.Vertices[index];
            drawing->Vertices[index] =
                new AbiVertex { X = vertex.Position.X, Y = vertex.Position.Y, Bulge = vertex.Bulge };
        }

        return drawing;
    }

    /// <summary>A copy that is valid until the next call. The drawing's segments are not read.</summary>
    public DrawingView Read(AbiDrawing* given)
    {
        CheckLayout(given);
        Sheet sheet = ReadSheet(given);
        vertices.Count = 0;
        for (int index = 0; index < (int)given->VertexCount; index++)
        {
            AbiVertex vertex = given->Vertices[index];
            if (!IsLength(Math.Abs(vertex.X)) || !IsLength(Math.Abs(vertex.Y)) || !IsLength(Math.Abs(vertex.Bulge)))
            {
                throw new ArgumentException($"vertex {index} of the drawing is not finite, or beyond 1e9");
            }

            vertices.Add(new Vertex(new Vector2(vertex.X, vertex.Y), vertex.Bulge, Segment: -1));
        }

        polylines.Count = 0;
        for (int index = 0; index < (int)given->EntityCount; index++)
        {
            AbiEntity entity = given->Entities[index];
            if (FaultOf(entity, vertices.Count) is { } fault)
            {
                throw new ArgumentException($"entity {index} of the drawing {fault}");
            }

            polylines.Add(ToPolyline(entity));
        }

        return new DrawingView(polylines.Span, vertices.Span, sheet);
    }

    private static void CheckLayout(AbiDrawing* given)
    {
        AbiChecks.RequireNotNull(given, "drawing");
        AbiChecks.CheckStructSize(given->StructSize, sizeof(AbiDrawing), "drawing");
        if (given->EntityCount > MaxCount
            || given->VertexCount > MaxCount
            || (given->EntityCount > 0 && given->Entities is null)
            || (given->VertexCount > 0 && given->Vertices is null))
        {
            throw new ArgumentException("drawing has a count or a pointer out of range; was it initialised?");
        }
    }

    private static Sheet ReadSheet(AbiDrawing* given)
    {
        ImageView.CheckSize(given->Width, given->Height);
        ImageView.CheckSize(given->ImageWidth, given->ImageHeight);
        if ((given->Width == 0) != (given->ImageWidth == 0) || (given->Height == 0) != (given->ImageHeight == 0))
        {
            throw new ArgumentException("only one of the drawing's size and its image's size is 0");
        }

        var ofImage = Sheet.Of(given->ImageWidth, given->ImageHeight, given->DpiX, given->DpiY);
        return ofImage with { Width = given->Width, Height = given->Height };
    }

    private static bool IsLength(float value) => value is >= 0 and <= MaxMagnitude;

    private static string? FaultOf(in AbiEntity entity, int vertexCount)
    {
        if (entity.First < 0 || entity.Count < 1 || entity.Count > vertexCount - entity.First)
        {
            return "has no vertices, or some that the drawing lacks";
        }

        if ((uint)entity.Layer > (uint)DrawingLayer.Text || (uint)entity.Dashes > (uint)DashKind.DashTwoDots)
        {
            return "has an unknown layer, or unknown dashes";
        }

        bool hasLengths = IsLength(entity.Width) && IsLength(entity.Radius) && IsLength(entity.Period);
        return hasLengths && IsLength(entity.Fill) ? null : "has an impossible width, radius, period or fill";
    }

    private static AbiEntity ToEntity(in Polyline polyline) => new()
    {
        First = polyline.First,
        Count = polyline.Count,
        Closed = polyline.IsClosed ? 1 : 0,
        Layer = (int)polyline.Layer,
        Area = polyline.Area,
        Dashes = (int)polyline.Dashes.Kind,
        Period = polyline.Dashes.Period,
        Fill = polyline.Fill,
        Width = polyline.Width,
        Radius = polyline.Radius,
    };

    private static Polyline ToPolyline(in AbiEntity entity) =>
        new(entity.First, entity.Count, entity.Closed != 0, entity.Width, entity.Fill, entity.Radius)
        {
            Layer = (DrawingLayer)entity.Layer,
            Dashes = new DashPattern((DashKind)entity.Dashes, entity.Period),
            Area = entity.Area,
        };
}
