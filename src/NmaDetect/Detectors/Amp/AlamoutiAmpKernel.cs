using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// AMP for Alamouti's code on an antenna pair: Algorithm 1 of the STC/GSM-SCDMA paper, whose equation numbers these are.
/// </summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TReading"><see cref="Printed"/> or <see cref="Improved"/>.</typeparam>
internal sealed class AlamoutiAmpKernel<TLane, TReading> : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TReading : IReading
{
    private const int DefaultIterations = 8;
    private const int Slots = 2;
    private const int Streams = 2;

    private readonly int _users;
    private readonly UserLanes<TLane> _lanes;
    private readonly Residuals<TLane> _residuals;
    private readonly FrameBeliefs<TLane> _beliefs;
    private readonly Row<CodewordLabel> _labels;

    /// <summary>
    /// Where the evidence of each pair's first antenna is kept, then that of its second. As printed, each has a place of its own.
    /// Otherwise evidence depends on the antenna alone, so the place is the antenna, and the pairs that share it share the work.
    /// </summary>
    private readonly Grid<Stream, Pair, int> _places;

    /// <summary>Only as printed.</summary>
    private readonly NodeSignals<TLane> _nodes;

    /// <summary>S, S, S* and −S*, the values that s₁ and s₂ take on the air.</summary>
    private readonly Grid<Slot, Stream, Alphabet<TLane>> _alphabets;
    private readonly Grid<User, Stream, Pair, Symbol, float> _priors;

    /// <summary>The evidence of all of a user's observations. The users are padded to whole vectors.</summary>
    private readonly Grid<User, Slot, TransmitAntenna, Quad<float>> _totals;

    /// <summary>For the user in hand, the evidence of each single observation.</summary>
    private readonly Grid<Slot, SampleVector, TransmitAntenna, Evidence<TLane>> _own;
    private readonly Grid<Pair, Symbol, TLane> _scores, _secondScores;
    private readonly Row<TLane> _codewords;

    public AlamoutiAmpKernel(KernelSetup setup, CodebookFactors factors)
    {
        (Workspace workspace, int pairs, int symbols) = (setup.Workspace, factors.Patterns.Count, factors.Alphabet.Count);
        int places = TReading.IsPrinted ? Streams * pairs : setup.Codebook.TransmitAntennas;
        (Iterations, _users) = (setup.Options.Iterations ?? DefaultIterations, setup.Graph.Users);
        _lanes = new(setup, factors);
        _residuals = new(setup, _lanes);
        _beliefs = new(setup);
        _labels = workspace.Copy<CodewordLabel>([.. factors.Labels]);
        int[] members = [.. factors.Patterns.Select(pair => pair.First), .. factors.Patterns.Select(pair => pair.Second)];
        Grid<Stream, Pair, int> antennas = new(workspace.Copy<int>(members), Streams, pairs);
        _places = TReading.IsPrinted ? new(workspace.Copy<int>([.. Enumerable.Range(0, places)]), Streams, pairs) : antennas;
        _nodes = TReading.IsPrinted ? new(workspace, _lanes, antennas, Slots) : default;
        Complex[] conjugates = [.. factors.Alphabet.Select(Complex.Conjugate)];
        Alphabet<TLane> plain = new(workspace, factors.Alphabet), conjugated = new(workspace, conjugates);
        Alphabet<TLane> negated = new(workspace, [.. conjugates.Select(Complex.Negate)]);
        _alphabets = new(workspace.Copy([plain, plain, conjugated, negated]), Slots, Streams);
        _priors = new(workspace, _users, Streams, pairs, symbols);
        _totals = new(workspace, Layout.LanesFor<TLane>(_users) * TLane.Count, Slots, places);
        _own = new(workspace, Slots, Layout.LanesFor<TLane>(setup.Graph.MaxResourcesPerUser * setup.ReceiveAntennas), places);
        (_scores, _secondScores) = (new(workspace, pairs, symbols), new(workspace, pairs, symbols));
        _codewords = workspace.Scratch<TLane>(_labels.Length);
    }

