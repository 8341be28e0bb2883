using System.Diagnostics;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>
/// Resizes a gray plane and its mask by any factor in each axis. The plane gets a separable triangle filter, which is
/// linear interpolation where it enlarges and is widened against aliasing where it reduces. The mask takes the nearest
/// pixel. The results have their margins filled, and last until the next call.
/// </summary>
internal sealed unsafe class SheetResampler(Arena arena, ProgressReporter progress)
{
    private readonly NativeBuffer<byte> grayBuffer = new(arena);
    private readonly NativeBuffer<byte> maskBuffer = new(arena);

    // One row of the result, at the source's width.
    private readonly NativeList<float> blendedRow = new(arena);

    public BytePlane Resize(in BytePlane source, int width, int height)
    {
        Debug.Assert(source.Width > 0 && source.Height > 0 && width > 0 && height > 0);
        var target = BytePlane.Reserve(grayBuffer, width, height);
        for (int y = 0; y < height; y++)
        {
            progress.PollAndThrow();
            ReadOnlySpan<float> blended = BlendRows(source, new Triangle(y, source.Height, height));
            var row = new Span<byte>(target.Row(y), width);
            for (int x = 0; x < width; x++)
            {
                float level = width == source.Width ? blended[x] : Blend(blended, new Triangle(x, source.Width, width));
                row[x] = byte.CreateSaturating(level + 0.5f);
            }

            target.ReplicateBorder(y);
        }

        return target;
    }

    /// <summary>The caller's mask as a plane of some size. An absent mask gives an empty plane.</summary>
    public BytePlane ResizeMask(in PinnedImage mask, int width, int height)
    {
        if (!mask.Exists)
        {
            return default;
        }

        Debug.Assert(mask.Width > 0 && mask.Height > 0 && width > 0 && height > 0);
        var target = BytePlane.Reserve(maskBuffer, width, height);
        for (int y = 0; y < height; y++)
        {
            progress.PollAndThrow();
            var source = new ReadOnlySpan<byte>(mask.Row(Nearest(y, mask.Height, height)), mask.Width);
            var row = new Span<byte>(target.Row(y), width);
            for (int x = 0; x < width; x++)
            {
                row[x] = source[width == mask.Width ? x : Nearest(x, mask.Width, width)];
            }

            target.ReplicateBorder(y);
        }

        return target;
    }

    private static int Nearest(int index, int sourceSize, int targetSize) =>
        (int)(((2L * index) + 1) * sourceSize / (2L * targetSize));

    private static float Blend(ReadOnlySpan<float> row, in Triangle filter)
    {
        float sum = 0;
        float weightSum = 0;
        for (int x = filter.First; x <= filter.Last; x++)
        {
            float weight = filter.WeightAt(x);
            sum += weight * row[x];
            weightSum += weight;
        }

        return sum / weightSum;
    }

    private ReadOnlySpan<float> BlendRows(in BytePlane source, in Triangle filter)
    {
        float weightSum = 0;
        for (int y = filter.First; y <= filter.Last; y++)
        {
            weightSum += filter.WeightAt(y);
        }

        Span<float> blended = blendedRow.Assign(source.Width, 0);
        for (int y = filter.First; y <= filter.Last; y++)
        {
            float weight = filter.WeightAt(y) / weightSum;
            var row = new ReadOnlySpan<byte>(source.Row(y), source.Width);
            for (int x = 0; x < row.Length; x++)
            {
                blended[x] += weight * row[x];
            }
        }

        return blended;
    }

    /// <summary>The filter of one pixel of the result along one axis, in pixels of the source.</summary>
    private readonly struct Triangle
    {
        private readonly double centre;
        private readonly double radius;

        public Triangle(int index, int sourceSize, int targetSize)
        {
            double step = (double)sourceSize / targetSize;
            centre = ((index + 0.5) * step) - 0.5;
            radius = Math.Max(1, step);
            First = Math.Max(0, (int)Math.Ceiling(centre - radius));
            Last = Math.Min(sourceSize - 1, (int)Math.Floor(centre + radius));
        }

        public int First { get; }

        public int Last { get; }

        public float WeightAt(int position) => (float)(1 - (Math.Abs(position - centre) / radius));
    }
}
