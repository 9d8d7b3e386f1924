using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// What Algorithms 2 to 4 of Xiang, Liu, Yang and Hanzo, "Low Complexity Detection for Spatial Modulation Aided Sparse Code Division
/// Multiple Access", have in common; the equation numbers are theirs. Each transmit antenna of each user is a node of its own. The
/// algorithms differ in how a node answers its observations.
/// </summary>
internal abstract class SpatialKernel<TLane> : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    private const int DefaultIterations = 15;

    private readonly FrameBeliefs<TLane> _frameBeliefs;
    private readonly int _users;
    private readonly int _cancellationPeriod, _refreshPeriod;
    private readonly bool _cancels;
    private readonly Row<UserGroup> _activeUsers;
    private readonly Row<Share> _shares;

    protected SpatialKernel(KernelSetup setup, CodebookFactors factors, bool hasIdleSymbol, int refreshPeriod = 1)
    {
        Iterations = setup.Options.Iterations ?? DefaultIterations;
        (_users, _cancels, _cancellationPeriod) = (setup.Graph.Users, hasIdleSymbol, setup.Options.CancellationPeriod);
        _refreshPeriod = refreshPeriod;
        Alphabet = new(setup.Workspace, factors.Alphabet);
        UserLanes = new(setup, factors);
        Residuals = new(setup, UserLanes);
        _frameBeliefs = new(setup);
        Beliefs = new(setup, factors, Alphabet, _frameBeliefs, hasIdleSymbol);
        Exchanges = new(setup.Workspace, UserLanes.Vectors, factors.Patterns.Count);
        _activeUsers = setup.Workspace.Scratch<UserGroup>(Layout.LanesFor<TLane>(_users));
        Scores = new(setup.Workspace, factors.Patterns.Count, Alphabet.Count);
        _shares = setup.Workspace.Copy<Share>([.. Enumerable.Range(0, _users).Select(ShareOf)]);
    }

    public override int Iterations { get; }

    public override float LargestSample => Gaussians.LargestSample;

    protected Alphabet<TLane> Alphabet { get; }

    protected UserLanes<TLane> UserLanes { get; }

    protected Residuals<TLane> Residuals { get; }

    protected AntennaBeliefs<TLane> Beliefs { get; }

    protected Grid<SampleVector, TransmitAntenna, Exchange<TLane>> Exchanges { get; }

    /// <summary>Room for one score per codeword.</summary>
    protected Grid<TransmitAntenna, Symbol, TLane> Scores { get; }

    protected string Structure => $"{Scores.Rows} antenna(s) × {Alphabet.Count} symbol(s)";

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            Start(batch, frame);
            for (int iteration = 0; iteration < Iterations; iteration++)
            {
                Iterate(iteration, batch.WantsHistory);
                if (batch.WantsHistory)
                {
                    Beliefs.ScoreCodewords();
                    _frameBeliefs.WriteIteration(batch, frame, iteration);
                }
            }

            Beliefs.ScoreCodewords();
            if (batch.WantsExtrinsic)
            {
                Beliefs.ScoreLikelihoods();
            }

            _frameBeliefs.Write<SumProduct>(batch, frame);
        }
    }

    /// <summary>
    /// For each antenna and observation of these users, replaces the evidence by the signal that the antenna expects to leave there.
    /// </summary>
    protected abstract void SendMessages(UserGroup users);

    /// <summary>Renews what these users' messages are made from, if that is kept from one iteration to the next.</summary>
    protected virtual void RefreshBeliefs(UserGroup users)
    {
    }

    private Share ShareOf(int user)
    {
        (int first, int vectors) = (UserLanes.FirstVector(user), UserLanes.VectorsOf(user));
        return new(first, Exchanges.Slice(first, vectors), UserLanes.Gains.Slice(first, vectors).All, Beliefs.Users[user].Totals);
    }

    /// <summary>Reads a frame and sends the first messages, (16) and (17), which are those of no evidence.</summary>
    [MethodImpl(Compile.Hot)]
    private void Start(in FrameBatch batch, int frame)
    {
        TLane.Step(DetectionPhase.Setup, "scaling and spreading");
        FrameScale scale = batch.ScaleOf(frame, Gaussians.LargestSample);
        UserLanes.ReadGains(batch.Gains.GetRowSpan(frame), scale.Gain);
        Residuals.ReadObservations(batch.Observations.GetRowSpan(frame), scale.Observation);
        if (batch.HasPriors || frame == 0)
        {
            _frameBeliefs.ReadPriors(batch, frame);
            Beliefs.SplitPriors(areFlat: !batch.HasPriors);
        }

        Beliefs.ForgetEvidence();
        Exchanges.All.Span.Clear();
        for (int group = 0, first = 0; group < _activeUsers.Length; group++, first += TLane.Count)
        {
            _activeUsers[group] = new(first, Lanes.Mask<TLane>(_users - first));
            RefreshBeliefs(_activeUsers[group]);
            SendMessages(_activeUsers[group]);
        }
    }

    /// <summary>Takes the users a group at a time from evidence to messages, while their data is in the cache.</summary>
    [MethodImpl(Compile.Hot)]
    private void Iterate(int iteration, bool wantsHistory)
    {
        if (_cancels && typeof(TLane) == typeof(CountingLane))
        {
            Tally.Current.AddActiveEdges(iteration, Residuals.ActiveEdges);
        }

        if (Residuals.ActiveEdges == 0)
        {
            return;
        }

        TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
        Residuals.Update();
        bool isLast = iteration == Iterations - 1, cancelsNow = _cancels && !isLast && (iteration + 1) % _cancellationPeriod == 0;
        bool refreshesNow = (iteration + 1) % _refreshPeriod == 0, needsTotals = refreshesNow || cancelsNow || isLast || wantsHistory;
        foreach (ref UserGroup group in _activeUsers)
        {
            if (group.IsEmpty)
            {
                continue;
            }

            CollectEvidence(group);
            if (needsTotals)
            {
                SumEvidence(group);
            }

            group = cancelsNow ? CancelReliable(group) : group;
            if (isLast || group.IsEmpty)
            {
                continue;
            }

            if (refreshesNow)
            {
                RefreshBeliefs(group);
            }

            SendMessages(group);
        }

        if (cancelsNow)
        {
            Residuals.DropCancelledEdges();
        }
    }

    /// <summary>α and β of (19) and (20) for each antenna and observation, and from them the terms of (23) and (24).</summary>
    [MethodImpl(Compile.Hot)]
    private void CollectEvidence(UserGroup users)
    {
        foreach (int user in users)
        {
            ref Share own = ref _shares[user];
            int vector = own.FirstVector, end = vector + own.Exchanges.Rows;
            Cursor<ComplexLane<TLane>> gains = own.Gains.Walk();
            Cursor<Exchange<TLane>> exchanges = own.Exchanges.All.Walk();
            do
            {
                Normal<TLane> residual = Residuals.Heard(vector, slot: 0);
                for (int left = Exchanges.Columns; left != 0; left--)
                {
                    ref Exchange<TLane> antenna = ref exchanges.Next();
                    TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Interference);
                    Normal<TLane> others = residual.Restoring(antenna.Signal);
                    TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Evidence);
                    antenna.Evidence = Evidence<TLane>.Through(gains.Next(), others);
                }
            }
            while (++vector < end);
        }
    }

    /// <summary>The sums of (23) and (24). In a loop of their own, the sums across lanes need not wait for the divisions.</summary>
    [MethodImpl(Compile.Hot)]
    private void SumEvidence(UserGroup users)
    {
        foreach (int user in users)
        {
            ref Share own = ref _shares[user];
            Evidence<TLane>.StoreTotals(own.Exchanges.As<TransmitAntenna, Evidence<TLane>>(), own.Totals);
        }
    }

    /// <summary>(34), for each user whose best codeword is above the threshold. Its belief stays as it is. Returns who is left.</summary>
    [MethodImpl(Compile.Hot)]
    private UserGroup CancelReliable(UserGroup users)
    {
        TLane.Step(DetectionPhase.Iteration, StepNames.Spatial.Cancellation);
        uint reliable = Beliefs.Decide(users.First, out TLane decisions);
        foreach (int user in users with { Members = users.Members & reliable })
        {
            (int antenna, int symbol) = Math.DivRem(float.ConvertToIntegerNative<int>(decisions.Lane(user - users.First)), Alphabet.Count);
            for (int vector = UserLanes.FirstVector(user); vector < UserLanes.FirstVector(user + 1); vector++)
            {
                Residuals.Send(vector, slot: 0, new(UserLanes.Gains[vector, antenna] * Alphabet.Value(symbol), TLane.Of(0)));
            }

            Residuals.Cancel(user);
        }

        return users with { Members = users.Members & ~reliable };
    }

    /// <summary>One user's part of the arrays.</summary>
    private readonly record struct Share(
        int FirstVector,
        Grid<SampleVector, TransmitAntenna, Exchange<TLane>> Exchanges,
        Row<ComplexLane<TLane>> Gains,
        Row<Quad<float>> Totals);
}
