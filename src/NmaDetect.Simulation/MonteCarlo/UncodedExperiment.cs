using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Random bits straight onto the link, each decided by the sign of its LLR. A sample is the frames of one fade.</summary>
internal sealed class UncodedExperiment(Link link, bool perIteration) : Experiment(link)
{
    public override int FramesPerSample { get; } = FramesOfFade(link);

    public override int BitsPerSample => FramesPerSample * Link.BitsPerFrame;

    public override int SamplesPerBlock { get; } = Math.Max(1, link.FramesPerBlock / link.Channel.Coherence);

    public override int IterationsCounted(Receiver receiver) => perIteration && !receiver.Detector.IsCustom ? receiver.Iterations : 0;

    public override Trial CreateTrial() => new UncodedTrial(this, Link, FramesPerBlock);

    /// <summary>A fade is made in one piece, so all its frames must fit in memory.</summary>
    private static int FramesOfFade(Link link) => Limits.Check(
        link.Channel.Coherence, Limits.Values / Math.Max(link.GainsPerFrame, link.ObservationsPerFrame), "coherence",
        "Use fewer frames a fade, or a smaller system.");
}
