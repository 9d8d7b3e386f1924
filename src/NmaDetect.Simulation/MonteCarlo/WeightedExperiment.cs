using System.Collections.Concurrent;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Importance sampling without a code: frames are drawn toward errors, and each error counts with its frame's weight.</summary>
internal sealed class WeightedExperiment : Experiment
{
    private readonly ConcurrentDictionary<double, Lazy<Proposal>> _proposals = [];

    public WeightedExperiment(Link link)
        : base(link)
    {
        Model = new(link);
        Classes = new(Model);
    }

    public GainModel Model { get; }

    public ChangeClasses Classes { get; }

    public override int FramesPerSample => 1;

    public override int BitsPerSample => Link.BitsPerFrame;

    public override int SamplesPerBlock => Link.FramesPerBlock;

    public override bool IsWeighted => true;

    public override string Description => "importance: half of the frames are drawn toward error events, and errors count with weights";

    /// <summary>The first thread to ask for a level searches its events. A run takes one level at a time, so only the last is kept.</summary>
    public Proposal ProposalAt(double n0)
    {
        if (!_proposals.ContainsKey(n0))
        {
            _proposals.Keys.Where(level => level != n0).ToList().ForEach(level => _proposals.TryRemove(level, out _));
        }

        return _proposals.GetOrAdd(n0, level => new(() => Proposal.For(Model, Classes, level))).Value;
    }

    public override Trial CreateTrial() => new WeightedTrial(this);
}