    public override int Iterations { get; }

    public override string Method =>
        $"AMP {(TReading.IsPrinted ? "as printed " : "")}on {_scores.Rows} antenna pair(s) × {_scores.Columns} symbol(s)";

    public override float LargestSample => Gaussians.LargestSample;

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            Start(batch, frame);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                Iterate(isLast: iteration == Iterations - 1);
                if (batch.WantsHistory)
                {
                    ScoreCodewords(_beliefs.PriorRows, _beliefs.BeliefRows);
                    _beliefs.WriteIteration(batch, frame, iteration);
                }
            }

            if (batch.WantsExtrinsic)
            {
                // The likelihoods are still clear, and so stand for no prior.
                ScoreCodewords(_beliefs.LikelihoodRows, _beliefs.LikelihoodRows);
            }

            ScoreCodewords(_beliefs.PriorRows, _beliefs.BeliefRows);
            _beliefs.Write<SumProduct>(batch, frame);
        }
    }

    /// <summary>Reads a frame and sends the first messages, (20) and (21), which are those of no evidence.</summary>
    [MethodImpl(Compile.Hot)]
    private void Start(in FrameBatch batch, int frame)
    {
        TLane.Step(DetectionPhase.Setup, "scaling and spreading");
        FrameScale scale = batch.ScaleOf(frame, Gaussians.LargestSample);
        _lanes.ReadGains(batch.Gains.GetRowSpan(frame), scale.Gain);
        _residuals.ReadObservations(batch.Observations.GetRowSpan(frame), scale.Observation);
        _beliefs.ReadPriors(batch, frame);
        if (batch.HasPriors || frame == 0)
        {
            SplitPriors();
        }

        _totals.All.Span.Clear();
        for (int user = 0; user < _users; user++)
        {
            _own.All.Span.Clear();
            SendMessages(user);
        }
    }

    /// <summary>
    /// The prior of a pair with one symbol. Bits are independent, so the best codeword that has them gives it up to a constant.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void SplitPriors()
    {
        _priors.All.Span.Fill(Log2Domain.Impossible);
        for (int user = 0; user < _users; user++)
        {
            Grid<Pair, Symbol, float> first = _priors[user][0], second = _priors[user][1];
            Row<float> priors = _beliefs.PriorRows[user];
            for (int codeword = 0; codeword < _labels.Length; codeword++)
            {
                CodewordLabel label = _labels[codeword];
                first[label.Pattern, label.First] = float.MaxNative(first[label.Pattern, label.First], priors[codeword]);
                second[label.Pattern, label.Second] = float.MaxNative(second[label.Pattern, label.Second], priors[codeword]);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Iterate(bool isLast)
    {
        TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Interference);
        _residuals.Update();
        for (int user = 0; user < _users; user++)
        {
            if (TReading.IsPrinted)
            {
                CollectNodeEvidence(user, slot: 0);
                CollectNodeEvidence(user, slot: 1);
            }
            else
            {
                CollectEvidence(user, slot: 0);
                CollectEvidence(user, slot: 1);
            }

            if (!isLast)
            {
                SendMessages(user);
            }
        }
    }

    /// <summary>The sums of (27) and (28) as printed: for each antenna of each pair.</summary>
    [MethodImpl(Compile.Hot)]
    private void CollectNodeEvidence(int user, int slot)
    {
        int first = _lanes.FirstVector(user);
        Grid<SampleVector, TransmitAntenna, Evidence<TLane>> own = _own[slot].Slice(0, _lanes.VectorsOf(user));
        for (int vector = 0; vector < own.Rows; vector++)
        {
            _nodes.Hear(first + vector, slot, _residuals.Heard(first + vector, slot), own[vector]);
        }

        Evidence<TLane>.StoreTotals(own, _totals[user][slot]);
    }

    /// <summary>The same sums for each antenna, with the whole own user left out of (23) and (24).</summary>
    [MethodImpl(Compile.Hot)]
    private void CollectEvidence(int user, int slot)
    {
        int first = _lanes.FirstVector(user);
        Grid<SampleVector, TransmitAntenna, Evidence<TLane>> own = _own[slot].Slice(0, _lanes.VectorsOf(user));
        Cursor<Evidence<TLane>> evidence = own.All.Walk();
        for (int vector = 0; vector < own.Rows; vector++)
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Interference);
            Normal<TLane> others = _residuals.Heard(first + vector, slot).Restoring(_residuals.Sent(first + vector, slot));
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Evidence);
            TLane weight = TLane.Reciprocal(others.Variance);
            ComplexLane<TLane> weighted = others.Mean * weight;
            foreach (ref ComplexLane<TLane> gain in _lanes.Gains[first + vector])
            {
                evidence.Next() = new(gain.ConjugateTimes(weighted), gain.Power * weight);
            }
        }

        Evidence<TLane>.StoreTotals(own, _totals[user][slot]);
    }

    [MethodImpl(Compile.Hot)]
    private void SendMessages(int user)
    {
        int first = _lanes.FirstVector(user), vectors = _lanes.VectorsOf(user);
        for (int slot = 0; slot < Slots; slot++)
        {
            Row<Quad<float>> totals = _totals[user][slot], otherSlot = _totals[user][1 - slot];
            for (int vector = 0; vector < vectors; vector++)
            {
                TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Evidence);
                Row<Evidence<TLane>> extrinsic = _own[slot][vector];
                Cursor<Quad<float>> total = totals.Walk();
                foreach (ref Evidence<TLane> antenna in extrinsic)
                {
                    antenna = TReading.Without(Evidence<TLane>.Of(total.Next()), antenna);
                }

                Normal<TLane> signal = default;
                for (int stream = 0; stream < Streams; stream++)
                {
                    TLane best = ScoreStream(slot, stream, extrinsic, otherSlot, _priors[user][stream].All.Walk());

                    // A test of the type is gone before the JIT weighs the loops. One of IsPrinted is not, and spills the sums of SignalOf.
                    signal += typeof(TReading) == typeof(Printed)
                        ? _nodes.Send(first + vector, slot, SideOf(slot, stream), _alphabets[slot, stream], _scores.All, best)
                        : SignalOf(slot, stream, _lanes.Gains[first + vector], best);
                }

                _residuals.Send(first + vector, slot, signal);
            }
        }
    }

    /// <summary>The logarithms of the numerators of (26) for s₁ or s₂ on every pair, and their maximum.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane ScoreStream(int slot, int stream, Row<Evidence<TLane>> extrinsic, Row<Quad<float>> otherSlot, Cursor<float> priors)
    {
        Alphabet<TLane> alphabet = _alphabets[slot, stream];
        Cursor<int> repeaters = SendersOf(1 - slot, stream).Walk();
        Cursor<TLane> scores = _scores.All.Walk();
        TLane best = TLane.Of(float.MinValue);
        foreach (int sender in SendersOf(slot, stream))
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Evidence);
            Evidence<TLane> evidence = Combine(extrinsic[sender], Evidence<TLane>.Of(otherSlot[repeaters.Next()]), stream);
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Weights);
            best = TReading.Score(alphabet, evidence, ref priors, ref scores, best);
        }

        return best;
    }

    /// <summary>(29) and (30), and from them what s₁ or s₂ leaves in a vector of observations, over all pairs.</summary>
    [MethodImpl(Compile.Inline)]
    private Normal<TLane> SignalOf(int slot, int stream, Row<ComplexLane<TLane>> gains, TLane best)
    {
        // The weights are normalised at the end, once their sum over all pairs is known.
        Alphabet<TLane> alphabet = _alphabets[slot, stream];
        Cursor<TLane> scores = _scores.All.Walk();
        ComplexLane<TLane> mean = default;
        TLane mass = default, energy = default, meanPower = default;
        foreach (int sender in SendersOf(slot, stream))
        {
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Moments);
            WeightedSums<TLane> sums = alphabet.Weigh(ref scores, best);
            mass += sums.Mass;
            TLane symbolPower = sums.First.Power;
            TLane.Step(DetectionPhase.Iteration, StepNames.Alamouti.Interference);
            ComplexLane<TLane> gain = gains[sender];
            TLane power = gain.Power;
            mean = mean.Plus(gain, sums.First);
            energy = TLane.MultiplyAdd(power, sums.Second, energy);
            meanPower = TLane.MultiplyAdd(power, symbolPower, meanPower);
        }

        TLane scale = TLane.Of(1) / mass;
        TLane variance = TLane.Max(TLane.SubtractProduct(meanPower, scale, energy) * scale, TLane.Of(0));
        return new(mean * scale, variance);
    }

    /// <summary>(31) and (32): in the other slot the pair's other antenna repeats s₁ conjugated, and s₂ conjugated and negated.</summary>
    [MethodImpl(Compile.Inline)]
    private static Evidence<TLane> Combine(Evidence<TLane> here, Evidence<TLane> repeat, int stream)
    {
        TLane real = stream == 0 ? here.Match.Real + repeat.Match.Real : here.Match.Real - repeat.Match.Real;
        TLane imaginary = stream == 0 ? here.Match.Imaginary - repeat.Match.Imaginary : here.Match.Imaginary + repeat.Match.Imaginary;
        return new(new(real, imaginary), here.Precision + repeat.Precision);
    }

    /// <summary>(33) to (36), with users in lanes: a codeword scores its prior plus the scores of its two symbols.</summary>
    [MethodImpl(Compile.Hot)]
    private void ScoreCodewords(Matrix<float> priors, Matrix<float> beliefs)
    {
        TLane.Step(DetectionPhase.Output, "beliefs (33) to (36)");
        for (int first = 0; first < _users; first += TLane.Count)
        {
            ScoreTotals(first, stream: 0, _scores);
            ScoreTotals(first, stream: 1, _secondScores);
            Layout.RowsToLanes(priors, first, _codewords);
            for (int codeword = 0; codeword < _codewords.Length; codeword++)
            {
                CodewordLabel label = _labels[codeword];
                _codewords[codeword] += _scores[label.Pattern, label.First] + _secondScores[label.Pattern, label.Second];
            }

            Layout.LanesToRows(_codewords, beliefs, first);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void ScoreTotals(int firstUser, int stream, Grid<Pair, Symbol, TLane> scores)
    {
        for (int pair = 0; pair < scores.Rows; pair++)
        {
            Evidence<TLane> evidence = Combine(
                Evidence<TLane>.OfEach(_totals.Through(0, SendersOf(0, stream)[pair]), firstUser),
                Evidence<TLane>.OfEach(_totals.Through(1, SendersOf(1, stream)[pair]), firstUser),
                stream);
            TLane logDensity = TReading.IsPrinted ? evidence.LogDensityAtZero : TLane.Of(0);
            for (int symbol = 0; symbol < scores.Columns; symbol++)
            {
                scores[pair, symbol] = _alphabets[0, 0].Points[symbol].Score(evidence, logDensity);
            }
        }
    }

    /// <summary>Which antenna of a pair sends s₁ or s₂ in a slot. The two change over in the second.</summary>
    [MethodImpl(Compile.Inline)]
    private static int SideOf(int slot, int stream) => slot ^ stream;

    /// <summary>For each pair, the place of that antenna.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<int> SendersOf(int slot, int stream) => _places[SideOf(slot, stream)];
}
