using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Sampling;

/// <summary>What importance sampling knows of a link at every noise level, and its proposal for each. Threads share one.</summary>
internal sealed class Sampler
{
    private readonly Lock _lock = new();
    private Proposal? _last;

    public Sampler(Link link, double effort = 1)
    {
        (Model, Effort) = (new(link), effort);

        // Changes that are alike where all edges have one gain are alike on any subcarriers.
        Classes = new(link.RedrawsEachFrame ? Model.On(new int[Model.Graph.Edges]) : Model);
        Cancellations = Cancellations.For(Model, Classes);
        KnowsGains = link.Channel.EstimationError == 0;
    }

    private Sampler(Sampler other, GainModel model) =>
        (Model, Effort, Classes, Cancellations, KnowsGains) = (model, other.Effort, other.Classes, other.Cancellations, other.KnowsGains);

    public GainModel Model { get; }

    /// <summary>The share of its usual work that a search may take.</summary>
    public double Effort { get; }

    public ChangeClasses Classes { get; }

    public Cancellations? Cancellations { get; }

    /// <summary>Whether the receiver does. Otherwise it has errors that no event describes.</summary>
    public bool KnowsGains { get; }

    /// <summary>For a link that <see cref="Link.RedrawsEachFrame"/>, the sampler of the frames on some subcarriers.</summary>
    public Sampler On(ReadOnlySpan<int> subcarriers) => new(this, Model.On(subcarriers));

    /// <summary>The first thread to ask searches the level's events. A run takes one level at a time, so only the last is kept.</summary>
    public Proposal ProposalAt(double n0)
    {
        lock (_lock)
        {
            return _last = _last?.N0 == n0 ? _last : new(this, n0, EventList.At(this, n0));
        }
    }
}
