using Straight.Pixels;

namespace Straight.Strokes;

/// <summary>
/// The position, width and contrast of a stroke, from its intensity profile: the mean of some rows, each shifted so
/// that the stroke is in the middle. Each flank of the profile's peak has its own background, and the stroke's sides
/// are where the flanks pass half their heights. Distances are in columns of an oriented level, so a slanted stroke
/// measures wider than it is.
/// </summary>
/// <param name="Centre">How far the stroke's middle lies to the right of the profile's middle.</param>
/// <param name="Width">Its full width at half maximum, and at least 1.</param>
/// <param name="Contrast">In gray levels: the peak's height over the higher of the two backgrounds.</param>
/// <param name="TwinOffset">
/// From its middle to the peak of its twin, or 0 if it has none. A twin is a similar line close beside it, as in a
/// double rule.
/// </param>
internal readonly record struct CrossSection(float Centre, float Width, float Contrast, int TwinOffset)
{
    // In columns: how far a profile reaches to each side at most. It bounds the time and the stack.
    private const int MaxProfileRadius = 40;

    // From a stroke's middle, its background begins within this many of its widths and one column more.
    private const float BackgroundRadiusPerWidth = 0.7f;

    // A second peak is a twin if it has more than this share of the stroke's contrast. A hairline that falls between
    // two pixels is only half as high as its twin may be.
    private const float MinTwinContrast = 0.4f;

    // Beyond a twin, the profile falls by more than this share of the twin's height.
    private const float MinTwinFall = 0.3f;

    // Beyond the background radius, a blurred flank goes on while each column falls by this share of its height.
    private const float MinFlankFall = 0.08f;

    // A flank ends at a valley if the profile rises again by this share of the flank's height, as for a neighbour.
    private const float MinValleyRise = 0.5f;

    // A valley is only a dent in the stroke's top if the profile's whole range is this many times its depth or more.
    private const float DentRangeRatio = 3;

    /// <summary>In columns: a radius that reaches the background of a stroke with about this width.</summary>
    /// <remarks>It has one column to spare, since the stroke may lie that far from the profile's middle.</remarks>
    public static float BackgroundRadiusFor(float width) => (BackgroundRadiusPerWidth * width) + 1 + 1;

    /// <summary>Measures the stroke that runs through or beside some points.</summary>
    /// <param name="level">Where the stroke lies.</param>
    /// <param name="points">The middles of the rows that are averaged. There must be at least one.</param>
    /// <param name="peakRadius">In columns: how far from the points the peak is looked for.</param>
    /// <param name="backgroundRadius">In columns: how far from the points the background begins at the latest.</param>
    public static CrossSection Measure(
        in OrientedLevel level, ReadOnlySpan<RowPoint> points, float peakRadius, float backgroundRadius)
    {
        // The profile reaches twice as far as the background, so that it shows blurred flanks and twins.
        int backgroundColumns = Math.Min(MaxProfileRadius - 1, (int)(backgroundRadius + 0.5f));
        int radius = Math.Min(MaxProfileRadius, 2 * backgroundColumns);
        Span<float> profile = stackalloc float[(2 * radius) + 1];
        Span<float> row = stackalloc float[profile.Length];
        profile.Clear();
        float rowWeight = 1f / points.Length;
        foreach (RowPoint point in points)
        {
            level.ReadRow(point.X - radius, point.Y, row);
            for (int column = 0; column < row.Length; column++)
            {
                profile[column] += rowWeight * row[column];
            }
        }

        return Measure(profile, Math.Min((int)peakRadius, backgroundColumns - 1), backgroundColumns);
    }

    /// <summary>Measures the stroke near the middle of a profile, in which ink is high. Radii are in columns.</summary>
    public static CrossSection Measure(ReadOnlySpan<float> profile, int peakRadius, int backgroundRadius)
    {
        int peak = FindPeak(profile, peakRadius);
        Flank left = MeasureFlank(profile, peak, -1, backgroundRadius);
        Flank right = MeasureFlank(profile, peak, +1, backgroundRadius);
        float centre = (left.HalfHeightAt + right.HalfHeightAt) / 2;
        float width = Math.Max(right.HalfHeightAt - left.HalfHeightAt, 1);

        // In a blurred image the valley towards a twin does not fall to the true background, so that side goes first.
        int higherSide = left.Background > right.Background ? -1 : +1;
        Flank higher = higherSide < 0 ? left : right;
        Flank lower = higherSide < 0 ? right : left;
        float contrast = profile[peak] - higher.Background;
        int? twin = FindTwin(profile, peak, higher, contrast, backgroundRadius + 1)
            ?? FindTwin(profile, peak, lower, contrast, backgroundRadius + 1);
        int twinOffset = twin is { } index ? (int)MathF.Round(index - centre) : 0;
        return new CrossSection(centre - (profile.Length / 2), width, contrast, twinOffset);
    }

    /// <summary>The index of the highest value near the middle. Of equal values, the nearest wins.</summary>
    private static int FindPeak(ReadOnlySpan<float> profile, int radius)
    {
        int middle = profile.Length / 2;
        int peak = middle;
        for (int distance = 1; distance <= radius; distance++)
        {
            if (profile[middle + distance] > profile[peak])
            {
                peak = middle + distance;
            }

            if (profile[middle - distance] > profile[peak])
            {
                peak = middle - distance;
            }
        }

        return peak;
    }

    /// <summary>The left flank if the direction is -1, and the right one if it is +1.</summary>
    private static Flank MeasureFlank(ReadOnlySpan<float> profile, int peak, int direction, int backgroundRadius)
    {
        int foot = FindFoot(profile, peak, direction, backgroundRadius);
        float halfHeight = (profile[peak] + profile[foot]) / 2;
        int lastAbove = peak;
        while (lastAbove + direction != foot && profile[lastAbove + direction] > halfHeight)
        {
            lastAbove += direction;
        }

        float fall = profile[lastAbove] - profile[lastAbove + direction];
        float subpixel = fall > 0 ? direction * (profile[lastAbove] - halfHeight) / fall : 0;
        return new Flank(profile[foot], lastAbove + subpixel, foot);
    }

    /// <summary>The index of the first peak beyond a flank's foot, if it is high enough and near enough.</summary>
    private static int? FindTwin(ReadOnlySpan<float> profile, int peak, in Flank flank, float contrast, int maxDistance)
    {
        int direction = Math.Sign(flank.Foot - peak);
        int top = flank.Foot;
        for (int index = top; (uint)index < (uint)profile.Length; index += direction)
        {
            if (profile[index] > profile[top])
            {
                top = index;
            }

            // The profile must fall again, or this is the edge of a shaded area.
            float height = profile[top] - flank.Background;
            if (height > MinTwinContrast * contrast && profile[top] - profile[index] > MinTwinFall * height)
            {
                return Math.Abs(top - peak) <= maxDistance ? top : null;
            }
        }

        return null;
    }

    /// <summary>
    /// The index at which a flank meets the background: the lowest value within the radius, or one further out if the
    /// flank keeps falling. The search ends where a neighbouring line begins.
    /// </summary>
    private static int FindFoot(ReadOnlySpan<float> profile, int peak, int direction, int backgroundRadius)
    {
        int middle = profile.Length / 2;
        int foot = peak + direction;
        for (int index = foot; (uint)index < (uint)profile.Length; index += direction)
        {
            float height = profile[peak] - profile[foot];
            bool risesAgain = profile[index] > profile[foot] + (MinValleyRise * height);
            if (risesAgain && DentRangeRatio * height > profile[peak] - Minimum(profile))
            {
                break;
            }

            bool isWithinRadius = direction * (index - middle) <= backgroundRadius;
            bool isBetterFoot = isWithinRadius
                ? profile[index] < profile[foot]
                : foot == index - direction && profile[index] < profile[foot] - (MinFlankFall * height);
            if (isBetterFoot)
            {
                foot = index;
            }
        }

        return foot;
    }

    private static float Minimum(ReadOnlySpan<float> profile)
    {
        float minimum = profile[0];
        foreach (float intensity in profile)
        {
            minimum = float.MinNative(minimum, intensity);
        }

        return minimum;
    }

    /// <summary>One side of the peak. Positions are indices of the profile.</summary>
    /// <param name="Background">The intensity at its foot.</param>
    /// <param name="HalfHeightAt">Where it is halfway between that and the peak, by linear interpolation.</param>
    /// <param name="Foot">Where it meets the background.</param>
    private readonly record struct Flank(float Background, float HalfHeightAt, int Foot);
}
