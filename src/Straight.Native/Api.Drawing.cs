using System.Runtime.InteropServices;
using Straight.Shapes;

namespace Straight.Native;

/// <summary>The functions of straight.h that trace a drawing, and write its files.</summary>
internal static unsafe partial class Api
{
    public static void Vectorize(
        AbiImage* image,
        AbiImage* mask,
        AbiOptions* options,
        double dpiX,
        double dpiY,
        delegate* unmanaged<double, void*, int> progress,
        void* userData,
        AbiDrawing** drawing)
    {
        AbiChecks.ClearOutput(drawing, "drawing");
        using var temporary = new TemporaryDetector(options, progress, userData);
        NativeDetector detector = temporary.Detector;
        ImageView imageView = InputMarshalling.ReadImage(image, "image");
        ImageView maskView = InputMarshalling.ReadMask(mask);
        DrawingResult result = detector.Engine.Vectorize(imageView, maskView, dpiX, dpiY, detector.Callback);
        *drawing = DrawingMarshalling.Write(result);
    }

    public static void DrawingToDxf(
        AbiDrawing* drawing, delegate* unmanaged<double, void*, int> progress, void* userData, AbiText** text)
    {
        AbiChecks.ClearOutput(text, "text");
        using var temporary = new TemporaryDetector(options: null, progress, userData);
        NativeDetector detector = temporary.Detector;
        DrawingView view = detector.Drawings.Read(drawing);
        *text = ResultMarshalling.ToText(detector.Engine.ToDxf(view, detector.Callback));
    }

    public static void DrawingToSvg(
        AbiDrawing* drawing, delegate* unmanaged<double, void*, int> progress, void* userData, AbiText** text)
    {
        AbiChecks.ClearOutput(text, "text");
        using var temporary = new TemporaryDetector(options: null, progress, userData);
        NativeDetector detector = temporary.Detector;
        DrawingView view = detector.Drawings.Read(drawing);
        *text = ResultMarshalling.ToText(detector.Engine.ToSvg(view, detector.Callback));
    }

    public static void DrawingFree(AbiDrawing* drawing) => NativeMemory.Free(drawing);
}
