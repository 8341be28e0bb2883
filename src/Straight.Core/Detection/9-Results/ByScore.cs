using Straight.Runtime;

namespace Straight.Results;

/// <summary>Orders segments by their score.</summary>
internal readonly struct ByScore : ISortKey<Segment>
{
    public static float KeyOf(in Segment item) => item.Score;
}
