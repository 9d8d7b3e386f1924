using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// Runs each block of another experiment on random sparse codes of its own. The frames of a block share those, so together they are
/// one sample, and the variance between samples includes that between codes.
/// </summary>
internal sealed class RedrawnExperiment : Experiment
{
    /// <summary>With fewer, the spread between them is barely known.</summary>
    private const int FewestCodes = 30;

    private readonly Func<Link, Experiment> _experimentOn;

    /// <summary>That on any one code, for the sizes that all have.</summary>
    private readonly Experiment _any;

    private RedrawnExperiment(Link link, Func<Link, Experiment> experimentOn)
        : base(link) => (_experimentOn, _any) = (experimentOn, experimentOn(link));

    public override int FramesPerSample => _any.FramesPerBlock;

    public override int BitsPerSample => _any.SamplesPerBlock * _any.BitsPerSample;

    public override int SamplesPerBlock => 1;

    public override int FewestSamples => FewestCodes;

    public override int? CodeBlocksPerSample => _any.SamplesPerBlock * _any.CodeBlocksPerSample;

    public override Sampler? Sampler => _any.Sampler;

    public override double CodeRate => _any.CodeRate;

    public override string? Description => _any.Description;

    /// <summary>An experiment on a link, redrawn for each block if the link has codes that it does not redraw itself.</summary>
    public static Experiment IfNeeded(Link link, Func<Link, Experiment> experimentOn) =>
        link.RedrawsEachBlock ? new RedrawnExperiment(link, experimentOn) : experimentOn(link);

    /// <summary>The experiment on the codes of one graph seed.</summary>
    public Experiment On(int graphSeed) => _experimentOn(Link.Codes!.LinkOf(graphSeed).Over(Link.Channel));

    public override int IterationsCounted(Receiver receiver) => _any.IterationsCounted(receiver);

    public override Trial CreateTrial() => new RedrawnTrial(this);
}
