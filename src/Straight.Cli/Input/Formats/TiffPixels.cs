using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Straight.Cli;

/// <summary>What the samples of a TIFF page mean, and how they become a <see cref="Raster"/>'s.</summary>
internal sealed class TiffPixels
{
    private const TiffTag NoDataTag = (TiffTag)42113;
    private const int MostSamples = 64;

    private readonly Photometric space;
    private readonly SampleFormat format;
    private readonly int bits, samples, colours;
    private readonly bool hasAlpha, isPremultiplied, holdsDifferences;
    private readonly float gain, alphaGain, white, noData = float.NaN;
    private readonly float[][] palette = [];
    private readonly bool[] isRepeat = [];

    private TiffPixels(Tiff tiff, Photometric space)
    {
        this.space = space;
        (bits, samples) = (tiff.Number(TiffTag.BITSPERSAMPLE), tiff.Number(TiffTag.SAMPLESPERPIXEL));
        format = (SampleFormat)tiff.Number(TiffTag.SAMPLEFORMAT);
        colours = space switch { Photometric.RGB or Photometric.CIELAB or Photometric.ICCLAB => 3, Photometric.SEPARATED => 4, _ => 1 };
        bool isUnsigned = format is SampleFormat.UINT or SampleFormat.VOID;
        bool isReadable = format == SampleFormat.IEEEFP ? bits is 16 or 32 or 64
            : bits is 8 or 16 or 32 or 64 ? isUnsigned || format == SampleFormat.INT
            : isUnsigned && bits is > 0 and < 16;
        if (!isReadable || samples < colours || samples > MostSamples)
        {
            throw Damage.Unsupported($"TIFF with {samples} samples of {bits} bits in format {(int)format}");
        }

        // A fourth sample of RGB is alpha unless the file says otherwise.
        byte[] extras = tiff.GetField(TiffTag.EXTRASAMPLES)?[1].ToByteArray() ?? [];
        var extra = extras.Length > 0 ? (ExtraSample)extras[0] : colours == 3 ? ExtraSample.UNASSALPHA
            : ExtraSample.UNSPECIFIED;
        hasAlpha = samples > colours && extra != ExtraSample.UNSPECIFIED;
        isPremultiplied = hasAlpha && extra == ExtraSample.ASSOCALPHA;
        Planes = (PlanarConfig)tiff.Number(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? samples : 1;
        SampleBytes = space == Photometric.PALETTE ? 1 : !isUnsigned || bits > 16 ? sizeof(float) : bits > 8 ? 2 : 1;
        white = SampleBytes == 1 ? byte.MaxValue : SampleBytes == 2 ? (1 << bits) - 1 : 1;
        gain = bits < 8 && space != Photometric.PALETTE ? white / ((1 << bits) - 1) : 1;
        alphaGain = space == Photometric.PALETTE ? white / ((1 << bits) - 1) : gain;
        if (bits == 64 && tiff.GetField(TiffTag.PREDICTOR) is [var predictor] && predictor.ToInt() == (int)Predictor.HORIZONTAL)
        {
            // The library undoes this for narrower samples only.
            holdsDifferences = tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }

        bool isGray = colours == 1;
        if (space == Photometric.PALETTE)
        {
            palette = [.. tiff.GetField(TiffTag.COLORMAP)
                .Select(ramp => ramp.ToUShortArray().Select(level => (float)(level >> 8)).ToArray())];
            var seen = new HashSet<(float, float, float)>();
            isRepeat = [.. palette[0].Zip(palette[1], palette[2]).Select(colour => !seen.Add(colour))];
            isGray = palette[0].SequenceEqual(palette[1]) && palette[0].SequenceEqual(palette[2]);
        }

        Channels = hasAlpha ? 4 : isGray ? 1 : 3;
        if (SampleBytes == sizeof(float) && tiff.GetField(NoDataTag)?[^1].GetBytes() is { } text)
        {
            // GDAL marks the holes of an elevation model so.
            noData = float.TryParse(Encoding.ASCII.GetString(text).Trim('\0'), CultureInfo.InvariantCulture,
                out float value) ? value : noData;
        }
    }

    public int Channels { get; }

    public int SampleBytes { get; }

    public int Planes { get; }

    public bool HasPalette => space == Photometric.PALETTE;

    /// <summary>ImageMagick writes an alpha of zero for every pixel of a small palette.</summary>
    public bool HasLostAlpha { get; set; }

    /// <summary>What a block holds that the file leaves out.</summary>
    public float Missing => float.IsNaN(noData) ? 0 : float.NaN;

    /// <summary>Null for a colour space that only the library converts.</summary>
    public static TiffPixels? Of(Tiff tiff)
    {
        Photometric space = tiff.GetField(TiffTag.PHOTOMETRIC) is [var stated, ..] ? (Photometric)stated.ToInt()
            : Photometric.MINISBLACK;
        var compression = (Compression)tiff.Number(TiffTag.COMPRESSION);
        if (space == Photometric.YCBCR && compression == Compression.JPEG)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            space = Photometric.RGB;
        }

        bool isPlain = space is <= Photometric.PALETTE or Photometric.SEPARATED or Photometric.CIELAB or Photometric.ICCLAB
            && compression != Compression.OJPEG;
        return isPlain ? new TiffPixels(tiff, space) : null;
    }

