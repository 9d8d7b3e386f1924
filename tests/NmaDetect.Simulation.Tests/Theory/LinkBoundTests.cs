using MathNet.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Theory;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Theory;

public class LinkBoundTests
{
    private const string Bpsk = "scheme=sm users=1 resources=1 tx=1 order=2";

    [Fact]
    public void Two_correlated_branches_give_the_closed_form_of_maximal_ratio_combining()
    {
        const double Snr = 10, Correlation = 0.8;
        static double Weighted(double power) => power * (1 - Math.Sqrt(power * Snr / (1 + (power * Snr)))) / 2;
        double expected = (Weighted(1 + Correlation) - Weighted(1 - Correlation)) / (2 * Correlation);
        string keys = $"{Bpsk} rx=2 rx-correlation={Correlation} snr=10";

        Assert.Equal(1, Bound(keys) / expected, 1e-6);
        AssertNear(expected, Simulate(keys));
    }

    [Fact]
    public void Rician_fading_gives_the_mean_of_Q_over_the_density_of_Rice()
    {
        const double Snr = 10, Factor = 10;
        double expected = Integrate.GaussLegendre(
            gain => 2 * (Factor + 1) * gain * Math.Exp(-Factor - ((Factor + 1) * gain * gain))
                * SpecialFunctions.BesselI0(2 * gain * Math.Sqrt(Factor * (Factor + 1))) * SpecialFunctions.Erfc(gain * Math.Sqrt(Snr)) / 2,
            0, 4, 128);
        const string Keys = $"{Bpsk} rx=1 k-factor=10 snr=10";

        Assert.Equal(1, Bound(Keys) / expected, 1e-5);
        AssertNear(expected, Simulate(Keys));
    }

    /// <summary>A codebook without symmetry, on which every phase matters.</summary>
    [Theory]
    [InlineData(0, 0.6, 0.7)]
    [InlineData(1.5, 0, 0)]
    [InlineData(1.5, 0.8, 0.5)]
    [InlineData(3, 1, 1)]
    public void Any_channel_gives_the_mean_of_Q_over_its_draws(double kFactor, double rx, double tx)
    {
        const int Draws = 40_000, Antennas = 3, Samples = 4 * Antennas * 2;
        const double N0 = 8;
        ComplexF[] values = new ComplexF[3 * 2 * 2 * 2], gains = new ComplexF[Draws * 3 * Antennas * 2];
        new RandomStream(4).FillGaussian(values);
        Codebook codebook = new(new(4, [[0, 1, 3]]), 2, 2, 2, values);
        Channel channel = new(ChannelKind.Multipath, 4, 23)
        {
            Profile = TdlProfiles.Scaled("tdl-b", 1e-6, 60e3),
            KFactor = kFactor,
            RxCorrelation = rx,
            TxCorrelation = tx,
        };
        new Fading(channel, codebook.Graph, Antennas, 2).Draw(new(5), gains);
        ComplexF[] first = new ComplexF[Draws * Samples], second = new ComplexF[Draws * Samples];
        Transmitter transmitter = new(codebook, Antennas);
        transmitter.Transmit(new int[Draws], gains, first);
        transmitter.Transmit([.. Enumerable.Repeat(1, Draws)], gains, second);

        double mean = first.Zip(second, (left, right) => ComplexF.AbsSquared(left - right)).Chunk(Samples)
            .Average(squares => SpecialFunctions.Erfc(Math.Sqrt(squares.Sum() / (4 * N0))) / 2);
        Assert.Equal(1, new LinkBound(new Uplink(codebook, Antennas, channel)).At(new() { N0 = N0 }).BerBound / mean, 0.02);
    }

    [Theory]
    [InlineData("users=1 tx=2 rx=2 tx-correlation=0.3 snr=15")]
    [InlineData("scheme=alamouti tx-correlation=0.9 user-power=-3 snr=18")]
    [InlineData("scheme=bia users=2 resources=1 rx-correlation=0.7 snr=20")]
    [InlineData("scheme=stbc-scma users=1 profile=0,-10 tx-correlation=0.5 snr=14")]
    public void The_bound_lies_a_little_above_ML_detection(string keys) =>
        Assert.InRange(Bound(keys) / Simulate($"{keys} detector=ml", errors: 300).Ber, 0.9, 2);

    [Fact]
    public void Spreading_Alamoutis_code_over_tones_that_fade_alike_gains_nothing() => Assert.Equal(
        1, Bound("scheme=stbc-scma users=1 codebook=generated taps=1 ebn0=15") / Bound("scheme=alamouti ebn0=15"), 1e-5);

    [Fact]
    public void A_users_power_shifts_its_own_bound()
    {
        const string Keys = "scheme=sm users=2 resources=4 channel=rayleigh rx=1";
        Assert.Equal(1, 2 * Bound($"{Keys} user-power=4,-6 snr=20") / (Bound($"{Keys} snr=24") + Bound($"{Keys} snr=14")), 1e-5);
    }

    [Theory]
    [InlineData("rx-correlation=0.9 k-factor=20", 6)]
    [InlineData("rx-correlation=1", 2)]
    [InlineData("tx=2 tx-correlation=1", 0)]
    public void Only_full_correlation_costs_diversity(string keys, int diversity) =>
        Assert.Equal(diversity, BoundCurve.Compute(ScenarioOf($"rx=3 {keys}")).Diversity);

    private static double Bound(string keys) => BoundCurve.Compute(ScenarioOf(keys)).Points[0].BerBound;
}
