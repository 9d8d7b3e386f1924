using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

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
    private readonly Row<int> _socketOf, _referenceOf;

    /// <summary>The frame's priors, which gather the single terms as a first guess at each user's codeword.</summary>
    private readonly Grid<User, TRow, TLane> _guesses;

    public PairFactors(KernelSetup setup, Sockets sockets, FrameBeliefs<TLane> beliefs, bool sums)
    {
        (_graph, _socketOf, _guesses, _sums) = (setup.Graph, sockets.SocketOf, beliefs.Priors.As<TRow, TLane>(), sums);
        _square = new(setup, isSymmetric: false);
        Exp2 = setup.Workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        _referenceOf = setup.Workspace.Scratch<int>(_graph.Users);
        Factors = setup.Workspace.Zeroed<Factor<TLane, TRow>>(_graph.Resources);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            Factors[resource] = new(setup.Workspace, _graph.EdgesOn(resource).Length, setup.Codebook.Codewords);
        }
    }

    /// <summary>One for each resource.</summary>
    public Row<Factor<TLane, TRow>> Factors { get; }

    /// <summary>The <see cref="Polynomials.Exp2Coefficients"/>, as its one item.</summary>
    public Row<Quad<TLane>> Exp2 { get; }

    /// <summary>Fills the factors, and sets each first message to minus its single term. It spends the priors.</summary>
    [MethodImpl(Compile.Hot)]
    public void Build(in FrameBatch batch, int frame, Grid<Socket, TRow, TLane> firstMessages)
    {
        FrameScale scale = batch.ScaleOf(frame);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            ReadOnlySpan<int> edges = _graph.EdgesOn(resource);
            _square.Gram.Correlate(batch, frame, scale, resource);
            for (int position = 0; position < edges.Length; position++)
            {
                AddSingle(edges[position], Factors[resource].Members[position].Single, firstMessages[_socketOf[edges[position]]]);
            }
        }

        for (int user = 0; user < _graph.Users; user++)
        {
            _referenceOf[user] = FrameBeliefs<TLane>.BestOf(_guesses[user]);
        }

        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            AddPairs(Factors[resource], _graph.EdgesOn(resource));
            ChooseForm(ref Factors[resource], _graph.EdgesOn(resource));
        }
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
                Grid<Codeword, TRow, TLane> table = other == position ? default : factor.Table(other, position);
                TLane advantage = other == position ? zero : TLane.Of(Log2Domain.Impossible), size = zero;
                Line<TLane> terms = table.Rows == 0 ? default : table.Column(vector);
                Line<float> references = table.Rows == 0 ? default : table.As<Codeword, float>().Column(member.Reference);
                for (int row = 0; row < table.Rows; row += 2)
                {
                    TLane upper = terms[row], lower = terms[row + 1];
                    advantage = TLane.Max(advantage, TLane.Max(upper - TLane.Of(references[row]), lower - TLane.Of(references[row + 1])));
                    size = TLane.Max(size, TLane.LargerSize(upper, lower));
                }

                slack += advantage;
                sizes += size;
            }

            member.Slack[vector] = slack;
            reach = TLane.Max(reach, sizes);
        }

        return TLane.MaxAcross(reach);
    }

    [MethodImpl(Compile.Inline)]
    private void AddSingle(int edge, Row<TLane> single, Row<TLane> firstMessage)
    {
        _square.Single(edge, single);
        Row<TLane> guess = _guesses[_graph.UserOf(edge)];
        for (int vector = 0; vector < _guesses.Columns; vector++)
        {
            guess[vector] += single[vector];
            firstMessage[vector] = TLane.Of(0) - single[vector];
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

    /// <summary>Bounds the pair terms, and turns them into plain weights if those can hold them.</summary>
    [MethodImpl(Compile.Hot)]
    private void ChooseForm(ref Factor<TLane, TRow> factor, ReadOnlySpan<int> edges)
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
        factor.IsLinear = _sums && TLane.First(widest) <= WidestMember && TLane.First(total) <= 2 * WidestFactor;
        foreach (ref Member<TLane, TRow> member in factor.Members)
        {
            member.Weights[_guesses.Columns] = TLane.Of(factor.IsLinear ? LinearSumProduct.Zero : SumProduct.Zero);
        }

        if (factor.IsLinear)
        {
            ToWeights(factor.Terms);
        }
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
