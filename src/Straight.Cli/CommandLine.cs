using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;

namespace Straight.Cli;

/// <summary>The command's arguments. Core supplies the defaults and checks the values.</summary>
internal sealed class CommandLine
{
    private readonly Argument<string[]> images = new("IMAGE")
    {
        Description = $"{ImageFile.Formats} files, folders of them, or - for standard input",
        Arity = ArgumentArity.OneOrMore
    };
    private readonly Option<OutputFormat?> format =
        Choice<OutputFormat>("--format", "Default: by the extension of --output, else csv");
    private readonly Option<string> output =
        new("--output", "-o") { Description = "Write here instead of to standard output", HelpName = "FILE" };
    private readonly Option<string> overlay = new("--overlay")
    {
        Description = "Draw the segments over one image, or over each",
        HelpName = "FILE.png|FOLDER"
    };
    private readonly Option<string> mask =
        new("--mask") { Description = "Keep segments where this image is not black", HelpName = "FILE" };
    private readonly Option<int?> jobs =
        new("--jobs") { Description = "Files or pages at a time; default: all cores", HelpName = "N" };
    private readonly Option<bool> track = Switch("--track", "Give each line an id that lasts over the frames of a video");
    private readonly Option<bool> camera = Switch("--camera", "Print the vanishing points, horizon, focal length and lens");
    private readonly Option<bool> quadrilaterals = Switch("--quadrilaterals", "Print the corners of pages, cards and frames");
    private readonly Option<double?> dpi = Number<double>("--dpi", "N", "For a DXF in millimetres; default: the file's own");
    private readonly Option<double?> focal = Number<double>("--focal", "PX", "For --camera: the focal length, if it is known");
    private readonly Option<(double, double)?> centre = Pair("--centre", "X,Y", "For --camera: the principal point, if it is known");
    private readonly List<(string Title, List<Option> Options)> groups = [];
    private readonly List<Func<ParseResult, DetectorOptions, DetectorOptions>> setters = [];

    public CommandLine()
    {
        Root = new RootCommand("Finds line segments in images, and follows them through video.") { images };
        Group("Everyday options", output, format, overlay, mask);
        Add(Choice<DetectionMode>("--mode", "Edges, or one centre line for each drawn line"), (o, value) =>
            o with { Mode = value });
        Add(Choice<Ink>("--ink", "Which strokes to find"), (o, value) => o with { Ink = value });
        Add(Number<double>("--min-length", "PX", "Drop shorter segments"), (o, value) => o with { MinLength = value });
        Add(Number<int>("--max-segments", "N", "Keep the best N of each image"), (o, value) =>
            o with { MaxSegments = value });
        Add(Choice<Preset>("--preset", "The most accurate, as published, or for video"), (o, value) =>
            o with { Preset = value });
        Group("From lines to answers", track, camera, focal, centre, quadrilaterals, dpi);
        Group("What to keep");
        Add(Pair("--angle-range", "FROM,TO", "Keep these directions, in degrees from +x towards +y; 170,10 wraps"),
            (o, pair) => o with { AngleRange = new(pair.Item1, pair.Item2) });
        Add(Pair("--width-range", "LEAST,MOST", "Keep strokes of these widths"), (o, pair) =>
            o with { WidthRange = new(pair.Item1, pair.Item2) });
        Add(Number<double>("--max-bend", "SHARE", "How far a line may bow, over its length"), (o, value) =>
            o with { MaxBend = value });
        Add(Choice<Polarity>("--polarity", "Whether an edge's contrast may flip"), (o, value) =>
            o with { Polarity = value });
        Add(Number<bool>("--color", "true|false", "Whether edges of colour alone count"), (o, value) =>
            o with { Color = value });
        Group("Pixels and speed", jobs);
        Add(Pair("--value-range", "BLACK,WHITE", "The samples' black and white levels"), (o, pair) =>
            o with { ValueRange = new(pair.Item1, pair.Item2) });
        Add(Choice<ChannelOrder>("--channel-order", "bgr for files saved with red and blue swapped"), (o, value) =>
            o with { ChannelOrder = value });
        Add(Number<int>("--threads", "N", "Threads for each image; 0 for all cores"), (o, value) =>
            o with { Threads = value });
        Add(Number<int>("--scale", "N", "Search only the image reduced N times; default: every scale"), (o, value) =>
            o with { Scale = value });
        Group("The method's parameters, which seldom need a change");
        Add(Number<double>("--edge-threshold", "LEVELS", "The faintest edge (T); default: by the noise"), (o, value) =>
            o with { EdgeThreshold = value });
        Add(Number<int>("--max-gap", "PX", "The longest step between matches (d)"), (o, value) =>
            o with { MaxGap = value });
        Add(Number<int>("--bins", "N", "Histogram bins over 180 degrees"), (o, value) => o with { Bins = value });
        Add(Number<double>("--window-radius", "PX", "The histogram window's radius"), (o, value) =>
            o with { WindowRadius = value });
        Add(Number<double>("--prominence", "SHARE", "The share of a bin's weight that is prominent"), (o, value) =>
            o with { Prominence = value });
        Add(Number<double>("--uncertainty-radius", "PX", "How far a match may lie from the line (R)"), (o, value) =>
            o with { UncertaintyRadius = value });
        Add(Number<double>("--position-range", "PX", "How far a line may pass from its seed"), (o, value) =>
            o with { PositionRange = value });
        Add(Number<int>("--map-size", "N", "Cells along a length map's side"), (o, value) =>
            o with { MapSize = value });
        Add(Number<double>("--removal-angle", "DEGREES", "The directions that a segment uses up"), (o, value) =>
            o with { RemovalAngle = value });
    }

