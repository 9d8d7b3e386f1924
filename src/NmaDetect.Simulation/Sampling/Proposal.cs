using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// How the frames of one noise level are drawn: some plainly, and the others each toward one event of a list. The list is a tree, in
/// which an event is its parent and one more user. Immutable.
/// </summary>
internal sealed class Proposal
{
    /// <summary>The share of frames that stay plain. They alone see errors that no event describes, and they keep weights below 2.</summary>
    public const double PlainShare = 0.5;

    /// <summary>Where the union bound of single users gives a frame this many bit errors, plain frames are as quick.</summary>
    private const double CommonErrors = 0.5;

    /// <summary>Below this, squared weights leave the range of their sums.</summary>
    private const double LeastMass = 1e-50;

    /// <summary>At more than this SNR, single-precision gains are too coarse to hold a fade down to the noise.</summary>
    private const double MostSnr = 1e10;

    /// <summary>The events that a frame's weight may sum over, in the mean, beside those of single users.</summary>
    private const double MostTerms = 30_000;

    /// <summary>The list ends once it lacks no more than this share of the mass that was found.</summary>
    private const double Remainder = 2e-3;

    /// <summary>Shares of the tilted frames. The rest go to all events by their mass.</summary>
    private const double ForSingleUsers = 0.15, ForEachUserAlike = 0.15;

    private readonly ChangeClasses _classes;
    private readonly EventClass[] _events;
    private readonly double[] _cumulative;

    private Proposal(GainModel model, ChangeClasses classes, double n0, IReadOnlyCollection<EventClass> listed, double leftOut)
    {
        (_classes, N0, LeftOut) = (classes, n0, leftOut);
        ILookup<EventClass?, EventClass> children = listed.ToLookup(known => known.Parent);
        List<EventClass> inOrder = [.. children[null]];
        List<int> firstChild = [];
        for (int index = 0; index < inOrder.Count; index++)
        {
            firstChild.Add(inOrder.Count);
            inOrder.AddRange(children[inOrder[index]]);
        }

        firstChild.Add(inOrder.Count);
        _events = [.. inOrder];
        double[] shares = SharesOf(_events, classes, model.Graph.Users);
        Nodes = [.. _events.Select((known, index) => new Node(
            known.Last, firstChild[index], firstChild[index + 1],
            shares[index] > 0 ? Math.Log(shares[index] / known.PerFrame) - known.LogChernoff : double.NegativeInfinity))];
        double sum = 0;
        _cumulative = Array.ConvertAll(shares, share => sum += share);
    }

    public double N0 { get; }

    /// <summary>The listed events. Those of single users come first, in the order of their classes. Empty if all frames are plain.</summary>
    public Node[] Nodes { get; }

    /// <summary>The mass of the events that are not listed, over that of the listed ones. At most 1.</summary>
    public double LeftOut { get; }

    public static Proposal For(GainModel model, ChangeClasses classes, double n0)
    {
        EventSearch search = new(model, classes, n0);
        double strongest = Enumerable.Range(0, model.Graph.Users).Max(model.Codebook.EnergyOf);
        if (search.Mass > CommonErrors || strongest > MostSnr * n0)
        {
            return new(model, classes, n0, [], leftOut: 1);
        }

        search.Finish();
        List<EventClass> listed = Choose(search.Found);
        double mass = listed.Sum(known => known.Mass);
        return mass < LeastMass
            ? new(model, classes, n0, [], leftOut: 1)
            : new(model, classes, n0, listed, Math.Clamp((search.Mass + search.Hidden - mass) / mass, 0, 1));
    }

    /// <summary>Draws what a frame is tilted toward: a change for each user of an event, or none for a plain frame.</summary>
    public void Draw(RandomStream random, List<Change> changes)
    {
        changes.Clear();
        int index = Array.BinarySearch(_cumulative, random.NextUniform());
        for (EventClass? part = _events.ElementAtOrDefault(index < 0 ? ~index : index); part is not null; part = part.Parent)
        {
            ReadOnlySpan<Change> members = _classes[part.Last];
            changes.Add(members[(int)(random.NextUniform() * members.Length)]);
        }
    }

    /// <summary>All events of single users, and then the likeliest of the larger ones, with what they grew from.</summary>
    private static List<EventClass> Choose(IReadOnlyList<EventClass> found)
    {
        List<EventClass> listed = [.. found.TakeWhile(known => known.Users == 1)];
        HashSet<EventClass> isListed = [.. listed];
        (double all, double mass, double terms) = (found.Sum(known => known.Mass), listed.Sum(known => known.Mass), 0);
        foreach (EventClass next in found.Skip(listed.Count).OrderByDescending(known => known.Mass / TermsOf(known)))
        {
            if (terms > MostTerms || mass >= (1 - Remainder) * all)
            {
                break;
            }

            foreach (EventClass part in next.Lineage.TakeWhile(isListed.Add))
            {
                listed.Add(part);
                (mass, terms) = (mass + part.Mass, terms + TermsOf(part));
            }
        }

        return listed;
    }

    /// <summary>A frame works out those that start from its codewords, and takes a short look at the class for each of its parent's.</summary>
    private static double TermsOf(EventClass known) => known.PerFrame + (known.Parent!.PerFrame / 8);

    /// <summary>
    /// The probability that a frame is tilted toward each event. Mass alone would starve single users where large events overlap, and
    /// strong users beside weak ones.
    /// </summary>
    private static double[] SharesOf(EventClass[] events, ChangeClasses classes, int users)
    {
        double[] ofUser = new double[users];
        foreach (EventClass known in events)
        {
            foreach (EventClass part in known.Lineage)
            {
                ofUser[classes.UserOf(part.Last)] += known.Mass;
            }
        }

        (double all, double single) = (events.Sum(known => known.Mass), events.Where(known => known.Users == 1).Sum(known => known.Mass));
        double[] shares = Array.ConvertAll(events, known => known.Mass < LeastMass * LeastMass ? 0 : known.Mass * (
            ((1 - ForSingleUsers - ForEachUserAlike) / all)
            + (known.Users == 1 ? ForSingleUsers / single : 0)
            + known.Lineage.Sum(part => ForEachUserAlike / users / ofUser[classes.UserOf(part.Last)])));
        double sum = shares.Sum();
        return Array.ConvertAll(shares, share => (1 - PlainShare) * share / sum);
    }

    /// <summary>A listed event.</summary>
    /// <param name="Class">The class of its last user's change.</param>
    /// <param name="FirstChild">The nodes that add one more user lie side by side, from here.</param>
    /// <param name="EndOfChildren">And up to here.</param>
    /// <param name="LogFactor">An event of it adds exp(this + ℓ / 2) to the ratio of the proposal's density to the true one.</param>
    internal readonly record struct Node(int Class, int FirstChild, int EndOfChildren, double LogFactor);
}
