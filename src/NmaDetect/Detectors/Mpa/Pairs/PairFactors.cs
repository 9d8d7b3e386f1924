using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

/// <summary>
/// Makes a frame's <see cref="ExpandedSquare{TLane}"/> into one <see cref="Factor{TLane, TRow}"/> for each resource, ready to sum over.
/// </summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRow">The vectors in a row of M codewords.</typeparam>
internal sealed class PairFactors<TLane, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    // Plain weights hold while a member's pair terms add up to within ±55 bits, so that a weight of 2^-126 cannot matter,
    // and all pair terms to within ±100 bits, so that 2^24 hypotheses cannot overflow.
    private const float WidestMember = 55, WidestFactor = 100;

    private readonly FactorGraph _graph;
    private readonly ExpandedSquare<TLane> _square;
    private readonly bool _sums;
    private readonly Row<FunctionNode> _nodes;
    private readonly FrameBeliefs<TLane> _frame;
    private readonly Row<int> _referenceOf;

    /// <summary>The frame's beliefs, which first gather the priors and single terms as a guess at each user's codeword.</summary>
    private readonly Grid<User, TRow, TLane> _guesses;

    public PairFactors(KernelSetup setup, Sockets sockets, FrameBeliefs<TLane> beliefs, ExpandedSquare<TLane> square, bool sums)
    {
        (_graph, _frame, _guesses, _sums) = (setup.Graph, beliefs, beliefs.Beliefs.As<TRow, TLane>(), sums);
        (_nodes, _square) = (sockets.Nodes, square);
        Exp2 = setup.Workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        _referenceOf = setup.Workspace.Scratch<int>(_graph.Users);
        Factors = setup.Workspace.Zeroed<Factor<TLane, TRow>>(_graph.Resources);
        Members = setup.Workspace.Zeroed<Member<TLane, TRow>>(_graph.Edges);
        foreach (FunctionNode node in sockets.Nodes)
        {
            Factors[node.Resource] = new(setup.Workspace, Members.Slice(node.FirstSocket, node.Degree), setup.Codebook.Codewords);
        }
    }

    /// <summary>One for each resource.</summary>
    public Row<Factor<TLane, TRow>> Factors { get; }

    /// <summary>The members of all factors, by socket.</summary>
    public Row<Member<TLane, TRow>> Members { get; }

    /// <summary>The <see cref="Polynomials.Exp2Coefficients"/>, as its one item.</summary>
    public Row<Quad<TLane>> Exp2 { get; }

    /// <summary>Fills the factors, unless more than some have terms too wide for plain weights.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryBuild(in FrameBatch batch, int frame, int mostWide)
    {
        _frame.StartAtPriors();
        FrameScale scale = batch.ScaleOf(frame);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            ReadOnlySpan<int> edges = _graph.EdgesOn(resource);
            _square.Gram.Correlate(batch, frame, scale, resource);
            for (int position = 0; position < edges.Length; position++)
            {
                AddSingle(edges[position], Factors[resource].Members[position].Single);
            }
        }

        for (int user = 0; user < _graph.Users; user++)
        {
            _referenceOf[user] = FrameBeliefs<TLane>.BestOf(_guesses[user]);
        }

        foreach (FunctionNode node in _nodes)
        {
            AddPairs(Factors[node.Resource], _graph.EdgesOn(node.Resource));
            if (!ChooseForm(Factors[node.Resource], _graph.EdgesOn(node.Resource)) && --mostWide < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Sets a member's slack, and returns its reach: the largest size that the sum of its pair terms can have.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane Bound(in Factor<TLane, TRow> factor, int position)
    {
        ref Member<TLane, TRow> member = ref factor.Members[position];
        TLane zero = TLane.Of(0), reach = zero;
        for (int vector = 0; vector < member.Slack.Length; vector++)
        {
            TLane slack = zero, sizes = zero;
            for (int other = 0; other < factor.Members.Length; other++)
            {
                TLane advantage = zero, size = zero;
                if (other != position)
                {
                    Extremes(factor.Table(other, position), vector, member.Reference, out advantage, out size);
                }

                slack += advantage;
                sizes += size;
            }

            member.Slack[vector] = slack;
            reach = TLane.Max(reach, sizes);
        }

        return TLane.MaxAcross(reach);
    }

    /// <summary>Over the rows of a table: the most that one vector of terms exceeds the reference's, and their largest size.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Extremes(Grid<Codeword, TRow, TLane> table, int vector, int reference, out TLane advantage, out TLane size)
    {
        advantage = TLane.Of(Log2Domain.Impossible);
        size = TLane.Of(0);
        Cursor<TLane> terms = table.Column(vector).Walk();
        Cursor<float> references = table.As<Codeword, float>().Column(reference).Walk();
        for (int left = table.Rows; left > 0; left -= 2)
        {
            TLane upper = terms.Next(), lower = terms.Next();
            advantage = TLane.Max(advantage, TLane.Max(upper - TLane.Of(references.Next()), lower - TLane.Of(references.Next())));
            size = TLane.Max(size, TLane.LargerSize(upper, lower));
        }
    }

    [MethodImpl(Compile.Inline)]
    private void AddSingle(int edge, Row<TLane> single)
    {
        _square.Single(edge, single);
        Row<TLane> guess = _guesses[_graph.UserOf(edge)];
        for (int vector = 0; vector < _guesses.Columns; vector++)
        {
            guess[vector] += single[vector];
        }
    }

    [MethodImpl(Compile.Hot)]
    private void AddPairs(in Factor<TLane, TRow> factor, ReadOnlySpan<int> edges)
    {
        // Each step goes over all pairs before the next begins, so that none waits for the stores of the one before.
        for (int later = 1; later < edges.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                _square.PairTable(edges[earlier], edges[later], factor.Table(later, earlier).As<CodewordVector, TLane>());
            }
        }

        for (int later = 1; later < edges.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                Matrices.Transpose(factor.Table(later, earlier), factor.Table(earlier, later));
            }
        }
    }

    /// <summary>Bounds the pair terms, and turns them into plain weights if those can hold them. Returns whether they can.</summary>
    [MethodImpl(Compile.Hot)]
    private bool ChooseForm(in Factor<TLane, TRow> factor, ReadOnlySpan<int> edges)
    {
        TLane.Step(DetectionPhase.Setup, "bounds and weights of the pair terms");
        TLane widest = TLane.Of(0), total = widest;
        for (int position = 0; position < edges.Length; position++)
        {
            factor.Members[position].Reference = _referenceOf[_graph.UserOf(edges[position])];
            TLane reach = Bound(factor, position);
            widest = TLane.Max(widest, reach);
            total += reach;
        }

        // The members' reaches count every pair term twice.
        bool isNarrow = TLane.First(widest) <= WidestMember && TLane.First(total) <= 2 * WidestFactor, isLinear = _sums && isNarrow;
        foreach (ref Member<TLane, TRow> member in factor.Members)
        {
            member.IsLinear = isLinear;
            member.Weights[_guesses.Columns] = TLane.Of(isLinear ? LinearSumProduct.Zero : SumProduct.Zero);
        }

        if (isLinear)
        {
            ToWeights(factor.Terms);
        }

        return isNarrow;
    }

    [MethodImpl(Compile.Hot)]
    private void ToWeights(Row<TLane> terms)
    {
        Quad<TLane> exp2 = Exp2[0];
        foreach (ref TLane term in terms)
        {
            term = TLane.Exp2(term, exp2);
        }
    }
}
