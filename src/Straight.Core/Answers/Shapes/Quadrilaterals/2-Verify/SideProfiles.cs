using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Straight.Geometry;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Measures the image across the sides of one quadrilateral, as input for the <see cref="QuadNetwork"/>. A side has 16
/// profiles: two on its line before its first corner, twelve along it, and two past its second corner. A profile reads
/// brightness, texture and colour at several depths inside and outside, and gives 32 differences among them as bytes.
/// Depths follow the quadrilateral's size, which is the root of its area, so the scale of the image does not matter.
/// </summary>
internal readonly ref struct SideProfiles(AppearancePyramid image, QuadInterior interior, float size)
{
    /// <summary>The profiles of one side.</summary>
    public const int Count = 16;

    /// <summary>The bytes of one profile.</summary>
    public const int FeatureCount = 32;

    private const int Lanes = 8;
    private const int Depths = 5;

    // In pixels: the depth at which the full-size image shows whether a side lies exactly on an edge.
    private const float SharpDepth = 1.3f;

    // As shares of the size: how far past a corner its two profiles lie.
    private const float NearOverrun = 0.06f;
    private const float FarOverrun = 0.16f;

    // As a share of the size: the distance from the image's border that the feature's value 1 stands for.
    private const float BorderDistanceUnit = 0.05f;

    // A difference d becomes this times (root(1 + |d|) - 1), with its sign, so faint and bold edges both fit a byte.
    private const float CompressionScale = 0.27f;

    /// <summary>The depths of the samples as shares of the size.</summary>
    private static ReadOnlySpan<float> DepthShares => [0.007f, 0.017f, 0.04f, 0.09f, 0.2f];

    /// <summary>The least depths in pixels, which keep the cells of a small quadrilateral clear of its side.</summary>
    private static ReadOnlySpan<float> MinDepths => [2, 3.5f, 5.5f, 8, 12];

    /// <summary>Writes the profiles of a side, one after another.</summary>
    public void Write(in LineSegment chord, Span<byte> target)
    {
        // Each half has two profiles past its corner, and six within the side.
        float half = chord.HalfLength;
        float step = half / 6;
        float near = half + (NearOverrun * size);
        float far = half + (FarOverrun * size);
        var before = Vector256.Create(
            -far, -near, -5.5f * step, -4.5f * step, -3.5f * step, -2.5f * step, -1.5f * step, -0.5f * step);
        var after = -Vector256.Shuffle(before, Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0));
        WriteEight(chord, before, target);
        WriteEight(chord, after, target[(Lanes * FeatureCount)..]);
    }

    /// <summary>Quantizes four features, and packs them into one word for each profile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Pack(
        Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d) =>
        Quantize(a) | (Quantize(b) << 8) | (Quantize(c) << 16) | (Quantize(d) << 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Quantize(Vector256<float> value)
    {
        Vector256<float> scaled = (value * QuantizedLayer.One) + Vector256.Create(QuantizedLayer.Zero + 0.5f);
        Vector256<float> limit = Vector256.Create((float)sbyte.MaxValue);
        return SimdConvert.Truncate(Vector256.ClampNative(scaled, Vector256<float>.Zero, limit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Compress(Vector256<float> difference, float gain)
    {
        Vector256<float> one = Vector256<float>.One;
        Vector256<float> size = (Vector256.Sqrt(one + (Vector256.Abs(difference) * gain)) - one) * CompressionScale;
        return size | (difference & Vector256.Create(-0f));
    }

    /// <summary>The full-size brightness at the nearest pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> ReadGray(Vector256<float> x, Vector256<float> y)
    {
        BytePlane gray = image.Gray;
        var half = Vector256.Create(0.5f);
        Vector256<float> column = Vector256.ClampNative(x + half, default, Vector256.Create(gray.Width - 1f));
        Vector256<float> row = Vector256.ClampNative(y + half, default, Vector256.Create(gray.Height - 1f));
        Vector256<int> offsets =
            (SimdConvert.Truncate(row) * (int)gray.Stride) + SimdConvert.Truncate(column);
        return SimdConvert.ToSingle(gray.GatherFourPixels(offsets, 0) & Vector256.Create((int)byte.MaxValue));
    }

    /// <summary>The distance from the image's border, in its unit. It is negative outside.</summary>
    private Vector256<float> BorderDistance(Vector256<float> x, Vector256<float> y)
    {
        Vector256<float> toRight = Vector256.Create(image.Gray.Width - 1f) - x;
        Vector256<float> toBottom = Vector256.Create(image.Gray.Height - 1f) - y;
        Vector256<float> least = Vector256.MinNative(Vector256.MinNative(x, y), Vector256.MinNative(toRight, toBottom));
        Vector256<float> limit = Vector256.Create(2f);
        return Vector256.ClampNative(least * (1 / (BorderDistanceUnit * size)), -limit, limit);
    }

    private void WriteEight(in LineSegment chord, Vector256<float> positions, Span<byte> target)
    {
        // The inside lies to the right of a side, where its normal points.
        Vector256<float> x = Vector256.Create(chord.Middle.X) + (positions * chord.Direction.X);
        Vector256<float> y = Vector256.Create(chord.Middle.Y) + (positions * chord.Direction.Y);
        var normalX = Vector256.Create(chord.Normal.X);
        var normalY = Vector256.Create(chord.Normal.Y);
        Span<Appearance> inside = stackalloc Appearance[Depths];
        Span<Appearance> outside = stackalloc Appearance[Depths];
        for (int index = 0; index < Depths; index++)
        {
            float depth = Math.Max(MinDepths[index], DepthShares[index] * size);
            ref readonly AppearanceLevel level = ref image.WithCellsUpTo(depth);
            inside[index] = level.Read(x + (normalX * depth), y + (normalY * depth));
            outside[index] = level.Read(x - (normalX * depth), y - (normalY * depth));
        }

        Appearance onLine = image.WithCellsUpTo(DepthShares[1] * size).Read(x, y);
        Vector256<float> sharpInside = ReadGray(x + (normalX * SharpDepth), y + (normalY * SharpDepth));
        Vector256<float> sharpOutside = ReadGray(x - (normalX * SharpDepth), y - (normalY * SharpDepth));
        Vector256<float> sharpRidge = ReadGray(x, y) - ((sharpInside + sharpOutside) * 0.5f);
        var paper = Vector256.Create(interior.Paper);
        var redness = Vector256.Create(interior.Redness);
        var yellowness = Vector256.Create(interior.Yellowness);
        float gain = interior.Gain;

        Span<Vector256<int>> words = stackalloc Vector256<int>[FeatureCount / sizeof(int)];

        // Whether there is a step or a thin line on the side itself.
        words[0] = Pack(
            Compress(sharpInside - sharpOutside, gain),
            Compress(sharpRidge, gain),
            Compress(onLine.Mean - ((inside[1].Mean + outside[1].Mean) * 0.5f), gain),
            BorderDistance(x, y));

        // The step at growing depths. A fold or a row of text has none further out.
        words[1] = Pack(
            Compress(inside[0].Mean - outside[0].Mean, gain),
            Compress(inside[1].Mean - outside[1].Mean, gain),
            Compress(inside[2].Mean - outside[2].Mean, gain),
            Compress(inside[3].Mean - outside[3].Mean, gain));

        // The same without print, and the step of colour.
        words[2] = Pack(
            Compress(inside[1].Paper - outside[1].Paper, gain),
            Compress(inside[3].Paper - outside[3].Paper, gain),
            Compress(inside[1].ColourDistance(outside[1].Redness, outside[1].Yellowness), gain),
            Compress(inside[3].ColourDistance(outside[3].Redness, outside[3].Yellowness), gain));

        // Further edges inside, which show that the side lies too far out, or that the thing has a border.
        words[3] = Pack(
            Compress(inside[0].Paper - inside[1].Paper, gain),
            Compress(inside[1].Paper - inside[2].Paper, gain),
            Compress(inside[2].Paper - inside[3].Paper, gain),
            Compress(inside[3].Paper - inside[4].Paper, gain));

        // Further edges outside, which show that it lies too far in.
        words[4] = Pack(
            Compress(outside[0].Mean - outside[1].Mean, gain),
            Compress(outside[1].Mean - outside[2].Mean, gain),
            Compress(outside[2].Mean - outside[3].Mean, gain),
            Compress(outside[3].Mean - outside[4].Mean, gain));

        // Whether the interior reaches the side, and whether it goes on beyond: by brightness, and then by colour.
        words[5] = Pack(
            Compress(inside[2].Paper - paper, gain),
            Compress(outside[2].Paper - paper, gain),
            Compress(outside[4].Paper - paper, gain),
            Compress(inside[2].ColourDistance(redness, yellowness), gain));
        words[6] = Pack(
            Compress(outside[2].ColourDistance(redness, yellowness), gain),
            Compress(outside[4].ColourDistance(redness, yellowness), gain),
            Compress(inside[2].Texture, gain),
            Compress(inside[3].Texture, gain));

        // A page has a plain margin, and print beyond a side belongs to the same page.
        words[7] = Pack(
            Compress(inside[1].Texture, gain),
            Compress(outside[2].Texture, gain),
            Compress(outside[3].Texture, gain),
            Compress(outside[4].Texture, gain));

        ReadOnlySpan<int> byFeature = MemoryMarshal.Cast<Vector256<int>, int>(words);
        Span<int> byProfile = MemoryMarshal.Cast<byte, int>(target)[..(Lanes * Lanes)];
        for (int index = 0; index < byProfile.Length; index++)
        {
            byProfile[index] = byFeature[((index & (Lanes - 1)) * Lanes) + (index >> 3)];
        }
    }
}
