using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

/// <summary>
/// (12) on the terms of the expanded square, with lanes across codewords. A codeword is left out of the sums only if a bound proves
/// that it cannot matter.
/// </summary>
/// <remarks>
/// A message leaves out its user's single term, which so enters the belief with the first update, and comes back as a factor of η.
/// </remarks>
internal sealed class PairUpdate<TLane, TRule, TRow> : IResourceUpdate<TLane, Extrinsic<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TRow : IAxis
{
    /// <summary>
    /// In every term of every sum, a skipped codeword weighs under 2^-9 of its user's reference, and all together under 2^-5.
    /// </summary>
    private const int BitsForOne = 9, BitsForAll = 5;
    private const float SmallestExponent = -126;

    private readonly int _vectors;
    private readonly float _margin;
    private readonly PairFactors<TLane, TRow> _factors;
    private readonly PairSums<TLane, LinearSumProduct, TRow> _linearSums;
    private readonly PairSums<TLane, TRule, TRow> _logSums;

    public PairUpdate(KernelSetup setup, PairFactors<TLane, TRow> factors)
    {
        (_factors, _vectors) = (factors, Layout.LanesFor<TLane>(setup.Codebook.Codewords));
        int negligible = TRule.Sums ? Math.Max(BitsForOne, setup.Codebook.BitsPerCodeword + BitsForAll) : 0;
        _margin = setup.Options.SkipNegligible ? negligible : Log2Domain.Unbounded;
        _linearSums = new(setup.Workspace, _vectors, setup.Graph.MaxUsersPerResource);
        _logSums = new(setup.Workspace, _vectors, setup.Graph.MaxUsersPerResource);
    }

    public string Name => "on pair terms";

    private int Vectors
    {
        [MethodImpl(Compile.Inline)]
        get => TRow.Of(_vectors);
    }

    /// <summary>The codeword after a padded row.</summary>
    private int Dummy
    {
        [MethodImpl(Compile.Inline)]
        get => Vectors * TLane.Count;
    }

    /// <summary>The factors have been built. Each first message is minus its single term.</summary>
    [MethodImpl(Compile.Hot)]
    public void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first)
    {
        Cursor<TLane> messages = first.All.Walk();
        foreach (ref readonly Member<TLane, TRow> member in _factors.Members)
        {
            for (int vector = 0; vector < Vectors; vector++)
            {
                messages.Next() = TLane.Of(0) - member.Single[vector];
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Update(in Layer layer, Row<Extrinsic<TLane>> fromUsers, Grid<Socket, Codeword, TLane> toUsers)
    {
        // Each step goes over the whole layer before the next begins, so that none waits for the stores of the one before.
        Row<Member<TLane, TRow>> members = _factors.Members.Slice(layer.FirstSocket, layer.Sockets);
        Listen(members, fromUsers.From(layer.FirstSocket));
        TLane.Step(DetectionPhase.Iteration, "resource update");
        Sum(layer.Nodes, toUsers.As<TRow, TLane>());
        ToLogarithms(members, toUsers.As<TRow, TLane>().Slice(layer.FirstSocket, layer.Sockets));
    }

    [MethodImpl(Compile.Hot)]
    private void Listen(Row<Member<TLane, TRow>> members, Row<Extrinsic<TLane>> fromUsers)
    {
        Quad<TLane> exp2 = _factors.Exp2[0];
        TLane margin = TLane.Of(_margin);
        Cursor<Extrinsic<TLane>> heard = fromUsers.Walk();
        foreach (ref Member<TLane, TRow> member in members)
        {
            Weigh(ref member, heard.Next(), margin, exp2);
        }
    }

    /// <summary>Turns η into a member's weights, and lists the codewords whose slack can lift them to within the margin.</summary>
    [MethodImpl(Compile.Inline)]
    private void Weigh(ref Member<TLane, TRow> member, Extrinsic<TLane> heard, TLane margin, in Quad<TLane> exp2)
    {
        TLane threshold = heard.Spread(member.Reference) - margin, best = heard.Largest(Vectors);
        Row<int> candidates = member.Candidates.Room;
        nint count = 0;
        for (int vector = 0; vector < Vectors; vector++)
        {
            TLane weight = heard[vector], scaled = weight - best;
            count = candidates.AppendAtLeast(count, weight + member.Slack[vector], threshold, vector * TLane.Count);
            member.Weights[vector] = member.IsLinear ? TLane.Exp2(TLane.Max(scaled, TLane.Of(SmallestExponent)), exp2) : scaled;
        }

        member.Candidates.End(count, Dummy);
    }

    [MethodImpl(Compile.Inline)]
    private void Sum(Row<FunctionNode> nodes, Grid<Socket, TRow, TLane> toUsers)
    {
        foreach (ref readonly FunctionNode node in nodes)
        {
            ref Factor<TLane, TRow> factor = ref _factors.Factors[node.Resource];
            Grid<Socket, TRow, TLane> sums = toUsers.Slice(node.FirstSocket, node.Degree);
            if (TRule.Sums && factor.Members[0].IsLinear)
            {
                _linearSums.SumForAll(factor, sums);
                continue;
            }

            _logSums.SumForAll(factor, sums);
        }
    }

    /// <summary>A sum that is a logarithm already may be huge, and loses its first entry.</summary>
    [MethodImpl(Compile.Hot)]
    private static void ToLogarithms(Row<Member<TLane, TRow>> members, Grid<Socket, TRow, TLane> toUsers)
    {
        Cursor<TLane> sums = toUsers.All.Walk();
        foreach (ref Member<TLane, TRow> member in members)
        {
            ref TLane head = ref sums.Next();
            TLane first = TLane.Of(head.Lane(0));
            head = member.IsLinear ? TLane.Log2(head) : head - first;
            for (int vector = 1; vector < toUsers.Columns; vector++)
            {
                ref TLane sum = ref sums.Next();
                sum = member.IsLinear ? TLane.Log2(sum) : sum - first;
            }
        }
    }
}
