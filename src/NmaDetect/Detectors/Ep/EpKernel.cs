using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Ep;

/// <summary>
/// Expectation propagation on any codebook. A user keeps an exact belief over its M codewords, and tells each of its observations only
/// the mean and variance of the signal that it leaves there. The cost is linear in M and in the users per resource.
/// </summary>
/// <remarks>A sample is one vector of observations in one slot. <see cref="EpLanes{TLane}"/> decides what lies across it.</remarks>
internal sealed class EpKernel<TLane> : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    private const int DefaultIterations = 10;
    private const float DefaultDamping = 0.3f;

    /// <summary>The variance of the noise in the scale of <see cref="EpLanes{TLane}"/>.</summary>
    private const float Noise = Log2Domain.BitsPerNat;

    private readonly FactorGraph _graph;
    private readonly EpLanes<TLane> _lanes;
    private readonly float _damping;
    private readonly int _slots;

    /// <summary>For each edge, the values of its codewords that are not zero.</summary>
    private readonly Row<Row<Term>> _terms;

    // H·C, the users' messages, and what those leave of the observations.
    private readonly Grid<Edge, Sample, Codeword, ComplexLane<TLane>> _signals;
    private readonly Grid<Edge, Sample, Normal<TLane>> _messages;
    private readonly Grid<Resource, Sample, Normal<TLane>> _residuals;

    // For the user in hand.
    private readonly Grid<Edge, Sample, Evidence<TLane>> _evidence;
    private readonly Row<TLane> _probabilities;

    public EpKernel(KernelSetup setup)
    {
        (Codebook codebook, Workspace workspace) = (setup.Codebook, setup.Workspace);
        (Iterations, _damping) = (setup.Options.Iterations ?? DefaultIterations, setup.Options.Damping ?? DefaultDamping);
        (_graph, _slots, _lanes) = (setup.Graph, codebook.Slots, EpLanes<TLane>.Create(setup));
        int samples = _lanes.Observations.Columns;
        _signals = new(workspace, _graph.Edges, samples, codebook.Codewords);
        _messages = new(workspace, _graph.Edges, samples);
        _residuals = new(workspace, _graph.Resources, samples);
        _evidence = new(workspace, _graph.MaxResourcesPerUser, samples);
        _probabilities = workspace.Scratch<TLane>(codebook.Codewords);
        _terms = workspace.Copy<Row<Term>>([.. Enumerable.Range(0, _graph.Edges).Select(edge => TermsOn(setup, edge))]);
    }

    public override int Iterations { get; }

    public override string Method => $"expectation propagation with damping {_damping:G3}";

    public override int FramesAtOnce => _lanes.FramesAtOnce;

    public override float LargestSample => Gaussians.LargestSample;

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame += _lanes.FramesAtOnce)
        {
            Start(batch, frame);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                Iterate(isLast: iteration == Iterations - 1, batch.WantsExtrinsic);
                if (batch.WantsHistory)
                {
                    _lanes.WriteIteration(batch, frame, iteration);
                }
            }

            _lanes.Write(batch, frame);
        }
    }

    private static Row<Term> TermsOn(KernelSetup setup, int edge)
    {
        Codebook codebook = setup.Codebook;
        double scale = (double)setup.CodewordScale * Log2Domain.RootBitsPerNat;
        List<Term> terms = [];
        for (int codeword = 0; codeword < codebook.Codewords; codeword++)
        {
            ReadOnlySpan<ComplexF> matrix = codebook.Codeword(edge, codeword);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                (int antenna, int slot) = Math.DivRem(entry, codebook.Slots);
                if (matrix[entry] != default)
                {
                    terms.Add(new((slot * codebook.Codewords) + codeword, antenna, (ComplexF)((Complex)matrix[entry] * scale)));
                }
            }
        }

        return setup.Workspace.Copy<Term>([.. terms]);
    }

    /// <summary>Adds Re(x* (2q − p·x)) for each signal x.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddScores(Evidence<TLane> evidence, ref Cursor<ComplexLane<TLane>> signals, Row<TLane> scores)
    {
        ComplexLane<TLane> twice = evidence.Match + evidence.Match;
        foreach (ref TLane score in scores)
        {
            ComplexLane<TLane> signal = signals.Next(), slope = twice.Minus(signal, evidence.Precision);
            score = TLane.MultiplyAdd(signal.Real, slope.Real, TLane.MultiplyAdd(signal.Imaginary, slope.Imaginary, score));
        }
    }

    /// <summary>The mean and variance of a sample's signal, which takes one value for each codeword.</summary>
    [MethodImpl(Compile.Inline)]
    private static Normal<TLane> Moments(ref Cursor<ComplexLane<TLane>> signals, Row<TLane> probabilities)
    {
        ComplexLane<TLane> mean = default;
        TLane energy = default;
        foreach (TLane probability in probabilities)
        {
            ComplexLane<TLane> signal = signals.Next();
            mean = mean.Plus(signal, probability);
            energy = TLane.MultiplyAdd(signal.Power, probability, energy);
        }

        return new(mean, TLane.Max(energy - mean.Power, TLane.Of(0)));
    }

    /// <summary>Reads frames, and sends the moments of the priors as the first messages.</summary>
    [MethodImpl(Compile.Hot)]
    private void Start(in FrameBatch batch, int frame)
    {
        _lanes.Read(batch, frame);
        TLane.Step(DetectionPhase.Setup, "signals");
        MultiplySignals();
        TLane.Step(DetectionPhase.Iteration, Steps.Moments);
        for (int user = 0; user < _graph.Users; user++)
        {
            Row<TLane> probabilities = Probabilities(_lanes.Priors[user]);
            Cursor<ComplexLane<TLane>> signals = SignalsOf(user);
            foreach (ref Normal<TLane> message in MessagesOf(user))
            {
                message = Moments(ref signals, probabilities);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void MultiplySignals()
    {
        for (int edge = 0; edge < _graph.Edges; edge++)
        {
            Grid<ReceiveAntenna, TransmitAntenna, ComplexLane<TLane>> ownGains = _lanes.Gains[edge];
            Grid<Sample, Codeword, ComplexLane<TLane>> ownSignals = _signals[edge];
            for (int row = 0; row < ownGains.Rows; row++)
            {
                Row<ComplexLane<TLane>> gains = ownGains[row], signals = ownSignals.Slice(row * _slots, _slots).All;
                foreach (ref ComplexLane<TLane> signal in signals)
                {
                    signal = default;
                }

                foreach (ref readonly Term term in _terms[edge])
                {
                    ref ComplexLane<TLane> signal = ref signals[term.Place];
                    ComplexLane<TLane> value = new(TLane.Of(term.Value.Real), TLane.Of(term.Value.Imaginary));
                    signal = signal.Plus(gains[term.Antenna], value);
                }
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Iterate(bool isLast, bool wantsExtrinsic)
    {
        TLane.Step(DetectionPhase.Iteration, Steps.Interference);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            SubtractMessages(_graph.EdgesOn(resource), _lanes.Observations[resource], _residuals[resource]);
        }

        for (int user = 0; user < _graph.Users; user++)
        {
            UpdateBelief(user, keepsLikelihoods: isLast && wantsExtrinsic);
            if (!isLast)
            {
                SendMessages(user);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void SubtractMessages(ReadOnlySpan<int> edges, Row<ComplexLane<TLane>> observations, Row<Normal<TLane>> residuals)
    {
        for (int sample = 0; sample < residuals.Length; sample++)
        {
            Normal<TLane> residual = new(observations[sample], TLane.Of(Noise));
            Line<Normal<TLane>> messages = _messages.Column(sample);
            foreach (int edge in edges)
            {
                residual = residual.Minus(messages[edge]);
            }

            residuals[sample] = residual;
        }
    }

    /// <summary>
    /// A codeword scores its prior plus the log-likelihood ratios of its signals, with all other users taken as Gaussian.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void UpdateBelief(int user, bool keepsLikelihoods)
    {
        Row<TLane> belief = _lanes.Beliefs[user];
        foreach (ref TLane score in belief)
        {
            score = default;
        }

        Cursor<ComplexLane<TLane>> signals = SignalsOf(user);
        Cursor<Normal<TLane>> messages = MessagesOf(user).Walk();
        Cursor<Evidence<TLane>> evidence = _evidence.All.Walk();
        for (int edge = _graph.FirstEdgeOf(user), end = _graph.FirstEdgeOf(user + 1); edge < end; edge++)
        {
            foreach (ref Normal<TLane> residual in _residuals[_graph.ResourceOf(edge)])
            {
                TLane.Step(DetectionPhase.Iteration, Steps.Interference);
                Normal<TLane> others = residual.Restoring(messages.Next());
                TLane.Step(DetectionPhase.Iteration, Steps.Belief);
                TLane precision = TLane.Reciprocal(others.Variance);
                AddScores(evidence.Next() = new(others.Mean * precision, precision), ref signals, belief);
            }
        }

        bool sumsAcross = _lanes.FramesAtOnce == 1;
        for (int codeword = 0; keepsLikelihoods && codeword < belief.Length; codeword++)
        {
            TLane score = sumsAcross ? TLane.SumAcross(belief[codeword]) : belief[codeword];
            _lanes.Likelihoods[user, codeword] = score * TLane.Of(Log2Domain.BitsPerNat);
        }

        Cursor<TLane> priors = _lanes.Priors[user].Walk();
        foreach (ref TLane score in belief)
        {
            score = TLane.MultiplyAdd(sumsAcross ? TLane.SumAcross(score) : score, TLane.Of(Log2Domain.BitsPerNat), priors.Next());
        }
    }

    [MethodImpl(Compile.Hot)]
    private void SendMessages(int user)
    {
        TLane.Step(DetectionPhase.Iteration, Steps.Moments);
        Row<TLane> probabilities = Probabilities(_lanes.Beliefs[user]);
        TLane keep = TLane.Of(_damping), take = TLane.Of(1 - _damping);
        Cursor<ComplexLane<TLane>> signals = SignalsOf(user);
        Cursor<Evidence<TLane>> evidence = _evidence.All.Walk();
        foreach (ref Normal<TLane> message in MessagesOf(user))
        {
            TLane.Step(DetectionPhase.Iteration, Steps.Moments);
            Normal<TLane> belief = Moments(ref signals, probabilities);
            TLane.Step(DetectionPhase.Iteration, Steps.Division);
            Normal<TLane> fresh = belief.DividedBy(evidence.Next()), old = message;
            message = new((old.Mean * keep).Plus(fresh.Mean, take), TLane.MultiplyAdd(fresh.Variance, take, old.Variance * keep));
        }
    }

    [MethodImpl(Compile.Inline)]
    private Row<TLane> Probabilities(Row<TLane> logWeights)
    {
        BitMapping<TLane>.Normalise<SumProduct>(logWeights, _probabilities);
        return _probabilities;
    }

    /// <summary>The messages on all of a user's edges.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<Normal<TLane>> MessagesOf(int user) =>
        _messages.Slice(_graph.FirstEdgeOf(user), _graph.FirstEdgeOf(user + 1) - _graph.FirstEdgeOf(user)).All;

    /// <summary>The signals from a user's first edge on.</summary>
    [MethodImpl(Compile.Inline)]
    private Cursor<ComplexLane<TLane>> SignalsOf(int user) => _signals.WalkFrom(_graph.FirstEdgeOf(user));

    /// <summary>A value of C, with its place in [Z, M] and its transmit antenna.</summary>
    private readonly record struct Term(int Place, int Antenna, ComplexF Value);

    /// <summary>The steps of an iteration, as an operation count names them.</summary>
    private static class Steps
    {
        public const string Moments = "moments";
        public const string Interference = "interference";
        public const string Belief = "belief";
        public const string Division = "division and damping";
    }
}
