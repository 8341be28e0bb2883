namespace Straight.Shapes;

/// <summary>
/// The group codes of the DXF format that are written, each of which says what the value after it means. The format
/// gives some numbers a different meaning in each kind of object, so those have several names here.
/// </summary>
internal static class DxfCode
{
    // In every kind of object.
    public const int ObjectType = 0;
    public const int Name = 2;
    public const int Handle = 5;
    public const int Flags = 70;
    public const int Subclass = 100;
    public const int OwnerHandle = 330;

    // In the header: the name of a variable, and its value by type.
    public const int Variable = 9;
    public const int TextValue = 1;
    public const int IntegerValue = 70;
    public const int BooleanValue = 290;

    // In tables, layers and blocks.
    public const int ExternalPath = 1;
    public const int Colour = 62;
    public const int EntryCount = 70;
    public const int PlotStyleHandle = 390;

    // In viewports. The corners are shares of the window.
    public const int LowerLeftX = 10;
    public const int UpperRightX = 11;
    public const int ViewCentreX = 12;
    public const int LowerLeftY = 20;
    public const int UpperRightY = 21;
    public const int ViewCentreY = 22;
    public const int ViewHeight = 40;
    public const int ViewAspect = 41;

    // In line types.
    public const int Description = 3;
    public const int PatternLength = 40;
    public const int ElementLength = 49;
    public const int Alignment = 72;
    public const int ElementCount = 73;
    public const int ElementType = 74;

    // In text styles.
    public const int FontFile = 3;
    public const int BigFontFile = 4;
    public const int FixedHeight = 40;
    public const int WidthFactor = 41;
    public const int LastHeight = 42;
    public const int ObliqueAngle = 50;
    public const int MirrorFlags = 71;

    // In entities.
    public const int LineType = 6;
    public const int Layer = 8;
    public const int X = 10;
    public const int EndX = 11;
    public const int Y = 20;
    public const int EndY = 21;
    public const int Z = 30;
    public const int Radius = 40;
    public const int Bulge = 42;
    public const int ConstantWidth = 43;
    public const int LineTypeScale = 48;
    public const int VertexCount = 90;
    public const int LineWeight = 370;

    // In dictionaries.
    public const int EntryName = 3;
    public const int CloningFlag = 281;
    public const int EntryHandle = 350;
}
