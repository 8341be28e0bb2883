using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Edges;
using Straight.Runtime;

namespace Straight.Directions;

/// <summary>Fills <see cref="Frame.Directions"/> from the signed local histograms, a vector of pixels at a time.</summary>
internal static unsafe class ProminentDirections
{
    private const int OctantHeadings = 2 * Octants.OrientationUnits;

    // How far a pixel's own gradient may stray from a bin, in units of orientation (1.4 degrees).
    private const int Agreement = 18;

    public static void Fill(Frame frame, HistogramWindow window, EdgeMaps edges, Gradients gradients, Tile tile)
    {
        fixed (HistogramWindow.Tap* taps = window.Taps)
        {
            for (int map = 0; map < Octants.EdgeMaps; map++)
            {
                int firstTap = map == 0 ? 0 : window.Wedges(map - 1)[frame.Settings.BinsPerOctant].TapEnd;
                FillMap(frame, map, new Histogram(taps, firstTap, window.Wedges(map), frame.Settings), edges, gradients, tile);
            }
        }
    }

    private static void FillMap(Frame frame, int map, in Histogram histogram, EdgeMaps edges, Gradients gradients, Tile tile)
    {
        bool thin = frame.Settings.Has(Refinements.Thinning);
        nint step = Octants.BrighterStep(map, frame.Image.Stride);
        Vector<byte> threshold = EdgeMaps.Threshold(frame, map);
        Vector<byte> octantStart = new((byte)(map * Octants.OrientationUnits)), margin = histogram.Tolerance, widest = histogram.Agreeing(OctantHeadings);
        BytePlane risingPlane = frame.Directions.Layer(map), fallingPlane = frame.Directions.Layer(map + Octants.EdgeMaps);
        for (int y = 0; y < tile.Height; y++)
        {
            nint row = ((tile.Y + y) * frame.Image.Stride) + tile.X;
            byte* pixels = frame.Image.Origin + row, orientation = gradients.Orientation(y), signs = edges.At(0, y);
            for (nint x = 0; x < tile.Width; x += Vector<byte>.Count)
            {
                Vector<byte> rising = thin ? EdgeMaps.Crests(pixels + x, step, threshold) : EdgeMaps.EdgePoints(signs + x);
                Vector<byte> falling = thin ? EdgeMaps.Crests(pixels + x, -step, threshold) : rising;

                // Doubling folds the two signs of a direction together.
                Vector<byte> heading = Vector.Load(orientation + x) - octantStart;
                heading += heading + margin;
                if (((rising | falling) & Lanes.AtLeast(widest, heading)) == Vector<byte>.Zero)
                {
                    rising = falling = default;
                }
                else
                {
                    (Vector<byte> risingBins, Vector<byte> fallingBins) = histogram.Prominent(signs + x, heading);
                    rising &= risingBins;
                    falling &= fallingBins;
                }

                rising.Store(risingPlane.Origin + row + x);
                falling.Store(fallingPlane.Origin + row + x);
            }
        }
    }

    /// <summary>The bins of one edge map. Headings are in 256ths of a half turn from the start of its octant, plus the tolerance.</summary>
    private readonly struct Histogram(HistogramWindow.Tap* taps, int firstTap, HistogramWindow.Wedge* wedges, in Settings settings)
    {
        private readonly int bins = settings.BinsPerOctant;
        private readonly int binHeadings = OctantHeadings / settings.BinsPerOctant;
        private readonly int tolerance = settings.Has(Refinements.GradientAgreement) ? 2 * Agreement : 128;

        public Vector<byte> Tolerance => new((byte)tolerance);

        /// <summary>The last heading that agrees with a range of headings from 0, once the tolerance has been added.</summary>
        public Vector<byte> Agreeing(int range) => new((byte)Math.Min(255, (2 * tolerance) + range));

        /// <summary>For each pixel, a bit for every bin that is prominent with a positive sum, and with a negative one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (Vector<byte> Rising, Vector<byte> Falling) Prominent(byte* signs, Vector<byte> heading)
        {
            Vector<byte> rising = default, falling = default, bit = default, nextBit = Vector<byte>.One;
            Vector<byte> agreeing = Agreeing(0), binStep = new((byte)binHeadings);
            heading += new Vector<byte>((byte)(binHeadings >> 1));
            Vector<ushort> before = default;
            HistogramWindow.Tap* tap = taps + firstTap;
            for (HistogramWindow.Wedge* wedge = wedges, last = wedges + bins; wedge <= last; wedge++)
            {
                // There is no byte multiply, but every finished sum fits a byte, so two can share a 16-bit lane.
                Vector<ushort> after = default;
                for (HistogramWindow.Tap* end = taps + wedge->TapEnd; tap < end; tap++)
                {
                    Vector<ushort> votes = Vector.Load((ushort*)(signs + tap->Offset)) + Vector.Load((ushort*)(signs + tap->OppositeOffset));
                    before += votes * tap->WeightBefore;
                    after += votes * tap->WeightAfter;
                }

                Vector<byte> sum = Vector.AsVectorByte(before + new Vector<ushort>(wedge->Bias));
                Vector<byte> allowed = bit & Lanes.AtLeast(agreeing, heading);
                rising |= allowed & Lanes.AtLeast(sum, new Vector<byte>(wedge->RisingLevel));
                falling |= allowed & Lanes.AtLeast(new Vector<byte>(wedge->FallingLevel), sum);
                before = after;
                heading -= binStep;
                bit = nextBit;
                nextBit += nextBit;
            }

            return (rising, falling);
        }
    }
}
