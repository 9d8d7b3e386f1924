using System.Runtime.InteropServices;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// Finds the events that matter at one noise level. An event grows from its first user, resource by resource, by one neighbour at a
/// time, so each connected set of users is met once. Where there are too many events to grow, they are thinned at random: one that is
/// kept with probability p stands for 1 / p (Knuth, "Estimating the efficiency of backtrack programs"). So the search also measures
/// the events that it does not find.
/// </summary>
internal sealed class EventSearch
{
    /// <summary>The work to spend on events of one size, in about a complex product each.</summary>
    private const double WorkPerSize = 2e7;

    /// <summary>Further work for all sizes together, to keep the threshold of thinning down to this share of the mass.</summary>
    private const double SpareWork = 2e8, WantedThreshold = 2e-3;

    /// <summary>An event that promises less than this share of the mass so far is thinned even if there is time for it.</summary>
    private const double Negligible = 1e-5;

    /// <summary>Shares of that mass below which an event is not even kept, and does not even take part in the thinning.</summary>
    private const double NeverListed = 1e-8, NeverGrown = 1e-11;

    /// <summary>Events of a thinning's threshold in mass are all missed with a probability of 1 / e. Three times that, with 5%.</summary>
    private const double MissedThresholds = 3;
    private const int MostUsers = 24;

    private readonly GainModel _model;
    private readonly ChangeClasses _classes;
    private readonly Cancellations? _cancellations;
    private readonly EventSignal _signal;
    private readonly RandomStream _random = new();
    private readonly List<EventClass> _found = [];
    private readonly List<Place> _places = [];
    private readonly double _n0, _workPerSize;
    private List<Branch> _branches = [];
    private double _threshold, _spareWork;

    /// <summary>Starts with the events of one user.</summary>
    public EventSearch(Sampler sampler, double n0)
    {
        (_model, _classes, _cancellations, _signal, _n0) = (sampler.Model, sampler.Classes, sampler.Cancellations, new(sampler.Model), n0);
        (_workPerSize, _spareWork) = (sampler.Effort * WorkPerSize, sampler.Effort * SpareWork);
        for (int user = 0; user < _model.Graph.Users; user++)
        {
            Extend(parent: null, new Change[1], new(Resource: 0, Edge: -1, user), standsFor: 1);
        }
    }

    /// <summary>The events of one user, and after <see cref="Finish"/> the larger ones, each after its parent.</summary>
    public IReadOnlyList<EventClass> Found => _found;

    /// <summary>An unbiased estimate of the <see cref="EventClass.Mass"/> of all events up to the size reached, found or not.</summary>
    public double Mass { get; private set; }

    /// <summary>How much more mass the thinning may have hidden.</summary>
    public double Hidden => MissedThresholds * _threshold;

    public void Finish()
    {
        for (int users = 1; users < MostUsers && _branches.Count > 0; users++)
        {
            List<Branch> parents = Thin(_branches);
            _branches = [];
            parents.ForEach(Grow);
        }

        Mass += _branches.Sum(branch => branch.Promise);
    }

    /// <summary>About the lowest threshold, from a given one up, at which the branches that are kept take no more than some work.</summary>
    private static double ThresholdFor(List<Branch> branches, double work, double least)
    {
        double threshold = Math.Max(least, EventList.LeastMass * Negligible);
        for (double needed; (needed = WorkAt(branches, threshold)) > work;)
        {
            threshold *= Math.Max(needed / work, 1.25);
        }

        return threshold;
    }

    private static double WorkAt(List<Branch> branches, double threshold) =>
        branches.Sum(branch => Math.Min(branch.Promise / threshold, 1) * branch.Work);

    /// <summary>Keeps each with the probability promise / threshold, by systematic sampling.</summary>
    private List<Branch> Thin(List<Branch> branches)
    {
        double threshold = Math.Min(
            ThresholdFor(branches, _workPerSize, Negligible * Mass),
            ThresholdFor(branches, _workPerSize + (_spareWork / 2), Math.Max(WantedThreshold * Mass, _threshold)));
        _spareWork -= Math.Max(WorkAt(branches, threshold) - _workPerSize, 0);
        List<Branch> kept = [];
        double due = _random.NextUniform();
        foreach (Branch branch in branches)
        {
            double chance = Math.Min(branch.Promise / threshold, 1);
            _threshold = chance < 1 ? Math.Max(_threshold, threshold) : _threshold;
            if ((due += chance) >= 1)
            {
                due--;
                kept.Add(branch with { StandsFor = branch.StandsFor / chance });
            }
        }

        return kept;
    }

