using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Pixels;

/// <summary>Brings any pixel format to 8-bit gray.</summary>
internal static unsafe class GrayConversion
{
    // BT.601 in 15-bit fixed point, which is what OpenCV's users get from its colour conversion.
    private const int Red = 9798, Green = 19235, Blue = 3735, Shift = 15;

    public static void ConvertRow(in PinnedImage image, Levels levels, ChannelOrder order, BytePlane gray, int y)
    {
        byte* source = image.Row(y), target = gray.Row(y);
        bool plainBytes = image.SampleBytes == 1 && levels.Colour == new ValueRange(0, 255);
        if (plainBytes && image.Channels == 1)
        {
            Buffer.MemoryCopy(source, target, image.Width, image.Width);
        }
        else if (plainBytes)
        {
            Convert(source, image, default(Unchanged), levels.Opaque, order, target);
        }
        else if (image.SampleBytes == 1)
        {
            Convert(source, image, new Quantiser<byte>(levels.Colour), levels.Opaque, order, target);
        }
        else if (image.SampleBytes == 2)
        {
            Convert((ushort*)source, image, new Quantiser<ushort>(levels.Colour), levels.Opaque, order, target);
        }
        else
        {
            Convert((float*)source, image, new Quantiser<float>(levels.Colour), levels.Opaque, order, target);
        }

        gray.RepeatBorder(y);
    }

    private static void Convert<T, TMap>(T* source, in PinnedImage image, TMap map, double opaque, ChannelOrder order, byte* target)
        where T : unmanaged, INumber<T>
        where TMap : struct, ISampleMap<T>
    {
        int width = image.Width, channels = image.Channels;
        if (channels == 1)
        {
            for (int x = 0; x < width; x++)
            {
                target[x] = (byte)map.ToByte(source[x]);
            }

            return;
        }

        (int first, int third) = order == ChannelOrder.Rgb ? (Red, Blue) : (Blue, Red);
        T* pixel = source;
        for (int x = 0; x < width; x++, pixel += channels)
        {
            int sum = (first * map.ToByte(pixel[0])) + (Green * map.ToByte(pixel[1])) + (third * map.ToByte(pixel[2]));
            target[x] = (byte)((sum + (1 << (Shift - 1))) >> Shift);
        }

        if (opaque > 0)
        {
            var alpha = new Quantiser<T>(new ValueRange(0, opaque));
            for (int x = 0; x < width; x++)
            {
                target[x] = (byte)(255 - ((((255u - target[x]) * (uint)alpha.ToByte(source[(4 * x) + 3])) + 127) / 255));
            }
        }
    }

    private interface ISampleMap<T>
    {
        int ToByte(T sample);
    }

    private readonly struct Unchanged : ISampleMap<byte>
    {
        public int ToByte(byte sample) => sample;
    }

    /// <summary>
    /// Rounds a narrow range to the nearest level. A wide one is cut into 256 equal steps, which undoes both ways of
    /// widening a byte: shifting and scaling.
    /// </summary>
    private readonly struct Quantiser<T>(ValueRange range) : ISampleMap<T>
        where T : INumber<T>
    {
        private readonly double black = range.Black, half = IsNarrow(range) ? 0.5 : 0;
        private readonly double gain = Math.Min((IsNarrow(range) ? 255 : 256) / (range.White - range.Black), double.MaxValue);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int ToByte(T sample) =>
            double.ConvertToIntegerNative<int>(double.ClampNative(((double.CreateTruncating(sample) - black) * gain) + half, 0, 255));

        private static bool IsNarrow(ValueRange range) => range.White - range.Black < 256;
    }
}
