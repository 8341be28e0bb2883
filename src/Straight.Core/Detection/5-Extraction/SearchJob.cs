using Straight.Pixels;

namespace Straight.Extraction;

/// <summary>What the search of a region needs to know besides its own view.</summary>
/// <param name="Settings">The settings of the call.</param>
/// <param name="Mask">The caller's mask, at the input's size.</param>
/// <param name="FinestBrightness">The finest level of the brightness channel.</param>
internal readonly record struct SearchJob(Settings Settings, PinnedImage Mask, PyramidLevel FinestBrightness);
