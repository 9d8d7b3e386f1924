using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// The weight of a frame: its true density over that of the proposal, 1 / (plain share + Σ factor · exp(ℓ / 2)). The sum runs over
/// all listed events that start from the frame's codewords, whichever it was drawn for. One per thread.
/// </summary>
internal sealed class FrameWeigher(GainModel model, ChangeClasses classes)
{
    /// <summary>A term below exp of this is nothing beside the plain share.</summary>
    private const double Nothing = -25;
    private const int None = -1;

    private readonly int _codewords = model.Codebook.Codewords;
    private readonly FrameChanges _changes = new(model);

    /// <summary>Lists of the frame's changes: for each class its first codeword, and as [K, M] the next.</summary>
    private readonly int[] _first = new int[classes.Count], _next = new int[model.Graph.Users * model.Codebook.Codewords];

    /// <summary>For each user, the codeword that the event in hand gives it, or <see cref="None"/>.</summary>
    private readonly int[] _taken = [.. Enumerable.Repeat(None, model.Graph.Users)];

    /// <summary>For each user, where it meets the others.</summary>
    private readonly Meeting[][] _meetings = [.. Enumerable.Range(0, model.Graph.Users).Select(user => MeetingsOf(model.Graph, user))];
    private Proposal.Node[] _nodes = [];
    private double _sum, _nearest;

    /// <returns>The weight, and the largest ℓ of any listed event.</returns>
    /// <inheritdoc cref="FrameChanges.Load"/>
    public (double Weight, double Nearest) Weigh(
        ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> noise, Proposal proposal)
    {
        _changes.Load(symbols, gains, noise, proposal.N0);
        ListChanges(symbols);
        (_nodes, _sum, _nearest) = (proposal.Nodes, Proposal.PlainShare, double.NegativeInfinity);
        Visit(0, classes.Count, 0);
        return (1 / _sum, _nearest);
    }

    private static Meeting[] MeetingsOf(FactorGraph graph, int user) =>
    [
        .. from edge in Enumerable.Range(graph.FirstEdgeOf(user), graph.ResourcesOf(user).Length)
           from other in graph.EdgesOn(graph.ResourceOf(edge)).ToArray()
           where other != edge
           select new Meeting(edge, other, graph.UserOf(other)),
    ];

    private void ListChanges(ReadOnlySpan<int> symbols)
    {
        Array.Fill(_first, None);
        for (int index = 0; index < _next.Length; index++)
        {
            (int user, int taken) = Math.DivRem(index, _codewords);
            if (taken != symbols[user])
            {
                ref int first = ref _first[classes.ClassOf(new(user, symbols[user], taken))];
                (_next[index], first) = (first, taken);
            }
        }
    }

    /// <summary>Adds the events of some nodes, and all that grow from them, to the event in hand, which has the given ℓ.</summary>
    [MethodImpl(Compile.Hot)]
    private void Visit(int firstNode, int endOfNodes, double parentRatio)
    {
        foreach (ref readonly Proposal.Node node in _nodes.AsSpan(firstNode..endOfNodes))
        {
            for (int taken = _first[node.Class]; taken != None;)
            {
                int user = classes.UserOf(node.Class);
                double ratio = parentRatio + _changes.LogRatio(user, taken) - (2 * Overlaps(user, taken));
                double logTerm = node.LogFactor + (ratio / 2);
                _sum += logTerm > Nothing ? Math.Exp(logTerm) : 0;
                _nearest = ratio > _nearest ? ratio : _nearest;
                if (node.FirstChild < node.EndOfChildren)
                {
                    _taken[user] = taken;
                    Visit(node.FirstChild, node.EndOfChildren, ratio);
                    _taken[user] = None;
                }

                taken = _next[(user * _codewords) + taken];
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private double Overlaps(int user, int taken)
    {
        double sum = 0;
        foreach (Meeting meeting in _meetings[user])
        {
            if (_taken[meeting.OtherUser] is not None and int other)
            {
                sum += _changes.Overlap(meeting.Edge, taken, meeting.OtherEdge, other);
            }
        }

        return sum;
    }

    private readonly record struct Meeting(int Edge, int OtherEdge, int OtherUser);
}
