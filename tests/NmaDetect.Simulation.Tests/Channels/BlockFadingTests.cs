using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Channels;

public class BlockFadingTests
{
    /// <summary>ldpc-648 takes 324 frames of 2 bits a user, and 648 of one.</summary>
    [Theory]
    [InlineData("coherence=7", 7, 7)]
    [InlineData("coherence=1500 downlink=true", 1500, 1500)]
    [InlineData("coherence=5 scheme=bia users=2", 5, 5)]
    [InlineData("coherence=block code=ldpc-648", 324, 324)]
    [InlineData("coherence=1000 code=ldpc-648 taps=2", 324, 324)]
    [InlineData("coherence=100 code=ldpc-648 downlink=true", 100, 324)]
    [InlineData("coherence=100 code=ldpc-648 scheme=stbc-scma", 100, 648)]
    public void Gains_and_their_error_change_only_between_fades_and_samples(string keys, int coherence, int framesPerSample)
    {
        const int Frames = 4000;
        Scenario scenario = ScenarioOf($"{keys} estimation-error=0.1 snr=10");
        FrameSource source = new(scenario);
        ComplexF[] gains = source.Draw(source.Levels[0], Frames).Gains;
        ComplexF[][] frames = [.. gains.Chunk(gains.Length / Frames)];
        int[] starts = [.. Enumerable.Range(0, Frames).Where(frame => frame % framesPerSample % coherence == 0)];

        Assert.Equal(framesPerSample, new ScenarioReader(scenario).ReadExperiment().FramesPerSample);
        Assert.Equal(starts, Enumerable.Range(0, Frames).Where(frame => frame == 0 || !frames[frame].SequenceEqual(frames[frame - 1])));
        Assert.Equal(starts.Length, frames.DistinctBy(frame => frame[0]).Count());
    }

    [Theory]
    [InlineData("scheme=scma")]
    [InlineData("downlink=true")]
    [InlineData("scheme=sbma users=2")]
    public void The_signal_passes_the_gains_that_are_held(string keys)
    {
        FrameSource source = new(ScenarioOf($"{keys} coherence=6 k-factor=0 snr=100"));
        SimulatedFrames frames = source.Draw(source.Levels[0], 50);
        ComplexF[] signal = new ComplexF[frames.Observations.Length];
        new Transmitter(source.Codebook, source.ReceiveAntennas).Transmit(frames.Symbols, frames.Gains, signal);
        Assert.InRange(frames.Observations.Zip(signal, (heard, sent) => ComplexF.AbsSquared(heard - sent)).Max(), 0, 1e-8);
    }

    [Theory]
    [InlineData("scheme=sm rx=2 rx-correlation=0.5")]
    [InlineData("scheme=sm downlink=true")]
    [InlineData("scheme=sbma")]
    public void A_block_allocates_nothing(string keys)
    {
        Scenario scenario = ScenarioOf($"{keys} profile=0,-3 coherence=3 k-factor=0 tx-correlation=0.5 estimation-error=0.1");
        using Trial trial = new ScenarioReader(scenario.With("estimation-as-noise", true)).ReadExperiment().CreateTrial();
        trial.Transmit(seed: 1, level: 0, block: 0, n0: 0.1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        trial.Transmit(seed: 1, level: 0, block: 1, n0: 0.2);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
