using System.CommandLine;
using System.Numerics;
using System.Text;
using static Straight.Cli.OptionFactory;

namespace Straight.Cli;

/// <summary>
/// Declares the command's arguments, prints their help, and reads them into a <see cref="Request"/>. The library
/// supplies the defaults of the detector's options, and checks their values.
/// </summary>
internal sealed class CommandLine
{
    // The range of --dpi, in pixels to the inch.
    private const double MinDpi = 0.001;
    private const double MaxDpi = 1e7;

    // In characters: the width of the help's column of names.
    private const int NameColumnWidth = 30;

    private readonly Argument<string[]> images = new("IMAGE")
    {
        Description = $"{ImageFile.Formats} files, folders of them, or - for standard input",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<OutputFormat?> format =
        Choice<OutputFormat>("--format", "Default: by the extension of --output, else csv");

    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write here instead of to standard output",
        HelpName = "FILE",
    };

    private readonly Option<string> overlay = new("--overlay")
    {
        Description = "Draw the segments over one image, or over each",
        HelpName = "FILE.png|FOLDER",
    };

    private readonly Option<string> mask = new("--mask")
    {
        Description = "Keep segments where this image is not black",
        HelpName = "FILE",
    };

    private readonly Option<int?> jobs = new("--jobs")
    {
        Description = "Files or pages at a time; default: all cores",
        HelpName = "N",
    };

    private readonly Option<bool> track =
        Flag("--track", "Give each line an id that lasts over the frames of a video");

    private readonly Option<bool> camera =
        Flag("--camera", "Print the vanishing points, horizon, focal length and lens");

    private readonly Option<bool> quadrilaterals =
        Flag("--quadrilaterals", "Print the corners of pages, cards and frames");

    private readonly Option<bool> nested =
        Flag("--nested", "For --quadrilaterals: also those that lie within another");

    private readonly Option<bool> vectorize =
        Flag("--vectorize", "Trace a drawing, as DXF or SVG; implied by a DXF of strokes");

    private readonly Option<bool> keepText =
        Flag("--text", "For --vectorize: keep isolated text, on a layer of its own");

    private readonly Option<double?> dpi =
        Scalar<double>("--dpi", "N", "For a drawing in millimetres; default: the file's own");

    private readonly Option<double?> focal =
        Scalar<double>("--focal", "PX", "For --camera: the focal length, if it is known");

    private readonly Option<NumberPair?> centre =
        Pair("--centre", "X,Y", "For --camera: the principal point, if it is known");

    private readonly Option<double?> focalPrior =
        Scalar<double>("--focal-prior", "PX", "For --camera: a likely focal length; default: by EXIF");

    private readonly Option<bool?> lens =
        Scalar<bool>("--lens", "true|false", "For --camera: false assumes a lens without distortion");

    private readonly Option<string> rectify = new("--rectify")
    {
        Description = "Write pictures: upright with --camera, flat with --quadrilaterals",
        HelpName = "FILE|FOLDER",
    };

    private readonly List<HelpGroup> groups = [];

    // Each copies the value of one option, if it was given, into the detector's options.
    private readonly List<Func<ParseResult, DetectorOptions, DetectorOptions>> setters = [];

    public CommandLine()
    {
        Root = new RootCommand("Finds line segments in images, and follows them through video.") { images };
        AddEverydayOptions();
        AddAnswerOptions();
        AddFilterOptions();
        AddPixelOptions();
        AddMethodOptions();
    }

    public RootCommand Root { get; }

