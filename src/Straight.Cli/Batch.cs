namespace Straight.Cli;

/// <summary>Detects in several files at a time, and writes the results in the order of the files.</summary>
internal sealed class Batch(Request request, CancellationToken interrupt)
{
    private readonly Source[] sources = Source.Expand(request.Inputs);
    private readonly HashSet<OutputFile> drafts = [];
    private OverlayPlan? overlays;
    private Raster? mask;
    private int next;

    public int Run()
    {
        new Detector(request.Options).Dispose();
        var guard = new TargetGuard([.. sources.Select(source => source.Path), request.Mask]);
        if (request.Output is not null)
        {
            guard.Claim(request.Output);
        }

        overlays = request.Overlay is null ? null : new OverlayPlan(request.Overlay, request, sources, guard);
        mask = request.Mask is null ? null : ReadMask(new Source(request.Mask));
        using OutputFile output = request.Output is null ? OutputFile.StandardOutput()
            : OutputFile.Create(request.Output);
        using var bar = new ProgressBar(sources.Length);
        TaskCompletionSource<Outcome>[] results = [.. sources.Select(_ => new TaskCompletionSource<Outcome>())];
        for (int job = 0; job < Math.Min(request.Jobs, sources.Length); job++)
        {
            // In the background, so that Ctrl-C need not wait for a decoder or for standard input.
            new Thread(() => Work(results, bar)) { IsBackground = true }.Start();
        }

        try
        {
            return Write(results, output);
        }
        finally
        {
            lock (drafts)
            {
                drafts.ToList().ForEach(draft => draft.Dispose());
            }
        }
    }

    private static string Cause(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        UnauthorizedAccessException => "permission denied",
        OutOfMemoryException => "out of memory",
        _ => error.Message,
    };

    private static IEnumerable<Raster> Pages(Source source) =>
        ImageFile.Pages(source, note => Terminal.Report($"{source.Name}: {note}"));

    private static Raster ReadMask(Source source)
    {
        try
        {
            using Raster image = Pages(source).First();
            return Masks.From(image);
        }
        catch (Exception error)
        {
            throw new IOException($"{source.Name}: {Cause(error)}", error);
        }
    }

    private int Write(TaskCompletionSource<Outcome>[] results, OutputFile output)
    {
        var writer = ResultWriter.For(request.Format, output.Stream);
        bool anyFailed = false, anyWritten = false;
        for (int i = 0; i < sources.Length; i++)
        {
            results[i].Task.Wait(interrupt);
            interrupt.ThrowIfCancellationRequested();
            (List<Detection> pages, Exception? failure) = results[i].Task.Result;
            Terminal.Pausing(request.Output is null, () => pages.ForEach(writer.Write));
            if (failure is not null)
            {
                Terminal.Report(
                    $"{sources[i].Name}: {(pages.Count > 0 ? $"page {pages.Count + 1}: " : "")}{Cause(failure)}");
            }

            anyFailed |= failure is not null;
            anyWritten |= pages.Count > 0;
            pages.Clear();
        }

        if (anyWritten)
        {
            Terminal.Pausing(request.Output is null, writer.Finish);
            output.Commit();
        }

        mask?.Dispose();
        return anyFailed ? ExitCode.Failure : ExitCode.Success;
    }

    private void Work(TaskCompletionSource<Outcome>[] results, ProgressBar bar)
    {
        using var detector = new Detector(request.Options);
        for (int i; (i = Interlocked.Increment(ref next) - 1) < sources.Length;)
        {
            var outcome = new Outcome([], null);
            try
            {
                foreach (Raster page in Pages(sources[i]))
                {
                    using (page)
                    {
                        outcome.Pages.Add(Detect(detector, page, i, outcome.Pages.Count + 1, bar));
                    }
                }
            }
            catch (Exception error)
            {
                outcome = outcome with { Failure = error };
            }

            bar.Set(i, 1);
            results[i].SetResult(outcome);
        }
    }

    private Detection Detect(Detector detector, Raster image, int index, int page, ProgressBar bar)
    {
        using Raster? present = Masks.WithoutMissing(image, mask);
        ImageView kept = (present ?? mask) is { } either ? either.View : default;
        Segment[] segments = Masks.IsWhollyTransparent(image) ? [] : detector.Detect(image.View, kept, fraction =>
        {
            bar.Set(index, fraction);
            return !interrupt.IsCancellationRequested;
        });
        if (overlays is not null)
        {
            Draw(overlays, image, segments, index, page);
        }

        return new Detection(sources[index].Name, page, image.Width, image.Height, segments);
    }

    /// <summary>The draft is listed while it is written, so that an interruption leaves none behind.</summary>
    private void Draw(OverlayPlan plan, Raster image, Segment[] segments, int index, int page)
    {
        OutputFile? file;
        lock (drafts)
        {
            interrupt.ThrowIfCancellationRequested();
            file = plan.Create(index, page);
            if (file is null)
            {
                Terminal.Report($"{sources[index].Name}: page {page} is not drawn; give --overlay a folder");
                return;
            }

            drafts.Add(file);
        }

        using (file)
        {
            Overlay.Write(image, segments, file.Stream);
            lock (drafts)
            {
                file.Commit();
                drafts.Remove(file);
            }
        }
    }

    /// <summary>The pages of a file that were done, and why the next was not.</summary>
    private sealed record Outcome(List<Detection> Pages, Exception? Failure);
}
