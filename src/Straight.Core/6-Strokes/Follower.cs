using Straight.Extraction;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Strokes;

/// <summary>What a follower has recorded of a row.</summary>
/// <param name="X">The centre of the ink, or where it was expected.</param>
/// <param name="Ridge">Its height over the ground on both sides.</param>
/// <param name="Weight">How far <paramref name="X"/> can be trusted; 0 if it was not measured.</param>
/// <param name="Cover">In a row that is no ridge: its level over the ground just passed, as a share of the
/// contrast.</param>
internal readonly record struct TrailRow(float X, float Ridge, float Weight, float Cover);

/// <summary>
/// Follows a ridge both ways from where the search found it, and notes its marks. Ground, contrast and heading are
/// those of the rows just passed, so shadows, gradients and a bow are followed.
/// </summary>
internal sealed unsafe class Follower(Arena arena, Claims claims)
{
    // A row is a ridge at this share of the contrast, and this multiple of the noise; it is covered at the third share.
    private const float RidgeShare = 0.33f, RidgeNoise = 1.2f, CoverShare = 0.5f;

    // Levels follow this share of each row, the contrast down to a share of its first value, and the heading this many
    // rows.
    private const float Adaptation = 0.13f, Faintest = 0.39f, Memory = 40;

    // A trail is given up after so many poor marks in a row, or so many covered rows.
    private const int MostPoorMarks = 5, LongestCover = 200;

    // After so many bare rows, the heading may be a pixel or two off.
    private const int BlindRows = 6;

    private readonly NativeBuffer<TrailRow> rowBuffer = new(arena);
    private readonly NativeList<Mark> marks = new(arena);

    /// <summary>Indexed by row, over the marks and the gaps that they name.</summary>
    public TrailRow* Rows { get; private set; }

    /// <summary>The rows that were read.</summary>
    public (int First, int Last) Extent { get; private set; }

    /// <summary>The marks from top to bottom, and the place of the one that the trail started in.</summary>
    public Span<Mark> Follow(
        in Sheet sheet, in RowReader reader, in Stretch start, int longestGap, bool mayBow, out int first)
    {
        Rows = rowBuffer.Reserve(sheet.LastRow + 1);
        marks.Count = first = 0;
        if (Course.At(sheet, reader, start, mayBow) is not { } course)
        {
            return [];
        }

        // Upwards first; those marks then change places and hand their gaps on, to read downwards.
        Course downwards = course;
        int top = Walk(sheet, reader, ref course, -1, longestGap);
        Span<Mark> upper = marks.Span;
        upper.Reverse();
        for (int index = upper.Length - 1; index >= 0; index--)
        {
            upper[index].Before = index > 0 ? upper[index - 1].Before : default;
        }

        first = marks.Count - 1;
        Extent = (top, Walk(sheet, reader, ref downwards, +1, longestGap));
        return marks.Span;
    }

    /// <summary>Moves to the highest ridge within two columns.</summary>
    private static void Reacquire(in Sheet sheet, in RowReader reader, int y, ref float x, ref Reading reading)
    {
        for (float other = Math.Max(x - 2, 0), last = Math.Min(x + 2.1f, sheet.LastColumn); other < last; other++)
        {
            if (reader.Read(other, y) is var beside && beside.Ridge > reading.Ridge)
            {
                (x, reading) = (other, beside);
            }
        }
    }

    /// <summary>Adds marks in the order met, each with the gap that led to it, and returns the last row read.</summary>
    private int Walk(in Sheet sheet, in RowReader reader, ref Course course, int way, int longestGap)
    {
        int y = way > 0 ? course.Row + 1 : course.Row;
        int poor = 0, inked = 0;
        float leastRidge = RidgeNoise * reader.Noise;
        bool isInMark = way > 0 && marks.Count > 0 && marks.Span[^1].To == course.Row;
        bool isTidy = false;
        Gap gap = default;
        for (; (uint)y <= (uint)sheet.LastRow; y += way)
        {
            float x = course.At(y);
            if (!(x >= -0.5f && x <= sheet.LastColumn + 0.5f))
            {
                break;
            }

            Reading reading = reader.Read(x, y);
            float threshold = float.MaxNative(RidgeShare * course.Contrast, leastRidge);
            if (gap.Bare >= BlindRows && isTidy
                && float.MaxNative(reading.Core, reading.Beside) - course.Ground > threshold)
            {
                Reacquire(sheet, reader, y, ref x, ref reading);
            }

            float clutter = Math.Abs(reading.Beside - course.Beside);
            bool isTaken = claims.Holds(sheet, x, y, Claims.BitsNear(course.Slope, sheet.Transposed));
            if (reading.Ridge > threshold && !isTaken)
            {
                if (!isInMark)
                {
                    marks.Add(new Mark(y, y, 0, 0, gap));
                    (isInMark, gap) = (true, default);
                }

                ref Mark mark = ref marks.Span[^1];
                (mark.From, mark.To) = (Math.Min(mark.From, y), Math.Max(mark.To, y));
                mark.Height += reading.Ridge;
                mark.Clutter += clutter;
                Rows[y] = course.Take(y, reading, reader.Weigh(x, y, reading));
                inked++;
                continue;
            }

            if (isInMark)
            {
                (isInMark, isTidy) = (false, Rhythm.IsTidy(marks.Span[^1]));
                poor = Rhythm.IsPromising(marks.Span) ? 0 : poor + 1;
            }

            bool isCovered = isTaken
                || reading.Core - course.Ground > float.MaxNative(threshold, CoverShare * course.Contrast);
            Rows[y] = new TrailRow(x, reading.Ridge, 0, (reading.Core - course.Ground) / course.Contrast);
            gap.Clutter += isCovered ? clutter : Math.Abs(reading.Beside - course.Ground);
            if (isCovered)
            {
                gap.Covered++;
                float overLowerSide = reading.Core - float.MinNative(reading.Left, reading.Right);
                gap.OneSided += overLowerSide > CoverShare * course.Contrast ? 1 : 0;
            }
            else
            {
                gap.Bare++;
                gap.Missing += float.ClampNative(1 - (reading.Ridge / threshold), 0, 1);
            }

            // Only a tidy gap can be one between dashes.
            bool isHopeless = gap.Missing > MarkRun.LongestBlemish(2 * inked, reader.Noise / course.Contrast)
                && !Rhythm.IsTidy(new Mark(1, BlindRows, BlindRows * course.Contrast, 0, gap));
            if (isHopeless || poor > MostPoorMarks || gap.Bare > longestGap
                || gap.Covered > Math.Min(LongestCover, longestGap + (2 * inked)))
            {
                return y;
            }
        }

        return y - way;
    }