    /// <summary>Throws an <see cref="ArgumentException"/> for arguments that are wrong or do not go together.</summary>
    public Request Read(ParseResult parsed)
    {
        string[] inputs = parsed.GetRequiredValue(images);
        RefuseUnknownOptions(inputs);

        string? outputPath = parsed.GetValue(output);
        if (outputPath == "-")
        {
            outputPath = null;
        }

        Job job = ReadJob(parsed);
        OutputFormat outputFormat = parsed.GetValue(format) ?? FormatByExtension(outputPath, DefaultFormat(job), job);
        DetectorOptions options = setters.Aggregate(new DetectorOptions(), (current, set) => set(parsed, current));
        if (job == Job.Camera && outputFormat is not (OutputFormat.Json or OutputFormat.Jsonl))
        {
            throw new ArgumentException("--camera writes json or jsonl");
        }

        if (job != Job.Segments && options.Order == SegmentOrder.Structure)
        {
            throw new ArgumentException(
                "--order structure does not go with --track, --camera, --quadrilaterals or --vectorize");
        }

        if (job == Job.Segments && outputFormat == OutputFormat.Dxf && WantsAllStrokes(options))
        {
            job = Job.Drawing;
        }

        if (job == Job.Drawing && outputFormat is not (OutputFormat.Dxf or OutputFormat.Svg))
        {
            throw new ArgumentException("--vectorize writes dxf or svg");
        }

        if (job != Job.Drawing && options.Text)
        {
            throw new ArgumentException("--text goes with --vectorize");
        }

        int maxWorkers = parsed.GetValue(jobs) ?? Environment.ProcessorCount;
        if (maxWorkers < 1)
        {
            throw new ArgumentException($"--jobs must be at least 1, not {maxWorkers}");
        }

        // The pattern refuses NaN too.
        double? givenDpi = parsed.GetValue(dpi);
        if (givenDpi is not (null or (>= MinDpi and <= MaxDpi)))
        {
            throw new ArgumentException("--dpi must be from 0.001 to 10,000,000");
        }

        return new Request(inputs, options, job, outputFormat, outputPath, maxWorkers)
        {
            Overlay = parsed.GetValue(overlay),
            Rectify = parsed.GetValue(rectify),
            Mask = parsed.GetValue(mask),
            Dpi = givenDpi,
            Focal = parsed.GetValue(focal),
            PrincipalPoint = parsed.GetValue(centre) is { } point
                ? new Vector2((float)point.First, (float)point.Second)
                : null,
        };
    }

    /// <summary>The text of --help. The help that System.CommandLine writes has no groups.</summary>
    public string Help()
    {
        var text = new StringBuilder();
        text.Append(Root.Description).Append("\n\nUsage: straight IMAGE... [options]\n");
        text.Append("  ").Append(images.Description).Append('\n');

        IEnumerable<Option> builtInOptions = Root.Options.Except(groups.SelectMany(group => group.Options));
        foreach (HelpGroup group in groups.Append(new HelpGroup("About", [.. builtInOptions])))
        {
            text.Append('\n').Append(group.Title).Append(":\n");
            foreach (Option option in group.Options)
            {
                // Of the aliases, only a hyphen with a small letter is shown, and not -? or /h.
                IEnumerable<string> names = option.Aliases.Where(alias => alias is ['-', >= 'a']).Append(option.Name);
                string usage = $"{string.Join(", ", names)} {option.HelpName}";
                text.Append("  ").Append(usage.PadRight(NameColumnWidth));
                text.Append(' ').Append(option.Description).Append('\n');
            }
        }

        return text.ToString();
    }

    /// <summary>The parser takes an option that it does not know for the name of an image.</summary>
    private static void RefuseUnknownOptions(string[] inputs)
    {
        foreach (string input in inputs)
        {
            if (input.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(input))
            {
                throw new ArgumentException($"unknown option {input}; see straight --help");
            }
        }
    }

    private static OutputFormat DefaultFormat(Job job) => job switch
    {
        Job.Camera or Job.Quadrilaterals => OutputFormat.Json,
        Job.Drawing => OutputFormat.Dxf,
        _ => OutputFormat.Csv,
    };

    /// <summary>False if some strokes are picked out, since tracing would bring the ink of the others back.</summary>
    private static bool WantsAllStrokes(DetectorOptions options) =>
        options is { Mode: DetectionMode.Strokes, AngleRange: null, WidthRange: null, MaxSegments: null };

