namespace Straight.Wasm;

/// <summary>
/// Sets one of the <see cref="DetectorOptions"/> by its name in JavaScript. options.js has checked the value's type,
/// and gives a choice as its index and a switch as 0 or 1. <see cref="Settings"/> checks the ranges later.
/// </summary>
internal static class OptionReader
{
    /// <summary>The options with one changed. Only a range has a second number.</summary>
    public static DetectorOptions With(DetectorOptions options, string name, double value, double second) => name switch
    {
        "preset" => options with { Preset = (Preset)value },
        "mode" => options with { Mode = (DetectionMode)value },
        "polarity" => options with { Polarity = (Polarity)value },
        "channelOrder" => options with { ChannelOrder = (ChannelOrder)value },
        "ink" => options with { Ink = (Ink)value },
        "order" => options with { Order = (SegmentOrder)value },
        "color" => options with { Color = value != 0 },
        "describe" => options with { Describe = value != 0 },
        "lens" => options with { Lens = value != 0 },
        "nested" => options with { Nested = value != 0 },
        "text" => options with { Text = value != 0 },
        "maxSegments" => options with { MaxSegments = (int)value },
        "scale" => options with { Scale = (int)value },
        "bins" => options with { Bins = (int)value },
        "maxGap" => options with { MaxGap = (int)value },
        "mapSize" => options with { MapSize = (int)value },
        "minLength" => options with { MinLength = value },
        "edgeThreshold" => options with { EdgeThreshold = value },
        "windowRadius" => options with { WindowRadius = value },
        "prominence" => options with { Prominence = value },
        "uncertaintyRadius" => options with { UncertaintyRadius = value },
        "positionRange" => options with { PositionRange = value },
        "removalAngle" => options with { RemovalAngle = value },
        "maxBend" => options with { MaxBend = value },
        "focalPrior" => options with { FocalPrior = value },
        "angleRange" => options with { AngleRange = new AngleRange(value, second) },
        "valueRange" => options with { ValueRange = new ValueRange(value, second) },
        "widthRange" => options with { WidthRange = new WidthRange(value, second) },

        // WebAssembly has threads only on pages with special headers, and no result depends on their number.
        "threads" => options,
        _ => throw new ArgumentException($"unknown option '{name}'"),
    };
}
