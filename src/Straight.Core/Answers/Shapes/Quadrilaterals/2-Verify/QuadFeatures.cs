using System.Numerics;
using Straight.Geometry;
using Straight.Neural;
using Straight.Runtime;

namespace Straight.Shapes;

/// <summary>
/// Writes the input of the <see cref="QuadNetwork"/> for one hypothesis, in use and in training alike. It holds the
/// <see cref="SideProfiles"/> of the four sides, then a few numbers for each side, and then a few for the whole. Each
/// is a quantized byte, and none changes if the image is mirrored or the corners are numbered otherwise.
/// </summary>
internal static class QuadFeatures
{
    public const int ProfileBytes = SideProfiles.Count * SideProfiles.FeatureCount;
    public const int SideBytes = 12;
    public const int WholeBytes = 16;

    /// <summary>Where the sides' numbers start, where those of the whole do, and the size of all.</summary>
    public const int SidesOffset = 4 * ProfileBytes;

    /// <inheritdoc cref="SidesOffset"/>
    public const int WholeOffset = SidesOffset + (4 * SideBytes);

    /// <inheritdoc cref="SidesOffset"/>
    public const int Size = WholeOffset + WholeBytes;

    // The value of a feature that is true. One that is false has 0.
    private const float Flag = 2;

    // Cosines and sines of the shape are multiplied by this, since small ones already matter.
    private const float AngleScale = 6;

    // Intensities are divided by this.
    private const float IntensityUnit = 64;

    // The generated scenes have no smaller things than this share of the image, but a sheet of stamps has. A smaller
    // outline is judged as one of this size.
    private const float MinImageShare = 0.007f;

    /// <summary>Writes <see cref="Size"/> bytes.</summary>
    /// <param name="quad">The hypothesis.</param>
    /// <param name="image">The image.</param>
    /// <param name="isDrawn">Whether its sides are strokes, and not edges.</param>
    /// <param name="target">Receives the features.</param>
    public static void Write(in QuadHypothesis quad, AppearancePyramid image, bool isDrawn, Span<byte> target)
    {
        float size = MathF.Sqrt(quad.Area);
        QuadInterior interior = QuadInterior.Of(quad, size, image);
        var profiles = new SideProfiles(image, interior, size);
        Span<LineSegment> chords = [quad.Chord(0), quad.Chord(1), quad.Chord(2), quad.Chord(3)];
        for (int side = 0; side < 4; side++)
        {
            profiles.Write(chords[side], target[(side * ProfileBytes)..]);
            WriteSide(quad.Sides[side], chords, side, size, target[(SidesOffset + (side * SideBytes))..]);
        }

        var imageSize = new Vector2(image.Gray.Width, image.Gray.Height);
        Vector2 offCentre = (quad.Centre / imageSize) - new Vector2(0.5f);
        float colourCast = Math.Abs(interior.Redness - AppearancePyramid.Neutral)
            + Math.Abs(interior.Yellowness - AppearancePyramid.Neutral);
        float imageShare = Math.Max(quad.Area / (imageSize.X * imageSize.Y), MinImageShare);
        Quantize(
            [
                PortableMath.FastLog(imageShare) / 2,
                3 * imageShare,
                PortableMath.FastLog(Math.Min(size, 400) / 200),
                4 * Vectors.Length(offCentre),
                AngleScale * AspectRatio.LeastCosine(quad.Corners, imageSize),
                quad.CountSides(SideKind.ImageBorder),
                Math.Clamp(quad.Score / (2 * size), -2, 3),
                isDrawn ? Flag : 0,
                image.HasColour ? Flag : 0,
                interior.Paper / IntensityUnit,
                Root(interior.PaperSpread * interior.Gain),
                Root((interior.Paper - interior.Darkest) * interior.Gain),
                Root(interior.Texture * interior.Gain),
                Root(interior.ColourSpread),
                Root(colourCast),
                quad.CountSides(SideKind.Implied),
            ],
            target[WholeOffset..]);
    }

    private static void WriteSide(
        QuadSide own, ReadOnlySpan<LineSegment> chords, int side, float size, Span<byte> target)
    {
        Vector2 direction = chords[side].Direction;
        float atStart = Math.Abs(Vectors.Dot(direction, chords[(side + 3) % 4].Direction));
        float atEnd = Math.Abs(Vectors.Dot(direction, chords[(side + 1) % 4].Direction));
        Quantize(
            [
                own.Kind == SideKind.ImageBorder ? Flag : 0,
                own.Kind == SideKind.Implied ? Flag : 0,
                own.Kind == SideKind.Boundary ? Flag : 0,
                own.Candidate == QuadHypothesis.NoCandidate ? Flag : 0,
                Flag * own.SeenShare,
                Flag * own.CoveredShare,
                Flag * Math.Max(own.Overruns.X, own.Overruns.Y),
                Flag * Math.Min(own.Overruns.X, own.Overruns.Y),
                2 * PortableMath.FastLog(2 * chords[side].HalfLength / size),
                AngleScale * Math.Max(atStart, atEnd),
                AngleScale * Math.Min(atStart, atEnd),
                AngleScale * Math.Abs(Vectors.Cross(direction, chords[(side + 2) % 4].Direction)),
            ],
            target);
    }

    /// <summary>Maps a difference of intensities, from 0 to 255, to the range of a feature.</summary>
    private static float Root(float difference) => MathF.Sqrt(difference) / 4;

    private static void Quantize(ReadOnlySpan<float> values, Span<byte> target)
    {
        for (int index = 0; index < values.Length; index++)
        {
            float scaled = (values[index] * QuantizedLayer.One) + QuantizedLayer.Zero + 0.5f;
            target[index] = scaled > 0 ? (byte)Math.Min(scaled, sbyte.MaxValue) : (byte)0;
        }
    }
}
