using System.Numerics;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>A ratio of whole numbers, which prints in lowest terms.</summary>
internal readonly record struct Fraction(long Numerator, long Denominator = 1)
{
    public double Value => (double)Numerator / Denominator;

    public override string ToString()
    {
        long common = (long)BigInteger.GreatestCommonDivisor(Numerator, Denominator);
        return common == Denominator ? $"{Numerator / common}" : $"{Numerator / common}/{Denominator / common}";
    }
}

/// <summary>A row of Tables IV and V of Wu et al., "SBMA".</summary>
/// <param name="Scheme">Its name in a scenario.</param>
/// <param name="Detector">Its name in a scenario.</param>
/// <param name="Diversity">The slope of the BER curve at high SNR.</param>
/// <param name="Multiplexing">Degrees of freedom per slot, over all tones.</param>
/// <param name="Streams">Data streams per slot.</param>
/// <param name="CoherenceSlots">How long the channel must stay the same.</param>
/// <param name="Complexity">The expression inside the O(·) of Table IV, where it gives one.</param>
internal sealed record DownlinkGains(
    string Scheme, string Detector, int Diversity, Fraction Multiplexing, Fraction Streams,
    BigInteger CoherenceSlots, BigInteger? Complexity);

/// <summary>The parameters that Tables IV and V depend on: N_t, K, K_U, J, L and the tones of a stream.</summary>
internal sealed record DownlinkSizes(int Antennas, int Users, int Superusers, int Tones, int Streams, int TonesPerStream)
{
    /// <summary>The rows of the two tables, for codebooks of a given order.</summary>
    public IReadOnlyList<DownlinkGains> Gains(int order)
    {
        int streamsPerTone = ((Streams * TonesPerStream) + Tones - 1) / Tones, fullDiversity = TonesPerStream * Antennas;
        BigInteger filter = BigInteger.Pow(Antennas, 3);
        BigInteger twoStage = filter + (Antennas * Streams * BigInteger.Pow(order, streamsPerTone));
        BigInteger joint = Antennas * Streams * BigInteger.Pow(order, streamsPerTone * Antennas);
        DownlinkGains bia = new("bia", "zf", 1, Aligned(Users, Tones), Aligned(Users, Tones), Supersymbol(Users), filter);
        DownlinkGains stbc = new("stbc-scma", "zf-mpa", Antennas, new(Tones), new(Streams), Antennas, twoStage);
        DownlinkGains sbma =
            new("sbma", "zf-mpa", 1, Aligned(Superusers, Tones), Aligned(Superusers, Streams), Supersymbol(Superusers), twoStage);
        return
        [
            bia,
            stbc,
            sbma,
            bia with { Detector = "ml", Diversity = Antennas, Complexity = null },
            stbc with { Detector = "jmpa", Diversity = fullDiversity, Complexity = joint },
            sbma with { Detector = "jmpa", Diversity = fullDiversity, Complexity = joint },
        ];
    }

    /// <summary>A line for the header of a simulation, if the tables have the scheme.</summary>
    public IEnumerable<string> Summary(string scheme) => Gains(order: 2).Where(row => row.Scheme == scheme).Skip(1).Select(row =>
        $"Multiplexing gain {row.Multiplexing}, {row.Streams} streams a slot, coherence time {row.CoherenceSlots} slots, "
        + $"diversity order {row.Diversity} with {row.Detector}.");

    /// <summary>N_t K / (N_t + K − 1) for each of the given dimensions.</summary>
    private Fraction Aligned(int receivers, int dimensions) => new((long)Antennas * receivers * dimensions, Antennas + receivers - 1);

    /// <summary>(N_t − 1)^K + K (N_t − 1)^(K − 1) slots.</summary>
    private BigInteger Supersymbol(int receivers) => BigInteger.Pow(Antennas - 1, receivers - 1) * (Antennas - 1 + receivers);
}
