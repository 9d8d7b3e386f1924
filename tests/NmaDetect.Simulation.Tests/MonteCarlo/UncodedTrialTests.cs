using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class UncodedTrialTests
{
    [Theory]
    [InlineData("ebn0=6 user-power=3,0,0,0,0,-3", 1)]
    [InlineData("ebn0=10 coherence=7", 7)]
    [InlineData("scheme=sm users=6 resources=4 tx=2 rx=2 snr=8", 1)]
    public void The_counts_are_those_of_a_plain_loop_over_the_same_frames(string keys, int framesPerSample)
    {
        const int Frames = 1400;
        Scenario scenario = ScenarioOf($"{keys} detector=mpa iterations=4 errors=0 frames={Frames}");
        FrameSource source = new(scenario);
        SimulatedFrames frames = source.Draw(source.Levels[0], Frames);
        using Detector detector = new(DetectorKind.Mpa, source.Codebook, source.ReceiveAntennas, new() { Iterations = 4 });
        float[] llr = new float[frames.Bits.Length];
        detector.Detect(frames.Gains, frames.Observations, frames.N0, llr);
        (int bits, int users) = (source.Codebook.BitsPerCodeword, source.Codebook.Graph.Users);
        int[] wrongSymbols = [.. Enumerable.Range(0, llr.Length)
            .Where(bit => (llr[bit] < 0) != (frames.Bits[bit] == 1)).Select(bit => bit / bits)];

        SimulationPoint point = Assert.Single(Simulator.Run(scenario));

        Assert.Equal(
            Enumerable.Range(0, users).Select(user => wrongSymbols.LongCount(symbol => symbol % users == user)), point.UserBitErrors!);
        Assert.Equal(point.UserBitErrors!.Select(errors => (double?)errors / (Frames * bits)), point.UserBer!);
        Assert.Equal(wrongSymbols.Distinct().Count(), point.SymbolErrors);
        Assert.Equal((double?)point.SymbolErrors / (Frames * users), point.Ser);
        Assert.Equal(wrongSymbols.DistinctBy(symbol => symbol / users).Count(), point.FrameErrors);
        Assert.Equal((double)point.FrameErrors / Frames, point.Fer);
        Assert.Equal(
            wrongSymbols.CountBy(symbol => symbol / users / framesPerSample).Sum(sample => sample.Value * sample.Value),
            point.SquaredBitErrors);
    }

    [Theory]
    [InlineData("code=ldpc-648 outer-iterations=2 ebn0=4 frames=648", 6)]
    [InlineData("scheme=sbma users=3 ebn0=5 frames=200", 3)]
    public void The_errors_of_the_users_add_up_with_a_code_and_on_a_downlink_of_streams(string keys, int users)
    {
        SimulationPoint point = Assert.Single(Simulator.Run(ScenarioOf(keys)));

        Assert.Equal(users, point.UserBitErrors!.Count(errors => errors > 0));
        Assert.Equal(point.BitErrors, point.UserBitErrors!.Sum());
        Assert.Equal(point.CodeBlocks is null, point.Ser is not null);
    }
}
