using Straight.Directions;
using Straight.Pixels;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Tests;

/// <summary>The stages up to the search, taken out of the pipeline so that tests can look between them.</summary>
internal sealed unsafe class Rig : IDisposable
{
    private readonly Arena arena = new();

    public Rig(Canvas canvas, DetectorOptions options)
    {
        Frame = new Frame { Settings = new Settings(options), Scale = 1 };
        Frame.Image = Frame.Gray = PlaneOf(canvas);
        Frame.SetThresholds(new NoiseEstimate(1, 1));
        Stage = new DirectionStage(arena, Frame);
        Stage.Prepare(1);
        for (int tile = 0; tile < Stage.Tiles; tile++)
        {
            Stage.Fill(tile, 0);
        }

        Directions = new OctantDirections(arena, Frame);
        Search = new LengthMapSearch(arena, Frame, Directions);
        Search.Prepare();
    }

    public Arena Arena => arena;

    public Frame Frame { get; }

    public DirectionStage Stage { get; }

    public OctantDirections Directions { get; }

    public LengthMapSearch Search { get; }

    /// <summary>The paper's pipeline with only the given candidate matches, all in one bin.</summary>
    public static Rig WithMatches(int size, DetectorOptions options, int octant, int bin, IEnumerable<(int X, int Y)> matches)
    {
        var rig = new Rig(new Canvas(size, size, 0), options with { Preset = Preset.Paper });
        rig.Directions.Begin(octant);
        foreach ((int x, int y) in matches.Where(match => rig.Frame.Image.Contains(match.X, match.Y)))
        {
            rig.Directions.BytePlane.Row(y)[x] = (byte)(1 << bin);
        }

        return rig;
    }

    public BytePlane PlaneOf(Canvas canvas)
    {
        BytePlane plane = BytePlane.Reserve(new NativeBuffer<byte>(arena), canvas.Width, canvas.Height);
        byte[] pixels = canvas.Pixels;
        for (int y = 0; y < canvas.Height; y++)
        {
            pixels.AsSpan(y * canvas.Width, canvas.Width).CopyTo(new Span<byte>(plane.Row(y), canvas.Width));
            plane.RepeatBorder(y);
        }

        return plane;
    }

    public bool IsProminent(int x, int y, int octant, int bin) => Frame.Image.Contains(x, y) && ((Frame.Directions.Layer(octant).Row(y)[x] >> bin) & 1) != 0;

    public void Dispose() => arena.Release();
}
