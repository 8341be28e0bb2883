using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// The syntax of an ASCII DXF file, which is a list of groups. A group is two lines: a <see cref="DxfCode"/>, and a
/// value. This appends groups to native memory as UTF-8, the same in every culture, and hands out the handles by which
/// the file's objects refer to each other.
/// </summary>
internal sealed class DxfText(Arena arena)
{
    /// <summary>The handle that stands for no object.</summary>
    public const int NoHandle = 0;

    // The handles of the objects that others refer to. All further handles are counted on from the last of these.
    public const int ModelSpaceHandle = 1;
    public const int PaperSpaceHandle = 2;
    public const int RootDictionaryHandle = 3;
    public const int GroupDictionaryHandle = 4;

    // In bytes: room for any position in a file of images, with its sign and its decimals.
    private const int PaddedLength = 24;

    private readonly TextBuffer text = new(arena);
    private int lastHandle;

    /// <summary>The text since it was last cleared.</summary>
    public ReadOnlySpan<byte> Bytes => text.Bytes;

    /// <summary>Forgets the text and the handles.</summary>
    public void StartFile()
    {
        Clear();
        lastHandle = GroupDictionaryHandle;
    }

    /// <summary>Forgets the text, but stays in the same file.</summary>
    public void Clear() => text.Clear();

    public int NewHandle()
    {
        lastHandle++;
        return lastHandle;
    }

    public void BeginSection(ReadOnlySpan<byte> name)
    {
        Add(DxfCode.ObjectType, "SECTION"u8);
        Add(DxfCode.Name, name);
    }

    public void EndSection() => Add(DxfCode.ObjectType, "ENDSEC"u8);

    /// <summary>Begins an object. It has no closing group, and lasts until the next begins.</summary>
    public void BeginObject(ReadOnlySpan<byte> type, int handle, int owner)
    {
        Add(DxfCode.ObjectType, type);
        AddHandle(DxfCode.Handle, handle);
        AddHandle(DxfCode.OwnerHandle, owner);
    }

    /// <summary>Begins a graphical object with a new handle.</summary>
    public void BeginEntity(ReadOnlySpan<byte> type, int owner, ReadOnlySpan<byte> layer)
    {
        BeginObject(type, NewHandle(), owner);
        Add(DxfCode.Subclass, "AcDbEntity"u8);
        Add(DxfCode.Layer, layer);
    }

    /// <summary>Adds a handle, which the format has in hexadecimal.</summary>
    public void AddHandle(int code, int handle) => BeginGroup(code).AddHexadecimal(handle).EndLine();

    public void Add(int code, int value) => BeginGroup(code).Add(value).EndLine();

    public void Add(int code, double value) => BeginGroup(code).Add(value).EndLine();

    /// <summary>Adds a number in a fixed length, so that another can be written over it.</summary>
    public void AddPadded(int code, double value) => BeginGroup(code).AddPadded(value, PaddedLength).EndLine();

    public void Add(int code, ReadOnlySpan<byte> value) => BeginGroup(code).Add(value).EndLine();

    private TextBuffer BeginGroup(int code) => text.Add(code).EndLine();
}