    public int RowBytes(int width) => ((width * (samples / Planes) * bits) + 7) / 8;

    /// <summary>Converts the row that begins at a byte of each plane.</summary>
    public void Convert(byte[][] planes, int start, Span<float> target)
    {
        Span<float> pixel = stackalloc float[colours + 1];
        foreach (byte[] plane in holdsDifferences ? planes : [])
        {
            int stride = samples / Planes;
            Span<long> row = MemoryMarshal.Cast<byte, long>(plane.AsSpan(start))[..(stride * target.Length / Channels)];
            for (int i = stride; i < row.Length; i++)
            {
                row[i] += row[i - stride];
            }
        }

        for (int x = 0; x < target.Length / Channels; x++)
        {
            for (int sample = 0; sample < colours + (hasAlpha ? 1 : 0); sample++)
            {
                float value = Planes > 1 ? Sample(planes[sample].AsSpan(start), x)
                    : Sample(planes[0].AsSpan(start), (x * samples) + sample);
                pixel[sample] = value == noData ? float.NaN : value * (sample < colours ? gain : alphaGain);
            }

            if (space is Photometric.CIELAB or Photometric.ICCLAB)
            {
                LabToRgb(pixel);
            }

            // Two entries of a palette have one colour only because the later one was transparent.
            pixel[colours] = !HasLostAlpha ? pixel[colours] : isRepeat[(int)pixel[0]] ? 0 : white;
            float alpha = pixel[colours], undo = isPremultiplied && alpha > 0 ? white / alpha : 1;
            for (int channel = 0; channel < Channels; channel++)
            {
                target[(x * Channels) + channel] = channel == 3 ? alpha : space switch
                {
                    Photometric.MINISWHITE => white - (pixel[0] * undo),
                    Photometric.MINISBLACK => pixel[0] * undo,
                    Photometric.PALETTE => palette[channel][(int)pixel[0]],
                    Photometric.SEPARATED => (white - pixel[channel]) * (white - pixel[3]) / white,
                    _ => pixel[channel] * undo,
                };
            }
        }
    }

    /// <summary>To sRGB, with white kept white. Detection needs no more care than that.</summary>
    private void LabToRgb(Span<float> pixel)
    {
        float lightness = ((100 * pixel[0] / white) + 16) / 116;
        float x = Linear(lightness + (Chroma(pixel[1]) / 500)), y = Linear(lightness), z = Linear(lightness - (Chroma(pixel[2]) / 200));
        pixel[0] = Encoded((3.080f * x) - (1.537f * y) - (0.543f * z));
        pixel[1] = Encoded((-0.921f * x) + (1.876f * y) + (0.045f * z));
        pixel[2] = Encoded((0.053f * x) - (0.204f * y) + (1.151f * z));

        float Chroma(float sample) => (256 * sample / (white + 1)) switch
        {
            var value when space == Photometric.ICCLAB => value - 128,
            var value => value < 128 ? value : value - 256,
        };

        static float Linear(float value) => value > 6f / 29 ? value * value * value : (value - (4f / 29)) * 108 / 841;

        float Encoded(float light) => white * (light > 0.0031308f ? (1.055f * MathF.Pow(light, 1 / 2.4f)) - 0.055f : 12.92f * light);
    }

    /// <summary>
    /// The library has put whole bytes in this machine's order. Other depths are packed, highest bit first.
    /// </summary>
    private float Sample(ReadOnlySpan<byte> row, int index)
    {
        ReadOnlySpan<byte> bytes = row[(index * bits / 8)..];
        bool isSigned = format == SampleFormat.INT, isFloat = format == SampleFormat.IEEEFP;
        switch (bits)
        {
            case 8:
                return isSigned ? (sbyte)bytes[0] : bytes[0];
            case 16:
                return isFloat ? (float)BitConverter.ToHalf(bytes) : isSigned ? BitConverter.ToInt16(bytes)
                    : BitConverter.ToUInt16(bytes);
            case 32:
                return isFloat ? BitConverter.ToSingle(bytes) : isSigned ? BitConverter.ToInt32(bytes)
                    : BitConverter.ToUInt32(bytes);
            case 64:
                return isFloat ? (float)BitConverter.ToDouble(bytes) : isSigned ? MemoryMarshal.Read<long>(bytes)
                    : MemoryMarshal.Read<ulong>(bytes);
            default:
                int end = (index * bits % 8) + bits, packed = 0;
                foreach (byte part in bytes[..((end + 7) / 8)])
                {
                    packed = (packed << 8) | part;
                }

                return (packed >> (-end & 7)) & ((1 << bits) - 1);
        }
    }
}
