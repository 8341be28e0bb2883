namespace Straight.Shapes;

/// <summary>
/// Writes the sections that a DXF file of AutoCAD 2000 needs around its entities: the header, the symbol tables and the
/// blocks before them, and the dictionaries after them. Apart from the units, the extents, the viewport, the layers
/// and the dashed line types, they hold only the defaults that readers expect to find.
/// </summary>
/// <param name="text">Receives the groups.</param>
internal readonly struct DxfSections(DxfText text)
{
    // The values of $INSUNITS, and the value of $MEASUREMENT for metric line types and hatches.
    private const int NoUnits = 0;
    private const int Millimetres = 4;
    private const int MetricMeasurement = 1;

    // $HANDSEED must exceed every handle of the file. The header is written before their number is known.
    private const int HandleSeed = 0xFFFFFFF;

    // The only alignment that the format has for line types.
    private const int StandardAlignment = 'A';

    // The colour that is black on a light background, and white on a dark one.
    private const int ForegroundColour = 7;

    // In drawing units: the height that the default text style offers for new text.
    private const double DefaultTextHeight = 2.5;

    // When drawings are merged, an entry of a dictionary that exists already is kept.
    private const int KeepExisting = 1;

    // The first view is this much larger than the drawing, and its window is taken to be this much wider than high.
    private const double ViewMargin = 1.1;
    private const double ViewAspect = 4.0 / 3;

    // In drawing units: the height of the first view of a drawing without any size.
    private const double EmptyViewHeight = 1;

    // The format's name for the version of AutoCAD 2000.
    private static ReadOnlySpan<byte> Version => "AC1015"u8;

    // The layer that every file must have.
    private static ReadOnlySpan<byte> DefaultLayer => "0"u8;

    /// <summary>Writes the header, which turns the display of line weights on and states units and extents.</summary>
    public void WriteHeader(bool isMetric, (double X, double Y) lowerLeft, (double X, double Y) upperRight)
    {
        text.BeginSection("HEADER"u8);
        text.Add(DxfCode.Variable, "$ACADVER"u8);
        text.Add(DxfCode.TextValue, Version);
        text.Add(DxfCode.Variable, "$HANDSEED"u8);
        text.AddHandle(DxfCode.Handle, HandleSeed);
        WritePointVariable("$EXTMIN"u8, lowerLeft);
        WritePointVariable("$EXTMAX"u8, upperRight);
        text.Add(DxfCode.Variable, "$LWDISPLAY"u8);
        text.Add(DxfCode.BooleanValue, 1);
        text.Add(DxfCode.Variable, "$INSUNITS"u8);
        text.Add(DxfCode.IntegerValue, isMetric ? Millimetres : NoUnits);
        if (isMetric)
        {
            text.Add(DxfCode.Variable, "$MEASUREMENT"u8);
            text.Add(DxfCode.IntegerValue, MetricMeasurement);
        }

        text.EndSection();
    }

    /// <summary>Writes the nine symbol tables, with a viewport on the given extents.</summary>
    public void WriteTables((double X, double Y) lowerLeft, (double X, double Y) upperRight)
    {
        text.BeginSection("TABLES"u8);
        WriteViewportTable(lowerLeft, upperRight);
        WriteLineTypeTable();
        WriteLayerTable();
        WriteTextStyleTable();
        WriteEmptyTable("VIEW"u8);
        WriteEmptyTable("UCS"u8);
        WriteApplicationTable();
        WriteDimensionStyleTable();
        WriteBlockRecordTable();
        text.EndSection();
    }

    /// <summary>Writes the two empty blocks that stand for the model and for the paper.</summary>
    public void WriteBlocks()
    {
        text.BeginSection("BLOCKS"u8);
        WriteEmptyBlock("*Model_Space"u8, DxfText.ModelSpaceHandle);
        WriteEmptyBlock("*Paper_Space"u8, DxfText.PaperSpaceHandle);
        text.EndSection();
    }

    /// <summary>Writes the root dictionary, whose only entry is the empty dictionary of groups.</summary>
    public void WriteObjects()
    {
        text.BeginSection("OBJECTS"u8);
        BeginDictionary(DxfText.RootDictionaryHandle, owner: DxfText.NoHandle);
        text.Add(DxfCode.EntryName, "ACAD_GROUP"u8);
        text.AddHandle(DxfCode.EntryHandle, DxfText.GroupDictionaryHandle);
        BeginDictionary(DxfText.GroupDictionaryHandle, owner: DxfText.RootDictionaryHandle);
        text.EndSection();
    }

    private void WriteEmptyTable(ReadOnlySpan<byte> name)
    {
        BeginTable(name);
        EndTable();
    }

    private void WritePointVariable(ReadOnlySpan<byte> name, (double X, double Y) point)
    {
        text.Add(DxfCode.Variable, name);
        text.AddPadded(DxfCode.X, point.X);
        text.AddPadded(DxfCode.Y, point.Y);
        text.Add(DxfCode.Z, 0);
    }

    private void WriteViewportTable((double X, double Y) lowerLeft, (double X, double Y) upperRight)
    {
        double height = ViewMargin * Math.Max(upperRight.Y - lowerLeft.Y, (upperRight.X - lowerLeft.X) / ViewAspect);
        int table = BeginTable("VPORT"u8);
        BeginRecord("VPORT"u8, text.NewHandle(), table, "AcDbViewportTableRecord"u8, "*Active"u8);
        text.Add(DxfCode.Flags, 0);
        text.Add(DxfCode.LowerLeftX, 0);
        text.Add(DxfCode.LowerLeftY, 0);
        text.Add(DxfCode.UpperRightX, 1);
        text.Add(DxfCode.UpperRightY, 1);
        text.AddPadded(DxfCode.ViewCentreX, (lowerLeft.X + upperRight.X) / 2);
        text.AddPadded(DxfCode.ViewCentreY, (lowerLeft.Y + upperRight.Y) / 2);
        text.AddPadded(DxfCode.ViewHeight, height > 0 ? height : EmptyViewHeight);
        text.Add(DxfCode.ViewAspect, ViewAspect);
        EndTable();
    }

    private void WriteLineTypeTable()
    {
        int table = BeginTable("LTYPE"u8);
        BeginLineType(table, "ByBlock"u8, elementCount: 0, period: 0);
        BeginLineType(table, "ByLayer"u8, elementCount: 0, period: 0);
        BeginLineType(table, "Continuous"u8, elementCount: 0, period: 0);
        for (int index = 0; index < DxfLineTypes.Count; index++)
        {
            DxfLineType type = DxfLineTypes.At(index);
            ReadOnlySpan<double> shares = DashSequence.SharesOf(type.Kind);
            BeginLineType(table, type.Name, shares.Length, type.Period);
            for (int element = 0; element < shares.Length; element++)
            {
                // An element of positive length is a dash, one of negative length a gap, and one of none a dot.
                double length = shares[element] * type.Period;
                text.Add(DxfCode.ElementLength, element % 2 == 0 ? length : -length);
                text.Add(DxfCode.ElementType, 0);
            }
        }

        EndTable();
    }

    private void BeginLineType(int table, ReadOnlySpan<byte> name, int elementCount, double period)
    {
        BeginRecord("LTYPE"u8, text.NewHandle(), table, "AcDbLinetypeTableRecord"u8, name);
        text.Add(DxfCode.Flags, 0);
        text.Add(DxfCode.Description, ""u8);
        text.Add(DxfCode.Alignment, StandardAlignment);
        text.Add(DxfCode.ElementCount, elementCount);
        text.Add(DxfCode.PatternLength, period);
    }

    private void WriteLayerTable()
    {
        int table = BeginTable("LAYER"u8);
        WriteLayer(table, DefaultLayer);
        foreach (DrawingLayer layer in DrawingLayers.All)
        {
            WriteLayer(table, DrawingLayers.NameOf(layer));
        }

        EndTable();
    }

    private void WriteLayer(int table, ReadOnlySpan<byte> name)
    {
        BeginRecord("LAYER"u8, text.NewHandle(), table, "AcDbLayerTableRecord"u8, name);
        text.Add(DxfCode.Flags, 0);
        text.Add(DxfCode.Colour, ForegroundColour);
        text.Add(DxfCode.LineType, "Continuous"u8);
        text.AddHandle(DxfCode.PlotStyleHandle, DxfText.NoHandle);
    }

    private void WriteTextStyleTable()
    {
        int table = BeginTable("STYLE"u8);
        BeginRecord("STYLE"u8, text.NewHandle(), table, "AcDbTextStyleTableRecord"u8, "Standard"u8);
        text.Add(DxfCode.Flags, 0);
        text.Add(DxfCode.FixedHeight, 0);
        text.Add(DxfCode.WidthFactor, 1);
        text.Add(DxfCode.ObliqueAngle, 0);
        text.Add(DxfCode.MirrorFlags, 0);
        text.Add(DxfCode.LastHeight, DefaultTextHeight);
        text.Add(DxfCode.FontFile, "txt"u8);
        text.Add(DxfCode.BigFontFile, ""u8);
        EndTable();
    }

    private void WriteApplicationTable()
    {
        int table = BeginTable("APPID"u8);
        BeginRecord("APPID"u8, text.NewHandle(), table, "AcDbRegAppTableRecord"u8, "ACAD"u8);
        text.Add(DxfCode.Flags, 0);
        EndTable();
    }

    private void WriteDimensionStyleTable()
    {
        BeginTable("DIMSTYLE"u8);
        text.Add(DxfCode.Subclass, "AcDbDimStyleTable"u8);
        EndTable();
    }

    private void WriteBlockRecordTable()
    {
        int table = BeginTable("BLOCK_RECORD"u8);
        BeginRecord("BLOCK_RECORD"u8, DxfText.ModelSpaceHandle, table, "AcDbBlockTableRecord"u8, "*Model_Space"u8);
        BeginRecord("BLOCK_RECORD"u8, DxfText.PaperSpaceHandle, table, "AcDbBlockTableRecord"u8, "*Paper_Space"u8);
        EndTable();
    }

    private void WriteEmptyBlock(ReadOnlySpan<byte> name, int blockRecord)
    {
        text.BeginEntity("BLOCK"u8, blockRecord, DefaultLayer);
        text.Add(DxfCode.Subclass, "AcDbBlockBegin"u8);
        text.Add(DxfCode.Name, name);
        text.Add(DxfCode.Flags, 0);
        text.Add(DxfCode.X, 0);
        text.Add(DxfCode.Y, 0);
        text.Add(DxfCode.Z, 0);
        text.Add(DxfCode.ExternalPath, ""u8);
        text.BeginEntity("ENDBLK"u8, blockRecord, DefaultLayer);
        text.Add(DxfCode.Subclass, "AcDbBlockEnd"u8);
    }

    /// <summary>Begins a symbol table, and returns its handle.</summary>
    private int BeginTable(ReadOnlySpan<byte> name)
    {
        int handle = text.NewHandle();
        text.Add(DxfCode.ObjectType, "TABLE"u8);
        text.Add(DxfCode.Name, name);
        text.AddHandle(DxfCode.Handle, handle);
        text.AddHandle(DxfCode.OwnerHandle, DxfText.NoHandle);
        text.Add(DxfCode.Subclass, "AcDbSymbolTable"u8);
        text.Add(DxfCode.EntryCount, 0);
        return handle;
    }

    private void EndTable() => text.Add(DxfCode.ObjectType, "ENDTAB"u8);

    private void BeginRecord(
        ReadOnlySpan<byte> type, int handle, int table, ReadOnlySpan<byte> subclass, ReadOnlySpan<byte> name)
    {
        text.BeginObject(type, handle, table);
        text.Add(DxfCode.Subclass, "AcDbSymbolTableRecord"u8);
        text.Add(DxfCode.Subclass, subclass);
        text.Add(DxfCode.Name, name);
    }

    private void BeginDictionary(int handle, int owner)
    {
        text.BeginObject("DICTIONARY"u8, handle, owner);
        text.Add(DxfCode.Subclass, "AcDbDictionary"u8);
        text.Add(DxfCode.CloningFlag, KeepExisting);
    }
}
