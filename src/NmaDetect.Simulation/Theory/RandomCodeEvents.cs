using MathNet.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Theory;

/// <summary>The <see cref="SingleUserEvents"/> of a link, averaged over its random codes.</summary>
/// <param name="Events">Those of each code, weighted by its chance.</param>
/// <param name="Note">How the mean was taken, for the header.</param>
internal sealed record RandomCodeEvents(ErrorEvent[] Events, string Note)
{
    /// <summary>The work to spend on all codes together, in the unit of <see cref="SingleUserEvents.WorkPerUser"/>.</summary>
    private const double Work = 1 << 28;

    /// <summary>The work on any user, however small its codebook.</summary>
    private const double LeastWorkPerUser = 1 << 15;

    /// <summary>The most subcarriers, over all sets, that are sorted into classes.</summary>
    private const double MostListed = 1 << 21;
    private const int FewestDraws = 32;
    private const string Exact = "The bound is the exact mean over all random codes.";

    public static RandomCodeEvents Of(Link link, RandomCodes codes)
    {
        // Without multipath all subcarriers are alike, and so are all codes.
        if (link.Channel.Kind != ChannelKind.Multipath)
        {
            return new(SingleUserEvents.Of(link.Codebook, link.Channel), Exact);
        }

        double workPerUser = Math.Max(SingleUserEvents.WorkPerUser(link.Codebook), LeastWorkPerUser);
        if (ClassesOf(link, codes) is { } classes && (classes.Length <= FewestDraws || classes.Length * workPerUser <= Work))
        {
            SingleUserEvents.CheckWork(classes.Length * workPerUser);
            return new(Mean(classes.Select(set => (OneUserOn(set.Subcarriers, link.Codebook), set.Share)), link.Channel), Exact);
        }

        int draws = Math.Max((int)(Work / workPerUser / link.Users), (FewestDraws + link.Users - 1) / link.Users);
        SingleUserEvents.CheckWork(workPerUser * draws * link.Users);
        return new(
            Mean(Enumerable.Range(0, draws).Select(seed => (codes.LinkOf(seed).Codebook, 1.0 / draws)), link.Channel),
            $"The bound is the mean over the codes of graph-seed 0 to {draws - 1}. At a high SNR, rarer codes can raise it.");
    }

    /// <summary>Each user takes any set with the same chance. Null if the sets are too many, or one user cannot stand for all.</summary>
    private static (int[] Subcarriers, double Share)[]? ClassesOf(Link link, RandomCodes codes)
    {
        (int resources, int degree) = (link.Channel.Resources, link.Codebook.Graph.MaxResourcesPerUser);
        bool areFew = SpecialFunctions.BinomialLn(resources - 1, degree - 1) <= Math.Log(MostListed / degree);
        return codes.HasEqualUsers && areFew
            ? [.. SubcarrierSets.Classes(resources, degree, onRing: codes.RepeatsOneSymbol && IsPeriodic(link.Channel))]
            : null;
    }

    /// <summary>Whether subcarrier N would be subcarrier 0 again, as it is where taps lie whole samples apart.</summary>
    private static bool IsPeriodic(Channel channel) => (channel.Correlation(channel.Resources, 0) - 1).Magnitude < 1e-12;

    private static Codebook OneUserOn(int[] subcarriers, Codebook codebook) => new(
        new(codebook.Graph.Resources, [subcarriers]), codebook.Codewords, codebook.TransmitAntennas, codebook.Slots,
        codebook.Values[..(codebook.Values.Length / codebook.Graph.Users)]);

    private static ErrorEvent[] Mean(IEnumerable<(Codebook Codebook, double Share)> codes, Channel channel)
    {
        List<ErrorEvent> events = [];
        foreach ((Codebook codebook, double share) in codes)
        {
            events.AddRange(SingleUserEvents.Of(codebook, channel).Select(error => error with { Weight = share * error.Weight }));
            Limits.Check(events.Count, UnionBound.MostEvents, "error events over all codes", "Use a lower order or fewer antennas.");
        }

        return [.. events];
    }
}
