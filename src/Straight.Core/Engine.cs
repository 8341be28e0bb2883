using System.Globalization;
using System.Numerics;
using Straight.Describing;
using Straight.Matching;
using Straight.Pixels;
using Straight.Results;
using Straight.Runtime;
using Straight.Tracking;

namespace Straight;

/// <summary>What a call returns. It is valid until the next call.</summary>
internal readonly ref struct Found(ReadOnlySpan<Segment> segments)
{
    public ReadOnlySpan<Segment> Segments { get; } = segments;

    public bool IsDescribed { get; init; }

    public ReadOnlySpan<Descriptor> Descriptors { get; init; }

    public bool IsTracked { get; init; }

    public ReadOnlySpan<long> Ids { get; init; }
}

/// <summary>
/// The calls behind every interface, with the memory, threads and progress that they share. It allocates nothing
/// managed once it has seen its number of threads.
/// </summary>
internal sealed class Engine
{
    private readonly Arena arena = new();
    private readonly ProgressReporter progress = new();
    private readonly WorkerTeam team;
    private readonly Describer describer;
    private readonly Pairing pairing;
    private readonly Tracks tracks;
    private readonly NativeList<Segment> clipped;
    private readonly NativeList<Line> firstLines, secondLines;
    private readonly NativeList<SegmentPair> matches;
    private Settings settings;

    public Engine()
    {
        team = new WorkerTeam(progress);
        Pipeline = new Pipeline(arena, team, progress);
        describer = new Describer(arena, team);
        pairing = new Pairing(arena, progress);
        tracks = new Tracks(arena, pairing);
        (clipped, firstLines, secondLines, matches) = (new(arena), new(arena), new(arena), new(arena));
    }

    private enum Job
    {
        Detect,
        Describe,
        Track,
    }

    public Pipeline Pipeline { get; }

    public void Configure(in Settings chosen)
    {
        settings = chosen;
        tracks.Restart();
    }

    /// <summary>Frees all native memory; the next call takes what it needs again.</summary>
    public void Release() => arena.Release();

    public void ResetTracks() => tracks.Reset();

    public Found Detect(ImageView image, ImageView mask, ProgressCallback? callback) => Run(Job.Detect, image, mask, [], callback);

    public Found Describe(ImageView image, ReadOnlySpan<Segment> lines, ProgressCallback? callback) =>
        Run(Job.Describe, image, default, lines, callback);

    public Found Track(ImageView frame, ImageView mask, ProgressCallback? callback)
    {
        Found found = Run(Job.Track, frame, mask, [], callback);
        tracks.Commit();
        return found;
    }

    public ReadOnlySpan<SegmentPair> Match(in Found first, in Found second, ProgressCallback? callback)
    {
        LineSet one = LinesOf(first, "first", firstLines), other = LinesOf(second, "second", secondLines);
        progress.Begin(callback);
        matches.Count = 0;
        foreach (Pair pair in pairing.Match(one, other))
        {
            matches.Add(new SegmentPair(pair.First, pair.Second));
        }

        progress.Finish();
        return matches.Span;
    }

    private static LineSet LinesOf(scoped in Found found, string name, NativeList<Line> lines)
    {
        if (!found.IsDescribed)
        {
            throw new ArgumentException($"the {name} result has no descriptors; set the describe option, or describe its lines");
        }

        lines.Count = 0;
        foreach (Segment segment in found.Segments)
        {
            lines.Add(Line.Of(Checked(segment, lines.Count)));
        }

        return new LineSet(lines.Span, found.Descriptors);
    }

    private static Segment Checked(in Segment line, int index) =>
        !float.IsFinite(line.Length + line.X1 + line.Y1) ? throw Invalid(line, index, "is not finite")
        : line.Length < 1e-6f ? throw Invalid(line, index, "has no length") : line;

    private static ArgumentException Invalid(in Segment line, int index, string fault) => new(string.Create(
        CultureInfo.InvariantCulture, $"line {index}, from ({line.X1}, {line.Y1}) to ({line.X2}, {line.Y2}), {fault}"));

    private unsafe Found Run(Job job, ImageView image, ImageView mask, ReadOnlySpan<Segment> lines, ProgressCallback? callback)
    {
        mask.CheckAsMaskOf(image);
        progress.Begin(callback);
        fixed (byte* topRow = &image.TopRow, maskRow = &mask.TopRow)
        {
            try
            {
                var pixels = new PinnedImage(image, topRow);
                Found found = job == Job.Describe ? Describe(pixels, lines) : Detect(pixels, new PinnedImage(mask, maskRow), job);
                progress.Finish();
                return found;
            }
            catch (OutOfMemoryException)
            {
                // The host needs the memory more than a half-filled detector does.
                team.Join();
                Release();
                throw;
            }
            finally
            {
                team.Join();
            }
        }
    }

    private Found Detect(PinnedImage image, PinnedImage mask, Job job)
    {
        var found = new Found(Pipeline.Detect(image, mask, settings));
        if (settings.Describes || job == Job.Track)
        {
            found = found with { IsDescribed = true, Descriptors = describer.Describe(Pipeline.Gray, found.Segments) };
        }

        team.Dismiss();
        return job != Job.Track ? found
            : found with { IsTracked = true, Ids = tracks.Identify(LinesOf(found, "", secondLines), (image.Width, image.Height)) };
    }

    private Found Describe(PinnedImage image, ReadOnlySpan<Segment> lines)
    {
        // Other detectors' ends may lie a little beyond the border. Of a longer line, the part within is described.
        clipped.Count = 0;
        foreach (Segment line in lines)
        {
            Segment whole = Checked(line, clipped.Count);
            bool isWithin = Math.Min(Math.Min(line.X1, line.X2), Math.Min(line.Y1, line.Y2)) >= -2
                && Math.Max(line.X1, line.X2) <= image.Width + 1 && Math.Max(line.Y1, line.Y2) <= image.Height + 1;
            clipped.Add(isWithin ? whole : Clipping.ToImage(line, new Vector2(image.Width, image.Height)) is { Length: > 0 } part ? part
                : throw Invalid(line, clipped.Count, $"lies outside the image of {image.Width} x {image.Height} px"));
        }

        Pipeline.Read(image, settings);
        return new Found(lines) { IsDescribed = true, Descriptors = describer.Describe(Pipeline.Gray, clipped.Span) };
    }
}