    /// <summary>Warns of an extension that seems to name a format which the command does not write.</summary>
    private static OutputFormat FormatByExtension(string? path, OutputFormat defaultFormat, Job job)
    {
        string extension = Path.GetExtension(path ?? "").TrimStart('.').ToLowerInvariant();
        OutputFormat? named = extension == "ndjson" ? OutputFormat.Jsonl : ParseName<OutputFormat>(extension);
        bool isNeutral = extension is "" or "txt" or "out" or "log" or "tmp" || extension.All(char.IsAsciiDigit);
        if (named is null && !isNeutral)
        {
            string formatName = defaultFormat.ToString().ToUpperInvariant();
            string advice = (Source.IsImageName(path!), job) switch
            {
                (true, Job.Quadrilaterals) => "for the flattened picture, use --rectify",
                (true, Job.Camera) => "for the corrected picture, use --rectify",
                _ => "see --format",
            };
            Terminal.Report(
                $"warning: .{extension} is no format of this command, so {path} will hold {formatName}; {advice}");
        }

        return named ?? defaultFormat;
    }

    private Job ReadJob(ParseResult parsed)
    {
        bool wantsCamera = parsed.GetValue(camera);
        if (!wantsCamera && (parsed.GetValue(focal) is not null || parsed.GetValue(centre) is not null))
        {
            throw new ArgumentException("--focal and --centre go with --camera");
        }

        Option[] cameraOptions = [focalPrior, lens];
        if (!wantsCamera && cameraOptions.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } given)
        {
            throw new ArgumentException($"{given.Name} goes with --camera");
        }

        bool wantsQuadrilaterals = parsed.GetValue(quadrilaterals);
        if (!wantsCamera && !wantsQuadrilaterals && parsed.GetResult(rectify) is not null)
        {
            throw new ArgumentException("--rectify goes with --camera or --quadrilaterals");
        }

        if (!wantsQuadrilaterals && parsed.GetValue(nested))
        {
            throw new ArgumentException("--nested goes with --quadrilaterals");
        }

