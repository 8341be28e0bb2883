using System.Numerics;
using Straight.Fit;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>One coarse piece, and the finer ones along it.</summary>
internal readonly ref struct CoarseLine
{
    // Distances are in pixels of the coarse level. A sharp piece of less than this length was seen better at the finer
    // one, and an edge whose transition is this wide is too soft for that.
    private const float ShortestSharp = 16, SoftWidth = 4.2f;

    // As shares of the line: sharp parts place it if they cover the first, and a blurred one if it spans the second.
    // With blurred parts along the third, it is seen better here.
    private const float Placing = 0.35f, Spans = 0.62f, BlurredShare = 0.154f;

    // A line that no parts place stands alone with this multiple of the least evidence, or if its contrast is under
    // this multiple of the finest level's noise.
    private const float AloneEvidence = 3, Drowned = 1.5f;

    // Sharp parts with this multiple of its evidence outweigh it.
    private const float Outweighs = 1.5f;

    // Parts give the ends if they come this near. A gap under this share of the shorter part is a blemish.
    private const float EndSlack = 2, Blemish = 0.04f;

    // An edge has vanished under this share of its contrast.
    private const float Vanished = 0.675f;

    // A rough line's parts may stray so far. It is looked for so far to each side, over so many samples, and down to
    // this share of its contrast.
    private const float Roughness = 1.5f, RoughReach = 3, RoughVanished = 0.1f;
    private const int RoughWindow = 10;

    // Even on a rough line, a gap is real if it lies between true sides: at least this wide and between parts this
    // long, in input pixels, which line up to within this many pixels of their level.
    private const float CleanGap = 4, CleanPart = 20, CleanMisfit = 0.5f;

    // Whether a part continues the line is judged by so many before it.
    private const int RecentParts = 6;

    private readonly Piece coarse;
    private readonly Axes axes;
    private readonly bool mayBeRough;
    private readonly ReadOnlySpan<Placed> members;
    private readonly Span<Piece> accepted;
    private readonly ReadOnlySpan<Level> finer;
    private readonly ref readonly Settings settings;
    private readonly NativeList<Piece> added;

    public CoarseLine(Piece coarse, bool mayBeRough, ReadOnlySpan<Placed> members, Span<Piece> accepted,
        ReadOnlySpan<Level> finer, in Settings settings, NativeList<Piece> added)
    {
        (this.coarse, this.mayBeRough, this.added) = (coarse, mayBeRough, added);
        axes = new Axes(coarse);
        this.members = members;
        this.accepted = accepted;
        this.finer = finer;
        this.settings = ref settings;
    }

    public static bool IsBlurred(in Piece piece) => piece.Blur > 0.5f;

    public static bool IsLongOrSoft(in Piece piece) => IsSoft(piece) || piece.Length >= ShortestSharp * piece.Scale;

    /// <summary>Cuts the chain of parts where the finer image objects, and unites each run.</summary>
    public void Resolve(ReadOnlySpan<Placed> parts)
    {
        float sharp = 0, blurred = 0, sharpEvidence = 0;
        foreach (Placed part in parts)
        {
            Piece piece = accepted[part.Number];
            float inside = part.Within(0, axes.Length);
            sharpEvidence += IsBlurred(piece) ? 0 : piece.Evidence;
            blurred += IsBlurred(piece) ? inside : 0;
            sharp += !IsBlurred(piece) || (inside > Spans * axes.Length) ? inside : 0;
        }

        bool isBetterHere = blurred > BlurredShare * axes.Length;
        if (!isBetterHere && !IsLongOrSoft(coarse))
        {
            return;
        }

        // A short, sure edge is not drawn out along a slope that happens to continue it.
        if (sharp < Placing * axes.Length && sharpEvidence < Outweighs * coarse.Evidence)
        {
            bool isLostInNoise = coarse.Contrast * finer[0].Exposure < Drowned * finer[0].Noise;
            if (mayBeRough || isBetterHere || IsSoft(coarse) || isLostInNoise
                || coarse.Evidence > AloneEvidence * Significance.Tests)
            {
                Replace(parts, coarse);
            }

            return;
        }

        for (int first = 0, next = 1; next <= parts.Length; next++)
        {
            if (next == parts.Length || IsBroken(parts[Math.Max(first, next - RecentParts)..(next + 1)]))
            {
                float from = first == 0 ? 0 : parts[first].Start.X;
                float to = next == parts.Length ? axes.Length : parts[next - 1].End.X;
                Unite(parts[first..next], from, to);
                first = next;
            }
        }
    }

    private static bool IsSoft(in Piece piece) => piece.Width >= SoftWidth * piece.Scale;

    /// <summary>Whether the last of some parts is no continuation of those before it.</summary>
    private bool IsBroken(ReadOnlySpan<Placed> parts)
    {
        (Placed last, Placed after) = (parts[^2], parts[^1]);
        float gap = after.Start.X - last.End.X, span = after.End.X - parts[0].Start.X;
        float scale = Math.Max(accepted[last.Number].Scale, accepted[after.Number].Scale);
        float misfit = new Arc(parts, settings.MaxBend * span).Misfit;
        if (misfit > (mayBeRough ? Roughness * coarse.Scale : scale) + (0.3f * settings.MaxBend * span))
        {
            return true;
        }

        // On a rough line, only a clean gap between true sides counts.
        bool isClean = misfit <= CleanMisfit * scale && gap >= CleanGap
            && Math.Min(last.Length, after.Length) >= CleanPart;
        bool isBlemish = gap <= settings.ExtraGap + (Blemish * Math.Min(last.End.X - parts[0].Start.X, after.Length));
        if (!settings.ChecksFinerImage || isBlemish)
        {
            return false;
        }

        FinerCheck check = CheckFor(last.Length > after.Length ? last : after, mayBeRough && !isClean);
        float contrast = Math.Min(check.ContrastInside(last, -1), check.ContrastInside(after, +1));
        return check.Continues(last.PointAt(1), after.PointAt(-1), contrast, mayBeRough ? RoughVanished : Vanished) < 1;
    }

    /// <summary>
    /// Makes one piece of some parts, which may reach out to the distances <paramref name="from"/> and
    /// <paramref name="to"/>.
    /// </summary>
    private void Unite(ReadOnlySpan<Placed> parts, float from, float to)
    {
        float covered = 0, evidence = 0, width = 0, scale = 0;
        foreach (Placed part in parts)
        {
            Piece piece = accepted[part.Number];
            covered += part.Length;
            evidence += piece.Evidence;
            width += piece.Width * part.Length;
            scale = Math.Max(scale, piece.Scale);
        }

        float start = EndOf(parts[0], +1, from), end = EndOf(parts[^1], -1, to);
        float seenCoarse = coarse.Evidence * Math.Min(1, (end - start) / axes.Length);
        if (parts.Length == 1 && start == parts[0].Start.X && end == parts[0].End.X)
        {
            int only = parts[0].Number;
            accepted[only] = accepted[only] with { Evidence = Math.Max(evidence, seenCoarse), Blur = 0 };
            return;
        }

        var arc = new Arc(parts, settings.MaxBend * (end - start));
        bool strays = mayBeRough && Math.Max(Math.Abs(arc.LineAt(start)), Math.Abs(arc.LineAt(end))) > coarse.Scale;
        Piece whole = strays ? coarse.Part(start / axes.Length, end / axes.Length)
            : arc.Shape(coarse with { Width = width / covered, Scale = scale }, axes, start, end);
        Replace(parts, whole with { Evidence = Math.Max(evidence, seenCoarse) });
    }

    /// <summary>
    /// Adds a piece in place of the parts that it stands for, and of any member that it would repeat.
    /// </summary>
    private void Replace(ReadOnlySpan<Placed> parts, in Piece whole)
    {
        Placed line = Placed.Of(whole, axes);
        foreach (Placed part in parts)
        {
            Cut(part, line, float.MaxValue);
        }

        foreach (Placed member in members)
        {
            Cut(member, line, Math.Max(2, whole.Width));
        }

        added.Add(whole);
    }

    /// <summary>Leaves of a member what lies beyond the ends of a line that runs within a distance of it.</summary>
    private void Cut(in Placed member, in Placed line, float distance)
    {
        ref Piece piece = ref accepted[member.Number];
        float middle = (member.Start.X + member.End.X) / 2,
            inside = member.Within(line.Start.X, line.End.X) / member.Length;
        bool isUncut = !piece.IsDropped && Math.Abs(piece.Length - member.Length) < 0.1f * member.Length;
        if (inside > 0 && isUncut && Math.Abs(member.LineAt(middle) - line.LineAt(middle)) <= distance)
        {
            bool leavesLittle = inside > 0.5f || (1 - inside) * member.Length < 4 * coarse.Scale;
            piece = leavesLittle ? piece.Dropped : member.Start.X < line.Start.X ? piece.Part(0, 1 - inside)
                : piece.Part(inside, 1);
        }
    }

    /// <summary>
    /// A part's own end, unless the coarse piece goes well beyond it and the finer image does not object.
    /// </summary>
    private float EndOf(in Placed part, int inwards, float coarseEnd)
    {
        float ownEnd = inwards > 0 ? part.Start.X : part.End.X, beyond = inwards * (ownEnd - coarseEnd);
        if (beyond <= EndSlack * coarse.Scale)
        {
            return ownEnd;
        }

        if (!settings.ChecksFinerImage)
        {
            return coarseEnd;
        }

        FinerCheck check = CheckFor(part, mayBeRough);
        Vector2 own = part.PointAt(-inwards);
        float share = check.Continues(own, new Vector2(coarseEnd, own.Y), check.ContrastInside(part, inwards),
            mayBeRough ? RoughVanished : Vanished);
        return share * beyond <= EndSlack * coarse.Scale ? ownEnd : ownEnd + (share * (coarseEnd - ownEnd));
    }

    private FinerCheck CheckFor(in Placed part, bool roughly)
    {
        if (roughly)
        {
            return new FinerCheck(finer[^1], axes, RoughReach * coarse.Scale, RoughWindow);
        }

        Piece piece = accepted[part.Number];
        int level = Math.Min(finer.Length - 1, BitOperations.Log2((uint)piece.Scale / (uint)finer[0].Scale));
        return new FinerCheck(finer[level], axes, piece.Width, 3);
    }
}
