using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Native;

/// <summary>Results as C sees them. Each is one block, which the caller frees.</summary>
internal static unsafe class ResultBlocks
{
    private const int EndsBytes = 4 * sizeof(float);

    public static AbiSegments* Allocate(in Found found)
    {
        int count = found.Segments.Length;
        var result = (AbiSegments*)NativeMemory.Alloc((nuint)(sizeof(AbiSegments) + ((long)count * sizeof(Segment))
            + ((long)found.Descriptors.Length * sizeof(Descriptor)) + ((long)found.Ids.Length * (sizeof(long) + sizeof(int)))));
        var segments = (Segment*)(result + 1);
        var descriptors = (Descriptor*)(segments + count);
        *result = new AbiSegments
        {
            StructSize = (nuint)sizeof(AbiSegments),
            Count = (nuint)count,
            ElementSize = (nuint)sizeof(Segment),
            Data = segments,
            Descriptors = found.IsDescribed ? (byte*)descriptors : null,
            Ids = found.IsTracked ? (long*)(descriptors + count) : null,
            Ages = found.IsTracked ? (int*)((long*)(descriptors + count) + count) : null,
        };
        found.Segments.CopyTo(new Span<Segment>(segments, count));
        found.Descriptors.CopyTo(new Span<Descriptor>(descriptors, found.Descriptors.Length));
        found.Ids.CopyTo(new Span<long>(result->Ids, found.Ids.Length));
        found.Ages.CopyTo(new Span<int>(result->Ages, found.Ages.Length));
        return result;
    }

    public static AbiMatches* Allocate(ReadOnlySpan<SegmentPair> matches)
    {
        var result = (AbiMatches*)NativeMemory.Alloc((nuint)(sizeof(AbiMatches) + ((long)matches.Length * sizeof(SegmentPair))));
        *result = new AbiMatches { StructSize = (nuint)sizeof(AbiMatches), Count = (nuint)matches.Length, Pairs = (AbiPair*)(result + 1) };
        matches.CopyTo(new Span<SegmentPair>(result->Pairs, matches.Length));
        return result;
    }

    public static ReadOnlySpan<SegmentPair> Read(AbiMatches* given) =>
        given->StructSize < (nuint)(3 * sizeof(nuint)) || given->Count > int.MaxValue / 64 || (given->Count > 0 && given->Pairs is null)
            ? throw new ArgumentException("pairs has a struct_size, count or pointer out of range; was it initialised?")
            : new ReadOnlySpan<SegmentPair>(given->Pairs, (int)given->Count);

    /// <summary>Reads a result, or a caller's view of its own lines, whose elements may hold only the ends.</summary>
    public static Found Read(AbiSegments* given, string name, NativeList<Segment> room)
    {
        Marshalling.Require(given, name);
        if (given->StructSize < (nuint)(4 * sizeof(nuint)) || given->ElementSize < EndsBytes || given->Count > int.MaxValue / 64)
        {
            throw new ArgumentException($"{name} has a struct_size, element_size or count out of range; was it initialised?");
        }

        if (given->Count > 0 && given->Data is null)
        {
            throw new ArgumentException($"the data of {name} is a null pointer");
        }

        Span<Segment> segments = room.Refill((int)given->Count, new Segment(0, 0, 0, 0, 0, 0));
        int known = (int)Math.Min(given->ElementSize, (nuint)sizeof(Segment));
        for (int index = 0; index < segments.Length; index++)
        {
            new Span<byte>((byte*)given->Data + ((nuint)index * given->ElementSize), known)
                .CopyTo(MemoryMarshal.AsBytes(segments.Slice(index, 1)));
        }

        bool isDescribed = given->StructSize >= (nuint)((byte*)&given->Ids - (byte*)given) && given->Descriptors is not null;
        return new Found(segments)
        {
            IsDescribed = isDescribed || segments.IsEmpty,
            Descriptors = isDescribed ? new Span<Descriptor>(given->Descriptors, segments.Length) : [],
        };
    }
}
