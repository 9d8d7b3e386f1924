using System.Numerics;
using MathNet.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation.Tests.Theory;

public class UnionBoundTests
{
    private static readonly FactorGraph OneUser = new(16, [[0, 5]]);

    [Theory]
    [InlineData(1, 1.4275e-4)]
    [InlineData(2, 1.2982e-5)]
    [InlineData(4, 6.9642e-6)]
    public void The_bound_of_STC_GSM_meets_an_independent_implementation(int taps, double expected) =>
        Assert.Equal(1, Bound(Codebooks.StcGsm(OneUser, 6, 2), 4, new(ChannelKind.Multipath, 16, taps)).Exact(0.1) / expected, 1e-4);

    [Theory]
    [InlineData(1, 5.5345e-4)]
    [InlineData(2, 4.5125e-6)]
    [InlineData(4, 2.4953e-6)]
    public void The_bound_of_spatial_modulation_meets_an_independent_implementation(int taps, double expected) =>
        Assert.Equal(
            1, Bound(Codebooks.SpatialModulation(OneUser, 4, 4), 2, new(ChannelKind.Multipath, 16, taps)).Exact(0.01) / expected, 1e-4);

    [Theory]
    [InlineData(1, -30)]
    [InlineData(1, 60)]
    [InlineData(3, 10)]
    [InlineData(64, -5)]
    public void BPSK_gives_the_closed_forms(int receiveAntennas, double snrDb)
    {
        Codebook bpsk = Codebooks.SpatialModulation(OneUser, 1, 2);
        double snr = Math.Pow(10, snrDb / 10), branchError = (1 - Math.Sqrt(snr / (2 + snr))) / 2;
        int branches = 2 * receiveAntennas;

        // Maximal-ratio combining of L Rayleigh branches errs as a majority of 2L − 1 single branches would.
        double combined = SpecialFunctions.BetaRegularized(branches, branches, branchError);
        UnionBound faded = Bound(bpsk, receiveAntennas, new(ChannelKind.Rayleigh, 16));
        UnionBound steady = Bound(bpsk, receiveAntennas, new(ChannelKind.Awgn, 16));
        double gaussian = SpecialFunctions.Erfc(Math.Sqrt(receiveAntennas * snr)) / 2;

        Assert.Equal(1, faded.Exact(1 / snr) / combined, 1e-4);
        Assert.Equal(gaussian, steady.Exact(1 / snr), 1e-4 * gaussian);
        Assert.Equal((branches, null), (faded.Diversity, steady.Diversity));
    }

    [Fact]
    public void One_tap_gives_no_frequency_diversity() =>
        Assert.Equal(2, Bound(Codebooks.SpatialModulation(OneUser, 4, 4), 2, new(ChannelKind.Multipath, 16, 1)).Diversity);

    /// <summary>Three subcarriers and a codebook without symmetry, on which the phase of the correlation matters.</summary>
    [Fact]
    public void Any_codebook_gives_the_mean_of_Q_over_drawn_channels()
    {
        const int Draws = 100_000;
        RandomStream random = new(1);
        ComplexF[] values = new ComplexF[3 * 2 * 2 * 2], gains = new ComplexF[Draws * 3 * 2];
        random.FillGaussian(values);
        Codebook codebook = new(new(16, [[0, 1, 3]]), 2, 2, 2, values);
        Channel channel = new(ChannelKind.Multipath, 16, 3);
        new Fading(channel, codebook.Graph, 1, 2).Draw(random, gains);

        Complex Term(ComplexF[] gain, int edge, int antenna, int slot) => gain[(2 * edge) + antenna]
            * ((Complex)codebook.Codeword(edge, 0)[(2 * antenna) + slot] - codebook.Codeword(edge, 1)[(2 * antenna) + slot]);
        double mean = gains.Chunk(6).Average(gain => SpecialFunctions.Erfc(Math.Sqrt(Enumerable.Range(0, 6)
            .Sum(sample => (Term(gain, sample / 2, 0, sample % 2) + Term(gain, sample / 2, 1, sample % 2)).MagnitudeSquared()) / 8)) / 2);
        Assert.Equal(1, Bound(codebook, 1, channel).Exact(2) / mean, 0.02);
    }

    [Fact]
    public void The_bound_of_SBMA_is_the_sum_over_every_pair_of_blocks()
    {
        const int Users = 6;
        const double N0 = 0.05;
        ComplexF[] values = new ComplexF[6 * 2];
        new RandomStream(2).FillGaussian(values);
        Codebook streams = new(new(3, [[0, 1], [1, 2], [0, 2]]), 2, 1, 1, values);

        Complex Tone(int bits, int tone) => streams.Graph.EdgesOn(tone).ToArray()
            .Aggregate(Complex.Zero, (sum, edge) => sum + streams.Codeword(edge, (bits >> streams.Graph.UserOf(edge)) & 1)[0]);
        double MeanExponential(int sent, int taken, double scale) => Enumerable.Range(0, 3)
            .Select(tone => (Tone(sent, tone) - Tone(taken, tone)).MagnitudeSquared()
                + (Tone(sent >> 3, tone) - Tone(taken >> 3, tone)).MagnitudeSquared())
            .Aggregate(1.0, (product, energy) => product / (1 + (scale * energy)) / (1 + (scale * energy / Users)));
        double Sum(Func<int, int, double> probability) =>
            Enumerable.Range(0, 64 * 64).Sum(pair => int.PopCount((pair / 64) ^ (pair % 64)) * probability(pair / 64, pair % 64)) / 64 / 6;

        UnionBound bound = new(DownlinkEvents.Of(streams, new(ChannelKind.Rayleigh, 3), new BlindAlignment(Users)), 1);
        double twoTerms = Sum((sent, taken) =>
            (MeanExponential(sent, taken, 1 / (4 * N0)) / 12) + (MeanExponential(sent, taken, 1 / (3 * N0)) / 4));
        double exact = Sum((sent, taken) => Enumerable.Range(0, 8)
            .Average(step => MeanExponential(sent, taken, 1 / (4 * N0 * Math.Pow(Math.Sin((step + 0.5) * Math.PI / 16), 2)))) / 2);
        Assert.Equal(1, bound.TwoExponential(N0) / twoTerms, 1e-6);
        Assert.Equal(1, bound.Exact(N0) / exact, 1e-4);
        Assert.Equal(4, bound.Diversity);
    }

    private static UnionBound Bound(Codebook codebook, int receiveAntennas, Channel channel) =>
        new(SingleUserEvents.Of(codebook, channel), receiveAntennas);
}
