using System.Collections.Concurrent;

namespace Straight.Cli;

/// <summary>
/// One thread cuts the inputs into pages, several detect, and the caller writes the results in order. Only a few pages
/// are under way at a time, so memory does not grow with a video.
/// </summary>
internal sealed class Batch(Request request, CancellationToken interrupt)
{
    private readonly Source[] sources = Source.Expand(request.Inputs, request.Overlay);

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
        using var bar = new ProgressBar(sources.Length);
        using var work = new PageWork(request, mask, overlays, bar, interrupt);
        BlockingCollection<Page> waiting = [], inOrder = new((int)Math.Min(2L * request.Jobs, int.MaxValue));
        InBackground(() => Read(work, waiting, inOrder));
        return Write(inOrder, output, bar);
    }

    /// <summary>So that Ctrl-C need not wait for a decoder or for standard input.</summary>
    private static void InBackground(Action action) => new Thread(() => action()) { IsBackground = true }.Start();

    private static string Cause(Exception error) => error switch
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

    private int Write(BlockingCollection<Page> pages, OutputFile output, ProgressBar bar)
    {
        using var writer = ResultWriter.For(request.Format, output.Stream);
        (bool anyFailed, bool anyWritten, int finished) = (false, false, 0);
        foreach (Page page in pages.GetConsumingEnumerable(interrupt))
        {
            for (; finished < page.SourceIndex; finished++)
            {
                bar.Set(finished, 1);
            }

            Task.WaitAny([page.Result.Task], interrupt);
            interrupt.ThrowIfCancellationRequested();
            if (page.Result.Task.Exception?.InnerException is { } failure)
            {
                Terminal.Report($"{page.Source.Name}: {(page.Number > 1 ? $"page {page.Number}: " : "")}{Cause(failure)}");
                anyFailed = true;
                continue;
            }

            output.Stream.Flush();
            Terminal.Pausing(request.Output is null, () => writer.Write(page.Result.Task.Result));
            anyWritten = true;
        }

        bar.Set(finished, 1);
        if (anyWritten)
        {
            Terminal.Pausing(request.Output is null, writer.Finish);
            output.Commit();
        }

        return anyFailed ? ExitCode.Failure : ExitCode.Success;
    }
}
