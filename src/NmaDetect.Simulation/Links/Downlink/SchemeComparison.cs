namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>A column of Table V of Wu et al., "SBMA", with the two scenarios of its Section VII-D.</summary>
/// <param name="Gains">The scheme with its joint detector.</param>
/// <param name="DiversityRank">"low" if it is the least of the three and another is higher, or else "high".</param>
/// <param name="MultiplexingRank">The same for the multiplexing gain.</param>
/// <param name="Exposure">Leakage and needless decoding, or null if the graph of the streams is past the limit of edges.</param>
/// <param name="StreamsInTheLimit">Scenario 1: the streams a slot as users, superusers and the coherence time grow without end.</param>
/// <param name="Match">Scenario 2, or null if the scheme never gets there.</param>
internal sealed record SchemeComparison(
    DownlinkGains Gains, string DiversityRank, string MultiplexingRank, Exposure? Exposure, long StreamsInTheLimit, StreamMatch? Match)
{
    /// <summary>Interference needs two receivers, so the paper counts from there.</summary>
    private const int FewestReceivers = 2;

    /// <summary>The columns of bia, stbc-scma and sbma. SCMA is on the distributed graph; stbc-scma has a user a stream.</summary>
    public static IReadOnlyList<SchemeComparison> Of(DownlinkSizes sizes, int order)
    {
        (int antennas, int users, int superusers, int tones, int streams, int degree) = sizes;
        FactorGraph? layer = (long)streams * degree <= Limits.Edges ? Graphs.Distributed(streams, tones, degree) : null;
        DownlinkGains[] all = [.. sizes.Gains(order).TakeLast(3)];
        return
        [
            Column(all[0], new(1, [[0]]), new BlindAlignment(users), users, antennas * tones, Aligned(all[0], tones)),
            Column(all[1], layer, new Alamouti(superusers: 1), streams, streams, new(streams, all[1])),
            Column(all[2], layer, new BlindAlignment(superusers), users, antennas * streams, Aligned(all[2], streams)),
        ];

        SchemeComparison Column(DownlinkGains gains, FactorGraph? graph, Precoder precoder, int served, long limit, StreamMatch? match) =>
            new(
                gains,
                Rank(gains, row => row.Diversity),
                Rank(gains, row => row.Multiplexing.Value),
                graph is null ? null : Exposure.Of(graph, precoder, served),
                limit,
                match);

        string Rank(DownlinkGains gains, Func<DownlinkGains, double> of) =>
            of(gains) == all.Min(of) && of(gains) < all.Max(of) ? "low" : "high";

        // N_t K d / (N_t + K − 1) ≥ L, solved for K.
        StreamMatch? Aligned(DownlinkGains gains, int dimensions)
        {
            int spare = (antennas * dimensions) - streams;
            if (spare <= 0)
            {
                return null;
            }

            int receivers = Math.Max(FewestReceivers, ((streams * (antennas - 1)) + spare - 1) / spare);
            DownlinkSizes smallest = sizes with { Users = receivers, Superusers = receivers };
            return new(receivers, smallest.Gains(order).Last(row => row.Scheme == gains.Scheme));
        }
    }
}

/// <summary>The smallest system of a scheme that carries the L streams a slot of STBC-SCMA.</summary>
/// <param name="Receivers">Its users, or for SBMA its superusers.</param>
/// <param name="Gains">Its streams a slot and its coherence time.</param>
internal sealed record StreamMatch(int Receivers, DownlinkGains Gains);
