using System.Runtime.InteropServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Draws the blocks of a <see cref="WeightedExperiment"/>, and weighs the frames that turn out to have errors.</summary>
internal sealed class WeightedTrial : UncodedTrial, ITilt
{
    private readonly Sampler _sampler;
    private readonly SubcarrierProposals _bySubcarriers;
    private readonly FrameWeigher _weigher;
    private readonly int _users, _noisePerFrame;

    /// <summary>For each frame: its proposal, what became of it, the event that it is tilted toward, and its weight if known.</summary>
    private readonly Proposal[] _proposals;
    private readonly FrameKind[] _kinds;
    private readonly List<Change>[] _events;
    private readonly FrameWeight?[] _weights;

    /// <summary>The true gains and the noise of the block.</summary>
    private readonly ComplexF[] _gains, _noise;
    private FrameTilter _tilter;
    private double _n0;
    private Optimality _optimality;

    public WeightedTrial(WeightedExperiment experiment)
        : base(experiment, experiment.Link, experiment.FramesPerBlock)
    {
        (_sampler, _users, _noisePerFrame) = (experiment.Sampler, experiment.Link.Users, experiment.Link.ObservationsPerFrame);
        (_tilter, _weigher) = (new(_sampler.Model), new(_sampler.Model, _sampler.Classes));
        (_bySubcarriers, _proposals) = (new(_sampler), new Proposal[Block.Frames]);
        (_kinds, _weights) = (new FrameKind[Block.Frames], new FrameWeight?[Block.Frames]);
        _events = [.. _kinds.Select(_ => new List<Change>())];
        (_gains, _noise) = (new ComplexF[Block.Frames * _sampler.Model.GainsPerFrame], new ComplexF[Block.Observations.Length]);
        Block.Tilt = this;
    }

    public override void Transmit(long seed, long level, long block, double n0)
    {
        _n0 = n0;
        base.Transmit(seed, level, block, n0);
    }

    public void Apply(Span<ComplexF> gains, Span<ComplexF> noise)
    {
        for (int frame = 0; frame < _kinds.Length; frame++)
        {
            if (_kinds[frame] == FrameKind.Heated)
            {
                _proposals[frame].Heat!.Apply(NoiseOf(noise, frame));
            }
            else if (_kinds[frame] == FrameKind.Tilted)
            {
                _tilter = _tilter.Model == _proposals[frame].Model ? _tilter : new(_proposals[frame].Model);
                _tilter.Tilt(CollectionsMarshal.AsSpan(_events[frame]), GainsOf(gains, frame), NoiseOf(noise, frame), _n0, Random);
            }
        }

        gains.CopyTo(_gains);
        noise.CopyTo(_noise);
    }

    public override void Receive(Receiver receiver, int firstSample, int samples, Counts counts)
    {
        _optimality = receiver.Detector.Optimality;
        base.Receive(receiver, firstSample, samples, counts);
        for (int first = firstSample, end = firstSample + samples; first < end;)
        {
            int frames = Block.Subcarriers is null ? samples : 1;
            CountKinds(_proposals[first], _kinds.AsSpan(first, frames), counts);
            first += frames;
        }
    }

    protected override void DrawSymbols(RandomStream random)
    {
        base.DrawSymbols(random);
        Proposal? common = Block.Subcarriers is null ? _sampler.ProposalAt(_n0) : null;
        for (int frame = 0; frame < _kinds.Length; frame++)
        {
            Proposal proposal = _proposals[frame] = common ?? _bySubcarriers.For(Block.Subcarriers!.Of(frame), _n0);
            _weights[frame] = proposal.Nodes.Length == 0 ? new FrameWeight(1, IsNearAnEvent: true) : null;
            if ((_kinds[frame] = proposal.Draw(random, _events[frame])) == FrameKind.Tilted)
            {
                foreach (Change change in _events[frame])
                {
                    SymbolsOf(frame)[change.User] = change.Sent;
                }

                UnpackSymbols(frame);
            }
        }
    }

    protected override void CountFrame(int frame, ReadOnlySpan<int> wrongBits, Counts counts)
    {
        base.CountFrame(frame, wrongBits, counts);
        if (_weights[frame] is not { IsNearAnEvent: true })
        {
            _weigher.Load(SymbolsOf(frame), GainsOf(_gains, frame), NoiseOf(_noise, frame), _n0);
        }

        Proposal proposal = _proposals[frame];
        double untilted = proposal.UntiltedRatio(NoiseOf(_noise, frame));
        (double weight, bool isNearAnEvent) = _weights[frame] ??= _weigher.Weigh(SymbolsOf(frame), proposal.Nodes, untilted);
        bool isOwnError = !isNearAnEvent && !_weigher.IsNear(SymbolsOf(frame), wrongBits);

        // Heat looks for errors that need a strong noise. A detector of which nothing is known may have a floor that needs none.
        counts.Weighted.AddFrame(wrongBits, weight, isOwnError, _optimality == Optimality.Unknown ? proposal.PlainShare : untilted);
    }

    /// <summary>Counts how some frames of one proposal were drawn.</summary>
    private void CountKinds(Proposal proposal, ReadOnlySpan<FrameKind> kinds, Counts counts)
    {
        double leftOut = _optimality == Optimality.Unknown ? 1
            : Math.Min(proposal.LeftOut + (_optimality == Optimality.Near ? proposal.OwnErrors : 0), 1);

        // Rounded, so that the product is exact however a block is cut.
        counts.Weighted[Sum.LeftOut].Add(kinds.Length * (double)(float)leftOut);
        counts.Weighted[Sum.PlainFrames].Add(kinds.Count(FrameKind.Plain));
        FrameKind probe = proposal.Heat is null ? FrameKind.Plain : FrameKind.Heated;
        counts.Weighted[Sum.Probes].Add(_optimality == Optimality.Near ? kinds.Count(probe) : 0);
    }

    private Span<int> SymbolsOf(int frame) => Symbols.AsSpan(frame * _users, _users);

    private Span<ComplexF> GainsOf(Span<ComplexF> block, int frame) =>
        block.Slice(frame * _sampler.Model.GainsPerFrame, _sampler.Model.GainsPerFrame);

    private Span<ComplexF> NoiseOf(Span<ComplexF> block, int frame) => block.Slice(frame * _noisePerFrame, _noisePerFrame);
}
