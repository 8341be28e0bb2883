namespace Straight;

/// <summary>
/// The segments of one image, with their descriptors, track ids and confidences if it has them, as spans into memory
/// that someone else owns. One that the engine returns is valid until its next call. <see cref="SegmentSet"/> is the
/// public copy.
/// </summary>
internal readonly ref struct SegmentResult(ReadOnlySpan<Segment> segments)
{
    public ReadOnlySpan<Segment> Segments { get; } = segments;

    /// <summary>Whether <see cref="Descriptors"/> has one item for each segment. Otherwise it is empty.</summary>
    public bool IsDescribed { get; init; }

    public ReadOnlySpan<Descriptor> Descriptors { get; init; }

    /// <summary>Whether <see cref="Ids"/> and <see cref="Ages"/> have one item for each segment.</summary>
    public bool IsTracked { get; init; }

    /// <summary>The id of each segment's track.</summary>
    public ReadOnlySpan<long> Ids { get; init; }

    /// <summary>In frames: the time since each segment's track began.</summary>
    public ReadOnlySpan<int> Ages { get; init; }

    /// <summary>Whether <see cref="Confidences"/> has one item for each segment. Otherwise it is empty.</summary>
    public bool HasConfidences { get; init; }

    /// <summary>The probability that each segment is a main line of the scene.</summary>
    public ReadOnlySpan<float> Confidences { get; init; }
}