    public RootCommand Root { get; }

    public Request Read(ParseResult parsed)
    {
        string[] inputs = parsed.GetRequiredValue(images);
        if (inputs.FirstOrDefault(input =>
            input.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(input)) is { } unknown)
        {
            throw new ArgumentException($"unknown option {unknown}; see straight --help");
        }

        int files = parsed.GetValue(jobs) ?? Environment.ProcessorCount;
        string? target = parsed.GetValue(output) is not "-" and var path ? path : null;
        Job job = JobOf(parsed);
        OutputFormat chosen = parsed.GetValue(format) ?? FormatOf(target, job is Job.Camera or Job.Quadrilaterals ? OutputFormat.Json : OutputFormat.Csv);
        return new Request(
            inputs,
            setters.Aggregate(new DetectorOptions(), (options, set) => set(parsed, options)),
            job,
            job != Job.Camera || chosen is OutputFormat.Json or OutputFormat.Jsonl ? chosen : throw new ArgumentException("--camera writes json or jsonl"),
            target,
            files >= 1 ? files : throw new ArgumentException($"--jobs must be at least 1, not {files}"))
        {
            Overlay = parsed.GetValue(overlay),
            Mask = parsed.GetValue(mask),
            Dpi = parsed.GetValue(dpi) is var given and (null or (>= 0.001 and <= 1e7)) ? given : throw new ArgumentException("--dpi must be from 0.001 to 10,000,000"),
            Focal = parsed.GetValue(focal),
            Centre = parsed.GetValue(centre) is var (x, y) ? new((float)x, (float)y) : null,
        };
    }

    /// <summary>The library's own help has no groups.</summary>
    public string Help()
    {
        var text = new StringBuilder($"{Root.Description}\n\nUsage: straight IMAGE... [options]\n  {images.Description}\n");
        foreach ((string title, List<Option> options) in groups.Append(("About", [.. Root.Options.Except(groups.SelectMany(group => group.Options))])))
        {
            text.Append('\n').Append(title).Append(":\n");
            foreach (Option option in options)
            {
                string names = string.Join(", ", option.Aliases.Where(alias => alias is ['-', >= 'a']).Append(option.Name));
                text.Append("  ").Append($"{names} {option.HelpName}".PadRight(30)).Append(' ').Append(option.Description).Append('\n');
            }
        }

        return text.ToString();
    }

    private static Option<bool> Switch(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    private static OutputFormat FormatOf(string? target, OutputFormat usual)
    {
        string extension = Path.GetExtension(target ?? "").TrimStart('.').ToLowerInvariant();
        OutputFormat? named = Named<OutputFormat>(extension == "ndjson" ? "jsonl" : extension);
        if (named is null && extension is not ("" or "txt" or "out" or "log" or "tmp") && !extension.All(char.IsAsciiDigit))
        {
            Terminal.Report($"warning: .{extension} is no format of this command, so {target} will hold {usual.ToString().ToUpperInvariant()}; see --format");
        }

        return named ?? usual;
    }

    private static T? Named<T>(string? name)
        where T : struct, Enum => Enum.GetNames<T>().Contains(name, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(name!, ignoreCase: true) : null;

    private static T? Parsed<T>(string text)
        where T : struct, IParsable<T> => T.TryParse(text, CultureInfo.InvariantCulture, out T value)
            && !text.Contains(',', StringComparison.Ordinal) ? value : null;

    private static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
            Valued(name, string.Join('|', Enum.GetNames<T>()).ToLowerInvariant(), description, Named<T>);

    private static Option<T?> Number<T>(string name, string unit, string description)
        where T : struct, IParsable<T> => Valued(name, unit, description, Parsed<T>);

    private static Option<(double, double)?> Pair(string name, string unit, string description) =>
        Valued<(double, double)>(
        name, unit, description, text => text.Split(',') is [var a, var b] && Parsed<double>(a) is { } first
            && Parsed<double>(b) is { } second ? (first, second) : null);

    private static Option<T?> Valued<T>(string name, string unit, string description, Func<string, T?> parse)
        where T : struct
    {
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = unit,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = Parse
        };

        T? Parse(ArgumentResult result)
        {
            T? value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} takes {unit}, not '{result.Tokens[0].Value}'");
            }

            return value;
        }
    }

    private Job JobOf(ParseResult parsed) => (parsed.GetValue(track), parsed.GetValue(camera), parsed.GetValue(quadrilaterals)) switch
    {
        (_, false, _) when parsed.GetValue(focal) is not null || parsed.GetValue(centre) is not null =>
            throw new ArgumentException("--focal and --centre go with --camera"),
        (false, false, false) => Job.Segments,
        (true, false, false) => Job.Tracks,
        (false, true, false) => Job.Camera,
        (false, false, true) => Job.Quadrilaterals,
        _ => throw new ArgumentException("choose one of --track, --camera and --quadrilaterals"),
    };

    /// <summary>Begins a group of the help, which the options that are added next belong to.</summary>
    private void Group(string title, params Option[] options)
    {
        groups.Add((title, []));
        Array.ForEach(options, List);
    }

    private void List(Option option)
    {
        Root.Add(option);
        groups[^1].Options.Add(option);
    }

    private void Add<T>(Option<T?> option, Func<DetectorOptions, T, DetectorOptions> set)
        where T : struct
    {
        List(option);
        setters.Add((parsed, options) => parsed.GetValue(option) is { } value ? set(options, value) : options);
    }
}
