using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Importance sampling without a code: frames are drawn toward errors, and each error counts with its frame's weight.</summary>
/// <param name="link">What they pass.</param>
/// <param name="forOneBlock">Whether the link serves just one block. That is then longer and the search for events shorter.</param>
internal sealed class WeightedExperiment(Link link, bool forOneBlock) : Experiment(link)
{
    /// <summary>With these, setting up a link of 18 users takes about as long as detecting its block.</summary>
    private const int Longer = 2, MostFrames = 1024;
    private const double ShortSearch = 0.02;

    public override Sampler Sampler { get; } = new(link, forOneBlock ? ShortSearch : 1);

    public override int FramesPerSample => 1;

    public override int BitsPerSample => Link.BitsPerFrame;

    public override int SamplesPerBlock => forOneBlock ? Math.Min(Longer * Link.FramesPerBlock, MostFrames) : Link.FramesPerBlock;

    public override string Description => "importance: frames are drawn toward errors, and each error counts with its frame's weight";

    public override Trial CreateTrial() => new WeightedTrial(this);
}