    private void Grow(Branch branch)
    {
        Change[] changes = [.. branch.Event.Lineage.Reverse().Select(part => _classes[part.Last][0]), default];
        _signal.Load(changes.AsSpan(..^1));
        foreach (Place place in PlacesAfter(branch.Place, changes.AsSpan(..^1)).ToArray())
        {
            Extend(branch.Event, changes, place, branch.StandsFor);
        }
    }

    /// <summary>Adds the events in which one more user joins. The last of the changes is for that user.</summary>
    private void Extend(EventClass? parent, Change[] changes, Place place, double standsFor)
    {
        (int first, int count) = _classes.OfUser(place.User);
        (int closed, double work) = (0, 0);
        for (int last = first; last < first + count; last++)
        {
            changes[^1] = _classes[last][0];
            _signal.Load(changes);
            if (last == first)
            {
                ReadOnlySpan<Place> later = PlacesAfter(place, changes);
                (closed, work) = later.IsEmpty ? (0, 0) : (later[0].Resource, WorkOf(later));
            }

            (double own, double ofLarger) = _signal.LogChernoff(_n0, closed);
            ofLarger = work > 0 && _cancellations is not null ? AfterCancelling(_cancellations, changes, closed) : ofLarger;
            EventClass found = new(parent, last, _classes, own);
            double promise = standsFor * found.PerFrame * found.BitsTurned * Math.Exp(ofLarger);
            Mass += standsFor * found.Mass;
            if (parent is null || found.Mass > NeverListed * Mass)
            {
                _found.Add(found);
            }

            if (work > 0 && promise > NeverGrown * Mass)
            {
                _branches.Add(new(found, place, standsFor, promise, work));
            }
        }
    }

    /// <summary>
    /// ln Z of the loaded event if further users cancelled all that they can of it, on the resources that are still open.
    /// </summary>
    private double AfterCancelling(Cancellations cancellations, Change[] changes, int closed)
    {
        for (int place = closed; place < _signal.Resources.Length; place++)
        {
            _signal.Shrink(place, cancellations.LeastEnergy(_signal.Resources[place], changes));
        }

        return _signal.LogChernoff(_n0).Own;
    }

    /// <summary>Where further users may join the loaded event: none before its first user, and none that was passed over.</summary>
    private ReadOnlySpan<Place> PlacesAfter(Place last, ReadOnlySpan<Change> changes)
    {
        _places.Clear();
        ReadOnlySpan<int> resources = _signal.Resources;
        for (int resource = last.Resource; resource < resources.Length; resource++)
        {
            foreach (int edge in _model.Graph.EdgesOn(resources[resource]))
            {
                int user = _model.Graph.UserOf(edge);
                bool isNew = user > changes[0].User && !Has(changes, user) && (resource > last.Resource || edge > last.Edge);
                if (isNew && !_model.Graph.ResourcesOf(user).ContainsAny(resources[..resource]))
                {
                    _places.Add(new(resource, edge, user));
                }
            }
        }

        return CollectionsMarshal.AsSpan(_places);
    }

    private static bool Has(ReadOnlySpan<Change> changes, int user)
    {
        foreach (Change change in changes)
        {
            if (change.User == user)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What it takes to try every class at each place: loading the event, and for each mode a factorisation.</summary>
    private double WorkOf(ReadOnlySpan<Place> places)
    {
        const double ForAnyEvent = 60, ForAnyMode = 15;
        double samples = _signal.Samples + _model.Codebook.Slots, classes = 0;
        double toFactor = _model.Fades ? samples * samples * (1 + (samples / 6)) : samples;
        double toLoad = _signal.Differences.Length * (4 + (_model.Fades && _model.IsShared ? samples / 2 : 0));
        foreach (Place place in places)
        {
            classes += _classes.OfUser(place.User).Count;
        }

        return classes * (ForAnyEvent + toLoad + (_model.Modes.Length * (ForAnyMode + toFactor)));
    }

    /// <summary>Where a user joins an event: on which of the event's resources, in their order, and by which edge.</summary>
    private readonly record struct Place(int Resource, int Edge, int User);

    /// <summary>An event that can still grow.</summary>
    /// <param name="Event">It.</param>
    /// <param name="Place">Where its last user joined.</param>
    /// <param name="StandsFor">One over the probability that thinning left it.</param>
    /// <param name="Promise">About the most mass that one event which grows from it can stand for.</param>
    /// <param name="Work">What growing it by one user takes.</param>
    private readonly record struct Branch(EventClass Event, Place Place, double StandsFor, double Promise, double Work);
}
