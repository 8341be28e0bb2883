// Mirrors of the types in straight.h, which documents them. C code assigns their fields.
#pragma warning disable CS0649

namespace Straight.Native;

internal enum Status
{
    Ok = 0,
    InvalidArgument = 1,
    OutOfMemory = 2,
    Busy = 3,
    Cancelled = 4,
    Internal = 5,
}

internal unsafe struct AbiOptions
{
    public nuint StructSize;
    public int Preset, Threads, Mode, Polarity, ChannelOrder, MaxSegments, Scale, Bins, MaxGap, MapSize;
    public double MinLength;
    public fixed double AngleRange[2];
    public fixed double ValueRange[2];
    public double EdgeThreshold, WindowRadius, Prominence, UncertaintyRadius, PositionRange, RemovalAngle;
    public double MaxBend;
    public fixed double WidthRange[2];
    public int Ink, Color, Describe, Reserved;
}

internal struct AbiImage
{
    public nuint StructSize;
    public nint Pixels;
    public long Stride;
    public int Width, Height, Format, Reserved;
}

internal unsafe struct AbiSegments
{
    public nuint StructSize, Count, ElementSize;
    public Segment* Data;
    public Descriptor* Descriptors;
    public long* Ids;
}

internal unsafe struct AbiMatches
{
    public nuint StructSize, Count;
    public SegmentPair* Pairs;
}
