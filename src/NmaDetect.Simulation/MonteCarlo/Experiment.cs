using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// What is sent over a link and how its errors are counted. A <i>sample</i> is the smallest stretch of frames whose errors are
/// independent of all others: one frame without a code, and with one, the frames that carry a code block of every user.
/// A <i>block</i> is the samples that are made at a time, from one restart of the random numbers. Immutable.
/// </summary>
internal abstract class Experiment(Link link)
{
    /// <summary>
    /// A few bad codes make the errors of a block, or a frame's weight, so skewed that the normal quantile covers only about 92%. This
    /// one is measured, on systems whose exact mean is known.
    /// </summary>
    private const double QuantileOverCodes = 2.25;

    public Link Link => link;

    public abstract int FramesPerSample { get; }

    /// <summary>Information bits.</summary>
    public abstract int BitsPerSample { get; }

    /// <summary>It must depend on the scenario alone, never on the CPU.</summary>
    public abstract int SamplesPerBlock { get; }

    public int FramesPerBlock => SamplesPerBlock * FramesPerSample;

    /// <summary>The code blocks in a sample; null without a code.</summary>
    public virtual int? CodeBlocksPerSample => null;

    /// <summary>Whether errors count with weights, as importance sampling has them.</summary>
    public bool IsWeighted => Sampler is not null;

    /// <summary>What importance sampling knows of the link, or null for plain counting.</summary>
    public virtual Sampler? Sampler => null;

    /// <summary>The standard deviations on each side of a 95% interval.</summary>
    public double Quantile => link.RedrawsEachBlock || (link.RedrawsEachFrame && IsWeighted) ? QuantileOverCodes : BerEstimate.Quantile;

    /// <summary>The samples that a point needs before its errors or its interval can end it.</summary>
    public virtual int FewestSamples => 1;

    /// <summary>Information bits over sent bits.</summary>
    public virtual double CodeRate => 1;

    /// <summary>A line for the header, or null.</summary>
    public virtual string? Description => null;

    /// <summary>The length of <see cref="Counts.BitErrorsPerIteration"/> that trials fill for a receiver; 0 for none.</summary>
    public virtual int IterationsCounted(Receiver receiver) => 0;

    /// <summary>Counts that are all 0, with room for some iterations.</summary>
    public Counts CreateCounts(int iterations) => new(iterations, link.Users, IsWeighted);

    /// <summary>The working memory of one thread.</summary>
    public abstract Trial CreateTrial();
}
