namespace Straight;

/// <summary>
/// Parts of the default preset that the ablation leaves out, one at a time. Only <see cref="Settings"/> reads them.
/// </summary>
[Flags]
internal enum Refinements
{
    None = 0,
    Pyramid = 1 << 0,
    FinerCheck = 1 << 1,
    Prominence = 1 << 2,
    LengthMaps = 1 << 3,
    Extension = 1 << 4,
    Bridging = 1 << 5,
    Joining = 1 << 6,
    Validation = 1 << 7,
}
