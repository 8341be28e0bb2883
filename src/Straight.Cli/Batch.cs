using System.Collections.Concurrent;

namespace Straight.Cli;

/// <summary>
/// One thread cuts the inputs into pages, several detect, and the caller writes the results in order. Only a few pages
/// are under way at a time, so memory does not grow with a video.
/// </summary>
internal sealed class Batch(Request request, CancellationToken interrupt)
{
    private readonly Source[] sources = Source.Expand(request.Inputs, request.Overlay) is var all && request.Job == Job.Tracks
        ? [.. Sequence.Joined(all, request.Inputs)] : all;

    public int Run()
    {
        new Detector(request.Options).Dispose();
        var guard = new TargetGuard([.. sources.Select(source => source.Path), request.Mask]);
        if (request.Output is not null)
        {
            guard.Claim(request.Output);
        }

        OverlayPlan? overlays = request.Overlay is null ? null : new OverlayPlan(request.Overlay, request, sources, guard);
        Raster? mask = request.Mask is null ? null : ReadMask(new Source(request.Mask));
        using OutputFile output = request.Output is null ? OutputFile.StandardOutput()
            : OutputFile.Create(request.Output);
        Interruption.Catch();
        using var bar = new ProgressBar(sources.Length);
        using var work = new PageWork(request, mask, overlays, bar, interrupt);
        BlockingCollection<Page> waiting = [], inOrder = new((int)Math.Min(2L * request.Jobs, int.MaxValue));
        InBackground(() => Read(work, waiting, inOrder));
        return Write(inOrder, output, bar) && !work.HasFailedToDraw ? ExitCode.Success : ExitCode.Failure;
    }

    /// <summary>So that Ctrl-C need not wait for a decoder or for standard input.</summary>
    private static void InBackground(Action action) => new Thread(() => action()) { IsBackground = true }.Start();

    public static string Cause(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        UnauthorizedAccessException => "permission denied",
        OutOfMemoryException => "out of memory",
        _ => error.Message,
    };

    private static IEnumerable<Func<Raster>> Pages(Source source) =>
        ImageFile.Pages(source, note => Terminal.Report($"{source.Name}: {note}"));

    private static Raster ReadMask(Source source)
    {
        try
        {
            using Raster image = Pages(source).First()();
            return Masks.From(image);
        }
        catch (Exception error)
        {
            throw new IOException($"{source.Name}: {Cause(error)}", error);
        }
    }

    private void Read(PageWork work, BlockingCollection<Page> waiting, BlockingCollection<Page> inOrder)
    {
        (Task previous, int workers) = (Task.CompletedTask, 0);
        foreach ((int index, Source source) in sources.Index())
        {
            int number = 1;
            try
            {
                foreach (Func<Raster> decode in Pages(source))
                {
                    Add(new Page(source, index, number++, decode, previous));
                }
            }
            catch (Exception error)
            {
                Add(new Page(source, index, number, () => throw error, previous));
            }
        }

        waiting.CompleteAdding();
        inOrder.CompleteAdding();

        void Add(Page page)
        {
            previous = page.Turn.Task;
            inOrder.Add(page);
            waiting.Add(page);
            if (workers < request.Jobs)
            {
                workers++;
                InBackground(() => work.Do(waiting.GetConsumingEnumerable()));
            }
        }
    }

    /// <summary>True if no page failed. After a signal, the pages that are done are still written, and the output is closed.</summary>
    private bool Write(BlockingCollection<Page> pages, OutputFile output, ProgressBar bar)
    {
        using var writer = ResultWriter.For(request.Format, output.Stream);
        (bool anyFailed, bool anyWritten, int finished) = (false, false, 0);
        while (NextDone(pages) is { } page)
        {
            for (; finished < page.SourceIndex; finished++)
            {
                bar.Set(finished, 1);
            }

            if (page.Result.Task.Exception?.InnerException is { } failure)
            {
                Terminal.Report($"{page.Source.Name}: {(page.Number > 1 ? $"page {page.Number}: " : "")}{Cause(failure)}");
                anyFailed = true;
                continue;
            }

            output.Stream.Flush();
            Terminal.Pausing(request.Output is null, () => writer.Write(page.Result.Task.Result));
            anyWritten = true;

            // Rows can be read while they come, and are then safe even from a kill.
            if (page.Source.IsStream && request.Format is OutputFormat.Csv or OutputFormat.Jsonl)
            {
                output.Commit();
            }
        }

        // Files can be read again, so a part of their results is not worth an earlier whole.
        bool isStopped = interrupt.IsCancellationRequested;
        if (anyWritten && !(isStopped && output.WouldReplace && !sources.Any(source => source.IsStream)))
        {
            Terminal.Pausing(request.Output is null, writer.Finish);
            output.Commit();
        }

        bar.Set(finished, 1);
        return isStopped ? throw new OperationCanceledException() : !anyFailed;
    }

    /// <summary>Waits for the next page. After a signal, it is the next that has a result, if any has.</summary>
    private Page? NextDone(BlockingCollection<Page> pages)
    {
        Page? page = null;
        try
        {
            if (pages.TryTake(out page, Timeout.Infinite, interrupt))
            {
                Task.WaitAny([page.Result.Task], interrupt);
                interrupt.ThrowIfCancellationRequested();
            }

            return page;
        }
        catch (OperationCanceledException)
        {
            for (int left = pages.Count; left > 0 && page is not { Result.Task.IsCompletedSuccessfully: true }; left--)
            {
                pages.TryTake(out page);
            }

            return page is { Result.Task.IsCompletedSuccessfully: true } ? page : null;
        }
    }
}
