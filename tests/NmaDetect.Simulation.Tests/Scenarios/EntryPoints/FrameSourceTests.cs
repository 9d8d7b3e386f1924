using CsCheck;
using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Scenarios;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Scenarios.EntryPoints;

public sealed class FrameSourceTests
{
    public static TheoryData<string> Systems =>
    [
        .. LinkReader.Names.Select(scheme => $"scheme={scheme} users=3 resources=4"),
        "scheme=sm downlink=true", "scheme=sbma users=5 superusers=2", "code=ldpc-648", "scheme=bia code=ldpc-648",
    ];

    [Theory]
    [MemberData(nameof(Systems))]
    public void What_is_left_after_the_signal_of_the_bits_is_noise_of_variance_n0(string system)
    {
        FrameSource source = new(ScenarioOf($"{system} snr=20"));
        SimulatedFrames frames = source.Draw(source.Levels[0], 1000);
        Transmitter transmitter = new(source.Codebook, source.ReceiveAntennas);
        (int[] symbols, ComplexF[] signal) = (new int[frames.Symbols.Length], new ComplexF[frames.Observations.Length]);
        transmitter.ToSymbols(frames.Bits, symbols);
        transmitter.Transmit(symbols, frames.Gains, signal);

        Assert.Equal(1000 * source.ReceptionsPerFrame, frames.Frames);
        Assert.Equal(frames.Symbols, symbols);
        Assert.Equal(0.5, frames.Bits.Average(bit => bit), 0.03);
        Assert.Equal(1, frames.Observations.Zip(signal, (y, sent) => ComplexF.AbsSquared(y - sent)).Average() / frames.N0, 0.06);
    }

    [Theory]
    [InlineData("ebn0=6,10 seed=7")]
    [InlineData("scheme=sm rx=2 snr=8 estimation-error=0.1")]
    public void They_are_the_frames_of_the_simulator(string system)
    {
        Scenario scenario = ScenarioOf($"{system} detector=maxlog iterations=3 frames=1500 errors=0");
        FrameSource source = new(scenario);
        using Detector detector = new(DetectorKind.MaxLog, source.Codebook, source.ReceiveAntennas, new() { Iterations = 3 });

        Assert.All(Simulator.Run(scenario), point =>
        {
            SimulatedFrames frames = source.Draw(point, 1500);
            float[] llr = new float[frames.Bits.Length];
            detector.Detect(frames.Gains, frames.Observations, frames.N0, llr);
            Assert.Equal(point.BitErrors, frames.Bits.Where((bit, index) => bit != (llr[index] < 0 ? 1 : 0)).Count());
        });
    }

    [Fact]
    public void With_a_code_each_user_sends_interleaved_codewords()
    {
        FrameSource source = new(ScenarioOf("code=ldpc-648"));
        byte[] bits = source.Draw(source.Levels[0], frames: 324, firstFrame: 3 * 324).Bits;
        (byte[] codeword, byte[] encoded) = (new byte[648], new byte[648]);
        for (int user = 0; user < 6; user++)
        {
            byte[] sent = [.. bits.Where((_, index) => index / 2 % 6 == user)];
            new Interleaver(648, seed: user).Deinterleave<byte>(sent, codeword);
            LdpcCode.Ieee80211n(648).Encode(codeword.AsSpan(0, 324), encoded);
            Assert.Equal(encoded, codeword);
        }
    }

    [Fact]
    public void A_frame_does_not_depend_on_the_run_that_it_is_drawn_in()
    {
        FrameSource source = new(new());
        SimulatedFrames all = source.Draw(source.Levels[1], 4000);
        Gen.Select(Gen.Int[0, 2500], Gen.Int[1, 1500]).Sample(
            (first, count) =>
            {
                SimulatedFrames part = source.Draw(source.Levels[1], count, first);
                return all.Observations.AsSpan(4 * first, 4 * count).SequenceEqual(part.Observations)
                    && all.Gains.AsSpan(12 * first, 12 * count).SequenceEqual(part.Gains)
                    && all.Bits.AsSpan(12 * first, 12 * count).SequenceEqual(part.Bits);
            },
            seed: "000000frames", iter: 30, threads: 1);
    }

    [Fact]
    public void Bad_draws_are_refused()
    {
        FrameSource source = new(ScenarioOf("snr=0,5"));
        ResultPoint level = source.Levels[0];

        Assert.Throws<ArgumentOutOfRangeException>("frames", () => source.Draw(level, 0));
        Assert.Throws<ArgumentOutOfRangeException>("firstFrame", () => source.Draw(level, 1, -1));
        Assert.Throws<ArgumentOutOfRangeException>("firstFrame", () => source.Draw(level, 2, long.MaxValue));
        Assert.Throws<ArgumentException>("level", () => source.Draw(level with { SnrDb = 1 }, 1));
        Assert.Throws<ArgumentException>("level", () => source.Draw(level with { N0 = 0.5 }, 1));
        Assert.Contains("fewer frames", Assert.Throws<NotSupportedException>(() => source.Draw(level, int.MaxValue)).Message);
    }
}
