using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>From the caller's pixels to the frame's working image, scale and thresholds.</summary>
internal sealed class PixelStage
{
    private const int RowsPerItem = 32;

    private readonly Frame frame;
    private readonly WorkerTeam team;
    private readonly NativeBuffer<byte> fullBuffer, reducedBuffer, smoothedBuffer;
    private readonly Action<int, int> convert, reduce, smooth;
    private PinnedImage input;
    private Levels levels;
    private BytePlane full;

    public PixelStage(Arena arena, Frame frame, WorkerTeam team)
    {
        (this.frame, this.team) = (frame, team);
        (fullBuffer, reducedBuffer, smoothedBuffer) = (new(arena), new(arena), new(arena));
        convert = ForRows(() => full, y => GrayConversion.ConvertRow(input, levels, frame.Settings.ChannelOrder, full, y));
        reduce = ForRows(() => frame.Gray, y => Reduction.ReduceRow(full, frame.Scale, frame.Gray, y));
        smooth = ForRows(() => frame.Image, y => Smoothing.SmoothRow(frame.Gray, frame.Image, y));
    }

    public void Read(in PinnedImage image, Levels imageLevels)
    {
        (input, levels) = (image, imageLevels);
        frame.Gray = full = BytePlane.Reserve(fullBuffer, image.Width, image.Height);
        team.Run(Items(full), convert);
        frame.Scale = frame.Settings.Scale ?? ScaleEstimate.Of(full);
        if (frame.Scale > 1)
        {
            frame.Gray = BytePlane.Reserve(reducedBuffer, full.Width / frame.Scale, full.Height / frame.Scale);
            team.Run(Items(frame.Gray), reduce);
        }

        frame.SetThresholds(NoiseEstimate.Of(frame.Gray, frame.Mask, frame.Scale));
    }

    public void Smooth()
    {
        frame.Image = frame.Gray;
        if (frame.Settings.Has(Refinements.Smoothing))
        {
            frame.Image = BytePlane.Reserve(smoothedBuffer, frame.Gray.Width, frame.Gray.Height);
            team.Run(Items(frame.Image), smooth);
        }
    }

    private static int Items(BytePlane plane) => (plane.Height + RowsPerItem - 1) / RowsPerItem;

    private static Action<int, int> ForRows(Func<BytePlane> target, Action<int> fillRow) => (item, _) =>
    {
        for (int y = item * RowsPerItem, end = Math.Min(target().Height, y + RowsPerItem); y < end; y++)
        {
            fillRow(y);
        }
    };
}
