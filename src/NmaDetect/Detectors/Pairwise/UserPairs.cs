using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using CommunityToolkit.HighPerformance.Buffers;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Pairwise;

/// <summary>Two users that share at least one resource. Their pair terms on all those resources count as one.</summary>
internal struct UserPair<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public PairEnd<TLane> Earlier, Later;

    /// <summary>For each shared resource, the variance of its pair term over the mean square of its Gram entries.</summary>
    public Row<float> Spreads;

    /// <summary>How far a codeword may trail its user's best, in bits, and still be summed over.</summary>
    public float Margin;
}

/// <summary>One user of a pair.</summary>
internal struct PairEnd<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public int User;

    /// <summary>Its belief, and the copy of it that the pair listens to.</summary>
    public Row<TLane> Belief, Heard;

    /// <summary>Its edge on each shared resource.</summary>
    public Row<int> Edges;

    /// <summary>The other user's log-message to it.</summary>
    public Row<TLane> Message;

    /// <summary>The pair term: a row for each of its codewords, with lanes across the other user's.</summary>
    public Grid<Codeword, CodewordVector, TLane> Terms;

    /// <summary>Which of those rows have been worked out for this frame.</summary>
    public Row<bool> IsKnown;
}

/// <summary>The graph of the pairwise detector: all pairs of users that meet, in the order in which they first do.</summary>
internal sealed class UserPairs<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    // A row for each end of each pair.
    private readonly Grid<User, CodewordVector, TLane> _messages;
    private readonly Grid<User, Codeword, bool> _isKnown;

    public UserPairs(KernelSetup setup, Grid<User, CodewordVector, TLane> beliefs, Grid<User, CodewordVector, TLane> heard)
    {
        (FactorGraph graph, Workspace workspace, int codewords) = (setup.Graph, setup.Workspace, setup.Codebook.Codewords);
        (int Earlier, int Later)[][] meetings = [..
            from resource in Enumerable.Range(0, graph.Resources)
            from earlier in graph.EdgesOn(resource).ToArray()
            from later in graph.EdgesOn(resource).ToArray()
            where earlier < later
            group (earlier, later) by (graph.UserOf(earlier), graph.UserOf(later)) into shared
            select shared.ToArray()];
        All = workspace.Zeroed<UserPair<TLane>>(meetings.Length);
        Meetings = meetings.Sum(shared => shared.Length);
        _messages = new(workspace, 2 * meetings.Length, Layout.LanesFor<TLane>(codewords));
        _isKnown = new(workspace, 2 * meetings.Length, codewords);
        double[] energies = [.. Enumerable.Range(0, graph.Edges).Select(edge => EnergyOn(setup, edge))];
        for (int index = 0; index < meetings.Length; index++)
        {
            (int Earlier, int Later)[] shared = meetings[index];
            All[index] = new()
            {
                Earlier = NewEnd(2 * index, [.. shared.Select(edges => edges.Earlier)]),
                Later = NewEnd((2 * index) + 1, [.. shared.Select(edges => edges.Later)]),
                Spreads = workspace.Copy<float>(
                    [.. shared.Select(edges => (float)(energies[edges.Earlier] * energies[edges.Later] / setup.Codebook.Slots))]),
            };
        }

        PairEnd<TLane> NewEnd(int index, int[] edges) => new()
        {
            User = graph.UserOf(edges[0]),
            Edges = workspace.Copy<int>(edges),
            Belief = beliefs[graph.UserOf(edges[0])],
            Heard = heard[graph.UserOf(edges[0])],
            Message = _messages[index],
            Terms = new(workspace, codewords, _messages.Columns),
            IsKnown = _isKnown[index],
        };
    }

    public Row<UserPair<TLane>> All { get; }

    /// <summary>The pairs, with each counted once for every resource that it shares.</summary>
    public int Meetings { get; }

    /// <summary>Clears all messages and rows for a new frame.</summary>
    [MethodImpl(Compile.Inline)]
    public void Forget()
    {
        _messages.All.Span.Clear();
        _isKnown.All.Span.Clear();
    }

    /// <summary>The mean energy of the codewords on an edge, as the kernels scale them.</summary>
    private static double EnergyOn(KernelSetup setup, int edge)
    {
        ReadOnlySpan<float> parts = setup.Codebook.ValuesOn(edge).Cast<ComplexF, float>();
        using SpanOwner<double> scaled = SpanOwner<double>.Allocate(parts.Length);
        TensorPrimitives.ConvertChecked(parts, scaled.Span);
        TensorPrimitives.Multiply(scaled.Span, setup.CodewordScale, scaled.Span);
        return TensorPrimitives.SumOfSquares<double>(scaled.Span) / setup.Codebook.Codewords;
    }
}
