using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Pairwise;

/// <summary>The messages from user to user: one iteration renews both of every pair, and the beliefs with them.</summary>
internal sealed class PairMessages<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Propagation _plan;
    private readonly ExpandedSquare<TLane> _square;
    private readonly Grid<User, CodewordVector, TLane> _beliefs;

    /// <summary>The beliefs that the pairs listen to: when flooding, a copy from the start of the iteration.</summary>
    private readonly Grid<User, CodewordVector, TLane> _heard;

    // For the two users of the pair in hand.
    private readonly Row<TLane> _earlierWeights, _laterWeights;
    private readonly Row<int> _earlierCandidates, _laterCandidates;

    public PairMessages(KernelSetup setup, Propagation plan, Grid<User, CodewordVector, TLane> beliefs, ExpandedSquare<TLane> square)
    {
        (_plan, _beliefs, _square) = (plan, beliefs, square);
        (Workspace workspace, int vectors) = (setup.Workspace, beliefs.Columns);
        _heard = plan.IsLayered ? beliefs : new(workspace, setup.Graph.Users, vectors);
        Pairs = new(setup, beliefs, _heard);
        (_earlierWeights, _laterWeights) = (workspace.Scratch<TLane>(vectors), workspace.Scratch<TLane>(vectors));
        _earlierCandidates = workspace.Scratch<int>(vectors * TLane.Count);
        _laterCandidates = workspace.Scratch<int>(vectors * TLane.Count);
    }

    public UserPairs<TLane> Pairs { get; }

    /// <summary>Room for one user's codewords, which anyone may use between iterations.</summary>
    public Row<TLane> FreeRow => _earlierWeights;

    [MethodImpl(Compile.Hot)]
    public void Iterate()
    {
        TLane.Step(DetectionPhase.Iteration, "pair update");
        if (!_plan.IsLayered)
        {
            _beliefs.All.Span.CopyTo(_heard.All.Span);
        }

        foreach (ref readonly UserPair<TLane> pair in Pairs.All)
        {
            Row<int> earlier = Listen(pair.Earlier, pair.Margin, _earlierWeights, _earlierCandidates);
            Row<int> later = Listen(pair.Later, pair.Margin, _laterWeights, _laterCandidates);
            KnowRows(pair.Earlier, pair.Later, earlier);
            KnowRows(pair.Later, pair.Earlier, later);
            Send(pair.Earlier, pair.Later, _earlierWeights, earlier);
            Send(pair.Later, pair.Earlier, _laterWeights, later);
        }
    }

    /// <summary>
    /// Writes a user's belief without the other's message, with its best at 0, and returns the codewords within the margin.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static Row<int> Listen(in PairEnd<TLane> end, float margin, Row<TLane> weights, Row<int> room)
    {
        Row<TLane> belief = end.Heard, message = end.Message;
        TLane best = TLane.Of(Log2Domain.Impossible);
        for (int vector = 0; vector < belief.Length; vector++)
        {
            best = TLane.Max(best, belief[vector] - message[vector]);
        }

        best = TLane.MaxAcross(best);
        nint count = 0;
        TLane least = TLane.Of(-margin);
        for (int vector = 0; vector < belief.Length; vector++)
        {
            TLane weight = belief[vector] - message[vector] - best;
            weights[vector] = weight;
            count = room.AppendAtLeast(count, weight, least, vector * TLane.Count);
        }

        return room.Slice(0, (int)count);
    }

    /// <summary>The logarithm of Σ weight(a) · pair term(a, x) over the candidates a, for one vector of codewords x.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane LogSum(Line<TLane> terms, Row<TLane> weights, Row<int> candidates)
    {
        Cursor<int> walk = candidates.Walk();
        nint candidate = walk.Next();
        TLane best = terms[candidate] + weights.Spread(candidate);
        int left = candidates.Length - 1;
        if (left <= 0)
        {
            return best;
        }

        do
        {
            candidate = walk.Next();
            best = MaxLog.TimesPlus(terms[candidate], weights, candidate, best);
        }
        while (--left > 0);

        TLane sum = TLane.Of(0);
        walk = candidates.Walk();
        for (left = candidates.Length; left != 0; left--)
        {
            candidate = walk.Next();
            sum += Log2Domain.Weight(terms[candidate] + weights.Spread(candidate) - best);
        }

        return best + TLane.Log2(sum);
    }

    /// <summary>Sees to it that the pair term of some codewords has been worked out.</summary>
    [MethodImpl(Compile.Inline)]
    private void KnowRows(in PairEnd<TLane> from, in PairEnd<TLane> to, Row<int> codewords)
    {
        foreach (int codeword in codewords)
        {
            if (!from.IsKnown[codeword])
            {
                WorkOutRow(from, to, codeword);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void WorkOutRow(in PairEnd<TLane> from, in PairEnd<TLane> to, int codeword)
    {
        from.IsKnown[codeword] = true;
        for (int shared = 0; shared < from.Edges.Length; shared++)
        {
            _square.PairRow(from.Edges[shared], codeword, to.Edges[shared], from.Terms[codeword], adds: shared > 0);
        }
    }

    /// <summary>Renews the message from one user of a pair to the other, and that one's belief with it.</summary>
    [MethodImpl(Compile.Inline)]
    private void Send(in PairEnd<TLane> from, in PairEnd<TLane> to, Row<TLane> weights, Row<int> candidates)
    {
        Grid<Codeword, CodewordVector, TLane> terms = from.Terms;
        Row<TLane> belief = to.Belief, message = to.Message;
        for (int vector = 0; vector < terms.Columns; vector++)
        {
            TLane sum = LogSum(terms.Column(vector), weights, candidates), old = message[vector], fresh = _plan.Damp(sum, old);
            message[vector] = fresh;
            belief[vector] += fresh - old;
        }
    }
}
