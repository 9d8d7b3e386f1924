using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// How the frames of one noise level are drawn: some plainly, some with <see cref="Heat"/> where that helps, and the others each
/// toward one event of a list. The list is kept as a tree, in which an event is its parent and one more user. Immutable.
/// </summary>
internal sealed class Proposal
{
    /// <summary>Shares of the frames.</summary>
    private const double Tilted = 0.5, TiltedBesideHeat = 0.25, Heated = 0.5, TiltedInDoubt = 0.125;

    /// <summary>Shares of the tilted frames. The rest go to all events by their mass.</summary>
    private const double ForSingleUsers = 0.1, ForEachUserAlike = 0.35;

    /// <summary>
    /// Messages go astray where several resources are in doubt at once. Heat finds that only where nothing fades. Elsewhere the MPA's
    /// own errors are taken as this much of the mass of the events with three users or more: a rule of thumb, which coverage tests.
    /// </summary>
    private const double OwnErrorsPerLargeEvent = 0.5;

    private readonly ChangeClasses _classes;
    private readonly List<EventClass> _events;
    private readonly double[] _cumulative;

    public Proposal(Sampler sampler, double n0, EventList list)
    {
        Model = sampler.Model;
        (_classes, N0, LeftOut) = (sampler.Classes, n0, sampler.KnowsGains ? list.LeftOut : double.PositiveInfinity);
        Heat = list.Events.Count > 0 && sampler.KnowsGains ? Heat.For(sampler.Model, n0, list.Mean(known => -known.LogChernoff)) : null;
        OwnErrors = Heat is null || sampler.Model.Fades ? list.Mean(known => known.Users >= 3 ? OwnErrorsPerLargeEvent : 0) : 0;
        double tilted = list.Events.Count == 0 ? 0
            : Heat is not null ? TiltedBesideHeat
            : LeftOut + OwnErrors > EventList.LeftOutInDoubt ? TiltedInDoubt
            : Tilted;
        PlainShare = 1 - tilted - (Heat is null ? 0 : Heated);
        (_events, List<int> firstChild) = ByGeneration(list.Events);
        double[] shares = SharesOf(sampler.Model.Graph.Users, tilted);
        Nodes = [.. _events.Select((known, index) => new Node(
            known.Last, firstChild[index], firstChild[index + 1],
            shares[index] > 0 ? Math.Log(shares[index] / known.PerFrame) - known.LogChernoff : double.NegativeInfinity))];
        double sum = 0;
        _cumulative = Array.ConvertAll(shares, share => sum += share);
    }

    public GainModel Model { get; }

    public double N0 { get; }

    /// <summary>The share of the frames that stay as they are drawn. No weight is above its inverse.</summary>
    public double PlainShare { get; }

    public Heat? Heat { get; }

    /// <summary>The events. Those of single users come first, in the order of their classes. Empty if all frames are plain.</summary>
    public Node[] Nodes { get; }

    /// <summary>The errors of an optimal detector that no frame is tilted toward, over those that some are.</summary>
    public double LeftOut { get; }

    /// <summary>What an MPA may add to <see cref="LeftOut"/>.</summary>
    public double OwnErrors { get; }

    /// <summary>The density of the frames that are not tilted, over the true density, at a frame's noise.</summary>
    public double UntiltedRatio(ReadOnlySpan<ComplexF> noise) => PlainShare + (Heat is null ? 0 : Heated * Heat.Ratio(noise));

    /// <summary>Draws what becomes of a frame. A tilted one gets a change for each user of its event.</summary>
    public FrameKind Draw(RandomStream random, List<Change> changes)
    {
        changes.Clear();
        double draw = random.NextUniform();
        int index = Array.BinarySearch(_cumulative, draw);
        for (EventClass? part = _events.ElementAtOrDefault(index < 0 ? ~index : index); part is not null; part = part.Parent)
        {
            ReadOnlySpan<Change> members = _classes[part.Last];
            changes.Add(members[(int)(random.NextUniform() * members.Length)]);
        }

        return changes.Count > 0 ? FrameKind.Tilted : Heat is not null && draw < 1 - PlainShare ? FrameKind.Heated : FrameKind.Plain;
    }

    /// <summary>The events with the children of each side by side, and where those start. One more index ends the last.</summary>
    private static (List<EventClass> Events, List<int> FirstChild) ByGeneration(IEnumerable<EventClass> events)
    {
        ILookup<EventClass?, EventClass> children = events.ToLookup(known => known.Parent);
        List<EventClass> inOrder = [.. children[null]];
        List<int> firstChild = [inOrder.Count];
        for (int index = 0; index < inOrder.Count; index++)
        {
            inOrder.AddRange(children[inOrder[index]]);
            firstChild.Add(inOrder.Count);
        }

        return (inOrder, firstChild);
    }

    /// <summary>
    /// The probability that a frame is tilted toward each event. Mass alone would starve single users where large events overlap, and
    /// strong users beside weak ones.
    /// </summary>
    private double[] SharesOf(int users, double total)
    {
        const double Nothing = EventList.LeastMass * EventList.LeastMass;
        double[] ofUser = new double[users];
        foreach (EventClass known in _events)
        {
            foreach (EventClass part in known.Lineage)
            {
                ofUser[_classes.UserOf(part.Last)] += known.Mass;
            }
        }

        (double all, double single) = (_events.Sum(known => known.Mass), _events.Sum(known => known.Users == 1 ? known.Mass : 0));
        double[] shares = [.. _events.Select(known => known.Mass < Nothing ? 0 : known.Mass * (
            ((1 - ForSingleUsers - ForEachUserAlike) / all)
            + (known.Users == 1 ? ForSingleUsers / single : 0)
            + known.Lineage.Sum(part => ForEachUserAlike / users / ofUser[_classes.UserOf(part.Last)])))];
        double sum = shares.Sum();
        return Array.ConvertAll(shares, share => total * share / sum);
    }

    /// <summary>A listed event.</summary>
    /// <param name="Class">The class of its last user's change.</param>
    /// <param name="FirstChild">The nodes that add one more user lie side by side, from here.</param>
    /// <param name="EndOfChildren">And up to here.</param>
    /// <param name="LogFactor">An event of it adds exp(this + ℓ / 2) to the ratio of the proposal's density to the true one.</param>
    internal readonly record struct Node(int Class, int FirstChild, int EndOfChildren, double LogFactor);
}
