using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Pairwise;

/// <summary>
/// Belief propagation from user to user, on the pair terms of the expanded square: at most M² for each pair that shares a
/// resource. A row of a pair's table is worked out only when its codeword first comes near its user's best.
/// </summary>
internal sealed class PairwiseKernel<TLane> : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>A codeword is skipped while it trails by this many bits, plus a number of standard deviations of the pair term.</summary>
    private const float NegligibleBits = 8, Deviations = 2;

    /// <summary>A user this far below the noise counts as absent.</summary>
    private const float LeastPower = 1e-12f;

    private readonly FactorGraph _graph;
    private readonly Propagation _plan;
    private readonly bool _skips;
    private readonly FrameBeliefs<TLane> _frame;
    private readonly Settling<TLane> _settling;
    private readonly ExpandedSquare<TLane> _square;
    private readonly UserPairs<TLane> _pairs;
    private readonly PairMessages<TLane> _messages;
    private readonly Grid<Edge, CodewordVector, TLane> _singles;
    private readonly Row<float> _inversePowers;

    // For the residuals: what is left of |Y|² on each resource, and each user's best codeword.
    private readonly Row<float> _energies;
    private readonly Row<int> _decisions;

    public PairwiseKernel(KernelSetup setup, Propagation plan)
    {
        (_graph, _plan, _skips, _frame) = (setup.Graph, plan, setup.Options.SkipNegligible, new(setup));
        (Workspace workspace, int vectors) = (setup.Workspace, _frame.Beliefs.Columns);
        (_settling, _square) = (new(workspace, plan, _graph.Users, vectors), new(setup, isSymmetric: true));
        _singles = new(workspace, _graph.Edges, vectors);
        _inversePowers = workspace.Scratch<float>(_graph.Edges);
        _messages = new(setup, plan, _frame.Beliefs, _square);
        _pairs = _messages.Pairs;
        _energies = workspace.Scratch<float>(_graph.Resources);
        _decisions = workspace.Scratch<int>(_graph.Users);
    }

    public override int Iterations => _plan.Iterations;

    public override string Method => $"pairwise, {_plan}";

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            Correlate(batch, frame);
            Start(batch, frame);
            Propagate(batch, frame);
            Write(batch, frame);
        }
    }

    /// <summary>
    /// The first step of a frame: its Gram matrices. Returns how alike the channels of two users on a resource are, as the mean over
    /// all such pairs of |H_jᴴ H_k|² / (|H_j|² |H_k|²). That is near 1 / R for independent gains and 1 for parallel ones, whatever
    /// the users' powers and n0.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public float Correlate(in FrameBatch batch, int frame)
    {
        FrameScale scale = batch.ScaleOf(frame);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            _square.Gram.Correlate(batch, frame, scale, resource);
            _energies[resource] = _square.Gram.Energy(_graph.EdgesOn(resource).Length);
        }

        TLane.Step(DetectionPhase.Setup, "strength of the pair terms");
        for (int edge = 0; edge < _graph.Edges; edge++)
        {
            _inversePowers[edge] = TLane.First(TLane.Reciprocal(TLane.Max(_square.Gram.Power(edge), TLane.Of(LeastPower))));
        }

        TLane likeness = TLane.Of(0);
        foreach (ref UserPair<TLane> pair in _pairs.All)
        {
            likeness += Weigh(ref pair);
        }

        // A coupling is the mean square of real and imaginary parts, and so half that of the complex entries.
        return 2 * TLane.First(likeness) / Math.Max(_pairs.Meetings, 1);
    }

    /// <summary>
    /// Whether the first two users that meet have nearly one channel, up to a factor: |H_jᴴ H_k|⁴ is then near |H_jᴴ H_j|² |H_kᴴ H_k|².
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool HasOneChannel()
    {
        const float Nearly = 0.8f;
        if (_pairs.All.IsEmpty)
        {
            return false;
        }

        (int earlier, int later) = (_pairs.All[0].Earlier.Edges[0], _pairs.All[0].Later.Edges[0]);
        TLane between = _square.Gram.Coupling(earlier, later);
        return TLane.First(between / _square.Gram.Coupling(earlier, earlier) * (between / _square.Gram.Coupling(later, later))) > Nearly;
    }

    /// <summary>The second step: reads the priors, and starts each belief at its prior plus its single terms.</summary>
    [MethodImpl(Compile.Hot)]
    public void Start(in FrameBatch batch, int frame)
    {
        _frame.ReadPriors(batch, frame);
        _frame.StartAtPriors();
        _pairs.Forget();
        for (int edge = 0; edge < _graph.Edges; edge++)
        {
            Row<TLane> single = _singles[edge], belief = _frame.Beliefs[_graph.UserOf(edge)];
            _square.Single(edge, single);
            for (int vector = 0; vector < belief.Length; vector++)
            {
                belief[vector] += single[vector];
            }
        }
    }

    /// <summary>The third step: the iterations. Returns whether they stopped early, with settled beliefs.</summary>
    /// <param name="batch">The frames.</param>
    /// <param name="frame">The one that was last started.</param>
    /// <param name="mostDoubt">If set, it gives the frame up once an iteration after the first leaves more <see cref="Doubt"/>.</param>
    [MethodImpl(Compile.Hot)]
    public bool Propagate(in FrameBatch batch, int frame, float? mostDoubt = null)
    {
        bool hasSettled = false;
        for (int iteration = 0; iteration < _plan.Iterations; iteration++)
        {
            if (!hasSettled)
            {
                _messages.Iterate();
                if (iteration > 0 && mostDoubt is float most && Doubt() > most)
                {
                    return false;
                }

                hasSettled = _plan.StopsEarly && Settling<TLane>.SettledLanes(_settling.Movement(_frame.Beliefs)) != 0 && iteration > 0;
            }

            if (batch.WantsHistory)
            {
                _frame.WriteIteration(batch, frame, iteration);
            }
        }

        return hasSettled;
    }

    /// <summary>The last step: the outputs.</summary>
    [MethodImpl(Compile.Hot)]
    public void Write(in FrameBatch batch, int frame)
    {
        if (batch.WantsExtrinsic)
        {
            for (int edge = 0; edge < _graph.Edges; edge++)
            {
                _frame.AddLikelihood(_graph.UserOf(edge), _singles[edge]);
            }

            foreach (ref readonly UserPair<TLane> pair in _pairs.All)
            {
                _frame.AddLikelihood(pair.Earlier.User, pair.Earlier.Message);
                _frame.AddLikelihood(pair.Later.User, pair.Later.Message);
            }
        }

        _frame.Write<SumProduct>(batch, frame);
    }

    /// <summary>The share of the users' decisions that their own beliefs expect to be wrong.</summary>
    [MethodImpl(Compile.Hot)]
    public float Doubt()
    {
        TLane.Step(DetectionPhase.Iteration, "early stop");
        TLane right = TLane.Of(0);
        for (int user = 0; user < _graph.Users; user++)
        {
            Row<TLane> belief = _frame.Beliefs[user];
            TLane best = FrameBeliefs<TLane>.LargestOf(belief), total = TLane.Of(0);
            for (int vector = 0; vector < belief.Length; vector++)
            {
                total += Log2Domain.Weight(belief[vector] - best);
            }

            right += TLane.Reciprocal(TLane.SumAcross(total));
        }

        return 1 - (TLane.First(right) / _graph.Users);
    }

    /// <summary>For the last frame's decisions, |Y − Σ H·C|² / n0 on each resource, in bits. Ask once a frame.</summary>
    [MethodImpl(Compile.Hot)]
    public Row<float> Residuals()
    {
        TLane.Step(DetectionPhase.Output, "residuals");
        for (int user = 0; user < _graph.Users; user++)
        {
            _decisions[user] = FrameBeliefs<TLane>.BestOf(_frame.Beliefs[user]);
        }

        for (int edge = 0; edge < _graph.Edges; edge++)
        {
            Explain(edge, _singles[edge]);
        }

        foreach (ref readonly UserPair<TLane> pair in _pairs.All)
        {
            int earlier = _decisions[pair.Earlier.User];
            bool isKnown = pair.Spreads.Length == 1 && pair.Earlier.IsKnown[earlier];
            for (int shared = 0; shared < pair.Spreads.Length; shared++)
            {
                if (!isKnown)
                {
                    _square.PairRow(pair.Earlier.Edges[shared], earlier, pair.Later.Edges[shared], _messages.FreeRow, adds: false);
                }

                Explain(pair.Later.Edges[shared], isKnown ? pair.Earlier.Terms[earlier] : _messages.FreeRow);
            }
        }

        return _energies;
    }

    /// <summary>Takes a term, at the decision of an edge's user, off the energy of the edge's resource.</summary>
    [MethodImpl(Compile.Inline)]
    private void Explain(int edge, Row<TLane> term)
    {
        ref float energy = ref _energies[_graph.ResourceOf(edge)];
        energy = TLane.First(TLane.Of(energy) - term.Spread(_decisions[_graph.UserOf(edge)]));
    }

    /// <summary>Sets a pair's margin, and returns the likeness of its users' channels, summed over the resources they share.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane Weigh(ref UserPair<TLane> pair)
    {
        TLane variance = TLane.Of(0), likeness = variance;
        for (int shared = 0; shared < pair.Spreads.Length; shared++)
        {
            (int earlier, int later) = (pair.Earlier.Edges[shared], pair.Later.Edges[shared]);
            TLane coupling = _square.Gram.Coupling(earlier, later);
            variance = TLane.MultiplyAdd(coupling, TLane.Of(pair.Spreads[shared]), variance);
            likeness = TLane.MultiplyAdd(coupling * TLane.Of(_inversePowers[earlier]), TLane.Of(_inversePowers[later]), likeness);
        }

        pair.Margin = _skips ? NegligibleBits + (Deviations * MathF.Sqrt(TLane.First(variance))) : Log2Domain.Unbounded;
        return likeness;
    }
}
