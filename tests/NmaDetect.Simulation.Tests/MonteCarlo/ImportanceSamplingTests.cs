using MathNet.Numerics;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class ImportanceSamplingTests
{
    /// <summary>One user with BPSK on two resources.</summary>
    private const string Bpsk = "scheme=sm users=1 resources=2 tx=1 order=2 detector=mpa";

    [Theory]
    [InlineData(1, 12.5)]
    [InlineData(4, 14)]
    public void Bpsk_without_fading_has_the_Gaussian_tail(int antennas, double snr) => AssertWeighted(
        SpecialFunctions.Erfc(Math.Sqrt(antennas * Math.Pow(10, snr / 10))) / 2, $"{Bpsk} channel=awgn rx={antennas} snr={snr}");

    [Theory]
    [InlineData(1, 45)]
    [InlineData(8, 8)]
    public void Bpsk_in_Rayleigh_fading_has_the_rate_of_maximal_ratio_combining(int antennas, double snr)
    {
        (int branches, double perBranch) = (2 * antennas, Math.Pow(10, snr / 10) / 2);
        double single = (1 - Math.Sqrt(perBranch / (1 + perBranch))) / 2;
        double expected = Math.Pow(single, branches) * Enumerable.Range(0, branches)
            .Sum(index => SpecialFunctions.Binomial(branches - 1 + index, index) * Math.Pow(1 - single, index));

        AssertWeighted(expected, $"{Bpsk} channel=rayleigh rx={antennas} snr={snr}");
    }

    /// <summary>The union bound is exact for two codewords, and tight for one user at a low BER.</summary>
    [Theory]
    [InlineData($"{Bpsk} rx=3 k-factor=3 snr=16")]
    [InlineData($"{Bpsk} rx=2 k-factor=15 snr=12")]
    [InlineData($"{Bpsk} rx=4 rx-correlation=0.8 k-factor=0 snr=18")]
    [InlineData($"{Bpsk} rx=3 rx-correlation=1 snr=35")]
    [InlineData($"{Bpsk} rx=2 profile=tdl-c delay-spread=1e-6 subcarrier-spacing=60e3 downlink=true snr=30")]
    [InlineData("scheme=sm users=1 resources=8 degree=3 taps=2 rx=2 tx-correlation=0.7 k-factor=-3 detector=mpa snr=32")]
    [InlineData("scheme=stc-gsm users=1 resources=8 tx=4 rx=2 tx-correlation=0.5 rx-correlation=0.5 downlink=true detector=mpa snr=25")]
    public void One_user_on_any_channel_has_the_rate_of_its_bound(string keys) =>
        AssertWeighted(BoundCurve.Compute(ScenarioOf(keys)).Points[0].BerBound, keys);

    /// <summary>
    /// Another implementation counted these plainly, in over 10⁸ frames each. Single users alone give 2.33e-5 for the first.
    /// </summary>
    [Theory]
    [InlineData("ebn0=24", 2.47e-5, 0.035)]
    [InlineData("ebn0=30", 1.52e-6, 0.06)]
    [InlineData("ebn0=18 channel=awgn", 8.5e-8, 0.4)]
    public void Scma_has_the_rates_of_plain_counting(string keys, double expected, double tolerance)
    {
        SimulationPoint point = Weighted($"{keys} detector=mpa relative-width=0.05");

        AssertNear(expected, point, tolerance);
        Assert.Null(point.Warning);
    }

    [Theory]
    [InlineData("ebn0=18")]
    [InlineData("ebn0=18 downlink=true users=5")]
    [InlineData("ebn0=12 channel=awgn")]
    [InlineData("ebn0=12 k-factor=8 user-power=0,1,0,-1,0,2")]
    public void All_weighted_rates_agree_with_plain_ones(string keys)
    {
        SimulationPoint plain = Assert.Single(Simulator.Run(ScenarioOf($"{keys} detector=mpa errors=3000 frames=1e8")));
        SimulationPoint weighted = Weighted($"{keys} detector=mpa errors=3000");

        AssertNear(plain.Ber, weighted, 0.08);
        Assert.InRange(weighted.Fer / plain.Fer, 0.92, 1.08);
        Assert.InRange(weighted.Ser!.Value / plain.Ser!.Value, 0.92, 1.08);
        Assert.All(weighted.UserBer!.Zip(plain.UserBer!), pair => Assert.InRange(pair.First!.Value / pair.Second!.Value, 0.75, 1.33));
        Assert.Equal(weighted.BitErrors, weighted.UserBitErrors!.Sum());
    }

    [Fact]
    public void By_default_a_point_ends_within_a_tenth_on_either_side_even_below_the_floor()
    {
        SimulationPoint point = Weighted("ebn0=46 ber-floor=1e-6");

        Assert.Equal(StopReason.Floor, point.StoppedBy);
        Assert.True(point.BerLow > 0.9 * point.Ber && point.BerHigh < 1.1 * point.Ber);
        Assert.InRange(point.Frames, 1000, 10_000);
    }

    [Fact]
    public void A_strong_user_gets_frames_of_its_own()
    {
        SimulationPoint point = Weighted("users=2 ebn0=30 user-power=20,0 relative-width=0.05");

        // With a diversity of two, 20 dB are four decades.
        Assert.InRange(point.UserBer![1]!.Value / point.UserBer[0]!.Value, 0.85e4, 1.15e4);
    }

    [Theory]
    [InlineData("scheme=sm detector=eamp snr=10 frames=400", "this detector")]
    [InlineData("iterations=2 ebn0=40 frames=5000", "this detector")]
    [InlineData("damping=0.5 ebn0=40 frames=5000", "this detector")]
    [InlineData("estimation-error=0.01 ebn0=50 frames=5000", "estimation error")]
    [InlineData("channel=awgn iterations=3 ebn0=18 frames=20000", "on this channel")]
    [InlineData("ebn0=12 frames=200", "many users")]
    [InlineData("ebn0=40 frames=50", "too few errors")]
    [InlineData("ebn0=150 frames=1000", "too few errors")]
    public void A_point_that_the_sampler_cannot_vouch_for_is_marked_and_does_not_end_early(string keys, string cause)
    {
        SimulationPoint point = Weighted($"{keys} ber-floor=1e-2");

        Assert.Contains(cause, point.Warning, StringComparison.Ordinal);
        Assert.Equal(StopReason.Frames, point.StoppedBy);
    }

    /// <summary>The events alone give under a thirtieth of each rate.</summary>
    [Theory]
    [InlineData("iterations=1 ebn0=32")]
    [InlineData("estimation-error=0.07 ebn0=50")]
    public void Enough_frames_measure_a_floor_that_belongs_to_no_event(string keys)
    {
        SimulationPoint plain = Assert.Single(Simulator.Run(ScenarioOf($"{keys} errors=300 frames=1e8")));
        SimulationPoint few = Weighted($"{keys} frames=3000"), many = Weighted($"{keys} errors=40 frames=1e8");

        Assert.True(few.Warning is not null && few.BerHigh > plain.Ber);
        Assert.True(many.Warning is null && many.BerLow < plain.BerHigh && many.BerHigh > plain.BerLow);
    }

    [Theory]
    [InlineData("code=ldpc-648", "a code")]
    [InlineData("scheme=sbma", "2 x 1 downlinks")]
    [InlineData("coherence=4", "coherence")]
    [InlineData("per-iteration=true", "per-iteration")]
    [InlineData("scheme=stc-gsm order=16 tx=4", "too many error events")]
    public void What_it_does_not_serve_is_refused_with_the_reason(string keys, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Weighted(keys)).Message, StringComparison.Ordinal);

    private static SimulationPoint Weighted(string keys) => Assert.Single(Simulator.Run(ScenarioOf($"{keys} sampling=importance")));

    private static void AssertWeighted(double expected, string keys)
    {
        SimulationPoint point = Weighted($"{keys} relative-width=0.06");

        Assert.InRange(expected, 1e-48, 1e-6);
        AssertNear(expected, point, 0.05);
        Assert.Null(point.Warning);
    }
}
