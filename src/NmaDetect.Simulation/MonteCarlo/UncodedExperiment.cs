using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Random bits straight onto the link, each decided by the sign of its LLR. A sample is a frame.</summary>
internal sealed class UncodedExperiment(Link link, bool perIteration) : Experiment(link)
{
    public override int FramesPerSample => 1;

    public override int BitsPerSample => Link.BitsPerFrame;

    public override int SamplesPerBlock { get; } = link.FramesPerBlock;

    public override int IterationsCounted(Receiver receiver) => perIteration && !receiver.Detector.IsCustom ? receiver.Iterations : 0;

    public override Trial CreateTrial() => new UncodedTrial(this, Link, SamplesPerBlock);
}
