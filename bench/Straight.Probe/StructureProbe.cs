using System.Numerics;
using System.Runtime.InteropServices;
using Straight.Runtime;
using Straight.Structure;

namespace Straight.Probe;

/// <summary>
/// C functions through which training/structure_examples.py records what the <see cref="StructureNetwork"/> sees. As in
/// <see cref="Probe"/>, calls must come from one thread at a time, and check no argument.
/// </summary>
internal static unsafe class StructureProbe
{
    private static readonly Engine Engine = new();
    private static readonly StructureFeatures Features = new(new Arena(), new ProgressReporter());

    [UnmanagedCallersOnly(EntryPoint = "probe_structure_feature_count")]
    public static int FeatureCount() => StructureFeatures.Count;

    /// <summary>
    /// Detects the edges of a gray image with no padding. It writes the segments, best score first, and the features of
    /// each, up to a capacity, and returns how many it wrote.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "probe_structure")]
    public static int Record(nint pixels, int width, int height, Segment* segments, float* features, int capacity)
    {
        Engine.Configure(new Settings(new DetectorOptions()));
        ImageView image = ImageView.FromPointer(pixels, width, height, PixelFormat.Gray8, 0);
        ReadOnlySpan<Segment> found = Engine.Detect(image, default, null).Segments;
        Features.SetScene(found, new Vector2(width, height), DetectionMode.Edges);
        int count = Math.Min(found.Length, capacity);
        for (int index = 0; index < count; index++)
        {
            segments[index] = found[index];
            float* row = features + (index * StructureFeatures.Count);
            Features.Describe(found[index], new Span<float>(row, StructureFeatures.Count));
        }

        return count;
    }
}
