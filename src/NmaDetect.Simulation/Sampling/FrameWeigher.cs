using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Sampling;

/// <param name="Weight">What the frame's errors count for.</param>
/// <param name="IsNearAnEvent">Whether a listed event is about as likely as the truth.</param>
internal readonly record struct FrameWeight(double Weight, bool IsNearAnEvent);

/// <summary>
/// The weight of a frame: its true density over that of the proposal, 1 / (untilted + Σ factor · exp(ℓ / 2)). The sum runs over
/// all listed events that start from the frame's codewords, whichever it was drawn for. One per thread.
/// </summary>
internal sealed class FrameWeigher(GainModel model, ChangeClasses classes)
{
    /// <summary>A term below exp of this is nothing beside the plain share.</summary>
    private const double Nothing = -25;

    /// <summary>An optimal detector errs only where some event is about as likely as the truth: where an ℓ is above this.</summary>
    private const double Near = -6;
    private const int None = -1;

    private readonly int _codewords = model.Codebook.Codewords;
    private readonly FrameChanges _changes = new(model);

    /// <summary>Lists of the frame's changes: for each class its first codeword, and as [K, M] the next.</summary>
    private readonly int[] _first = new int[classes.Count], _next = new int[model.Graph.Users * model.Codebook.Codewords];
    private Proposal.Node[] _nodes = [];
    private double _sum, _nearest;

    /// <inheritdoc cref="FrameChanges.Load"/>
    public void Load(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> noise, double n0) =>
        _changes.Load(symbols, gains, noise, n0);

    /// <summary>Weighs the loaded frame.</summary>
    /// <param name="symbols">Its codewords.</param>
    /// <param name="nodes">The listed events.</param>
    /// <param name="untilted">Its <see cref="Proposal.UntiltedRatio"/>.</param>
    public FrameWeight Weigh(ReadOnlySpan<int> symbols, Proposal.Node[] nodes, double untilted)
    {
        ListChanges(symbols);
        (_nodes, _sum, _nearest) = (nodes, untilted, double.NegativeInfinity);
        Visit(0, classes.Count, 0);
        return new(1 / _sum, _nearest > Near);
    }

    /// <summary>
    /// Whether the loaded frame makes a detector's decisions about as likely as the truth, be they a listed event or not.
    /// </summary>
    /// <param name="symbols">Its codewords.</param>
    /// <param name="wrongBits">For each user, a mask of the bits that were decided wrongly.</param>
    public bool IsNear(ReadOnlySpan<int> symbols, ReadOnlySpan<int> wrongBits)
    {
        double ratio = 0;
        for (int user = 0; user < symbols.Length; user++)
        {
            ratio += _changes.LogRatio(user, symbols[user] ^ wrongBits[user]);
            _changes.Push(user, symbols[user] ^ wrongBits[user]);
        }

        for (int user = symbols.Length - 1; user >= 0; user--)
        {
            _changes.Pop(user);
        }

        return ratio > Near;
    }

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
                double ratio = parentRatio + _changes.LogRatio(user, taken);
                double logTerm = node.LogFactor + (ratio / 2);
                _sum += logTerm > Nothing ? Math.Exp(logTerm) : 0;
                _nearest = ratio > _nearest ? ratio : _nearest;
                if (node.FirstChild < node.EndOfChildren)
                {
                    _changes.Push(user, taken);
                    Visit(node.FirstChild, node.EndOfChildren, ratio);
                    _changes.Pop(user);
                }

                taken = _next[(user * _codewords) + taken];
            }
        }
    }
}
