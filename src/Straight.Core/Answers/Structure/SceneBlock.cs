using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Straight.Structure;

/// <summary>
/// Eight <see cref="SceneLine"/>s, with a vector for each field. The number of lanes is fixed, so that sums over them
/// round alike on every CPU.
/// </summary>
internal struct SceneBlock
{
    public const int Lanes = 8;

    // In units: where the unused lanes of the last block lie, which is near to nothing.
    private const float FarAway = 1e6f;

    public Vector256<float> MiddleX;
    public Vector256<float> MiddleY;
    public Vector256<float> DirectionX;
    public Vector256<float> DirectionY;
    public Vector256<float> HalfLength;
    public Vector256<float> Score;
    public Vector256<float> Alignment;

    /// <summary>A block whose lanes add nothing to any feature.</summary>
    public static SceneBlock Unused => new()
    {
        MiddleX = Vector256.Create(FarAway),
        DirectionX = Vector256<float>.One,
    };

    /// <summary>A triangular kernel: 1 at a distance of 0, and 0 from the radius on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Nearness(Vector256<float> distance, float radius) =>
        Vector256.MaxNative(Vector256<float>.One - (distance * (1 / radius)), Vector256<float>.Zero);

    /// <summary>Whether a comparison holds in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Vector256<float> mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> IsBelow(Vector256<float> values, float limit) =>
        Vector256.LessThan(values, Vector256.Create(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> IsAbove(Vector256<float> values, float limit) =>
        Vector256.GreaterThan(values, Vector256.Create(limit));

    /// <summary>The greatest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greatest(Vector256<float> values)
    {
        Vector128<float> four = Vector128.MaxNative(values.GetLower(), values.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));
    }

    public void Store(int lane, in SceneLine line)
    {
        MiddleX = MiddleX.WithElement(lane, line.Line.Middle.X);
        MiddleY = MiddleY.WithElement(lane, line.Line.Middle.Y);
        DirectionX = DirectionX.WithElement(lane, line.Line.Direction.X);
        DirectionY = DirectionY.WithElement(lane, line.Line.Direction.Y);
        HalfLength = HalfLength.WithElement(lane, line.Line.HalfLength);
        Score = Score.WithElement(lane, line.Score);
        Alignment = Alignment.WithElement(lane, line.Alignment);
    }
}
