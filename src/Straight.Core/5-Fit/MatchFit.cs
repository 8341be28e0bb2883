using Straight.Edges;
using Straight.Search;

namespace Straight.Fit;

/// <summary>The paper's fit: a line through the candidate matches, weighted by their gradients.</summary>
internal static unsafe class MatchFit
{
    public static AxisLine Fit(Frame frame, OctantDirections directions, in Stretch matches, int bin)
    {
        AxisLine line = matches.Line;
        (nint along, nint across) = line.Steps(frame.Image);
        nint step = Octants.BrighterStep(directions.Octant, frame.Image.Stride);
        double middle = (matches.From + matches.To) / 2.0;
        var moments = default(Moments);
        for (int u = matches.From; u <= matches.To; u++)
        {
            (int first, int last) = line.Within(u, frame.Settings.UncertaintyRadius, frame.Image);
            for (int v = first; v <= last; v++)
            {
                nint pixel = (u * along) + (v * across);
                if (((directions.BytePlane.Origin[pixel] >> bin) & 1) != 0)
                {
                    moments.Add(Math.Abs(frame.Image.Origin[pixel + step] - frame.Image.Origin[pixel - step]), u - middle, v - line.At(u));
                }
            }
        }

        return moments.Correct(line, middle);
    }
}
