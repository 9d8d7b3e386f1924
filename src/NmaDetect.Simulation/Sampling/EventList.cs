namespace NmaDetect.Simulation.Sampling;

/// <summary>The events that frames are tilted toward at one noise level, and how much they leave out.</summary>
/// <param name="Events">Those of single users first, in the order of their classes. With each event, the one that it grew from.</param>
/// <param name="LeftOut">The mass of the events that are not listed, over that of the listed ones.</param>
internal sealed record EventList(IReadOnlyList<EventClass> Events, double LeftOut)
{
    /// <summary>Below this, squared weights leave the range of their sums.</summary>
    public const double LeastMass = 1e-50;

    /// <summary>With more than this left out, a point will rest on its plain frames. So it gets more of them, and a shorter list.</summary>
    public const double LeftOutInDoubt = 0.06;

    /// <summary>Where the union bound of single users gives a frame this many bit errors, plain frames are as quick.</summary>
    private const double CommonErrors = 0.5;

    /// <summary>At more than this SNR, single-precision gains are too coarse to hold a fade down to the noise.</summary>
    private const double MostSnr = 1e10;

    /// <summary>The events that a frame's weight may sum over, in the mean, beside those of single users.</summary>
    private const double MostTerms = 30_000, MostTermsInDoubt = 5000;

    /// <summary>The list ends once it lacks no more than this share of the mass that was found.</summary>
    private const double Remainder = 5e-3;

    private static readonly EventList None = new([], double.PositiveInfinity);

    public double Mass { get; } = Events.Sum(known => known.Mass);

    /// <summary>The list for a level. It is empty where errors are common, or rare beyond the sampler's range.</summary>
    public static EventList At(Sampler sampler, double n0)
    {
        EventSearch search = new(sampler, n0);
        if (search.Mass > CommonErrors || sampler.Model.MostEnergy > MostSnr * n0)
        {
            return None;
        }

        search.Finish();
        EventClass[] ranked =
            [.. search.Found.SkipWhile(known => known.Users == 1).OrderByDescending(known => known.Mass / TermsOf(known))];
        EventList list = Choose(search, ranked, MostTerms);
        return list.Mass < LeastMass ? None : list.LeftOut > LeftOutInDoubt ? Choose(search, ranked, MostTermsInDoubt) : list;
    }

    /// <summary>The mean of something over the events, each by its mass. 0 for an empty list.</summary>
    public double Mean(Func<EventClass, double> value) => Events.Sum(known => known.Mass > 0 ? known.Mass / Mass * value(known) : 0);

    /// <summary>All events of single users, and then the first of the others, which are ranked by their mass for their cost.</summary>
    private static EventList Choose(EventSearch search, EventClass[] ranked, double mostTerms)
    {
        IReadOnlyList<EventClass> found = search.Found;
        List<EventClass> listed = [.. found.TakeWhile(known => known.Users == 1)];
        HashSet<EventClass> isListed = [.. listed];
        (double all, double mass, double terms) = (found.Sum(known => known.Mass), listed.Sum(known => known.Mass), 0);
        foreach (EventClass next in ranked)
        {
            if (terms > mostTerms || mass >= (1 - Remainder) * all)
            {
                break;
            }

            foreach (EventClass part in next.Lineage.TakeWhile(isListed.Add))
            {
                listed.Add(part);
                (mass, terms) = (mass + part.Mass, terms + TermsOf(part));
            }
        }

        return new(listed, Math.Max(((search.Mass + search.Hidden) / mass) - 1, 0));
    }

    /// <summary>A frame works out those that start from its codewords, and glances at the class for each of its parent's.</summary>
    private static double TermsOf(EventClass known) => known.PerFrame + (known.Parent!.PerFrame / 8);
}
