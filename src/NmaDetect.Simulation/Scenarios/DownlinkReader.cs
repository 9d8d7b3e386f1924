using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links.Downlink;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The four schemes of Wu et al., "SBMA": plain QAM or SCMA, under blind interference alignment or Alamouti's code.</summary>
internal static class DownlinkReader
{
    public const int UsualUsers = 6, UsualTones = 4, UsualOrder = 2;

    private const int PapersIterations = 12;

    public static IEnumerable<string> Names => ["stbc-scma", "bia", "sbma", "alamouti"];

    /// <summary>The paper has 6 streams on 4 tones and 10 on 5: every pair of tones. Larger systems get a load of 150%.</summary>
    public static int UsualStreams(int tones) =>
        tones <= 5 ? Math.Max(1, tones * (tones - 1) / 2) : Math.Min(3 * tones / 2, Limits.Users / 2);

    public static MisoLink Read(ScenarioReader scenario, string scheme)
    {
        Require(
            scenario, Keys.Tx, 2, $"{scheme} is simulated with 2 transmit antennas, as in its paper; 'nmadetect gains' takes any number.");
        Require(scenario, Keys.Rx, 1, $"Each user of {scheme} has 1 receive antenna. For more, run an uplink scheme with downlink.");
        scenario.Record(Keys.Downlink, true);
        List<string> notes = [];
        int tones = scenario.Get(Keys.Resources, scheme == "alamouti" ? 1 : UsualTones);
        Codebook layer = scheme switch
        {
            "sbma" => SparseCodeReader.ReadScma(scenario, new(Keys.Streams, UsualStreams(tones), tones, UsualOrder), notes),
            "stbc-scma" => SparseCodeReader.ReadScma(scenario, new(Keys.Users, UsualStreams(tones), tones, UsualOrder), notes),
            _ => Codebooks.SpatialModulation(new(1, [[0]]), 1, scenario.Get(Keys.Order, UsualOrder)),
        };
        if (layer is not { TransmitAntennas: 1, Slots: 1 })
        {
            throw scenario.Error(Keys.Codebook, $"{scheme} needs an SCMA codebook, for one antenna and one slot.");
        }

        tones = scheme is "sbma" or "stbc-scma" ? layer.Graph.Resources : tones;
        int streams = layer.Graph.Users;
        int users = scheme == "stbc-scma" ? streams : scenario.Get(Keys.Users, scheme == "alamouti" ? 1 : UsualUsers);
        Precoder precoder = scheme switch
        {
            "sbma" => new BlindAlignment(ReadSuperusers(scenario, users, streams)),
            "bia" => new BlindAlignment(users),
            "stbc-scma" => new Alamouti(superusers: 1),
            _ => new Alamouti(users),
        };

        // The modes of a user's one antenna stand in for receive antennas.
        Channel channel = scenario.ReadCorrelation(scenario.ReadChannel(tones, ChannelKind.Rayleigh), precoder.Modes, transmitAntennas: 2);
        if (channel.Kind == ChannelKind.Awgn && precoder is BlindAlignment)
        {
            throw scenario.Error(
                Keys.Channel, $"{scheme} needs antenna modes with different gains. Use the rayleigh or multipath channel.");
        }

        DownlinkSizes sizes = new(2, users, precoder.Superusers, tones, streams, layer.Graph.MaxResourcesPerUser);
        notes.AddRange(sizes.Summary(scheme));
        double[] amplitudes = ReadAmplitudes(scenario, users);
        if (scenario.ReadUserPowers(users, notes) is { } decibels)
        {
            amplitudes = [.. amplitudes.Zip(decibels, (amplitude, power) => amplitude * Math.Pow(10, power / 20))];
        }

        return new(layer, precoder, amplitudes, channel) { MpaIterations = PapersIterations, Notes = notes };
    }

    /// <summary>Every superuser needs a user, and every user a stream.</summary>
    public static int ReadSuperusers(ScenarioReader scenario, int users, int streams)
    {
        int superusers = scenario.Get(Keys.Superusers, users), fewest = (users + streams - 1) / streams;
        return superusers >= fewest && superusers <= users ? superusers : throw scenario.Error(
            Keys.Superusers, $"superusers is {superusers}, but {users} users with {streams} streams a superuser need {fewest} to {users}.");
    }

    /// <summary>Section II: h = g / D(d), with D(d) = max(d, r₀)^α and r₀ taken as 1.</summary>
    private static double[] ReadAmplitudes(ScenarioReader scenario, int users)
    {
        double[] distances = scenario.Get(Keys.Distance, [1]);
        double exponent = scenario.Get(Keys.PathLossExponent, 3);
        return distances.Length == 1 || distances.Length == users
            ? [.. Enumerable.Range(0, users).Select(user => Math.Pow(Math.Max(distances[user % distances.Length], 1), -exponent))]
            : throw scenario.Error(
                Keys.Distance, $"distance has {distances.Length} values. Give one, or one for each of the {users} users.");
    }

    private static void Require(ScenarioReader scenario, Key<int> key, int value, string otherwise)
    {
        if (scenario.Get(key, value) != value)
        {
            throw scenario.Error(key, otherwise);
        }
    }
}
