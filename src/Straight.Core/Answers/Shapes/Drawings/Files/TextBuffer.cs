using System.Globalization;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>Builds UTF-8 text in native memory. Numbers are the same in every culture, and have no exponent.</summary>
internal sealed class TextBuffer(Arena arena)
{
    // Numbers are rounded to this many decimals, and the format must allow as many.
    private const int Decimals = 5;
    private const string NumberFormat = "0.#####";

    // In bytes. The greatest double has 309 digits before its point.
    private const int MaxNumberLength = 320;

    private readonly NativeList<byte> bytes = new(arena);

    /// <summary>The text since it was last cleared.</summary>
    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public void Clear() => bytes.Count = 0;

    public TextBuffer Add(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(bytes.Extend(text.Length));
        return this;
    }

    public TextBuffer Add(int value) => AddFormatted(value, default);

    /// <summary>Adding 0 turns a negative zero into a plain one.</summary>
    public TextBuffer Add(double value) => AddFormatted(Math.Round(value, Decimals) + 0, NumberFormat);

    /// <summary>Adds a number, with spaces before it up to some length.</summary>
    public TextBuffer AddPadded(double value, int length)
    {
        int start = bytes.Count;
        Add(value);
        int padding = Math.Max(0, length - (bytes.Count - start));
        bytes.Extend(padding);
        Span<byte> field = bytes.Span[start..];
        field[..^padding].CopyTo(field[padding..]);
        field[..padding].Fill((byte)' ');
        return this;
    }

    public TextBuffer AddHexadecimal(int value) => AddFormatted(value, "X");

    public TextBuffer EndLine() => Add("\n"u8);

    private TextBuffer AddFormatted<T>(T value, ReadOnlySpan<char> format)
        where T : IUtf8SpanFormattable
    {
        Span<byte> buffer = stackalloc byte[MaxNumberLength];
        value.TryFormat(buffer, out int length, format, CultureInfo.InvariantCulture);
        return Add(buffer[..length]);
    }
}
