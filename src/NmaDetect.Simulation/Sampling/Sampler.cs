using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Sampling;

/// <summary>What importance sampling knows of a link at every noise level, and its proposal for each. Threads share one.</summary>
internal sealed class Sampler
{
    private readonly Lock _lock = new();
    private Proposal? _last;

    public Sampler(Link link)
    {
        Model = new(link);
        Classes = new(Model);
        Cancellations = Cancellations.For(Model, Classes);
        KnowsGains = link.Channel.EstimationError == 0;
    }

    public GainModel Model { get; }

    public ChangeClasses Classes { get; }

    public Cancellations? Cancellations { get; }

    /// <summary>Whether the receiver does. Otherwise it has errors that no event describes.</summary>
    public bool KnowsGains { get; }

    /// <summary>The first thread to ask searches the level's events. A run takes one level at a time, so only the last is kept.</summary>
    public Proposal ProposalAt(double n0)
    {
        lock (_lock)
        {
            return _last = _last?.N0 == n0 ? _last : new(this, n0, EventList.At(this, n0));
        }
    }
}