        return (parsed.GetValue(track), wantsCamera, wantsQuadrilaterals, parsed.GetValue(vectorize)) switch
        {
            (false, false, false, false) => Job.Segments,
            (true, false, false, false) => Job.Tracks,
            (false, true, false, false) => Job.Camera,
            (false, false, true, false) => Job.Quadrilaterals,
            (false, false, false, true) => Job.Drawing,
            _ => throw new ArgumentException("choose one of --track, --camera, --quadrilaterals and --vectorize"),
        };
    }

    private void AddEverydayOptions()
    {
        BeginGroup("Everyday options", output, format, overlay, mask);
        AddDetectorOption(
            Choice<DetectionMode>("--mode", "Edges, or one centre line for each drawn line"),
            (options, value) => options with { Mode = value });
        AddDetectorOption(
            Choice<Ink>("--ink", "Which strokes to find"),
            (options, value) => options with { Ink = value });
        AddDetectorOption(
            Scalar<double>("--min-length", "PX", "Drop shorter segments"),
            (options, value) => options with { MinLength = value });
        AddDetectorOption(
            Scalar<int>("--max-segments", "N", "Keep the best N of each image"),
            (options, value) => options with { MaxSegments = value });
        AddDetectorOption(
            Choice<SegmentOrder>("--order", "What is best: the surest lines, or the scene's main ones"),
            (options, value) => options with { Order = value });
        AddDetectorOption(
            Choice<Preset>("--preset", "The most accurate, as published, or for video"),
            (options, value) => options with { Preset = value });
    }

    private void AddAnswerOptions()
    {
        BeginGroup("From lines to answers", track, camera, focal, centre);
        AddDetectorOption(focalPrior, (options, value) => options with { FocalPrior = value });
        AddDetectorOption(lens, (options, value) => options with { Lens = value });
        AddOption(quadrilaterals);
        AddOption(nested);
        setters.Add((parsed, options) => options with { Nested = parsed.GetValue(nested) });
        AddOption(rectify);
        AddOption(vectorize);
        AddOption(keepText);
        setters.Add((parsed, options) => options with { Text = parsed.GetValue(keepText) });
        AddOption(dpi);
    }

    private void AddFilterOptions()
    {
        BeginGroup("What to keep");
        AddDetectorOption(
            Pair("--angle-range", "FROM,TO", "Keep these directions, in degrees from +x towards +y; 170,10 wraps"),
            (options, pair) => options with { AngleRange = new(pair.First, pair.Second) });
        AddDetectorOption(
            Pair("--width-range", "LEAST,MOST", "Keep strokes of these widths"),
            (options, pair) => options with { WidthRange = new(pair.First, pair.Second) });
        AddDetectorOption(
            Scalar<double>("--max-bend", "SHARE", "How far a line may bow, over its length"),
            (options, value) => options with { MaxBend = value });
        AddDetectorOption(
            Choice<Polarity>("--polarity", "Whether an edge's contrast may flip"),
            (options, value) => options with { Polarity = value });
        AddDetectorOption(
            Scalar<bool>("--color", "true|false", "Whether edges of colour alone count"),
            (options, value) => options with { Color = value });
    }

    private void AddPixelOptions()
    {
        BeginGroup("Pixels and speed", jobs);
        AddDetectorOption(
            Pair("--value-range", "BLACK,WHITE", "The samples' black and white levels"),
            (options, pair) => options with { ValueRange = new(pair.First, pair.Second) });
        AddDetectorOption(
            Choice<ChannelOrder>("--channel-order", "bgr for files saved with red and blue swapped"),
            (options, value) => options with { ChannelOrder = value });
        AddDetectorOption(
            Scalar<int>("--threads", "N", "Threads for each image; 0 for all cores"),
            (options, value) => options with { Threads = value });
        AddDetectorOption(
            Scalar<int>("--scale", "N", "Search only the image reduced N times; default: every scale"),
            (options, value) => options with { Scale = value });
    }

    private void AddMethodOptions()
    {
        BeginGroup("The method's parameters, which seldom need a change");
        AddDetectorOption(
            Scalar<double>("--edge-threshold", "LEVELS", "The faintest edge (T); default: by the noise"),
            (options, value) => options with { EdgeThreshold = value });
        AddDetectorOption(
            Scalar<int>("--max-gap", "PX", "The longest step between matches (d)"),
            (options, value) => options with { MaxGap = value });
        AddDetectorOption(
            Scalar<int>("--bins", "N", "Histogram bins over 180 degrees"),
            (options, value) => options with { Bins = value });
        AddDetectorOption(
            Scalar<double>("--window-radius", "PX", "The histogram window's radius"),
            (options, value) => options with { WindowRadius = value });
        AddDetectorOption(
            Scalar<double>("--prominence", "SHARE", "The share of a bin's weight that is prominent"),
            (options, value) => options with { Prominence = value });
        AddDetectorOption(
            Scalar<double>("--uncertainty-radius", "PX", "How far a match may lie from the line (R)"),
            (options, value) => options with { UncertaintyRadius = value });
        AddDetectorOption(
            Scalar<double>("--position-range", "PX", "How far a line may pass from its seed"),
            (options, value) => options with { PositionRange = value });
        AddDetectorOption(
            Scalar<int>("--map-size", "N", "Cells along a length map's side"),
            (options, value) => options with { MapSize = value });
        AddDetectorOption(
            Scalar<double>("--removal-angle", "DEGREES", "The directions that a segment uses up"),
            (options, value) => options with { RemovalAngle = value });
    }

    /// <summary>Begins a group of the help, which the options that are added next belong to.</summary>
    private void BeginGroup(string title, params Option[] options)
    {
        groups.Add(new HelpGroup(title, []));
        foreach (Option option in options)
        {
            AddOption(option);
        }
    }

    private void AddOption(Option option)
    {
        Root.Add(option);
        groups[^1].Options.Add(option);
    }

    /// <summary>Adds an option, with the function that puts its value into the detector's options.</summary>
    private void AddDetectorOption<T>(Option<T?> option, Func<DetectorOptions, T, DetectorOptions> set)
        where T : struct
    {
        AddOption(option);
        setters.Add((parsed, options) => parsed.GetValue(option) is { } value ? set(options, value) : options);
    }

    /// <summary>The options that the help lists under one title.</summary>
    private sealed record HelpGroup(string Title, List<Option> Options);
}
