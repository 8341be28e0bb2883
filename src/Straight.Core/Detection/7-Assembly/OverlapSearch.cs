using System.Numerics;
using System.Runtime.CompilerServices;
using Straight.Geometry;
using Straight.Proposals;
using Straight.Runtime;

namespace Straight.Assembly;

/// <summary>
/// A spatial join of two lists of proposals: for each reference, it finds the candidates that run along it. Such a
/// candidate is nearly parallel, overlaps the reference lengthwise, and lies within a distance of its arc at both ends
/// of the overlap. The references are indexed in a grid, unless they are few, and the workers look up the candidates in
/// parallel. Lengths are in pixels of the input image.
/// </summary>
/// <remarks>
/// Every pair that it reports meets those conditions, but the grid can miss a few. A candidate is looked up at points
/// of its straight line that are up to a cell apart. Those can all miss a reference that is shorter than a cell, or one
/// that only the candidate's bend brings within the distance.
/// </remarks>
internal sealed class OverlapSearch
{
    private const int None = -1;

    // The cosine of 18 degrees, the greatest angle within a pair. The grid supports 20 degrees at most.
    private const float MinCosine = 0.95f;

    // The sine of that angle, rounded up.
    private const float MaxSine = 0.32f;

    // An overlap is long enough if it exceeds this share of the candidate.
    private const float MinOverlapShare = 0.5f;

    // It is also long enough if it exceeds this multiple of the distance. With less, the two only meet end to end.
    private const float MinOverlapPerDistance = 2;

    // The side of the grid's cells, as a multiple of the distance. It trades the lists' lengths against their number.
    private const int CellSidePerDistance = 10;

    // In pixels. The cells do not shrink further for a lesser distance than this.
    private const float MinCellDistance = 4;

    // The candidates that a worker takes at a time.
    private const int BatchSize = 64;

    private readonly Arena arena;
    private readonly WorkerTeam team;
    private readonly DirectionalGrid grid;
    private readonly FewSegments fewReferences;
    private readonly NativeList<ReferenceArc> arcs;
    private readonly OrderedResults<Pair> pairsByBatch;

    // The pairs form one linked list for each reference, which starts at its entry in firstPairs.
    private readonly NativeList<Pair> pairs;
    private readonly NativeList<int> firstPairs;

    private readonly NativeList<LocalSegment> overlaps;

    // The delegate is made once, so that a detection allocates nothing.
    private readonly Action<int, int> searchBatch;

    private DirectionalGrid.QueryBuffer[] bufferByWorker = [];
    private Job job;

    public OverlapSearch(Arena arena, WorkerTeam team)
    {
        this.arena = arena;
        this.team = team;
        grid = new DirectionalGrid(arena);
        fewReferences = new FewSegments(arena);
        arcs = new NativeList<ReferenceArc>(arena);
        pairsByBatch = new OrderedResults<Pair>(arena);
        pairs = new NativeList<Pair>(arena);
        firstPairs = new NativeList<int>(arena);
        overlaps = new NativeList<LocalSegment>(arena);
        searchBatch = SearchBatch;
    }

    private bool HasFewReferences => arcs.Count <= FewSegments.Capacity;

    /// <summary>Finds the pairs, for <see cref="OverlapsOf"/> to return.</summary>
    /// <param name="references">The proposals to find the overlaps of.</param>
    /// <param name="candidates">The proposals that may run along them.</param>
    /// <param name="imageSize">In pixels.</param>
    /// <param name="maxDistance">In pixels: how far a candidate may lie to the side of a reference.</param>
    /// <param name="eitherWay">Whether a candidate may also run in the opposite direction.</param>
    public void Find(
        ReadOnlySpan<Proposal> references,
        NativeList<Proposal> candidates,
        Vector2 imageSize,
        float maxDistance,
        bool eitherWay)
    {
        arcs.Count = 0;
        pairs.Count = 0;
        firstPairs.Assign(references.Length, None);
        if (references.IsEmpty)
        {
            return;
        }

        IndexReferences(references, imageSize, maxDistance, eitherWay);
        while (bufferByWorker.Length < team.Size)
        {
            bufferByWorker = [.. bufferByWorker, new DirectionalGrid.QueryBuffer(arena)];
        }

        int batches = (candidates.Count + BatchSize - 1) / BatchSize;
        job = new Job(candidates, maxDistance, eitherWay);
        pairsByBatch.Begin(batches, team.Size);
        team.Run(batches, searchBatch);
        pairsByBatch.AppendTo(pairs);
        LinkPairs();
    }

    /// <summary>
    /// The candidates that run along a reference, in its frame, sorted by their starts and tagged with their indices.
    /// They are valid until the next call.
    /// </summary>
    /// <param name="reference">The index of the reference.</param>
    /// <param name="candidates">
    /// The candidates as they are now. The caller may have trimmed some since the search, and any that it has dropped
    /// are left out.
    /// </param>
    public Span<LocalSegment> OverlapsOf(int reference, ReadOnlySpan<Proposal> candidates)
    {
        overlaps.Count = 0;
        for (int pair = firstPairs.Span[reference]; pair != None; pair = pairs.Span[pair].Next)
        {
            int candidate = pairs.Span[pair].Candidate;
            if (!candidates[candidate].IsDropped)
            {
                InsertSorted(candidates[candidate].InFrame(arcs.Span[reference].Frame, candidate));
            }
        }

        return overlaps.Span;
    }

