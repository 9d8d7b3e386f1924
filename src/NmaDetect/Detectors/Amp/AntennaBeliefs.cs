using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>What is known of one user's antennas.</summary>
/// <param name="Totals">For each antenna, the evidence of all the user's observations: the sums of (27) and (28).</param>
/// <param name="Priors">The log-prior of each [antenna, symbol].</param>
/// <param name="IdlePriors">The log-prior of each antenna being idle.</param>
internal readonly record struct UserAntennas(Row<Quad<float>> Totals, Row<float> Priors, Row<float> IdlePriors);

/// <summary>
/// What <see cref="SpatialKernel{TLane}"/> believes of each antenna, from its prior and the evidence of all its observations. The work runs
/// with users in lanes, on codewords in the order [antenna, symbol].
/// </summary>
internal sealed class AntennaBeliefs<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly Alphabet<TLane> _alphabet;
    private readonly FrameBeliefs<TLane> _frame;
    private readonly bool _hasIdleSymbol;
    private readonly float _logThreshold;
    private readonly int _users;

    /// <summary>For each codeword of the caller, its place in [antenna, symbol].</summary>
    private readonly Row<int> _places;

    // The memory behind Users. The totals are padded to whole vectors of users.
    private readonly Grid<User, TransmitAntenna, Quad<float>> _totals;
    private readonly Grid<User, Codeword, float> _priors;
    private readonly Grid<User, TransmitAntenna, float> _idlePriors;

    // The same priors with users in lanes.
    private readonly Grid<UserVector, TransmitAntenna, Symbol, TLane> _priorLanes;
    private readonly Grid<UserVector, TransmitAntenna, TLane> _idleLanes;

    // For the users in hand.
    private readonly Grid<TransmitAntenna, Symbol, TLane> _scores;
    private readonly Row<TLane> _best, _inCallersOrder;

    public AntennaBeliefs(
        KernelSetup setup, CodebookFactors factors, Alphabet<TLane> alphabet, FrameBeliefs<TLane> frame, bool hasIdleSymbol)
    {
        (_alphabet, _frame, _hasIdleSymbol, _users) = (alphabet, frame, hasIdleSymbol, setup.Graph.Users);
        (Workspace workspace, int antennas, int groups) = (setup.Workspace, factors.Patterns.Count, Layout.LanesFor<TLane>(_users));
        _logThreshold = setup.Options.CancellationThreshold < 1 ? float.Log2(setup.Options.CancellationThreshold) : float.MaxValue;
        _places = workspace.Copy<int>([.. factors.Labels.Select(label => (label.Pattern * alphabet.Count) + label.First)]);
        _totals = new(workspace, groups * TLane.Count, antennas);
        _priors = new(workspace, _users, _places.Length);
        _idlePriors = new(workspace, _users, antennas);
        Users = workspace.Copy<UserAntennas>(
            [.. Enumerable.Range(0, _users).Select(user => new UserAntennas(_totals[user], _priors[user], _idlePriors[user]))]);
        _priorLanes = new(workspace, groups, antennas, alphabet.Count);
        _idleLanes = new(workspace, groups, antennas);
        _scores = new(workspace, antennas, alphabet.Count);
        _best = workspace.Scratch<TLane>(antennas);
        _inCallersOrder = workspace.Scratch<TLane>(_places.Length);
    }

    public Row<UserAntennas> Users { get; }

    public void ForgetEvidence() => _totals.All.Span.Clear();

    /// <summary>Takes over the frame's priors. Flat ones leave an antenna idle with probability 1 − 1/T.</summary>
    [MethodImpl(Compile.Hot)]
    public void SplitPriors(bool areFlat)
    {
        TLane flatIdle = TLane.Of(_scores.Rows > 1 ? float.Log2(_places.Length - _alphabet.Count) : Log2Domain.Impossible);
        for (int first = 0; first < _users; first += TLane.Count)
        {
            Row<TLane> priors = _priorLanes[GroupOf(first)].All, idle = _idleLanes[GroupOf(first)];
            Layout.RowsToLanes(_frame.PriorRows, first, _inCallersOrder);
            for (int codeword = 0; codeword < _places.Length; codeword++)
            {
                priors[_places[codeword]] = _inCallersOrder[codeword];
            }

            idle.Span.Fill(flatIdle);
            if (_hasIdleSymbol && !areFlat)
            {
                SumOtherAntennas(_priorLanes[GroupOf(first)], idle);
            }

            Layout.LanesToRows(priors, _priors.FromColumn(0), first);
            Layout.LanesToRows(idle, _idlePriors.FromColumn(0), first);
        }
    }

    /// <summary>
    /// (39) and (40): the mean and variance of each antenna's symbol, for the group of users from <paramref name="first"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Moments(int first, Row<Normal<TLane>> moments)
    {
        ScoreAntennas(first);
        Alphabet<TLane> alphabet = _alphabet;
        Cursor<TLane> scores = _scores.All.Walk(), idle = _idleLanes[GroupOf(first)].Walk(), best = _best.Walk();
        foreach (ref Normal<TLane> antenna in moments)
        {
            antenna = alphabet.MomentsWithIdle(ref scores, idle.Next(), best.Next());
        }
    }

    /// <summary>Finds each user's best [antenna, symbol], and returns a bit for each user who is surer of it than the threshold.</summary>
    [MethodImpl(Compile.Hot)]
    public uint Decide(int first, out TLane decisions)
    {
        ScoreGroup(first);
        Row<TLane> scores = _scores.All;
        TLane best = Lanes.Largest(scores[0], scores.From(1));
        decisions = BitMapping<TLane>.Decision(scores);
        return ~TLane.AtLeast(TLane.Of(_logThreshold), best);
    }

    /// <summary>Fills the frame's beliefs.</summary>
    [MethodImpl(Compile.Hot)]
    public void ScoreCodewords()
    {
        TLane.Step(DetectionPhase.Output, _hasIdleSymbol ? "beliefs (33)" : "beliefs (29)");
        for (int first = 0; first < _users; first += TLane.Count)
        {
            ScoreGroup(first);
            WriteScores(_frame.BeliefRows, first);
        }
    }

    /// <summary>Fills the frame's likelihoods. The priors stay in the denominator of (33), as part of what an antenna tells.</summary>
    [MethodImpl(Compile.Hot)]
    public void ScoreLikelihoods()
    {
        TLane.Step(DetectionPhase.Output, "likelihoods");
        for (int first = 0; first < _users; first += TLane.Count)
        {
            ScoreAntennas(first);
            Row<TLane> idle = _idleLanes[GroupOf(first)];
            for (nint antenna = 0; antenna < idle.Length; antenna++)
            {
                Evidence<TLane> evidence = Evidence<TLane>.OfEach(_totals.Column(antenna), first);
                Row<TLane> scores = _scores[antenna];
                TLane best = _hasIdleSymbol ? _best[antenna] : TLane.Of(0);
                TLane scale = _hasIdleSymbol ? TLane.Of(0) - LogMass(idle[antenna], scores, best) : evidence.LogDensityAtZero;
                for (int symbol = 0; symbol < scores.Length; symbol++)
                {
                    scores[symbol] = _alphabet.Points[symbol].Score(evidence, TLane.Of(0)) - best + scale;
                }
            }

            WriteScores(_frame.LikelihoodRows, first);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static nint GroupOf(int user) => (nint)((uint)user / (uint)TLane.Count);

    /// <summary>An antenna is idle when another one sends: the log-sum of the priors before it and after it.</summary>
    [MethodImpl(Compile.Hot)]
    private static void SumOtherAntennas(Grid<TransmitAntenna, Symbol, TLane> priors, Row<TLane> idle)
    {
        TLane before = TLane.Of(Log2Domain.Impossible), after = before;
        for (int antenna = 0; antenna < idle.Length; antenna++)
        {
            idle[antenna] = before;
            before = LogSum(before, priors[antenna]);
        }

        for (int antenna = idle.Length - 1; antenna >= 0; antenna--)
        {
            idle[antenna] = LogSum(after, idle.Slice(antenna, 1));
            after = LogSum(after, priors[antenna]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static TLane LogSum(TLane start, Row<TLane> logWeights)
    {
        TLane best = Lanes.Largest(start, logWeights);
        return best + LogMass(start, logWeights, best);
    }

    /// <summary>The log-sum of one log-weight and a row of them, less the best of all.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane LogMass(TLane one, Row<TLane> logWeights, TLane best)
    {
        TLane mass = Alphabet<TLane>.Weight(logWeights[0], best);
        foreach (TLane logWeight in logWeights.From(1))
        {
            mass += Alphabet<TLane>.Weight(logWeight, best);
        }

        return TLane.Log2(Alphabet<TLane>.Weight(one, best) + mass);
    }

    [MethodImpl(Compile.Inline)]
    private void WriteScores(Matrix<float> rows, int first)
    {
        Row<TLane> scores = _scores.All;
        for (int codeword = 0; codeword < _places.Length; codeword++)
        {
            _inCallersOrder[codeword] = scores[_places[codeword]];
        }

        Layout.LanesToRows(_inCallersOrder, rows, first);
    }

    /// <summary>
    /// The logarithm of (33), which is normalised antenna by antenna, or without an idle symbol of the numerator of (29).
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ScoreGroup(int first)
    {
        ScoreAntennas(first);
        Row<TLane> idle = _idleLanes[GroupOf(first)];
        for (nint antenna = 0; antenna < idle.Length; antenna++)
        {
            Row<TLane> scores = _scores[antenna];
            if (_hasIdleSymbol)
            {
                TLane best = _best[antenna], logMass = LogMass(idle[antenna], scores, best);
                foreach (ref TLane score in scores)
                {
                    score = score - best - logMass;
                }
            }
            else
            {
                TLane logDensity = Evidence<TLane>.OfEach(_totals.Column(antenna), first).LogDensityAtZero;
                foreach (ref TLane score in scores)
                {
                    score += logDensity;
                }
            }
        }
    }

    /// <summary>Scores every symbol, and finds each antenna's best score, idle included.</summary>
    [MethodImpl(Compile.Hot)]
    private void ScoreAntennas(int first)
    {
        Row<Alphabet<TLane>.Point> points = _alphabet.Points;
        Cursor<TLane> priors = _priorLanes[GroupOf(first)].All.Walk(), scores = _scores.All.Walk();
        Row<TLane> idle = _idleLanes[GroupOf(first)];
        for (nint antenna = 0; antenna < idle.Length; antenna++)
        {
            Evidence<TLane> evidence = Evidence<TLane>.OfEach(_totals.Column(antenna), first);
            TLane best = idle[antenna];
            foreach (ref Alphabet<TLane>.Point point in points)
            {
                TLane score = point.Score(evidence, priors.Next());
                best = TLane.Max(best, score);
                scores.Next() = score;
            }

            _best[antenna] = best;
        }
    }
}
