using System.Numerics;

namespace Straight.Strokes;

/// <summary>
/// Is called after each run of the stroke network, with its input and its output. It may overwrite the log-odds, and
/// so decide how far the trace is extended and what is kept of it.
/// </summary>
internal delegate void JudgeListener(in JudgedPath path, ReadOnlySpan<byte> strip, Span<float> logOdds);

/// <summary>
/// Tells a <see cref="JudgeListener"/> where in the image the strip lies that the network has judged. It is valid only
/// during the listener's call.
/// </summary>
/// <param name="Start">Where the trace began, with the oriented level that the strip was sampled from.</param>
/// <param name="Path">The centre line of the whole trace, in rows and columns of that level.</param>
/// <param name="FirstStep">The step of that path at which the strip begins.</param>
internal readonly record struct JudgedPath(FollowerStart Start, SmoothedPath Path, int FirstStep)
{
    /// <summary>
    /// Only Straight.Probe sets it, to record training examples and to explain results. It is shared by all threads, so
    /// the detection must run on one.
    /// </summary>
    public static JudgeListener? Listener { get; set; }

    /// <summary>The stroke's width at right angles to it, in input pixels.</summary>
    public float Width => Start.Width * Start.Scale / Start.Rows.Line.StepLength;

    /// <summary>The row of the strip's first step.</summary>
    public int FirstRow => Path.FirstRow + FirstStep;

    /// <summary>In input pixels: the position of a step of the strip, or of the path before or after it.</summary>
    public Vector2 PositionAt(int step) => Start.Level.ToInput(Path.Columns[FirstStep + step], FirstRow + step);
}
