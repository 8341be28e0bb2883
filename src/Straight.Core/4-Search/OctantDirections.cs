using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>The prominent directions of one octant, and what extracted segments have used of them.</summary>
internal sealed unsafe class OctantDirections(Arena arena, Frame frame)
{
    // A used angle is a byte around this value, in steps that span the octant and its guard; 0 is unused.
    private const int AngleZero = 128;
    private const float AngleStep = Octants.Width / 200;

    private readonly NativeBuffer<byte> claimBuffer = new(arena), usedAngleBuffer = new(arena);
    private readonly (float Sin, float Cos)[] binDirections = new (float, float)[8];
    private byte* claims;
    private nint toUsedAngle;

    public int Octant { get; private set; }

    public BytePlane BytePlane { get; private set; }

    public void Begin(int octant)
    {
        Octant = octant;
        BytePlane = frame.Directions.Layer(octant);
        for (int bin = 0; bin < frame.Settings.BinsPerOctant; bin++)
        {
            (double sin, double cos) = Math.SinCos((octant * Math.PI / 4) + frame.Settings.BinCentre(bin));
            binDirections[bin] = ((float)sin, (float)cos);
        }

        // Whole rows with their margins, so that positions just outside the image have a bit too.
        nint margin = BytePlane.MarginRows * BytePlane.Stride, size = (BytePlane.Stride * BytePlane.Height) + (2 * margin);
        claims = Zeroed(claimBuffer, size / 8) + (margin / 8);
        toUsedAngle = frame.Settings.RemovesNarrowly ? (nint)(Zeroed(usedAngleBuffer, size) + margin - BytePlane.Origin) : 0;
    }

    public (float Sin, float Cos) BinDirection(int bin) => binDirections[bin];

    /// <summary>Whether a pixel has a direction that no segment has touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFree(Seed seed)
    {
        byte* pixel = BytePlane.Row(seed.Y) + seed.X;
        if (((*pixel >> seed.Bin) & 1) == 0)
        {
            return false;
        }

        (float angle, float span) = UsedInterval(pixel);
        return span == 0 || Math.Abs(angle - frame.Settings.BinCentre(seed.Bin)) > span + (frame.Settings.BinWidth / 2);
    }

    /// <summary>The narrow interval of angles that a segment has removed from a pixel; its span is 0 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Angle, float Span) UsedInterval(byte* pixel) =>
        toUsedAngle == 0 || pixel[toUsedAngle] == 0 ? default : ((pixel[toUsedAngle] - AngleZero) * AngleStep, frame.Settings.RemovalAngle);

    /// <summary>1 if an accepted segment runs over the pixel at an offset from the origin, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Claimed(nint offset) => (claims[offset >> 3] >> (int)(offset & 7)) & 1;

    /// <summary>Removes a segment's direction from the pixels along it. An accepted one also claims them.</summary>
    public void Remove(in Stretch stretch, float angle, bool claim)
    {
        ref readonly Settings settings = ref frame.Settings;
        bool narrow = settings.RemovesNarrowly;
        byte keep = (byte)~BinsWithin(angle, Math.Max(settings.RemovalAngle, settings.BinWidth / 2));
        if (keep == byte.MaxValue && !narrow)
        {
            return;
        }

        if (!settings.Has(Refinements.WideRemoval) || narrow)
        {
            RemoveMatches(stretch, angle, keep);
            return;
        }

        (nint along, nint across) = stretch.Line.Steps(BytePlane);
        byte* origin = BytePlane.Origin, bits = claims;
        var walk = new LineWalk(stretch.Line, BytePlane, stretch.From, 0.5);
        for (int u = stretch.From; u <= stretch.To; u++, walk.Advance())
        {
            nint centre = (u * along) + (walk.Whole * across), before = centre - across, after = centre + across;
            origin[before] &= keep;
            origin[centre] &= keep;
            origin[after] &= keep;
            if (claim)
            {
                bits[before >> 3] |= (byte)(1 << (int)(before & 7));
                bits[centre >> 3] |= (byte)(1 << (int)(centre & 7));
                bits[after >> 3] |= (byte)(1 << (int)(after & 7));
            }
        }
    }

    private static byte* Zeroed(NativeBuffer<byte> buffer, nint size)
    {
        byte* start = buffer.Reserve(size);
        NativeMemory.Clear(start, (nuint)size);
        return start;
    }

    /// <summary>The paper's removal, from the pixels whose uncertainty ball the segment crosses.</summary>
    private void RemoveMatches(in Stretch stretch, float angle, byte keep)
    {
        ref readonly Settings settings = ref frame.Settings;
        (nint along, nint across) = stretch.Line.Steps(BytePlane);
        byte used = (byte)Math.Clamp(AngleZero + MathF.Round(angle / AngleStep), 1, byte.MaxValue);
        for (int u = stretch.From; u <= stretch.To; u++)
        {
            (int first, int last) = stretch.Line.Within(u, settings.UncertaintyRadius, BytePlane);
            for (int v = first; v <= last; v++)
            {
                byte* pixel = BytePlane.Origin + (u * along) + (v * across);
                if (toUsedAngle == 0)
                {
                    *pixel &= keep;
                    continue;
                }

                // A pixel remembers one interval, so an earlier one takes its whole bin with it.
                if (UsedInterval(pixel) is { Span: > 0 } earlier)
                {
                    *pixel &= (byte)~BinsWithin(earlier.Angle, settings.BinWidth / 2);
                }

                pixel[toUsedAngle] = used;
            }
        }
    }

    private int BinsWithin(float angle, float reach)
    {
        float centre = (angle - frame.Settings.BinCentre(0)) / frame.Settings.BinWidth, bins = (reach / frame.Settings.BinWidth) + 0.01f;
        int first = Math.Max(0, (int)MathF.Ceiling(centre - bins)), last = Math.Min(7, (int)MathF.Floor(centre + bins));
        return first > last ? 0 : (2 << last) - (1 << first);
    }
}
