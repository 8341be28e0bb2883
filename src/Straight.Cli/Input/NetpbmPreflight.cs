using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Straight.Cli;

/// <summary>Checks a PBM, PGM or PPM file, and swaps 16-bit samples into the byte order that ImageSharp mistakes them for.</summary>
internal static class NetpbmPreflight
{
    public static Layout Check(Span<byte> file)
    {
        int kind = file[1] - '0', at = 2;
        bool isBitmap = kind is 1 or 4, isText = kind <= 3;
        long width = Number(file, ref at), height = Number(file, ref at), white = isBitmap ? 1 : Number(file, ref at);
        ImageView.CheckSize(width, height);
        long samples = width * height * (kind is 3 or 6 ? 3 : 1);
        bool isWide = white > byte.MaxValue;
        if (isText)
        {
            for (long i = 0; i < samples; i++)
            {
                Number(file, ref at, mostDigits: isBitmap ? 1 : 9);
            }
        }
        else
        {
            // One white-space byte ends the header.
            Span<byte> raster = file[(at + 1)..];
            Preflight.RequireLength(raster, isBitmap ? (width + 7) / 8 * height : samples * (isWide ? 2 : 1));
            if (isWide)
            {
                Span<ushort> wide = MemoryMarshal.Cast<byte, ushort>(raster);
                BinaryPrimitives.ReverseEndianness(wide, wide);
            }
        }

        return new Layout(isWide);
    }

    private static long Number(ReadOnlySpan<byte> file, ref int at, int mostDigits = 9)
    {
        for (bool inComment = false; inComment || !char.IsAsciiDigit((char)file[at]); at++)
        {
            inComment = file[at] == '#' || (inComment && file[at] is not ((byte)'\n' or (byte)'\r'));
            if (!inComment && !char.IsWhiteSpace((char)file[at]))
            {
                throw new InvalidDataException($"damaged Netpbm file: byte {at} should be part of a number");
            }
        }

        long value = 0;
        for (int digits = 0; digits < mostDigits && at < file.Length && char.IsAsciiDigit((char)file[at]); digits++)
        {
            value = (10 * value) + (file[at++] - '0');
        }

        return value;
    }
}
