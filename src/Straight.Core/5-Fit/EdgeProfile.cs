using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Straight.Runtime;
using Straight.Search;

namespace Straight.Fit;

/// <summary>What the image shows across a line, column by column. Every array is indexed by u.</summary>
internal sealed unsafe class EdgeProfile(Arena arena, Frame frame, OctantDirections directions)
{
    private const int Arrays = 11, Padding = 2 * Lanes.MaxFloats;

    // The crest of a column without one is put this far off the line, beyond every tolerance.
    private const float NoCrest = 3;

    private readonly NativeBuffer<float> buffer = new(arena);
    private int* before, after, places;
    private float* brightness;

    /// <summary>The derivative across the line, positive towards the brighter side.</summary>
    public float* Across { get; private set; }

    /// <summary>The size of the derivative along the line.</summary>
    public float* Along { get; private set; }

    /// <summary>The sub-pixel v at which the derivative across peaks.</summary>
    public float* Crest { get; private set; }

    /// <summary>The sub-pixel v of half the contrast. On a soft edge with nothing beside it, this is steadier than the crest.</summary>
    public float* Midpoint { get; private set; }

    /// <summary>The rise in brightness over five pixels across the line.</summary>
    public float* Contrast { get; private set; }

    /// <summary>All bits set where an earlier segment runs, else zero.</summary>
    public float* Claimed { get; private set; }

    /// <summary>Scratch for <see cref="EdgeModel.Weigh"/>.</summary>
    public float* Evidence { get; private set; }

    /// <summary>The mean of one of the arrays over some columns, in four lanes so that every CPU rounds alike.</summary>
    public static float Mean(float* values, int from, int to)
    {
        Vector128<float> sum = default;
        for (int u = from; u <= to; u += 4)
        {
            sum += Vector128.Load(values + u) & Vector128.LessThanOrEqual(Vector128<int>.Indices, Vector128.Create(to - u)).AsSingle();
        }

        return Lanes.Sum(sum) / (to - from + 1);
    }

    public void Prepare()
    {
        int length = Math.Max(frame.Image.Width, frame.Image.Height) + (2 * Padding);
        float* first = buffer.Reserve(Arrays * length) + Padding;
        before = (int*)first;
        after = before + length;
        places = after + length;
        brightness = (float*)places + length;
        Across = brightness + length;
        Along = Across + length;
        Crest = Along + length;
        Contrast = Crest + length;
        Claimed = Contrast + length;
        Evidence = Claimed + length;
        Midpoint = Evidence + length;
    }

    /// <summary>Measures columns <paramref name="from"/> to <paramref name="to"/> and leaves the others as they are.</summary>
    public void Measure(in AxisLine line, int from, int to)
    {
        Gather(line, from - 1, to + 1);
        for (int u = from - 1; u <= to + 1; u += Vector<float>.Count)
        {
            Vector<float> low = Sample(Vector.Load(before + u), 3), high = Sample(Vector.Load(after + u), 0);
            (low + (Fraction(Vector.Load(places + u)) * (high - low))).Store(brightness + u);
        }

        float stepLength = line.StepLength, sign = line.Brighter;
        for (int u = from; u <= to; u += Vector<float>.Count)
        {
            Vector<int> place = Vector.Load(places + u), lower = Vector.Load(before + u), upper = Vector.Load(after + u);
            Vector<float> s0 = Sample(lower, 1), s1 = Sample(lower, 2), s2 = Sample(lower, 3);
            Vector<float> s3 = Sample(upper, 0), s4 = Sample(upper, 1), s5 = Sample(upper, 2);
            Vector<float> d1 = (s2 - s0) * sign, d2 = (s3 - s1) * sign, d3 = (s4 - s2) * sign, d4 = (s5 - s3) * sign;
            Vector<float> fraction = Fraction(place), whole = Vector.ConvertToSingle(place >> 13);

            // A parabola through the greater of the two derivatives beside the line, and its neighbours.
            Vector<int> second = Vector.GreaterThan(d3, d2);
            Vector<float> left = Vector.ConditionalSelect(second, d2, d1), right = Vector.ConditionalSelect(second, d4, d3);
            Vector<float> top = Vector.MaxNative(d2, d3), bend = top + top - left - right;
            Vector<float> vertex = Vector.ClampNative((right - left) / Vector.MaxNative(bend + bend, Vector<float>.One), -Vector<float>.One, Vector<float>.One);
            Vector<float> crest = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(bend, Vector<float>.Zero), vertex - Vector.ConvertToSingle(second), new Vector<float>(NoCrest));

            // Where the brightness is midway between its values three pixels to each side.
            Vector<float> excess = (Sample(lower, 0) + s5 - s2 - s2) * sign, nextExcess = (s0 + Sample(upper, 3) - s3 - s3) * sign;
            Vector<float> midpoint = excess / Vector.MaxNative(excess - nextExcess, Vector<float>.One);

            // A step in v is partly along the line, and that part of the derivative is taken out.
            Vector<float> along = (Vector.Load(brightness + u + 1) - Vector.Load(brightness + u - 1)) * (1 / stepLength);
            Vector<int> wanted = Vector.LessThanOrEqual(Vector<int>.Indices, new Vector<int>(to - u));
            Put(Crest + u, wanted, whole + crest);
            Put(Midpoint + u, wanted, whole + midpoint);
            Put(Across + u, wanted, ((d2 + (fraction * (d3 - d2))) * stepLength) - (along * (sign * (float)line.Slope)));
            Put(Along + u, wanted, Vector.Abs(along));
            Put(Contrast + u, wanted, (s5 - s0) * sign);
            Put(Claimed + u, wanted, Vector.AsVectorSingle((place << 31) >> 31));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sample(Vector<int> packed, int index) => Vector.ConvertToSingle((packed >>> (8 * index)) & new Vector<int>(0xFF));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Fraction(Vector<int> place) => Vector.ConvertToSingle(place & new Vector<int>(0x1FFE)) * (1f / 0x2000);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(float* target, Vector<int> wanted, Vector<float> values) => Vector.ConditionalSelect(wanted, values, Vector.Load(target)).Store(target);

    /// <summary>Packs four pixels from each side of the line, and a place: v's whole part, 12 bits of fraction, and the claim.</summary>
    private void Gather(in AxisLine line, int from, int to)
    {
        (nint along, nint across) = line.Steps(frame.Image);
        byte* image = frame.Image.Origin;
        int* lower = before, upper = after, place = places;
        OctantDirections claims = directions;
        var walk = new LineWalk(line, frame.Image, from, 0);
        for (nint u = from; u <= to; u++, walk.Advance())
        {
            nint whole = walk.Whole, offset = (u * along) + (whole * across);
            byte* pixel = image + offset;
            if (across == 1)
            {
                lower[u] = *(int*)(pixel - 3);
                upper[u] = *(int*)(pixel + 1);
            }
            else
            {
                lower[u] = pixel[-3 * across] | (pixel[-2 * across] << 8) | (pixel[-across] << 16) | (pixel[0] << 24);
                upper[u] = pixel[across] | (pixel[2 * across] << 8) | (pixel[3 * across] << 16) | (pixel[4 * across] << 24);
            }

            place[u] = ((int)whole << 13) | ((walk.Fraction >> 3) & ~1) | claims.Claimed(offset + ((walk.Fraction >> 15) * across));
        }
    }
}