    private static bool RunsAlong(in Proposal candidate, in ReferenceArc reference, float maxDistance)
    {
        LocalSegment own = LocalSegment.OnAxis(reference.Frame.Length, reference.Bend);
        LocalSegment other = candidate.InFrame(reference.Frame);
        float from = float.MaxNative(other.Start.X, 0);
        float to = float.MinNative(other.End.X, reference.Frame.Length);
        float minOverlap = float.MinNative(MinOverlapShare * other.Length, MinOverlapPerDistance * maxDistance);
        return to - from > minOverlap
            && Math.Abs(own.ArcAt(from) - other.ArcAt(from)) <= maxDistance
            && Math.Abs(own.ArcAt(to) - other.ArcAt(to)) <= maxDistance;
    }

    private void IndexReferences(ReadOnlySpan<Proposal> references, Vector2 imageSize, float distance, bool eitherWay)
    {
        foreach (ref readonly Proposal reference in references)
        {
            arcs.Add(new ReferenceArc(reference.Frame, reference.Bend));
        }

        if (HasFewReferences)
        {
            fewReferences.Reset();
            foreach (ref readonly ReferenceArc arc in arcs.Span)
            {
                fewReferences.Add(arc.Frame, distance + Math.Abs(arc.Bend));
            }

            return;
        }

        float cellSide = CellSidePerDistance * Math.Max(MinCellDistance, distance);
        grid.Reset(imageSize, ProposalList.TotalLength(references), cellSide, eitherWay);
        for (int index = 0; index < references.Length; index++)
        {
            ref readonly Proposal reference = ref references[index];
            grid.Add(index, reference.Start, reference.End, distance + Math.Abs(reference.Bend));
        }
    }

    /// <summary>Finds the pairs of one batch of candidates. Several workers run this at once.</summary>
    private void SearchBatch(int batch, int worker)
    {
        NativeList<Pair> found = pairsByBatch.Open(batch, worker);
        ReadOnlySpan<Proposal> candidates = job.Candidates.Span;
        int end = Math.Min(candidates.Length, (batch + 1) * BatchSize);
        for (int index = batch * BatchSize; index < end; index++)
        {
            ref readonly Proposal candidate = ref candidates[index];
            if (HasFewReferences)
            {
                // Each pass takes the lowest bit that is set, and clears it.
                for (ulong near = FewReferencesNear(candidate); near != 0; near &= near - 1)
                {
                    AddIfPair(BitOperations.TrailingZeroCount(near), candidate, index, found);
                }

                continue;
            }

            foreach (int reference in grid.Along(candidate.Start, candidate.End, bufferByWorker[worker]))
            {
                AddIfPair(reference, candidate, index, found);
            }
        }

        pairsByBatch.Close(batch);
    }

    /// <summary>If some point of an aligned candidate is near a reference, then its middle is not far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong FewReferencesNear(in Proposal candidate)
    {
        float length = candidate.Length;
        Vector2 middle = (candidate.Start + candidate.End) / 2;
        float extraRadius = (MaxSine * length / 2) + Math.Abs(candidate.Bend);
        return fewReferences.Near(middle, extraRadius, candidate.End - candidate.Start, MinCosine * length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddIfPair(int reference, in Proposal candidate, int candidateIndex, NativeList<Pair> found)
    {
        ref readonly ReferenceArc arc = ref arcs.Span[reference];
        float projection = Vectors.Dot(candidate.End - candidate.Start, arc.Frame.Direction);
        bool isAligned = (job.EitherWay ? Math.Abs(projection) : projection) > MinCosine * candidate.Length;
        if (isAligned && RunsAlong(candidate, arc, job.MaxDistance))
        {
            found.Add(new Pair(reference, candidateIndex, Next: None));
        }
    }

    /// <summary>Prepends each pair to the list of its reference.</summary>
    private void LinkPairs()
    {
        Span<Pair> allPairs = pairs.Span;
        Span<int> firstPairOf = firstPairs.Span;
        for (int index = 0; index < allPairs.Length; index++)
        {
            ref Pair pair = ref allPairs[index];
            pair = pair with { Next = firstPairOf[pair.Reference] };
            firstPairOf[pair.Reference] = index;
        }
    }

    /// <summary>One step of an insertion sort by the start's X, which suits lists of a few items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void InsertSorted(in LocalSegment segment)
    {
        int position = overlaps.Count;
        overlaps.Add(segment);
        Span<LocalSegment> sorted = overlaps.Span;
        while (position > 0 && sorted[position - 1].Start.X > segment.Start.X)
        {
            sorted[position] = sorted[position - 1];
            position--;
            sorted[position] = segment;
        }
    }

    /// <summary>The arguments of the current search, for the workers to read.</summary>
    private readonly record struct Job(NativeList<Proposal> Candidates, float MaxDistance, bool EitherWay);

    /// <summary>The shape of a reference, with its frame computed once.</summary>
    private readonly record struct ReferenceArc(SegmentFrame Frame, float Bend);

    /// <summary>The indices of a reference, of a candidate that runs along it, and of its next pair.</summary>
    private readonly record struct Pair(int Reference, int Candidate, int Next);
}