    /// <summary>What is known of the stroke at the row in hand.</summary>
    private struct Course
    {
        private const float SearchWeight = 0.15f;

        private Moments recent;
        private float intercept, leastContrast, mass, forgetting;

        public int Row { get; private init; }

        public float Slope { get; private set; }

        public float Contrast { get; private set; }

        public float Ground { get; private set; }

        public float Beside { get; private set; }

        /// <summary>
        /// From the better half of some rows, since the others may be gaps or crossings. Null if none is a ridge.
        /// </summary>
        public static Course? At(in Sheet sheet, in RowReader reader, in Stretch start, bool mayBow)
        {
            Span<Reading> readings = stackalloc Reading[start.Count];
            float mean = 0;
            for (int i = 0; i < readings.Length; i++)
            {
                readings[i] =
                    reader.Read(Math.Clamp(start.Line.At(start.From + i), 0, sheet.LastColumn), start.From + i);
                mean += readings[i].Ridge / readings.Length;
            }

            float count = 0, contrast = 0, ground = 0, beside = 0;
            int row = -1, middle = (start.From + start.To) / 2;
            for (int i = 0; i < readings.Length; i++)
            {
                if (readings[i].Ridge > 0.9f * Math.Max(mean, 0))
                {
                    (count, contrast) = (count + 1, contrast + readings[i].Ridge);
                    (ground, beside) = (ground + readings[i].Ground, beside + readings[i].Beside);
                    row = row < 0 || Math.Abs(start.From + i - middle) < Math.Abs(row - middle) ? start.From + i : row;
                }
            }

            if (row < 0 || contrast < 2 * count * reader.Noise)
            {
                return null;
            }

            var course = new Course
            {
                Row = row,
                Slope = start.Line.Slope,
                Contrast = contrast / count,
                Ground = ground / count,
                Beside = beside / count
            };
            (course.intercept, course.leastContrast) = (start.Line.At(row), Faintest * course.Contrast);
            course.forgetting = mayBow ? 1 - (1 / Memory) : 1;

            // The search's line only steadies the fit: across a short dash it may be ten degrees off.
            float span = Math.Max(8, start.Count / 2f);
            course.recent.Add(SearchWeight, -span, course.intercept - (span * course.Slope));
            course.recent.Add(SearchWeight, span, course.intercept + (span * course.Slope));
            for (int i = 0; i < readings.Length; i += 2)
            {
                if (readings[i].Ridge > 0.7f * course.Contrast)
                {
                    float x = Math.Clamp(start.Line.At(start.From + i), 0, sheet.LastColumn);
                    course.recent.Add(1, start.From + i - row, reader.Weigh(x, start.From + i, readings[i]).X);
                }
            }

            return course;
        }

        public readonly float At(int y) => intercept + (Slope * (y - Row));

        /// <summary>
        /// Learns from a row that is a ridge. Where another stroke adds to its ink, the centre is not trusted.
        /// </summary>
        public TrailRow Take(int y, in Reading reading, (float X, float Mass) ink)
        {
            float weight = float.MinNative(1, reading.Ridge / Contrast);
            weight = mass > 0 && ink.Mass > 1.35f * mass && reading.Ridge < 1.35f * Contrast ? 0 : weight * weight;
            mass += (ink.Mass - mass) * (mass == 0 ? 1 : weight > 0 ? Adaptation / 4 : Adaptation / 16);
            Contrast = float.MaxNative(leastContrast, Contrast + (Adaptation * (reading.Ridge - Contrast)));
            Ground += 2 * Adaptation * (reading.Ground - Ground);
            Beside += 2 * Adaptation * (reading.Beside - Beside);
            if (weight > 0)
            {
                recent = recent.Scaled(forgetting);
                recent.Add(weight, y - Row, ink.X);
                double spread = (recent.Weight * recent.TT) - (recent.T * recent.T);
                Slope = Math.Clamp((float)(((recent.Weight * recent.TR) - (recent.T * recent.R)) / spread), -2, 2);
                intercept = (float)((recent.R - (Slope * recent.T)) / recent.Weight);
            }

            return new TrailRow(ink.X, reading.Ridge, weight, 0);
        }
    }
}
