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
    /// <param name="layer">What one antenna sends to one user: each user of this codebook is a stream.</param>
    /// <param name="channel">The gains: not Rician, and under blind alignment, independent at the transmit antennas.</param>
    /// <param name="precoder">Gives the factors of |g₁|² and |g₂|².</param>
    public static ErrorEvent[] Of(Codebook layer, Channel channel, Precoder precoder)
    {
        double[] branchPowers = BranchPowers(precoder, precoder is Alamouti ? channel.TxCorrelation : channel.RxCorrelation);
        Complex[][] ofGains = Covariances.OfGains(channel, [.. Enumerable.Range(0, layer.Graph.Resources)]);
        Difference[] antenna = AntennaDifferences(layer, ofGains);
        double bits = 2 * layer.Graph.Users * layer.BitsPerCodeword;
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

    /// <summary>The powers of two independent branches that stand for g₁ and g₂: the eigenvalues of their weighted covariance.</summary>
    private static double[] BranchPowers(Precoder precoder, double correlation)
    {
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
        int tones = layer.Graph.Resources;
        List<Sum> sums = [new(new Complex[tones], 1, 0)];
        foreach (int stream in Enumerable.Range(0, layer.Graph.Users))
        {
            Sum[] own = StreamDifferences(layer, stream);

            // Opposite differences are alike, and so are the two orders of the antennas.
            if (Math.Pow((double)sums.Count * own.Length, 2) / 8 * Math.Max(1, Math.Pow(tones / 5.0, 3)) > UnionBound.MostEvents)
            {
                throw new NotSupportedException("The bound sums over every pair of blocks, and this system is past its limit: "
                    + "7 binary streams an antenna, or 64-QAM. Use the 4 x 6 system with order 2, a lower order, or simulate.");
            }

            sums = [.. from sum in sums from next in own select sum + next];
        }

        return
        [
            .. sums.GroupBy(sum => Covariances.OfReceived(ofGains, sum.Tones, antennas: 1, slots: 1), SameWhenRounded.Instance)
                .Select(group => new Difference(group.Key, group.Sum(sum => sum.Count), group.Sum(sum => sum.BitsTurned))),
        ];
    }

    /// <summary>The distinct differences of one stream's codewords. A pair counts 1/M, the probability that its first is sent.</summary>
    private static Sum[] StreamDifferences(Codebook layer, int stream)
    {
        int codewords = layer.Codewords, firstEdge = layer.Graph.FirstEdgeOf(stream);
        int[] tones = layer.Graph.ResourcesOf(stream).ToArray();
        Dictionary<double[], Sum> distinct = new(SameWhenRounded.Instance);
        for (int pair = 0; pair < codewords * codewords && distinct.Count < Math.Sqrt(8.0 * UnionBound.MostEvents); pair++)
        {
            (int sent, int taken) = Math.DivRem(pair, codewords);
            Sum sum = new(new Complex[layer.Graph.Resources], 1.0 / codewords, (double)int.PopCount(sent ^ taken) / codewords);
            for (int edge = 0; edge < tones.Length; edge++)
            {
                sum.Tones[tones[edge]] = (Complex)layer.Codeword(firstEdge + edge, sent)[0] - layer.Codeword(firstEdge + edge, taken)[0];
            }

            double[] key = [.. sum.Tones.SelectMany(tone => new[] { tone.Real, tone.Imaginary })];
            Sum same = distinct.GetValueOrDefault(key);
            distinct[key] = new(sum.Tones, same.Count + sum.Count, same.BitsTurned + sum.BitsTurned);
        }

        return [.. distinct.Values];
    }

    /// <summary>A difference of some streams' codewords.</summary>
    /// <param name="Tones">Its value on each tone.</param>
    /// <param name="Count">How many codewords lie at this difference from the sent one, on average.</param>
    /// <param name="BitsTurned">The bits in which they differ from it, summed likewise.</param>
    private readonly record struct Sum(Complex[] Tones, double Count, double BitsTurned)
    {
        public static Sum operator +(Sum left, Sum right) => new(
            [.. left.Tones.Zip(right.Tones, Complex.Add)],
            left.Count * right.Count,
            (left.BitsTurned * right.Count) + (left.Count * right.BitsTurned));
    }

    /// <summary>All sums that have one covariance at the receiver.</summary>
    private readonly record struct Difference(double[] Covariance, double Count, double BitsTurned);
}
