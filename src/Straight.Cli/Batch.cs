using System.Collections.Concurrent;

namespace Straight.Cli;

/// <summary>
/// Runs a request as a pipeline: one thread cuts the inputs into pages, several workers process them, and the calling
/// thread writes the results in order. The queue between them is bounded, so memory does not grow with a video.
/// </summary>
internal sealed class Batch(Request request, CancellationToken interrupt)
{
    // The reader is at most this many pages for each worker ahead of the writer. More would take more memory, and fewer
    // would leave workers idle behind a slow page.
    private const long QueuedPagesPerWorker = 2;

    private readonly Source[] sources = SourcesOf(request);

    /// <summary>The reason for an error, in the words of the command's messages.</summary>
    public static string Cause(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        UnauthorizedAccessException => "permission denied",
        OutOfMemoryException => "out of memory",
        _ => error.Message,
    };

    /// <summary>Returns the exit code, or throws an <see cref="OperationCanceledException"/> after a signal.</summary>
    public int Run()
    {
        // A detector checks its options, so bad ones are refused before any file is touched.
        new Detector(request.Options).Dispose();

        var guard = new TargetGuard([.. sources.Select(source => source.Path), request.Mask]);
        if (request.Output is not null)
        {
            guard.Claim(request.Output);
        }

        PicturePlan? overlays = PlanFor(PictureKind.Overlay, request.Overlay, guard);
        PicturePlan? rectified = PlanFor(PictureKind.Rectified, request.Rectify, guard);
        Raster? mask = request.Mask is null ? null : ReadMask(new Source(request.Mask));
        using OutputFile output =
            request.Output is null ? OutputFile.StandardOutput() : OutputFile.Create(request.Output);
        Interruption.CatchSignals();

        using var bar = new ProgressBar(sources.Length);
        using var pictures = new PictureWriter(overlays, rectified, interrupt);
        using var processor = new PageProcessor(request, mask, pictures, bar, interrupt);
        int capacity = (int)Math.Min(QueuedPagesPerWorker * request.MaxWorkers, int.MaxValue);
        var toProcess = new BlockingCollection<Page>();
        var toWrite = new BlockingCollection<Page>(capacity);
        StartInBackground(() => ReadPages(processor, toProcess, toWrite));
        bool allPagesSucceeded = WriteResults(toWrite, output, bar);
        return allPagesSucceeded && !pictures.HasFailed ? ExitCode.Success : ExitCode.Failure;
    }

    private static Source[] SourcesOf(Request request)
    {
        Source[] files = Source.Expand(request.Inputs, [request.Overlay, request.Rectify]);
        return request.Job == Job.Tracks ? [.. Sequence.Joined(files, request.Inputs)] : files;
    }

    /// <summary>The process does not wait for such a thread, so Ctrl-C need not wait for a decoder or input.</summary>
    private static void StartInBackground(ThreadStart action) => new Thread(action) { IsBackground = true }.Start();

    /// <summary>For each page of a file, a function that decodes it.</summary>
    private static IEnumerable<Func<Raster>> DecodersOf(Source source) =>
        ImageFile.Pages(source, note => Terminal.Report($"{source.Name}: {note}"));

    private static Raster ReadMask(Source source)
    {
        try
        {
            Func<Raster> decodeFirstPage = DecodersOf(source).First();
            using Raster image = decodeFirstPage();
            return Masks.From(image);
        }
        catch (Exception error)
        {
            throw new IOException($"{source.Name}: {Cause(error)}", error);
        }
    }

    /// <summary>Takes pages that are queued already, until one has a result. The first may be null.</summary>
    private static Page? FirstSucceeded(Page? first, BlockingCollection<Page> pages)
    {
        if (HasSucceeded(first))
        {
            return first;
        }

        // The reader may still be adding pages, which are not waited for.
        int queued = pages.Count;
        for (int taken = 0; taken < queued; taken++)
        {
            if (pages.TryTake(out Page? page) && HasSucceeded(page))
            {
                return page;
            }
        }

        return null;

        static bool HasSucceeded(Page? page) => page is not null && page.Result.Task.IsCompletedSuccessfully;
    }

