using System.Numerics;
using Straight.Shapes;

namespace Straight.Cli;

/// <summary>
/// Decodes pages, detects or tracks in them, and writes their pictures, on as many threads as call
/// <see cref="Process"/>. Each thread has a detector of its own, but all share one tracker, which they use in turn.
/// </summary>
internal sealed class PageProcessor(
    Request request, Raster? mask, PictureWriter pictures, ProgressBar bar, CancellationToken interrupt) : IDisposable
{
    // Detection fills a file's progress only to this fraction. It is full when its last page has been written.
    private const double MaxDetectionProgress = 0.99;

    private readonly Tracker? tracker = request.Job == Job.Tracks ? new Tracker(request.Options) : null;

    // The index of the command's argument that the tracker's last frame came from.
    private int trackedInput;

    /// <summary>Completes each page's <see cref="Page.Result"/>. A page that fails does not stop the others.</summary>
    public void Process(IEnumerable<Page> pages)
    {
        using var detector = new Detector(request.Options);
        foreach (Page page in pages)
        {
            try
            {
                interrupt.ThrowIfCancellationRequested();
                using Raster image = page.Decode();
                Detection detection = Detect(detector, image, page);
                page.Turn.SetResult();
                detection = pictures.Write(image, detection, page.SourceIndex);
                if (request.Format == OutputFormat.Dxf && request.Job != Job.Drawing)
                {
                    detection = WithPolylines(detector, detection);
                }

                page.Result.SetResult(detection);
            }
            catch (Exception error)
            {
                // The turn is passed on only when it has come, or the next page could overtake the one before.
                page.PreviousTurn.Wait(CancellationToken.None);
                page.Turn.TrySetResult();
                page.Result.SetException(error);
            }
        }
    }

    public void Dispose() => tracker?.Dispose();

    /// <summary>The four sides, as segments one pixel wide with the quadrilateral's score.</summary>
    private static IEnumerable<Segment> SidesOf(Quadrilateral quadrilateral)
    {
        Vector2[] corners = ResultWriter.CornersOf(quadrilateral);
        for (int index = 0; index < corners.Length; index++)
        {
            Vector2 start = corners[index];
            Vector2 end = corners[(index + 1) % corners.Length];
            yield return new Segment(start.X, start.Y, end.X, end.Y, quadrilateral.Score, 1);
        }
    }

    /// <summary>The drawing is copied, so that another thread can write it.</summary>
    private static Detection Vectorize(
        Detector detector, ImageView image, ImageView mask, Detection detection, ProgressCallback progress)
    {
        using GuardedEngine.Call call = detector.Guard.Enter();
        DrawingResult result = call.Engine.Vectorize(image, mask, detection.Sheet.DpiX, detection.Sheet.DpiY, progress);
        return detection with
        {
            Segments = [.. result.Segments],
            Polylines = new PagePolylines([.. result.View.Polylines], [.. result.View.Vertices]),
            Sheet = result.View.Sheet,
        };
    }

    private Detection Detect(Detector detector, Raster image, Page page)
    {
        using Raster? maskWithoutMissing = Masks.WithoutMissing(image, mask);
        Raster? pageMask = maskWithoutMissing ?? mask;
        ImageView maskView = pageMask is null ? default : pageMask.View;
        bool isBlank = Masks.IsWhollyTransparent(image);
        (double dpiX, double dpiY) = request.Dpi is { } dpi ? (dpi, dpi) : image.Dpi ?? (0, 0);
        var detection = new Detection(page.Source.Name, page.Number, image.Width, image.Height)
        {
            Sheet = Sheet.Of(image.Width, image.Height, dpiX, dpiY),
        };

        if (request.Job == Job.Drawing)
        {
            return isBlank ? detection : Vectorize(detector, image.View, maskView, detection, ReportProgress);
        }

        if (request.Job == Job.Camera)
        {
            // A detector's options are fixed, so a page that records its own focal length gets one of its own.
            bool usesRecord = image.FocalPrior is not null && (request.Focal ?? request.Options.FocalPrior) is null;
            using Detector? own = usesRecord ? new(request.Options with { FocalPrior = image.FocalPrior }) : null;
            Detector chosen = own ?? detector;

            // A blank page still has a camera matrix, which comes from an even image of its size.
            using Raster? blank = isBlank ? new Raster(image.Width, image.Height, 1, 1) : null;
            ImageView view = (blank ?? image).View;
            Camera camera =
                chosen.EstimateCamera(view, request.Focal, request.PrincipalPoint, maskView, ReportProgress);
            return detection with
            {
                Camera = camera,
                FocalPrior = chosen.Options.FocalPrior,
                Segments = [.. camera.Segments.Segments],
            };
        }

        if (request.Job == Job.Quadrilaterals)
        {
            List<Quadrilateral> quadrilaterals =
                isBlank ? [] : detector.FindQuadrilaterals(image.View, maskView, ReportProgress);
            return detection with
            {
                Quadrilaterals = quadrilaterals,
                Segments = [.. quadrilaterals.SelectMany(SidesOf)],
            };
        }

        if (tracker is not null)
        {
            page.PreviousTurn.Wait(interrupt);
            if (isBlank || page.Source.Input != trackedInput)
            {
                tracker.Reset();
                trackedInput = page.Source.Input;
            }

            SegmentSet tracked = isBlank ? new SegmentSet() : tracker.Track(image.View, maskView, ReportProgress);
            return detection with { Segments = [.. tracked.Segments], Ids = [.. tracked.Ids] };
        }

        SegmentSet found = isBlank ? new SegmentSet() : detector.DetectSet(image.View, maskView, ReportProgress);
        return detection with
        {
            Segments = [.. found.Segments],
            Confidences = request.Options.Order == SegmentOrder.Structure ? [.. found.Confidences] : null,
        };

        // The engine stops if this returns false.
        bool ReportProgress(double fraction)
        {
            bar.Set(page.SourceIndex, MaxDetectionProgress * fraction);
            return !interrupt.IsCancellationRequested;
        }
    }

    /// <summary>
    /// Joins the segments into a DXF's polylines. That is done here and not by the writer, so that an error or a signal
    /// costs no other page.
    /// </summary>
    private Detection WithPolylines(Detector detector, Detection detection)
    {
        using GuardedEngine.Call call = detector.Guard.Enter();
        return detection with
        {
            Polylines = call.Engine.CopyPolylines(detection.Segments, _ => !interrupt.IsCancellationRequested),
        };
    }
}
