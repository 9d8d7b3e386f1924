using System.Numerics;
using System.Numerics.Tensors;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links.Downlink;

namespace NmaDetect.Simulation.Theory;

/// <summary>The error events of a receiver on the 2 × 1 downlink that detects the streams of both transmit antennas jointly.</summary>
/// <remarks>
/// Wu, Cheng, Zhou, Liang and Wu, "SBMA: A Multiple Access Scheme Combining SCMA and BIA for MU-MISO", (23) to (27). Once the other
/// users are cancelled, tone j adds ‖Δ_j‖² (|g₁|²/K + |g₂|²) to the squared distance, where Δ_j is the difference on both antennas.
/// Alamouti's code gives ‖Δ_j‖² (|g₁|² + |g₂|²)/2.
/// </remarks>
internal static class DownlinkEvents
{
    /// <summary>The bound from a list of the events where they are few enough, and otherwise tone by tone.</summary>
    /// <param name="layer">What one antenna sends to one user: each user of this codebook is a stream.</param>
    /// <param name="channel">The gains: not Rician, and under blind alignment, independent at the transmit antennas.</param>
    /// <param name="precoder">Gives the factors of |g₁|² and |g₂|².</param>
    public static IErrorBound Bound(Codebook layer, Channel channel, Precoder precoder)
    {
        if (Bits(layer) > IndependentTonesBound.MostBits)
        {
            throw TooLarge();
        }

        // Opposite differences are alike, and so are the two orders of the antennas.
        double events = Differences(layer).Aggregate(1 / 8.0, (product, own) => product * own.Length * own.Length);
        return events * Math.Max(1, Math.Pow(layer.Graph.Resources / 5.0, 3)) <= UnionBound.MostEvents
            ? new UnionBound(Of(layer, channel, precoder), receiveAntennas: 1)
            : ToneByTone(layer, channel, precoder);
    }

    /// <summary>The bound without a list of the events, which needs tones that fade independently.</summary>
    /// <inheritdoc cref="Bound" path="/param"/>
    public static IndependentTonesBound ToneByTone(Codebook layer, Channel channel, Precoder precoder)
    {
        bool areIndependent = channel.Kind != ChannelKind.Awgn
            && Enumerable.Range(1, layer.Graph.Resources - 1).All(gap => channel.Correlation(gap, 0).Magnitude < 1e-9);
        return areIndependent && ToneElimination.Plan(layer.Graph, Differences(layer)) is { } events
            ? new(events, BranchPowers(precoder, channel), layer.Graph, Bits(layer))
            : throw TooLarge();
    }

    /// <summary>Every event, for a system that has few enough.</summary>
    public static ErrorEvent[] Of(Codebook layer, Channel channel, Precoder precoder)
    {
        double[] branchPowers = BranchPowers(precoder, channel);
        Complex[][] ofGains = Covariances.OfGains(channel, [.. Enumerable.Range(0, layer.Graph.Resources)]);
        Difference[] antenna = AntennaDifferences(layer, ofGains);
        double bits = Bits(layer);
        double[] covariance = new double[antenna[0].Covariance.Length];
        List<ErrorEvent> events = [];
        for (int first = 0; first < antenna.Length; first++)
        {
            for (int second = 0; second <= first; second++)
            {
                (Difference one, Difference other) = (antenna[first], antenna[second]);
                double weight = (first == second ? 1 : 2) * ((one.BitsTurned * other.Count) + (one.Count * other.BitsTurned)) / bits;
                TensorPrimitives.Add<double>(one.Covariance, other.Covariance, covariance);
                double[] ofBranch = precoder is Alamouti ? OfNorms(covariance, ofGains) : covariance;
                double[] eigenvalues = [.. Covariances.Eigenvalues(ofBranch).SelectMany(_ => branchPowers, (tone, power) => tone * power)];
                events.Add(channel.Kind == ChannelKind.Awgn ? new(weight, eigenvalues.Sum(), []) : new(weight, 0, eigenvalues));
            }
        }

        return [.. events.Where(error => error.Weight > 0)];
    }

    private static int Bits(Codebook layer) => 2 * layer.Graph.Users * layer.BitsPerCodeword;

    private static StreamDifference[][] Differences(Codebook layer) =>
    [
        .. Enumerable.Range(0, layer.Graph.Users)
            .Select(stream => StreamDifference.Of(layer, stream) is { Length: < StreamDifference.TooMany } own ? own : throw TooLarge()),
    ];

    private static NotSupportedException TooLarge() => new(
        "The bound sums over every pair of blocks, and this system is past its limit: 5 x 10 with order 2 on the rayleigh channel, "
        + "and on others 7 binary streams an antenna, or 64-QAM. Use a smaller system, a lower order, or simulate.");

    /// <summary>The powers of two independent branches that stand for g₁ and g₂: the eigenvalues of their weighted covariance.</summary>
    private static double[] BranchPowers(Precoder precoder, Channel channel)
    {
        double correlation = precoder is Alamouti ? channel.TxCorrelation : channel.RxCorrelation;
        (double first, double second) = precoder.RowPowers;
        double cross = correlation * Math.Sqrt(first * second);
        return Covariances.Eigenvalues([first, 0, cross, 0, cross, 0, second, 0]);
    }

    /// <summary>
    /// Under Alamouti's code g₁ and g₂ are the gains of the two antennas, whatever Δ_j is. So the tones correlate as if each carried
    /// ‖Δ_j‖, the root of the diagonal.
    /// </summary>
    private static double[] OfNorms(double[] covariance, Complex[][] ofGains)
    {
        int tones = ofGains.Length;
        Complex[] norms = [.. Enumerable.Range(0, tones).Select(tone => Math.Sqrt(covariance[2 * tone * (tones + 1)]))];
        return Covariances.OfReceived(ofGains, norms, antennas: 1, slots: 1);
    }

    /// <summary>Every difference of two superposed codewords of one antenna, zero included, grouped by its covariance.</summary>
    private static Difference[] AntennaDifferences(Codebook layer, Complex[][] ofGains)
    {
        StreamDifference[] sums = [new(new Complex[layer.Graph.Resources], 1, 0)];
        foreach (StreamDifference[] own in Differences(layer))
        {
            sums = [.. from sum in sums from next in own select sum + next];
        }

        return
        [
            .. sums.GroupBy(sum => Covariances.OfReceived(ofGains, sum.Tones, antennas: 1, slots: 1), SameWhenRounded.Instance)
                .Select(group => new Difference(group.Key, group.Sum(sum => sum.Count), group.Sum(sum => sum.BitsTurned))),
        ];
    }

    /// <summary>All sums that have one covariance at the receiver.</summary>
    private readonly record struct Difference(double[] Covariance, double Count, double BitsTurned);
}
