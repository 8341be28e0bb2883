namespace Straight.Cli;

/// <summary>One page on its way through the command.</summary>
/// <param name="Source">Its file.</param>
/// <param name="SourceIndex">That file's place among all.</param>
/// <param name="Number">From 1 in each file.</param>
/// <param name="Decode">Gives its pixels, or throws the reason why it has none.</param>
/// <param name="PreviousTurn">The <see cref="Turn"/> of the page before it.</param>
internal sealed record Page(Source Source, int SourceIndex, int Number, Func<Raster> Decode, Task PreviousTurn)
{
    public TaskCompletionSource<Detection> Result { get; } = new();

    /// <summary>Done once the tracker is free for the next page.</summary>
    public TaskCompletionSource Turn { get; } = new();
}

/// <summary>Decodes pages, detects or tracks in them, and draws them, on as many threads as call <see cref="Do"/>.</summary>
internal sealed class PageWork(Request request, Raster? mask, OverlayPlan? overlays, ProgressBar bar, CancellationToken interrupt)
    : IDisposable
{
    // A file's bar is full only when its last page has been written.
    private const double MostOfBar = 0.99;

    private readonly HashSet<OutputFile> drafts = [];
    private readonly Tracker? tracker = request.Tracks ? new Tracker(request.Options) : null;
    private int trackedInput;
    private bool isStopped;

    public void Do(IEnumerable<Page> pages)
    {
        using var detector = new Detector(request.Options);
        foreach (Page page in pages)
        {
            try
            {
                using Raster image = page.Decode();
                Detection detection = Detect(detector, image, page);
                page.Turn.SetResult();
                if (overlays is not null)
                {
                    Draw(overlays, image, detection, page.SourceIndex);
                }

                page.Result.SetResult(detection);
            }
            catch (Exception error)
            {
                page.PreviousTurn.Wait(CancellationToken.None);
                page.Turn.TrySetResult();
                page.Result.SetException(error);
            }
        }
    }

    /// <summary>Clears away the overlays that are being written, and lets no other begin.</summary>
    public void Dispose()
    {
        lock (drafts)
        {
            isStopped = true;
            drafts.ToList().ForEach(draft => draft.Dispose());
        }

        tracker?.Dispose();
    }

    private Detection Detect(Detector detector, Raster image, Page page)
    {
        using Raster? present = Masks.WithoutMissing(image, mask);
        ImageView kept = (present ?? mask) is { } either ? either.View : default;
        bool isBlank = Masks.IsWhollyTransparent(image);
        if (tracker is not null)
        {
            page.PreviousTurn.Wait(interrupt);
            if (isBlank || page.Source.Input != trackedInput)
            {
                tracker.Reset();
                trackedInput = page.Source.Input;
            }
        }

        SegmentSet found = isBlank ? new SegmentSet()
            : tracker?.Track(image.View, kept, Report) ?? detector.DetectSet(image.View, kept, Report);
        return new Detection(page.Source.Name, page.Number, image.Width, image.Height, [.. found.Segments], tracker is null ? null : [.. found.Ids]);

        bool Report(double fraction)
        {
            bar.Set(page.SourceIndex, MostOfBar * fraction);
            return !interrupt.IsCancellationRequested;
        }
    }

    /// <summary>The draft is listed while it is written, so that an interruption leaves none behind.</summary>
    private void Draw(OverlayPlan plan, Raster image, Detection detection, int sourceIndex)
    {
        OutputFile? file;
        lock (drafts)
        {
            ObjectDisposedException.ThrowIf(isStopped, this);
            file = plan.Create(sourceIndex, detection.Page);
            if (file is null)
            {
                if (detection.Page == 2)
                {
                    Terminal.Report($"{detection.Name}: page 2 is not drawn, nor any later one; give --overlay a folder");
                }

                return;
            }

            drafts.Add(file);
        }

        using (file)
        {
            Overlay.Write(image, detection, file.Stream, plan.Extension);
            lock (drafts)
            {
                file.Commit();
                drafts.Remove(file);
            }
        }
    }
}
