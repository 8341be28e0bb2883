using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Shapes;

namespace Straight.Native;

/// <summary>The functions of straight.h that give the faces of a graph.</summary>
internal static unsafe partial class Api
{
    // In bytes: the size of straight_graph in the first release that had it.
    private const int FirstGraphSize = 40;

    // Each edge is numbered twice, once for each direction, and those numbers must fit an int.
    private const int MaxGraphItems = int.MaxValue / 2;

    public static void FindFaces(
        AbiGraph* graph, delegate* unmanaged<double, void*, int> progress, void* userData, AbiFaces** faces)
    {
        AbiChecks.ClearOutput(faces, "faces");
        AbiChecks.RequireNotNull(graph, "graph");
        AbiChecks.CheckStructSize(graph->StructSize, FirstGraphSize, "graph");
        ReadOnlySpan<Vector2> points = GraphItems((Vector2*)graph->Points, graph->PointCount, "graph->points");
        ReadOnlySpan<GraphEdge> edges = GraphItems((GraphEdge*)graph->Edges, graph->EdgeCount, "graph->edges");
        using var temporary = new TemporaryDetector(options: null, progress, userData);
        FaceFinder finder = temporary.Detector.Engine.FindFaces(points, edges, temporary.Detector.Callback);
        *faces = ResultMarshalling.ToFaces(finder.Starts, finder.Points);
    }

    public static void FacesFree(AbiFaces* faces) => NativeMemory.Free(faces);

    /// <summary>One of the arrays of a caller's graph. Its pointer may be null if it is empty.</summary>
    private static ReadOnlySpan<T> GraphItems<T>(T* items, nuint count, string name)
        where T : unmanaged
    {
        if (count > MaxGraphItems)
        {
            throw new ArgumentException($"{name} has {count} items, but at most {MaxGraphItems} are allowed");
        }

        if (count > 0)
        {
            AbiChecks.RequireNotNull(items, name);
        }

        return new ReadOnlySpan<T>(items, (int)count);
    }
}
