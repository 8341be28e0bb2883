using System.Numerics;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Writes drawings as a DXF file of AutoCAD 2000, the oldest version that has units and line weights. The origin is the
/// first page's bottom left corner, and y points up. The units are millimetres if the resolution is known, and else
/// pixels. A file of many pages is written in parts: <see cref="Start"/> with the first, <see cref="AddPage"/> for each
/// further one, then <see cref="End"/>, with <see cref="MoveTo"/> whenever the text so far should leave memory.
/// </summary>
internal sealed class DxfWriter(Arena arena, ProgressReporter progress)
{
    // The flags of a polyline: that it is closed, and that its dashes run on around its vertices.
    private const int ClosedFlag = 1;
    private const int ContinuousPatternFlag = 128;

    // The least scale of a line type that is not rounded to 0, which the format forbids.
    private const double MinLineTypeScale = 1e-5;

    private readonly DxfText text = new(arena);
    private PageFrame firstPage;
    private PageFrame page;
    private Extents extents;

    /// <summary>In hundredths of a millimetre: the only line weights above 0 that the format allows.</summary>
    private static ReadOnlySpan<byte> LineWeights =>
        [5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];

    /// <summary>A whole file for one drawing. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Write(scoped in DrawingView drawing)
    {
        Start(drawing, PageFrame.Of(drawing.Sheet));
        End();
        return text.Bytes;
    }

    /// <summary>Starts a file with its first page, which sets the units, the extents and the viewport.</summary>
    public void Start(scoped in DrawingView drawing, PageFrame frame)
    {
        firstPage = frame;
        extents = Extents.Empty.With(drawing, frame);
        WriteHead();
        AddEntities(drawing, frame);
    }

    /// <summary>Adds a further page, whose frame has the units of the first.</summary>
    public void AddPage(scoped in DrawingView drawing, PageFrame frame)
    {
        extents = extents.With(drawing, frame);
        AddEntities(drawing, frame);
    }

    /// <summary>Ends the file, after its last page.</summary>
    public void End()
    {
        text.EndSection();
        new DxfSections(text).WriteObjects();
        text.Add(DxfCode.ObjectType, "EOF"u8);
    }

    /// <summary>
    /// Replaces the text with what comes before the entities, with the extents of all pages so far. Its length is
    /// always the same, so after <see cref="End"/> it can be written over the start of the file.
    /// </summary>
    public void WriteHead()
    {
        Extents box = extents.IsEmpty ? new Extents(0, 0, firstPage.Width, firstPage.Height) : extents;
        var lowerLeft = (box.Left, firstPage.Height - box.Bottom);
        var upperRight = (box.Right, firstPage.Height - box.Top);
        text.StartFile();
        var sections = new DxfSections(text);
        sections.WriteHeader(firstPage.IsMetric, lowerLeft, upperRight);
        sections.WriteTables(lowerLeft, upperRight);
        sections.WriteBlocks();
        text.BeginSection("ENTITIES"u8);
    }

    /// <summary>Writes the text so far to a stream, and forgets it.</summary>
    public void MoveTo(Stream stream)
    {
        stream.Write(text.Bytes);
        text.Clear();
    }

    /// <summary>A line without a width gets 0, which is the thinnest that a device can draw.</summary>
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

        return exactWeight > 0 ? nearest : 0;
    }

    /// <summary>The width of a polyline's pen, in hundredths of a millimetre.</summary>
    private double ExactLineWeight(in Polyline polyline) => 100 * polyline.Width * page.MillimetresPerPixel;

    private void AddEntities(scoped in DrawingView drawing, PageFrame frame)
    {
        page = frame;
        progress.BeginPhase(drawing.Vertices.Length);
        foreach (Polyline polyline in drawing.Polylines)
        {
            // A pen that is wider than any line weight needs a geometric width, which only a polyline has.
            bool isWide = ExactLineWeight(polyline) > LineWeights[^1];
            ReadOnlySpan<Vertex> own = drawing.VerticesOf(polyline);
            if (isWide)
            {
                AddPolyline(polyline, own, isWide);
            }
            else if (polyline.IsCircle)
            {
                AddCircle(polyline, own[0].Position);
            }
            else if (own.Length == 2 && !polyline.IsClosed && own[0].Bulge == 0)
            {
                AddLine(polyline, own[0].Position, own[1].Position);
            }
            else
            {
                AddPolyline(polyline, own, isWide);
            }
        }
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

    /// <summary>A circle becomes two half turns.</summary>
    private void AddPolyline(in Polyline polyline, scoped ReadOnlySpan<Vertex> own, bool isWide)
    {
        int vertexCount = polyline.IsCircle ? BulgeArc.CountIn(polyline) : own.Length;
        bool isClosed = polyline.IsClosed || polyline.IsCircle;
        BeginEntity("LWPOLYLINE"u8, "AcDbPolyline"u8, polyline);
        text.Add(DxfCode.VertexCount, vertexCount);
        text.Add(DxfCode.Flags, isClosed ? ContinuousPatternFlag | ClosedFlag : ContinuousPatternFlag);
        if (isWide)
        {
            text.Add(DxfCode.ConstantWidth, polyline.Width * page.UnitsPerPixel);
        }

        for (int index = 0; index < vertexCount; index++)
        {
            var piece = BulgeArc.Of(polyline, own, index);
            AddPoint(DxfCode.X, DxfCode.Y, piece.Start);
            if (piece.Bulge != 0)
            {
                // An arc to the left of its chord turns clockwise, for which the format has a negative bulge.
                text.Add(DxfCode.Bulge, -piece.Bulge);
            }
        }
    }

    /// <summary>Begins an entity on its layer, with its own line weight and, if it is dashed, line type.</summary>
    private void BeginEntity(ReadOnlySpan<byte> type, ReadOnlySpan<byte> subclass, in Polyline polyline)
    {
        text.BeginEntity(type, DxfText.ModelSpaceHandle, DrawingLayers.NameOf(DrawingLayers.Of(polyline)));
        if (DashSequence.PatternOf(polyline) is { } pattern)
        {
            DxfLineType lineType = DxfLineTypes.Nearest(pattern.Kind, pattern.Period * page.MillimetresPerPixel);
            double scale = pattern.Period * page.UnitsPerPixel / lineType.Period;
            text.Add(DxfCode.LineType, lineType.Name);
            text.Add(DxfCode.LineTypeScale, Math.Max(scale, MinLineTypeScale));
        }

        text.Add(DxfCode.LineWeight, NearestLineWeight(ExactLineWeight(polyline)));
        text.Add(DxfCode.Subclass, subclass);
    }

    private void AddPoint(int codeOfX, int codeOfY, Vector2 point)
    {
        progress.Step();
        text.Add(codeOfX, page.Across(point));
        text.Add(codeOfY, firstPage.Height - page.Down(point));
    }
}
