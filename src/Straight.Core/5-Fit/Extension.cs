using Straight.Search;

namespace Straight.Fit;

/// <summary>
/// Moves a segment's ends to where its edge really stops. Prominence fades half a window before an end and at
/// every blemish, so the length map's ends are short. Each end goes where the running sum of evidence is greatest.
/// </summary>
internal sealed unsafe class Extension(Frame frame, EdgeProfile profile)
{
    private const int Batch = 8, LongestBatch = 32;

    // How far the sum may fall before the edge is given up; a longer segment has earned more patience.
    private const float Patience = 1.8f;
    private const float PatiencePerColumn = 0.02f;
    private const float MostPatience = 11;

    // The line is refitted when it has grown by this factor, and the model follows this many columns.
    private const float RefitGrowth = 1.3f;
    private const int Recent = 24;

    /// <summary>Drops columns at both ends that speak against the edge.</summary>
    public void Trim(ref Stretch stretch, in EdgeModel model)
    {
        model.Weigh(profile, stretch.Line, stretch.From, stretch.To);
        float* evidence = profile.Evidence;
        float sum = 0, best = 0;
        (int from, int to) = (stretch.From, stretch.From);
        for (int u = stretch.From, start = u; u <= stretch.To; u++)
        {
            sum += evidence[u];
            if (sum > best)
            {
                (best, from, to) = (sum, start, u);
            }
            else if (sum < 0)
            {
                (sum, start) = (0, u + 1);
            }
        }

        (stretch.From, stretch.To) = (from, to);
    }

    /// <summary>The model of the edge just inside one end.</summary>
    public EdgeModel ModelAt(in Stretch stretch, int way)
    {
        int span = Math.Min(stretch.Count, Recent), from = way > 0 ? stretch.To - span + 1 : stretch.From;
        return new EdgeModel(frame, EdgeProfile.Mean(profile.Across, from, from + span - 1));
    }

    /// <summary>Extends one end, refitting the line as it grows.</summary>
    public void Extend(ref Stretch stretch, int way)
    {
        EdgeModel model = ModelAt(stretch, way);
        float* evidence = profile.Evidence;
        float deficit = 0;
        int fitted = stretch.Count, end = stretch.End(way), u = end;
        for (int batch = Batch; ; batch = Math.Min(2 * batch, Math.Clamp(stretch.Count / 4, Batch, LongestBatch)))
        {
            int count = Look(stretch.Line, model, u, way, batch);
            float patience = float.MinNative(MostPatience, Patience + (PatiencePerColumn * stretch.Count)) + frame.Settings.ExtraGap;
            for (int i = 0; i < count && deficit <= patience; i++)
            {
                u += way;
                deficit = float.MaxNative(deficit - evidence[u], 0);
                end = deficit == 0 ? u : end;
            }

            stretch.MoveEnd(way, end);
            if (stretch.Count >= fitted * RefitGrowth && frame.Settings.Has(Refinements.SubpixelFit))
            {
                fitted = stretch.Count;
                model = ModelAt(stretch, way);
                stretch.Line = SubpixelFit.Fit(profile, stretch, model);
            }

            if (deficit > patience || count < batch)
            {
                return;
            }
        }
    }

    /// <summary>Measures and weighs up to <paramref name="count"/> columns beyond <paramref name="u"/>, and returns how many the image has.</summary>
    public int Look(in AxisLine line, in EdgeModel model, int u, int way, int count)
    {
        (int lastU, int lastV) = line.Limits(frame.Image);
        count = Math.Min(count, way > 0 ? lastU - u : u);
        while (count > 0 && Math.Abs(line.At(u + (way * count)) - (lastV / 2.0)) > (lastV + 1) / 2.0)
        {
            count--;
        }

        if (count > 0)
        {
            int from = way > 0 ? u + 1 : u - count;
            profile.Measure(line, from, from + count - 1);
            model.Weigh(profile, line, from, from + count - 1);
        }

        return count;
    }
}
