using System.Numerics;
using System.Runtime.InteropServices;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Theory;

/// <summary>The error events of a user who has the channel to itself, averaged over the users of a codebook.</summary>
internal static class SingleUserEvents
{
    /// <summary>Products that may go into the covariance matrices.</summary>
    private const long MostWork = 1L << 31;

    /// <summary>Entries of the distinct covariance matrices.</summary>
    private const int MostEntries = 1 << 23;

    public static ErrorEvent[] Of(Codebook codebook, Channel channel)
    {
        CheckWork(codebook.Graph.Users * WorkPerUser(codebook));
        return channel.Kind == ChannelKind.Awgn ? WithoutFading(codebook) : WithFading(codebook, channel);
    }

    /// <summary>About the products that go into the covariance matrices of one user.</summary>
    public static double WorkPerUser(Codebook codebook)
    {
        double samples = codebook.Graph.MaxResourcesPerUser * codebook.Slots, pairs = Math.Pow(codebook.Codewords, 2) / 2;
        return pairs * samples * samples * (codebook.TransmitAntennas + samples);
    }

    public static void CheckWork(double work)
    {
        if (work > MostWork)
        {
            throw TooLarge();
        }
    }

    /// <summary>Every gain is 1.</summary>
    private static ErrorEvent[] WithoutFading(Codebook codebook) =>
    [
        .. Tally(codebook, (user, differences) => [SteadyDistance(codebook, differences)])
            .Select(entry => new ErrorEvent(entry.Value, entry.Key[0], [])),
    ];

    private static ErrorEvent[] WithFading(Codebook codebook, Channel channel)
    {
        Func<int, Complex[], double[]> scattered = CovarianceOn(codebook, channel);
        if (channel.KFactor == 0)
        {
            return [.. Tally(codebook, scattered).Select(entry => new ErrorEvent(entry.Value, 0, Covariances.Eigenvalues(entry.Key)))];
        }

        // The steady part is one gain that all resources and antennas share.
        Func<int, Complex[], double[]> steady = CovarianceOn(codebook, new(ChannelKind.Awgn, channel.Resources) { TxCorrelation = 1 });
        return
        [
            .. from entry in Tally(codebook, (user, differences) => [.. scattered(user, differences), .. steady(user, differences)])
               let half = entry.Key.Length / 2
               select Covariances.RicianEvent(entry.Value, entry.Key.AsSpan(..half), entry.Key.AsSpan(half..), channel.SteadyShare),
        ];
    }

    /// <summary>From a user and a difference of its codewords to the covariance at one receive antenna.</summary>
    private static Func<int, Complex[], double[]> CovarianceOn(Codebook codebook, Channel channel)
    {
        (FactorGraph graph, int antennas, int slots) = (codebook.Graph, codebook.TransmitAntennas, codebook.Slots);
        Complex[][][] ofGains =
            [.. Enumerable.Range(0, graph.Users).Select(user => Covariances.OfGains(channel, [.. graph.ResourcesOf(user)]))];
        return (user, differences) => Covariances.OfReceived(
            ofGains[user], Covariances.OnIndependentAntennas(differences, channel.TxCorrelation, antennas, slots), antennas, slots);
    }

    /// <summary>Sums the weights of (24) over the pairs of codewords whose differences, as [edges, T, Z], have one description.</summary>
    private static Dictionary<double[], double> Tally(Codebook codebook, Func<int, Complex[], double[]> describe)
    {
        Dictionary<double[], double> weights = new(SameWhenRounded.Instance);
        double perBitTurned = 2.0 / codebook.Graph.Users / codebook.Codewords / codebook.BitsPerCodeword;
        for (int user = 0; user < codebook.Graph.Users; user++)
        {
            Complex[][] codewords = [.. Enumerable.Range(0, codebook.Codewords).Select(index => WholeCodeword(codebook, user, index))];
            Complex[] differences = new Complex[codewords[0].Length];
            for (int sent = 0; sent < codewords.Length; sent++)
            {
                for (int taken = 0; taken < sent; taken++)
                {
                    for (int entry = 0; entry < differences.Length; entry++)
                    {
                        differences[entry] = codewords[sent][entry] - codewords[taken][entry];
                    }

                    double[] description = describe(user, differences);
                    CollectionsMarshal.GetValueRefOrAddDefault(weights, description, out _) += perBitTurned * int.PopCount(sent ^ taken);
                    if (weights.Count > Math.Min(UnionBound.MostEvents, MostEntries / description.Length))
                    {
                        throw TooLarge();
                    }
                }
            }
        }

        return weights;
    }

    private static Complex[] WholeCodeword(Codebook codebook, int user, int codeword) =>
    [
        .. codebook.Graph.EdgesOf(user)
            .SelectMany(edge => codebook.Codeword(edge, codeword).ToArray(), (_, value) => (Complex)value),
    ];

    /// <summary>The antennas add up, on each resource and in each slot.</summary>
    private static double SteadyDistance(Codebook codebook, Complex[] differences) => differences
        .Chunk(codebook.TransmitAntennas * codebook.Slots)
        .SelectMany(matrix => matrix.Index().GroupBy(entry => entry.Index % codebook.Slots, entry => entry.Item))
        .Sum(slot => Math.Pow(slot.Aggregate(Complex.Add).Magnitude, 2));

    private static NotSupportedException TooLarge() =>
        new("The codebook has more pairs of codewords than the limit for a union bound. Use one user, a lower order or fewer antennas.");
}
