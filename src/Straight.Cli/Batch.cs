namespace Straight.Cli;

/// <summary>Detects in several files at a time, and writes the results in the order of the files.</summary>
internal sealed class Batch(Request request, CancellationToken interrupt)
{
    private readonly Source[] sources = Source.Expand(request.Inputs);
    private OutputFile? overlay;
    private Raster? mask;
    private int next;

    public int Run()
    {
        new Detector(request.Options).Dispose();
        if (request.Overlay is not null && sources.Length != 1)
        {
            throw new ArgumentException($"--overlay takes one image, but there are {sources.Length}");
        }

        OutputFile.CheckTargets([request.Output, request.Overlay], [.. sources.Select(source => source.Path), request.Mask]);
        mask = request.Mask is null ? null : ReadMask(new Source(request.Mask));
        using OutputFile output = request.Output is null ? OutputFile.StandardOutput() : OutputFile.Create(request.Output);
        using OutputFile? picture = overlay = request.Overlay is null ? null : OutputFile.Create(request.Overlay);
        using var bar = new ProgressBar(sources.Length);
        TaskCompletionSource<Detection>[] results = [.. sources.Select(_ => new TaskCompletionSource<Detection>())];
        for (int job = 0; job < Math.Min(request.Jobs, sources.Length); job++)
        {
            // In the background, so that Ctrl-C need not wait for a decoder or for standard input.
            new Thread(() => Work(results, bar)) { IsBackground = true }.Start();
        }

        var writer = ResultWriter.For(request.Format, output.Stream);
        int failures = 0;
        for (int i = 0; i < sources.Length; i++)
        {
            try
            {
                results[i].Task.Wait(interrupt);
                Terminal.Pausing(request.Output is null, () => writer.Write(results[i].Task.Result));
            }
            catch (AggregateException failure)
            {
                interrupt.ThrowIfCancellationRequested();
                Terminal.Report($"{sources[i].Name}: {Cause(failure.InnerException!)}");
                failures++;
            }
        }

        if (failures < sources.Length)
        {
            Terminal.Pausing(request.Output is null, writer.Finish);
            picture?.Commit();
            output.Commit();
        }

        mask?.Dispose();
        return failures == 0 ? ExitCode.Success : ExitCode.Failure;
    }

    private static string Cause(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file",
        UnauthorizedAccessException => "permission denied",
        OutOfMemoryException => "out of memory",
        _ => error.Message,
    };

    private static Raster ReadMask(Source source)
    {
        try
        {
            using Raster image = ImageReader.Read(source);
            return image.ToMask();
        }
        catch (Exception error)
        {
            throw new IOException($"{source.Name}: {Cause(error)}", error);
        }
    }

    private void Work(TaskCompletionSource<Detection>[] results, ProgressBar bar)
    {
        using var detector = new Detector(request.Options);
        for (int i; (i = Interlocked.Increment(ref next) - 1) < sources.Length;)
        {
            try
            {
                results[i].SetResult(Detect(detector, i, bar));
            }
            catch (Exception error)
            {
                bar.Set(i, 1);
                results[i].SetException(error);
            }
        }
    }

    private Detection Detect(Detector detector, int index, ProgressBar bar)
    {
        using Raster image = ImageReader.Read(sources[index]);
        Segment[] segments = detector.Detect(image.View, mask is null ? default : mask.View, fraction =>
        {
            bar.Set(index, fraction);
            return !interrupt.IsCancellationRequested;
        });
        if (overlay is not null)
        {
            Overlay.Write(image, segments, overlay.Stream);
        }

        return new Detection(sources[index].Name, image.Width, image.Height, segments);
    }
}
