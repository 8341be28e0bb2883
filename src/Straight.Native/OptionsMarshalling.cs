using System.Runtime.InteropServices;

namespace Straight.Native;

/// <summary>
/// Converts between straight_options and <see cref="DetectorOptions"/>. The struct has grown at its end from release to
/// release, and its struct_size tells which header the caller was built with. The values are validated later, by
/// <see cref="Settings"/>.
/// </summary>
internal static unsafe class OptionsMarshalling
{
    // STRAIGHT_AUTO, which leaves an option to the preset, the image or the function that is called.
    private const int Auto = -int.MaxValue;

    // In bytes: sizeof(straight_options) in the first release.
    private const int FirstReleaseSize = 136;

    // In bytes: the size of a straight_options that has focal_prior. The headers before it start polarity and
    // min_length at 0, and their programs may read that. So for them, 0 stands for AUTO in both directions.
    private const int SizeWithAutoPolarityAndLength = 184;

    private static readonly DetectorOptions Defaults = new();

    // A loop of one-call detections passes the same options each time, and should leave no garbage. So the last
    // conversion is cached. The entry is immutable, which lets threads share it without a lock.
    private static CacheEntry? lastConversion;

    /// <summary>Fills a caller's struct of a given size. Fields that this library does not know become zero.</summary>
    public static void WriteDefaults(AbiOptions* options, nuint size)
    {
        AbiChecks.RequireNotNull(options, "options");
        AbiChecks.CheckStructSize(size, FirstReleaseSize, "options");
        AbiOptions defaults = DefaultStruct();
        defaults.StructSize = size;
        if (size < SizeWithAutoPolarityAndLength)
        {
            defaults.Polarity = 0;
            defaults.MinLength = 0;
        }

        NativeMemory.Clear(options, size);
        NativeMemory.Copy(&defaults, options, KnownSize(size));
    }

    /// <summary>A null pointer gives the defaults.</summary>
    public static DetectorOptions Read(AbiOptions* given)
    {
        if (given is null)
        {
            return Defaults;
        }

        AbiOptions options = ToCurrentLayout(given);
        var bytes = new ReadOnlySpan<byte>(&options, sizeof(AbiOptions));
        CacheEntry? entry = lastConversion;
        if (entry is null || !bytes.SequenceEqual(entry.Bytes))
        {
            entry = new CacheEntry(bytes.ToArray(), Convert(&options));
            lastConversion = entry;
        }

        return entry.Options;
    }

    public static double? NullIfAuto(double value) => value == Auto ? null : value;

    private static int? NullIfAuto(int value) => value == Auto ? null : value;

    /// <summary>Copies a struct of any release. The options that its header lacks keep their defaults.</summary>
    private static AbiOptions ToCurrentLayout(AbiOptions* given)
    {
        AbiChecks.CheckStruct(given, FirstReleaseSize, "options");
        AbiOptions options = DefaultStruct();
        NativeMemory.Copy(given, &options, KnownSize(given->StructSize));
        if (options.Reserved != 0)
        {
            throw AbiChecks.UnknownFields("options");
        }

        bool zeroMeansAuto = given->StructSize < SizeWithAutoPolarityAndLength;
        if (zeroMeansAuto && options.Polarity == 0)
        {
            options.Polarity = Auto;
        }

        if (zeroMeansAuto && options.MinLength == 0)
        {
            options.MinLength = Auto;
        }

        return options;
    }

    /// <summary>The bytes that a caller's struct and this library's have in common.</summary>
    private static nuint KnownSize(nuint size) => Math.Min(size, (nuint)sizeof(AbiOptions));

    private static AbiOptions DefaultStruct()
    {
        var options = new AbiOptions
        {
            Preset = (int)Defaults.Preset,
            Threads = Defaults.Threads,
            Mode = (int)Defaults.Mode,
            Polarity = Auto,
            ChannelOrder = (int)Defaults.ChannelOrder,
            MaxSegments = Auto,
            Scale = Auto,
            Bins = Auto,
            MaxGap = Auto,
            MapSize = Auto,
            MinLength = Auto,
            EdgeThreshold = Auto,
            WindowRadius = Auto,
            Prominence = Auto,
            UncertaintyRadius = Auto,
            PositionRange = Auto,
            RemovalAngle = Auto,
            MaxBend = Auto,
            Ink = (int)Defaults.Ink,
            Color = Defaults.Color ? 1 : 0,
            FocalPrior = Auto,
            Lens = Defaults.Lens ? 1 : 0,
        };
        SetToAuto(options.AngleRange);
        SetToAuto(options.ValueRange);
        SetToAuto(options.WidthRange);
        return options;
    }

    private static void SetToAuto(double* range)
    {
        range[0] = Auto;
        range[1] = Auto;
    }

    private static DetectorOptions Convert(AbiOptions* options) => new()
    {
        Preset = (Preset)options->Preset,
        Threads = options->Threads,
        Mode = (DetectionMode)options->Mode,
        GivenPolarity = (Polarity?)NullIfAuto(options->Polarity),
        ChannelOrder = (ChannelOrder)options->ChannelOrder,
        MaxSegments = NullIfAuto(options->MaxSegments),
        Scale = NullIfAuto(options->Scale),
        Bins = NullIfAuto(options->Bins),
        MaxGap = NullIfAuto(options->MaxGap),
        MapSize = NullIfAuto(options->MapSize),
        GivenMinLength = NullIfAuto(options->MinLength),
        AngleRange = IsGiven(options->AngleRange, "angle_range")
            ? new AngleRange(options->AngleRange[0], options->AngleRange[1])
            : null,
        ValueRange = IsGiven(options->ValueRange, "value_range")
            ? new ValueRange(options->ValueRange[0], options->ValueRange[1])
            : null,
        EdgeThreshold = NullIfAuto(options->EdgeThreshold),
        WindowRadius = NullIfAuto(options->WindowRadius),
        Prominence = NullIfAuto(options->Prominence),
        UncertaintyRadius = NullIfAuto(options->UncertaintyRadius),
        PositionRange = NullIfAuto(options->PositionRange),
        RemovalAngle = NullIfAuto(options->RemovalAngle),
        MaxBend = NullIfAuto(options->MaxBend),
        WidthRange = IsGiven(options->WidthRange, "width_range")
            ? new WidthRange(options->WidthRange[0], options->WidthRange[1])
            : null,
        Ink = (Ink)options->Ink,
        Color = options->Color != 0,
        Describe = options->Describe != 0,
        FocalPrior = NullIfAuto(options->FocalPrior),
        Lens = options->Lens != 0,
        Nested = options->Nested != 0,
        Text = options->Text != 0,
        Order = (SegmentOrder)options->Order,
    };

    /// <summary>Whether both ends of a range are set. Setting only one is an error.</summary>
    private static bool IsGiven(double* range, string name)
    {
        bool hasFirstEnd = range[0] != Auto;
        bool hasSecondEnd = range[1] != Auto;
        if (hasFirstEnd != hasSecondEnd)
        {
            throw new ArgumentException($"{name} needs both of its ends");
        }

        return hasFirstEnd;
    }

    /// <summary>The bytes of a straight_options, and what they convert to.</summary>
    private sealed record CacheEntry(byte[] Bytes, DetectorOptions Options);
}
