using System.Numerics;
using Straight.Shapes;

namespace Straight.Tests;

/// <summary>A traced drawing through the public C# API, and the sheet that it is traced on.</summary>
[TestClass]
public sealed class DrawingApiTests
{
    [TestMethod]
    public void ADrawingGivesItsFilesAndItsGraphAndAReusedOneLeavesNoGarbage()
    {
        var canvas = new Canvas(200, 100, 230);
        canvas.Stroke(Canvas.Through(100, 50, degrees: 0, length: 160), thickness: 3, ink: 20);
        ImageView image = canvas.View;
        using var detector = new Detector(new DetectorOptions { Text = true });
        Drawing drawing = detector.Vectorize(image, dpiX: 254, dpiY: 127);
        Assert.AreEqual(1, drawing.Count);
        Assert.Contains("\nLINE\n", drawing.ToDxf());
        Assert.Contains("width=\"20mm\" height=\"20mm\"", drawing.ToSvg());
        Assert.AreEqual(50, drawing.Graph.Points[0].Y, 0.3);
        Assert.ThrowsExactly<OperationCanceledException>(() => drawing.ToSvg(_ => false));
        Assert.ThrowsExactly<ArgumentException>(() => detector.Vectorize(canvas.View, dpiX: -1));

        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        detector.Vectorize(image, dpiX: 254, dpiY: 127, into: drawing);
        Assert.AreEqual(allocatedBefore, GC.GetAllocatedBytesForCurrentThread());

        // Nothing of the last image may be traced again.
        detector.Vectorize(new Canvas(2, 2, 0).View, into: drawing);
        Assert.AreEqual((0, 0), (drawing.Count, drawing.Graph.Points.Length));
    }

    [TestMethod]
    public void ASheetOfSquarePixelsIsAValidImageOfBoundedSize()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10_000; trial++)
        {
            int width = random.Next(1, ImageView.MaxSide + 1);
            int height = random.Next(1, (int)Math.Min(ImageView.MaxSide, ImageView.MaxPixels / width) + 1);
            double dpiY = 100 * Math.Pow(10, (trial % 4) * ((2 * random.NextDouble()) - 1));
            Sheet sheet = Sheet.Of(width, height, 100, dpiY).WithSquarePixels();
            ImageView.CheckSize(sheet.Width, sheet.Height);
            Assert.IsTrue(sheet is { StretchX: > 0 and <= 4, StretchY: > 0 and <= 4 }, sheet.ToString());

            // Rounding moves each side by up to a pixel.
            double aspect = (width / sheet.DpiX) / (height / sheet.DpiY);
            Assert.AreEqual(aspect * sheet.Height, sheet.Width, 1 + aspect, sheet.ToString());
            Vector2 corner = sheet.ToImage(new Vector2(sheet.Width - 0.5f, sheet.Height - 0.5f));
            Assert.AreEqual(0, Vector2.Distance(corner, new Vector2(width - 0.5f, height - 0.5f)), 0.01);
        }
    }
}
