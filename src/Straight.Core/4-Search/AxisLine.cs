using System.Runtime.CompilerServices;
using Straight.Runtime;

namespace Straight.Search;

/// <summary>A line as v = Intercept + Slope * u, where u is the image axis that it follows more closely.</summary>
/// <param name="Steep">True if u is y and v is x.</param>
/// <param name="Intercept">v at u = 0.</param>
/// <param name="Slope">The change of v for one step of u.</param>
/// <param name="Brighter">+1 if the brighter side is at greater v, else -1.</param>
internal readonly record struct AxisLine(bool Steep, double Intercept, double Slope, int Brighter)
{
    /// <summary>The distance along the line for one step of u.</summary>
    public float StepLength => MathF.Sqrt(1 + (float)(Slope * Slope));

    /// <summary>Whether the segment, with its brighter side on the left, runs towards greater u.</summary>
    public bool RunsForward => Steep == (Brighter > 0);

    public static AxisLine Through(double x, double y, double dx, double dy) => Math.Abs(dy) > Math.Abs(dx)
        ? new AxisLine(true, x - (y * dx / dy), dx / dy, dy > 0 ? 1 : -1)
        : new AxisLine(false, y - (x * dy / dx), dy / dx, dx > 0 ? -1 : 1);

    public double At(double u) => Intercept + (Slope * u);

    public (float X, float Y) Point(double u) => Steep ? ((float)At(u), (float)u) : ((float)u, (float)At(u));

    /// <summary>The memory offsets of one step in u and in v.</summary>
    public (nint Along, nint Across) Steps(in BytePlane plane) => Steep ? (plane.Stride, 1) : (1, plane.Stride);

    /// <summary>The greatest u and v in an image.</summary>
    public (int U, int V) Limits(in BytePlane plane) => Steep ? (plane.Height - 1, plane.Width - 1) : (plane.Width - 1, plane.Height - 1);

    /// <summary>The range of v, in column u of an image, that lies within a distance of the line.</summary>
    public (int First, int Last) Within(int u, float distance, in BytePlane plane)
    {
        double v = At(u), reach = distance * StepLength;
        return (Math.Max(0, (int)Math.Ceiling(v - reach)), Math.Min(Limits(plane).V, (int)Math.Floor(v + reach)));
    }

    /// <summary>The line moved by <paramref name="shift"/> at <paramref name="u"/>, and turned about that point.</summary>
    public AxisLine Corrected(double u, double shift, double turn) => this with { Intercept = Intercept + shift - (turn * u), Slope = Slope + turn };
}

/// <summary>The columns <paramref name="From"/> to <paramref name="To"/> of a line, all within the image's range of u.</summary>
internal record struct Stretch(AxisLine Line, int From, int To)
{
    public readonly int Count => To - From + 1;

    public static Stretch Of(Seed seed, in Peak peak, in BytePlane plane)
    {
        (float x1, float y1) = peak.PointAt(-peak.Backward);
        (float x2, float y2) = peak.PointAt(peak.Forward);
        return Of(new Segment(seed.X + x1, seed.Y + y1, seed.X + x2, seed.Y + y2, 0, 0), plane);
    }

    public static Stretch Of(in Segment segment, in BytePlane plane)
    {
        var line = AxisLine.Through(segment.X1, segment.Y1, segment.X2 - segment.X1, segment.Y2 - segment.Y1);
        (float first, float second) = line.Steep ? (segment.Y1, segment.Y2) : (segment.X1, segment.X2);
        int limit = line.Limits(plane).U;
        return new Stretch(line, Column(float.MinNative(first, second), limit), Column(float.MaxNative(first, second), limit));
    }

    /// <summary>The last column towards greater u if <paramref name="way"/> is +1, or towards lesser u if it is -1.</summary>
    public readonly int End(int way) => way > 0 ? To : From;

    public void MoveEnd(int way, int column) => (From, To) = way > 0 ? (From, column) : (column, To);

    private static int Column(float u, int limit) => float.ConvertToIntegerNative<int>(float.ClampNative(u + 0.5f, 0, limit));
}

/// <summary>Steps along a line in fixed point. It strays at most two pixels from the image, which the margins cover.</summary>
internal struct LineWalk(in AxisLine line, in BytePlane plane, int u, double shift)
{
    private const double One = 1L << 32;

    private readonly long step = double.ConvertToIntegerNative<long>(line.Slope * One);
    private readonly long limit = line.Limits(plane).V + 2;
    private long position = double.ConvertToIntegerNative<long>((line.At(u) + shift) * One);

    /// <summary>v, rounded down.</summary>
    public readonly nint Whole
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (nint)Math.Min(Math.Max(position >> 32, -2), limit);
    }

    /// <summary>What rounding took away, in 65536ths.</summary>
    public readonly int Fraction => (int)((uint)position >> 16);

    public void Advance() => position += step;
}