    private PicturePlan? PlanFor(PictureKind kind, string? target, TargetGuard guard) =>
        target is null ? null : new PicturePlan(kind, target, request, sources, guard);

    /// <summary>Puts each page into both queues, and starts a worker with each of the first pages.</summary>
    private void ReadPages(
        PageProcessor processor, BlockingCollection<Page> toProcess, BlockingCollection<Page> toWrite)
    {
        Task previousTurn = Task.CompletedTask;
        int workers = 0;
        foreach ((int sourceIndex, Source source) in sources.Index())
        {
            int pageNumber = 1;
            try
            {
                foreach (Func<Raster> decode in DecodersOf(source))
                {
                    Enqueue(new Page(source, sourceIndex, pageNumber++, decode, previousTurn));
                }
            }
            catch (Exception error)
            {
                // The error travels as a page, so that it is reported in its place among the results.
                Enqueue(new Page(source, sourceIndex, pageNumber, () => throw error, previousTurn));
            }
        }

        toProcess.CompleteAdding();
        toWrite.CompleteAdding();

        void Enqueue(Page page)
        {
            previousTurn = page.Turn.Task;
            toWrite.Add(page);
            toProcess.Add(page);
            if (workers < request.MaxWorkers)
            {
                workers++;
                StartInBackground(() => processor.Process(toProcess.GetConsumingEnumerable()));
            }
        }
    }

    /// <summary>
    /// True if no page failed. After a signal, the pages that are done are still written and the output is closed,
    /// before this throws.
    /// </summary>
    private bool WriteResults(BlockingCollection<Page> pages, OutputFile output, ProgressBar bar)
    {
        using var writer = ResultWriter.For(request.Format, request.Job, output.Stream);
        bool sharesScreen = request.Output is null;
        bool anyFailed = false;
        bool anyWritten = false;
        int finishedSources = 0;
        while (NextCompleted(pages) is { } page)
        {
            while (finishedSources < page.SourceIndex)
            {
                bar.Set(finishedSources, 1);
                finishedSources++;
            }

            Task<Detection> result = page.Result.Task;
            if (result.Exception?.InnerException is { } failure)
            {
                string pageName = page.Number > 1 ? $"page {page.Number}: " : "";
                Terminal.Report($"{page.Source.Name}: {pageName}{Cause(failure)}");
                anyFailed = true;
                continue;
            }

            // This notices a closed pipe, even if the writer has nothing to write yet.
            output.Stream.Flush();
            Terminal.WithoutStatus(sharesScreen, () => writer.Write(result.Result));
            anyWritten = true;

            // A stream's rows can then be read while they come, and are safe even from a kill.
            if (page.Source.IsStream && request.Format is OutputFormat.Csv or OutputFormat.Jsonl)
            {
                output.Commit();
            }
        }

        // Files can be read again, so a part of their results must not replace an earlier whole.
        bool isInterrupted = interrupt.IsCancellationRequested;
        bool keepsEarlierOutput = isInterrupted && output.WouldReplace && !sources.Any(source => source.IsStream);
        if (anyWritten && !keepsEarlierOutput)
        {
            Terminal.WithoutStatus(sharesScreen, writer.Finish);
            output.Commit();
        }

        bar.Set(finishedSources, 1);
        if (isInterrupted)
        {
            throw new OperationCanceledException();
        }

        return !anyFailed;
    }

    /// <summary>
    /// Waits until the next page has succeeded or failed, and returns null after the last. After a signal it does not
    /// wait, and skips the pages without a result.
    /// </summary>
    private Page? NextCompleted(BlockingCollection<Page> pages)
    {
        Page? page = null;
        try
        {
            if (pages.TryTake(out page, Timeout.Infinite, interrupt))
            {
                // Unlike Wait, this does not throw the page's own exception.
                Task.WaitAny([page.Result.Task], interrupt);
                interrupt.ThrowIfCancellationRequested();
            }

            return page;
        }
        catch (OperationCanceledException)
        {
            return FirstSucceeded(page, pages);
        }
    }
}
