// Written by build/mirrors.py from straight.h, which documents these. Do not edit.
using System.Runtime.InteropServices;
using DNNE;

// C code assigns the fields.
#pragma warning disable CS0649

namespace Straight.Native;

internal enum Status
{
    Ok = 0,
    InvalidArgument = 1,
    OutOfMemory = 2,
    Busy = 3,
    Cancelled = 4,
    Internal = 5,
}

internal unsafe struct AbiOptions
{
    public nuint StructSize;
    public int Preset;
    public int Threads;
    public int Mode;
    public int Polarity;
    public int ChannelOrder;
    public int MaxSegments;
    public int Scale;
    public int Bins;
    public int MaxGap;
    public int MapSize;
    public double MinLength;
    public fixed double AngleRange[2];
    public fixed double ValueRange[2];
    public double EdgeThreshold;
    public double WindowRadius;
    public double Prominence;
    public double UncertaintyRadius;
    public double PositionRange;
    public double RemovalAngle;
    public double MaxBend;
    public fixed double WidthRange[2];
    public int Ink;
    public int Color;
    public int Describe;
    public int Reserved;
    public double FocalPrior;
    public int Lens;
    public int Nested;
    public int Text;
    public int Order;
}

internal unsafe struct AbiImage
{
    public nuint StructSize;
    public void* Pixels;
    public long Stride;
    public int Width;
    public int Height;
    public int Format;
    public int Reserved;
}

internal unsafe struct AbiSegment
{
    public float X1;
    public float Y1;
    public float X2;
    public float Y2;
    public float Score;
    public float Width;
    public float Fill;
    public float Bend;
}

internal unsafe struct AbiSegments
{
    public nuint StructSize;
    public nuint Count;
    public nuint ElementSize;
    public void* Data;
    public byte* Descriptors;
    public long* Ids;
    public int* Ages;
    public int ElementType;
    public float* Confidences;
}

internal unsafe struct AbiPair
{
    public int First;
    public int Second;
}

internal unsafe struct AbiMatches
{
    public nuint StructSize;
    public nuint Count;
    public AbiPair* Pairs;
}

internal unsafe struct AbiCamera
{
    public nuint StructSize;
    public nuint PointCount;
    public double* VanishingPoints;
    public AbiSegments* Segments;
    public int* Directions;
    public double* Horizon;
    public double* Rotation;
    public double* Upright;
    public double Focal;
    public double FocalError;
    public fixed double Matrix[9];
    public fixed double Distortion[8];
    public fixed double Bow[2];
    public double BowRadius;
    public fixed double Vertical[3];
    public int ImageWidth;
    public int ImageHeight;
    public double* Level;
}

internal unsafe struct AbiQuadrilateral
{
    public fixed float Corners[8];
    public float Score;
    public float Aspect;
}

internal unsafe struct AbiQuadrilaterals
{
    public nuint StructSize;
    public nuint Count;
    public AbiQuadrilateral* Items;
    public float* Confidences;
    public byte* Borders;
    public int ImageWidth;
    public int ImageHeight;
}

internal unsafe struct AbiEdge
{
    public int Start;
    public int End;
    public int Segment;
}

internal unsafe struct AbiGraph
{
    public nuint StructSize;
    public nuint PointCount;
    public float* Points;
    public nuint EdgeCount;
    public AbiEdge* Edges;
}

internal unsafe struct AbiFaces
{
    public nuint StructSize;
    public nuint Count;
    public int* Starts;
    public int* Points;
}

internal unsafe struct AbiText
{
    public nuint StructSize;
    public nuint Size;
    public byte* Data;
}

internal unsafe struct AbiVertex
{
    public float X;
    public float Y;
    public float Bulge;
}

internal unsafe struct AbiEntity
{
    public int First;
    public int Count;
    public int Closed;
    public int Layer;
    public int Area;
    public int Dashes;
    public float Period;
    public float Fill;
    public float Width;
    public float Radius;
}

