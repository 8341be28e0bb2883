using System.Runtime.InteropServices.JavaScript;

namespace Straight.Wasm;

/// <summary>Hands the named parts of a result to JavaScript, which copies their bytes at once.</summary>
internal static unsafe partial class Outputs
{
    public static void Items<T>(string name, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        fixed (T* first = items)
        {
            Receive(name, (nint)first, items.Length * sizeof(T));
        }
    }

    public static void Value<T>(string name, T value)
        where T : unmanaged => Receive(name, (nint)(&value), sizeof(T));

    /// <summary>A value that is not known is left out.</summary>
    public static void IfKnown<T>(string name, T? value)
        where T : unmanaged
    {
        if (value is { } known)
        {
            Value(name, known);
        }
    }

    public static void Segments(in SegmentResult result)
    {
        Items("segments", result.Segments);
        if (result.IsDescribed)
        {
            Items("descriptors", result.Descriptors);
        }

        if (result.IsTracked)
        {
            Items("ids", result.Ids);
            Items("ages", result.Ages);
        }

        if (result.HasConfidences)
        {
            Items("confidences", result.Confidences);
        }
    }

    /// <summary>Tells JavaScript the kind and the cause of a failure, which it throws after the call.</summary>
    [JSImport("fail", "straight")]
    public static partial void Fail(string code, string message);

    /// <summary>Reports the share of the work that is done. False cancels the call.</summary>
    [JSImport("report", "straight")]
    public static partial bool Report(double fraction);

    [JSImport("receive", "straight")]
    private static partial void Receive(string name, nint address, int byteCount);
}
