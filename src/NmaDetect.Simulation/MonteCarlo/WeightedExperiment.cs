using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Importance sampling without a code: frames are drawn toward errors, and each error counts with its frame's weight.</summary>
internal sealed class WeightedExperiment(Link link) : Experiment(link)
{
    public Sampler Sampler { get; } = new(link);

    public override int FramesPerSample => 1;

    public override int BitsPerSample => Link.BitsPerFrame;

    public override int SamplesPerBlock => Link.FramesPerBlock;

    public override bool IsWeighted => true;

    public override string Description => "importance: frames are drawn toward errors, and each error counts with its frame's weight";

    public override Trial CreateTrial() => new WeightedTrial(this);
}