internal unsafe struct AbiDrawing
{
    public nuint StructSize;
    public nuint EntityCount;
    public AbiEntity* Entities;
    public nuint VertexCount;
    public AbiVertex* Vertices;
    public AbiSegments* Segments;
    public int Width;
    public int Height;
    public int ImageWidth;
    public int ImageHeight;
    public double DpiX;
    public double DpiY;
}

/// <summary>Each calls its namesake in <see cref="Api"/>, and lets no exception leave.</summary>
internal static unsafe class Exports
{
#if HOST_ENTRY
    // host/entry.c owns the public names.
    private const string Prefix = "straight_managed_";
#else
    private const string Prefix = "straight_";
#endif

    [UnmanagedCallersOnly(EntryPoint = Prefix + "version")]
    [C99DeclCode("#include <straight.h>")]
    [return: C99Type("const char*")]
    public static byte* Version() => Api.Version();

    [UnmanagedCallersOnly(EntryPoint = Prefix + "cpu_level")]
    [return: C99Type("const char*")]
    public static byte* CpuLevel() => Api.CpuLevel();

    [UnmanagedCallersOnly(EntryPoint = Prefix + "last_error")]
    [return: C99Type("const char*")]
    public static byte* LastError() => Api.LastError();

    [UnmanagedCallersOnly(EntryPoint = Prefix + "options_init")]
    [return: C99Type("straight_status")]
    public static int OptionsInit(
        [C99Type("straight_options*")] AbiOptions* options,
        [C99Type("size_t")] nuint structSize)
    {
        try
        {
            Api.OptionsInit(options, structSize);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "check_size")]
    [return: C99Type("straight_status")]
    public static int CheckSize(
        [C99Type("int64_t")] long width,
        [C99Type("int64_t")] long height)
    {
        try
        {
            Api.CheckSize(width, height);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detect")]
    [return: C99Type("straight_status")]
    public static int Detect(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.Detect(image, mask, options, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_create")]
    [return: C99Type("straight_status")]
    public static int DetectorCreate(
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_detector**")] void** detector)
    {
        try
        {
            Api.DetectorCreate(options, detector);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_set_progress")]
    [return: C99Type("straight_status")]
    public static int DetectorSetProgress(
        [C99Type("straight_detector*")] void* detector,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData)
    {
        try
        {
            Api.DetectorSetProgress(detector, progress, userData);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_detect")]
    [return: C99Type("straight_status")]
    public static int DetectorDetect(
        [C99Type("straight_detector*")] void* detector,
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.DetectorDetect(detector, image, mask, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_destroy")]
    [return: C99Type("straight_status")]
    public static int DetectorDestroy(
        [C99Type("straight_detector*")] void* detector)
    {
        try
        {
            Api.DetectorDestroy(detector);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "segments_free")]
    public static void SegmentsFree(
        [C99Type("straight_segments*")] AbiSegments* segments) => Api.SegmentsFree(segments);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "describe")]
    [return: C99Type("straight_status")]
    public static int Describe(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_segments*")] AbiSegments* lines,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.Describe(image, lines, options, progress, userData, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "detector_describe")]
    [return: C99Type("straight_status")]
    public static int DetectorDescribe(
        [C99Type("straight_detector*")] void* detector,
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_segments*")] AbiSegments* lines,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.DetectorDescribe(detector, image, mask, lines, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "match")]
    [return: C99Type("straight_status")]
    public static int Match(
        [C99Type("const straight_segments*")] AbiSegments* first,
        [C99Type("const straight_segments*")] AbiSegments* second,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_matches**")] AbiMatches** matches)
    {
        try
        {
            Api.Match(first, second, progress, userData, matches);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "matches_free")]
    public static void MatchesFree(
        [C99Type("straight_matches*")] AbiMatches* matches) => Api.MatchesFree(matches);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "homography")]
    [return: C99Type("straight_status")]
    public static int Homography(
        [C99Type("const straight_segments*")] AbiSegments* first,
        [C99Type("const straight_segments*")] AbiSegments* second,
        [C99Type("const straight_matches*")] AbiMatches* pairs,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("double*")] double* nineNumbers,
        [C99Type("int32_t*")] int* found)
    {
        try
        {
            Api.Homography(first, second, pairs, progress, userData, nineNumbers, found);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_create")]
    [return: C99Type("straight_status")]
    public static int TrackerCreate(
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_tracker**")] void** tracker)
    {
        try
        {
            Api.TrackerCreate(options, tracker);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_set_progress")]
    [return: C99Type("straight_status")]
    public static int TrackerSetProgress(
        [C99Type("straight_tracker*")] void* tracker,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData)
    {
        try
        {
            Api.TrackerSetProgress(tracker, progress, userData);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_track")]
    [return: C99Type("straight_status")]
    public static int TrackerTrack(
        [C99Type("straight_tracker*")] void* tracker,
        [C99Type("const straight_image*")] AbiImage* frame,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.TrackerTrack(tracker, frame, mask, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_reset")]
    [return: C99Type("straight_status")]
    public static int TrackerReset(
        [C99Type("straight_tracker*")] void* tracker)
    {
        try
        {
            Api.TrackerReset(tracker);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_destroy")]
    [return: C99Type("straight_status")]
    public static int TrackerDestroy(
        [C99Type("straight_tracker*")] void* tracker)
    {
        try
        {
            Api.TrackerDestroy(tracker);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "estimate_camera")]
    [return: C99Type("straight_status")]
    public static int EstimateCamera(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("double")] double focal,
        [C99Type("const double*")] double* centre,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_camera**")] AbiCamera** camera)
    {
        try
        {
            Api.EstimateCamera(image, mask, options, focal, centre, progress, userData, camera);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "camera_undistort")]
    [return: C99Type("straight_status")]
    public static int CameraUndistort(
        [C99Type("const straight_camera*")] AbiCamera* camera,
        [C99Type("const double*")] double* points,
        [C99Type("size_t")] nuint count,
        [C99Type("double*")] double* undistorted)
    {
        try
        {
            Api.CameraUndistort(camera, points, count, undistorted);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "camera_level")]
    [return: C99Type("straight_status")]
    public static int CameraLevel(
        [C99Type("const straight_camera*")] AbiCamera* camera,
        [C99Type("double*")] double* nineNumbers,
        [C99Type("int32_t*")] int* found)
    {
        try
        {
            Api.CameraLevel(camera, nineNumbers, found);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "camera_upright")]
    [return: C99Type("straight_status")]
    public static int CameraUpright(
        [C99Type("const straight_camera*")] AbiCamera* camera,
        [C99Type("double")] double strength,
        [C99Type("int32_t")] int crop,
        [C99Type("double*")] double* nineNumbers,
        [C99Type("int32_t*")] int* found)
    {
        try
        {
            Api.CameraUpright(camera, strength, crop, nineNumbers, found);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "camera_free")]
    public static void CameraFree(
        [C99Type("straight_camera*")] AbiCamera* camera) => Api.CameraFree(camera);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "find_quadrilaterals")]
    [return: C99Type("straight_status")]
    public static int FindQuadrilaterals(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_quadrilaterals**")] AbiQuadrilaterals** quadrilaterals)
    {
        try
        {
            Api.FindQuadrilaterals(image, mask, options, progress, userData, quadrilaterals);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "quadrilaterals_flattening")]
    [return: C99Type("straight_status")]
    public static int QuadrilateralsFlattening(
        [C99Type("const straight_quadrilaterals*")] AbiQuadrilaterals* quadrilaterals,
        [C99Type("size_t")] nuint index,
        [C99Type("double*")] double* nineNumbers,
        [C99Type("int32_t*")] int* width,
        [C99Type("int32_t*")] int* height)
    {
        try
        {
            Api.QuadrilateralsFlattening(quadrilaterals, index, nineNumbers, width, height);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "quadrilaterals_free")]
    public static void QuadrilateralsFree(
        [C99Type("straight_quadrilaterals*")] AbiQuadrilaterals* quadrilaterals) => Api.QuadrilateralsFree(quadrilaterals);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "hough_lines")]
    [return: C99Type("straight_status")]
    public static int HoughLines(
        [C99Type("const straight_image*")] AbiImage* edges,
        [C99Type("int32_t")] int threshold,
        [C99Type("int32_t")] int minLength,
        [C99Type("int32_t")] int maxGap,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Api.HoughLines(edges, threshold, minLength, maxGap, progress, userData, segments);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "connect")]
    [return: C99Type("straight_status")]
    public static int Connect(
        [C99Type("const straight_segments*")] AbiSegments* segments,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_graph**")] AbiGraph** graph)
    {
        try
        {
            Api.Connect(segments, progress, userData, graph);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "graph_free")]
    public static void GraphFree(
        [C99Type("straight_graph*")] AbiGraph* graph) => Api.GraphFree(graph);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "find_faces")]
    [return: C99Type("straight_status")]
    public static int FindFaces(
        [C99Type("const straight_graph*")] AbiGraph* graph,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_faces**")] AbiFaces** faces)
    {
        try
        {
            Api.FindFaces(graph, progress, userData, faces);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "faces_free")]
    public static void FacesFree(
        [C99Type("straight_faces*")] AbiFaces* faces) => Api.FacesFree(faces);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "to_dxf")]
    [return: C99Type("straight_status")]
    public static int ToDxf(
        [C99Type("const straight_segments*")] AbiSegments* segments,
        [C99Type("int32_t")] int imageHeight,
        [C99Type("double")] double dpiX,
        [C99Type("double")] double dpiY,
        [C99Type("straight_text**")] AbiText** text)
    {
        try
        {
            Api.ToDxf(segments, imageHeight, dpiX, dpiY, text);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "to_dxf_with_progress")]
    [return: C99Type("straight_status")]
    public static int ToDxfWithProgress(
        [C99Type("const straight_segments*")] AbiSegments* segments,
        [C99Type("int32_t")] int imageHeight,
        [C99Type("double")] double dpiX,
        [C99Type("double")] double dpiY,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_text**")] AbiText** text)
    {
        try
        {
            Api.ToDxfWithProgress(segments, imageHeight, dpiX, dpiY, progress, userData, text);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "text_free")]
    public static void TextFree(
        [C99Type("straight_text*")] AbiText* text) => Api.TextFree(text);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "vectorize")]
    [return: C99Type("straight_status")]
    public static int Vectorize(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("double")] double dpiX,
        [C99Type("double")] double dpiY,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_drawing**")] AbiDrawing** drawing)
    {
        try
        {
            Api.Vectorize(image, mask, options, dpiX, dpiY, progress, userData, drawing);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "drawing_to_dxf")]
    [return: C99Type("straight_status")]
    public static int DrawingToDxf(
        [C99Type("const straight_drawing*")] AbiDrawing* drawing,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_text**")] AbiText** text)
    {
        try
        {
            Api.DrawingToDxf(drawing, progress, userData, text);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "drawing_to_svg")]
    [return: C99Type("straight_status")]
    public static int DrawingToSvg(
        [C99Type("const straight_drawing*")] AbiDrawing* drawing,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_text**")] AbiText** text)
    {
        try
        {
            Api.DrawingToSvg(drawing, progress, userData, text);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return Native.LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "drawing_free")]
    public static void DrawingFree(
        [C99Type("straight_drawing*")] AbiDrawing* drawing) => Api.DrawingFree(drawing);
}
