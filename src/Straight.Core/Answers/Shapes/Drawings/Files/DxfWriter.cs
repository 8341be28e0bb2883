using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Writes polylines, given in pixels, as a DXF file of AutoCAD 2000, the oldest version that has units and line
/// weights. The drawing's origin is the image's bottom left corner, and y points up. Its units are millimetres if the
/// resolution is known, and else pixels. A file of many pages is written in parts: <see cref="Start"/>, then
/// <see cref="AddPage"/> for each page, then <see cref="End"/>, with <see cref="MoveTo"/> whenever the text so far
/// should leave memory.
/// </summary>
internal sealed class DxfWriter(Arena arena, ProgressReporter progress)
{
    private const double MillimetresPerInch = 25.4;

    // Line weights are always in physical units. Without a resolution, they are those at this many pixels to the inch.
    private const double DefaultDpi = 96;

    // The flags of a polyline: that it is closed, and that its dashes run on around its vertices.
    private const int ClosedFlag = 1;
    private const int ContinuousPatternFlag = 128;

    private readonly DxfText text = new(arena);
    private PageFrame page;
    private bool isMetric;

    /// <summary>In hundredths of a millimetre: the only line weights above 0 that the format allows.</summary>
    private static ReadOnlySpan<byte> LineWeights =>
        [5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

    /// <summary>A whole file for one drawing. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(scoped in DrawingView drawing)
    {
        Sheet sheet = drawing.Sheet;
        Start(sheet.DpiX * sheet.StretchX, sheet.DpiY * sheet.StretchY);
        AddPage(drawing.Polylines, drawing.Vertices, sheet.Height, sheet.DpiX * sheet.StretchX, sheet.DpiY * sheet.StretchY);
        End();
        return text.Bytes;
    }

    /// <summary>Starts a file. The first page's resolution sets the units and the length of dashes.</summary>
    public void Start(double dpiX, double dpiY)
    {
        isMetric = dpiX > 0;
        text.StartFile();
        var sections = new DxfSections(text);
        sections.WriteHeader(isMetric);
        sections.WriteTables(FrameOf(top: 0, dpiX, dpiY).UnitsPerColumn);
        sections.WriteBlocks();
        text.BeginSection("ENTITIES"u8);
    }

    /// <summary>
    /// Adds a page whose top lies <paramref name="top"/> of its own pixels above the origin. Its resolution counts only
    /// in a file whose units are millimetres.
    /// </summary>
    public void AddPage(
        ReadOnlySpan<Polyline> polylines, ReadOnlySpan<Vertex> vertices, double top, double dpiX, double dpiY)
    {
        page = FrameOf(top, dpiX, dpiY);
        progress.BeginPhase(vertices.Length);
        foreach (Polyline polyline in polylines)
        {
            ReadOnlySpan<Vertex> own = vertices.Slice(polyline.First, polyline.Count);
            if (polyline.IsCircle)
            {
                AddCircle(polyline, own[0].Position);
            }
            else if (own.Length == 2 && !polyline.IsClosed && own[0].Bulge == 0)
            {
                AddLine(polyline, own[0].Position, own[1].Position);
            }
            else
            {
                AddPolyline(polyline, own);
            }
        }
    }

    /// <summary>Ends the file, after its last page.</summary>
    public void End()
    {
        text.EndSection();
        new DxfSections(text).WriteObjects();
        text.Add(DxfCode.ObjectType, "EOF"u8);
    }

    /// <summary>Writes the text so far to a stream, and forgets it.</summary>
    public void MoveTo(Stream stream)
    {
        stream.Write(text.Bytes);
        text.Clear();
    }

    private static int NearestLineWeight(double exactWeight)
    {
        int nearest = LineWeights[0];
        foreach (byte allowed in LineWeights)
        {
            if (Math.Abs(allowed - exactWeight) < Math.Abs(nearest - exactWeight))
            {
                nearest = allowed;
            }
        }

        return nearest;
    }

    private PageFrame FrameOf(double top, double dpiX, double dpiY) =>
        isMetric ? new PageFrame(MillimetresPerInch / dpiX, MillimetresPerInch / dpiY, top) : new PageFrame(1, 1, top);

    /// <summary>The width of a polyline's pen, in hundredths of a millimetre.</summary>
    private double ExactLineWeight(in Polyline polyline)
    {
        double millimetresPerPixel = isMetric ? page.UnitsPerPixel : MillimetresPerInch / DefaultDpi;
        return 100 * polyline.Width * millimetresPerPixel;
    }

    private void AddCircle(in Polyline polyline, Vector2 centre)
    {
        BeginEntity("CIRCLE"u8, "AcDbCircle"u8, polyline);
        AddPoint(DxfCode.X, DxfCode.Y, centre);
        text.Add(DxfCode.Radius, polyline.Radius * page.UnitsPerPixel);
    }

    private void AddLine(in Polyline polyline, Vector2 start, Vector2 end)
    {
        BeginEntity("LINE"u8, "AcDbLine"u8, polyline);
        AddPoint(DxfCode.X, DxfCode.Y, start);
        AddPoint(DxfCode.EndX, DxfCode.EndY, end);
    }

    private void AddPolyline(in Polyline polyline, ReadOnlySpan<Vertex> vertices)
    {
        BeginEntity("LWPOLYLINE"u8, "AcDbPolyline"u8, polyline);
        text.Add(DxfCode.VertexCount, vertices.Length);
        text.Add(DxfCode.Flags, polyline.IsClosed ? ContinuousPatternFlag | ClosedFlag : ContinuousPatternFlag);

        // A pen that is wider than any line weight is also given as the polyline's geometric width.
        if (ExactLineWeight(polyline) > LineWeights[^1])
        {
            text.Add(DxfCode.ConstantWidth, polyline.Width * page.UnitsPerPixel);
        }

        foreach (Vertex vertex in vertices)
        {
            AddPoint(DxfCode.X, DxfCode.Y, vertex.Position);
            if (vertex.Bulge != 0)
            {
                // An arc to the left of its chord turns clockwise, for which the format has a negative bulge.
                text.Add(DxfCode.Bulge, -vertex.Bulge);
            }
        }
    }

    /// <summary>Begins an entity with a polyline's pen: its line type if it is dashed, and its line weight.</summary>
    private void BeginEntity(ReadOnlySpan<byte> type, ReadOnlySpan<byte> subclass, in Polyline polyline)
    {
        text.BeginEntity(type, DxfText.ModelSpaceHandle);
        if (polyline.IsDashed)
        {
            text.Add(DxfCode.LineType, DxfLineTypes.NameOf(DxfLineTypes.NearestPattern(polyline.Fill)));
        }

        text.Add(DxfCode.LineWeight, NearestLineWeight(ExactLineWeight(polyline)));
        text.Add(DxfCode.Subclass, subclass);
    }

    /// <summary>Adds a point of the image, whose origin lies half a pixel within its top left corner.</summary>
    private void AddPoint(int codeOfX, int codeOfY, Vector2 point)
    {
        progress.Step();
        text.Add(codeOfX, (point.X + 0.5) * page.UnitsPerColumn);
        text.Add(codeOfY, (page.Top - 0.5 - point.Y) * page.UnitsPerRow);
    }

    /// <summary>Where a page's pixels lie in the drawing.</summary>
    /// <param name="UnitsPerColumn">The width of a pixel, in drawing units.</param>
    /// <param name="UnitsPerRow">The height of a pixel, in drawing units.</param>
    /// <param name="Top">The height of the page's top above the origin, in its own pixels.</param>
    private readonly record struct PageFrame(double UnitsPerColumn, double UnitsPerRow, double Top)
    {
        /// <summary>The geometric mean of a pixel's sides, for lengths that have no direction.</summary>
        public double UnitsPerPixel => Math.Sqrt(UnitsPerColumn * UnitsPerRow);
    }
}
