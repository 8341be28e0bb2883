namespace Straight;

/// <summary>
/// Receives progress on the thread that asked for the detection: at its start, its end, and every 20 ms or so.
/// </summary>
/// <param name="fraction">How much is done, from 0 to 1.</param>
/// <returns>True to go on, false to cancel.</returns>
public delegate bool ProgressCallback(double fraction);
