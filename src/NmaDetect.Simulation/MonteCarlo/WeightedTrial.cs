using System.Runtime.InteropServices;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Draws the blocks of a <see cref="WeightedExperiment"/>, and weighs the frames that turn out to have errors.</summary>
internal sealed class WeightedTrial : UncodedTrial, ITilt
{
    /// <summary>An optimal detector errs where some event is about as likely as the truth. Below this ℓ, an error is the detector's own.</summary>
    private const double Unexplained = -6;

    private readonly WeightedExperiment _experiment;
    private readonly FrameTilter _tilter;
    private readonly FrameWeigher _weigher;
    private readonly int _users, _gainsPerFrame, _noisePerFrame;

    /// <summary>For each frame, the event that it is tilted toward, and its weight once a detector has needed it.</summary>
    private readonly List<Change>[] _events;
    private readonly (double Weight, double Nearest)?[] _weights;

    /// <summary>The true gains and the noise of the block.</summary>
    private readonly ComplexF[] _gains, _noise;
    private Proposal? _proposal;

    public WeightedTrial(WeightedExperiment experiment)
        : base(experiment, experiment.Link, experiment.FramesPerBlock)
    {
        (_experiment, _tilter, _weigher) = (experiment, new(experiment.Model), new(experiment.Model, experiment.Classes));
        (_users, _gainsPerFrame, _noisePerFrame) = (experiment.Link.Users, experiment.Model.GainsPerFrame, experiment.Link.ObservationsPerFrame);
        _events = [.. Enumerable.Range(0, Block.Frames).Select(_ => new List<Change>())];
        _weights = new (double, double)?[Block.Frames];
        (_gains, _noise) = (new ComplexF[Block.Frames * _gainsPerFrame], new ComplexF[Block.Frames * _noisePerFrame]);
        Block.Tilt = this;
    }

    private Proposal Proposal => _proposal!;

    public override void Transmit(long seed, long level, long block, double n0)
    {
        _proposal = _proposal?.N0 == n0 ? _proposal : _experiment.ProposalAt(n0);
        Array.Fill(_weights, Proposal.Nodes.Length == 0 ? (1, 0) : null);
        base.Transmit(seed, level, block, n0);
    }

    public void Apply(Span<ComplexF> gains, Span<ComplexF> noise)
    {
        for (int frame = 0; frame < _events.Length; frame++)
        {
            if (_events[frame].Count > 0)
            {
                _tilter.Tilt(CollectionsMarshal.AsSpan(_events[frame]), GainsOf(gains, frame), NoiseOf(noise, frame), Proposal.N0, Random);
            }
        }

        gains.CopyTo(_gains);
        noise.CopyTo(_noise);
    }

    public override void Receive(Receiver receiver, int firstSample, int samples, Counts counts)
    {
        base.Receive(receiver, firstSample, samples, counts);

        // Rounded so that the product is exact, however a block is cut.
        double leftOut = Doubts.About(receiver, _experiment.Link) is null ? (float)Proposal.LeftOut : 1;
        counts.Weighted.LeftOut.Add(samples * leftOut);
        counts.Weighted.PlainFrames.Add(_events.Skip(firstSample).Take(samples).Count(changes => changes.Count == 0));
    }

    protected override void DrawSymbols(RandomStream random)
    {
        base.DrawSymbols(random);
        for (int frame = 0; frame < _events.Length; frame++)
        {
            Proposal.Draw(random, _events[frame]);
            foreach (Change change in _events[frame])
            {
                Symbols[(frame * _users) + change.User] = change.Sent;
            }

            UnpackSymbols(frame);
        }
    }

    protected override void CountFrame(int frame, ReadOnlySpan<int> wrongBits, Counts counts)
    {
        base.CountFrame(frame, wrongBits, counts);
        (double weight, double nearest) = _weights[frame] ??=
            _weigher.Weigh(Symbols.AsSpan(frame * _users, _users), GainsOf(_gains, frame), NoiseOf(_noise, frame), Proposal);
        WeightedSums sums = counts.Weighted;
        (int bits, int symbols) = (0, 0);
        for (int user = 0; user < _users; user++)
        {
            double weighted = weight * wrongBits[user];
            sums.BitErrorsOf(user).Add(weighted);
            sums.SquaredBitErrorsOf(user).Add(weighted * weighted);
            (bits, symbols) = (bits + wrongBits[user], symbols + Math.Sign(wrongBits[user]));
        }

        sums.BitErrors.Add(weight * bits);
        sums.SquaredBitErrors.Add(weight * bits * weight * bits);
        sums.FrameErrors.Add(weight);
        sums.SymbolErrors.Add(weight * symbols);
        sums.UnexplainedBitErrors.Add(nearest < Unexplained ? weight * bits : 0);
    }

    private Span<ComplexF> GainsOf(Span<ComplexF> block, int frame) => block.Slice(frame * _gainsPerFrame, _gainsPerFrame);

    private Span<ComplexF> NoiseOf(Span<ComplexF> block, int frame) => block.Slice(frame * _noisePerFrame, _noisePerFrame);
}
