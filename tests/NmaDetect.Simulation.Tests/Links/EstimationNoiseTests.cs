using NmaDetect.Simulation.Links;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Links;

public class EstimationNoiseTests
{
    /// <summary>Space-shift keying has codewords with a mean, which add up coherently where users share a channel.</summary>
    [Theory]
    [InlineData("rx=2 user-power=10,5,0,0,-3,0")]
    [InlineData("scheme=stc-gsm users=3 resources=8 graph=co-located rx=1 tx=4")]
    [InlineData("scheme=sm users=6 resources=4 order=1 rx=1 downlink=true spreading=real")]
    [InlineData("scheme=sbma users=3 distance=1,1.2,2")]
    [InlineData("scheme=stbc-scma users=5")]
    [InlineData("scheme=bia users=4 user-power=3,0,0,-3")]
    public void What_the_known_gains_leave_unexplained_has_variance_n0_on_every_sample(string keys)
    {
        FrameSource source = new(ScenarioOf($"{keys} estimation-error=0.2 estimation-as-noise=true snr=15"));
        SimulatedFrames frames = source.Draw(source.Levels[0], 8000 / source.ReceptionsPerFrame);
        ComplexF[] signal = new ComplexF[frames.Observations.Length];
        new Transmitter(source.Codebook, source.ReceiveAntennas).Transmit(frames.Symbols, frames.Gains, signal);

        int samples = signal.Length / frames.Frames;
        Assert.All(Enumerable.Range(0, samples), sample => Assert.Equal(1, Enumerable.Range(0, frames.Frames)
            .Select(frame => (frame * samples) + sample)
            .Average(index => ComplexF.AbsSquared(frames.Observations[index] - signal[index])) / frames.N0, 0.07));
    }

    [Fact]
    public void With_the_switch_block_errors_do_not_come_back_at_a_high_SNR()
    {
        const string Keys = "code=ldpc-648 estimation-error=0.3 detector=mpa ebn0=45 frames=3240 threads=1";
        Assert.InRange(Assert.Single(Simulator.Run(ScenarioOf(Keys))).Fer, 0.8, 1);
        Assert.Equal(0, Assert.Single(Simulator.Run(ScenarioOf($"{Keys} estimation-as-noise=true"))).Fer);
    }

    /// <summary>BPSK from one antenna has the error power ρ², which is 20 dB below the signal.</summary>
    [Fact]
    public void Without_the_switch_the_header_says_where_the_error_outweighs_the_noise()
    {
        const string Keys = "scheme=sm users=1 resources=1 tx=1 order=2 estimation-error=0.1";
        static string? Warning(Link link, params double[] snr) => link.WarningAt(Sweep.Over(link, byEbN0: false, snr, 1).Points);

        Assert.Matches("above snr 20.0 dB.* 2 of 3 levels.*estimation-as-noise", Warning(LinkOf(Keys), 10, 25, 30));
        Assert.Null(Warning(LinkOf(Keys), 10, 19));
        Assert.Null(Warning(LinkOf($"{Keys} estimation-as-noise=true"), 30));
    }
}
