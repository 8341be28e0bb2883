namespace Straight.Judge;

/// <summary>
/// The log-odds at which the cascade for strokes gives up on a ridge. They trade doubtful strokes for time. Training
/// examples are collected with lenient ones, so the stroke network knows more than it is shown in use, and a change to
/// the strict ones needs no new weights.
/// </summary>
internal static class CascadeThresholds
{
    /// <summary>Only Straight.Probe sets it, while it records examples. It is shared by all threads.</summary>
    public static bool AreLenient { get; set; }

    /// <summary>A ridge is traced only if the <see cref="RidgeClassifier"/> gives it more.</summary>
    /// <param name="scale">That of its level. The coarsest levels have few ridges, so doubt costs little.</param>
    public static float MinRidgeLogOdds(int scale) => (AreLenient, scale) switch
    {
        (true, _) => 0,
        (false, >= 8) => 0.5f,
        (false, _) => 1.2f,
    };

    /// <summary>A row that the <see cref="StrokeNetwork"/> gives less is not traced again from a like ridge.</summary>
    public static float MaxRejectedLogOdds => AreLenient ? -3 : -1;
}
