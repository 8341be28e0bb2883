using System.Runtime.InteropServices;

namespace Straight;

/// <summary>The segments of one image, with the descriptors, track ids and confidences that were asked for.</summary>
public sealed class SegmentSet
{
    private readonly List<Segment> segments = [];
    private readonly List<Descriptor> descriptors = [];
    private readonly List<long> ids = [];
    private readonly List<int> ages = [];
    private readonly List<float> confidences = [];

    /// <summary>Creates an empty result, for calls to fill.</summary>
    public SegmentSet()
    {
    }

    /// <summary>Restores described segments that were stored.</summary>
    /// <param name="segments">The segments.</param>
    /// <param name="descriptors">One for each segment.</param>
    /// <exception cref="ArgumentException">Their numbers differ.</exception>
    public SegmentSet(ReadOnlySpan<Segment> segments, ReadOnlySpan<Descriptor> descriptors)
    {
        if (segments.Length != descriptors.Length)
        {
            throw new ArgumentException($"there are {segments.Length} segments, but {descriptors.Length} descriptors");
        }

        CopyFrom(new SegmentResult(segments) { IsDescribed = true, Descriptors = descriptors });
    }

    /// <summary>The segments.</summary>
    public ReadOnlySpan<Segment> Segments => CollectionsMarshal.AsSpan(segments);

    /// <summary>One for each segment, or none if they were not described.</summary>
    public ReadOnlySpan<Descriptor> Descriptors => CollectionsMarshal.AsSpan(descriptors);

    /// <summary>A track id for each segment if they come from a <see cref="Tracker"/>, or else none.</summary>
    public ReadOnlySpan<long> Ids => CollectionsMarshal.AsSpan(ids);

    /// <summary>For each of the <see cref="Ids"/>, the frames since it first appeared, so 0 for a new one.</summary>
    public ReadOnlySpan<int> Ages => CollectionsMarshal.AsSpan(ages);

    /// <summary>
    /// With <see cref="SegmentOrder.Structure"/>, the probability that each segment is a main line of the scene, in
    /// falling order. Otherwise there are none.
    /// </summary>
    public ReadOnlySpan<float> Confidences => CollectionsMarshal.AsSpan(confidences);

    /// <summary>A view of the segments and descriptors, for the engine. An empty set counts as described.</summary>
    internal SegmentResult AsResult => new(Segments)
    {
        IsDescribed = descriptors.Count == segments.Count,
        Descriptors = Descriptors,
    };

    /// <summary>Replaces the contents, and returns this.</summary>
    internal SegmentSet CopyFrom(in SegmentResult result)
    {
        // All allocation comes first, so that running out of memory changes nothing.
        segments.EnsureCapacity(result.Segments.Length);
        descriptors.EnsureCapacity(result.Descriptors.Length);
        ids.EnsureCapacity(result.Ids.Length);
        ages.EnsureCapacity(result.Ages.Length);
        confidences.EnsureCapacity(result.Confidences.Length);

        Copy(result.Segments, segments);
        Copy(result.Descriptors, descriptors);
        Copy(result.Ids, ids);
        Copy(result.Ages, ages);
        Copy(result.Confidences, confidences);
        return this;
    }

    private static void Copy<T>(ReadOnlySpan<T> items, List<T> list)
    {
        CollectionsMarshal.SetCount(list, items.Length);
        items.CopyTo(CollectionsMarshal.AsSpan(list));
    }
}
