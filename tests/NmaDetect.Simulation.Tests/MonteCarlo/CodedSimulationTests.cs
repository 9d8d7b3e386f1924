using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Tests.Coding;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public class CodedSimulationTests
{
    private static readonly Scenario Scma = Scenario.Parse("code = 'ldpc-648'\ndetector = 'mpa'\nerrors = 0\ndecoder-iterations = 10");

    [Fact]
    public void One_user_of_BPSK_on_AWGN_gets_the_block_error_rate_of_the_bare_code()
    {
        const int Blocks = 1500;
        LdpcCode code = LdpcCode.Ieee80211n(648);
        (byte[] sent, float[] llr) = PlainLdpc.Send(code, Blocks, ebn0Db: 1.25, seed: 1);
        byte[] decoded = new byte[sent.Length];
        using LdpcDecoder decoder = new(code, iterations: 10);
        decoder.Decode(llr, decoded);
        double expected = sent.Chunk(324).Zip(decoded.Chunk(324)).Count(pair => !pair.First.SequenceEqual(pair.Second)) / (double)Blocks;

        SimulationPoint point = Run(Scma.With("scheme", "sm").With("users", 1).With("tx", 1).With("rx", 1).With("order", 2)
            .With("channel", "awgn").With("ebn0", 1.25).With("frames", 648 * Blocks));
        Assert.Equal((Blocks, 324 * Blocks), (point.CodeBlocks, point.Bits));
        Assert.Equal(expected, point.Fer, 0.05);
    }

    [Theory]
    [InlineData("scheme = 'stc-gsm'\nusers = 2\nrx = 4", 130, 2)]
    [InlineData("scheme = 'sbma'\nusers = 2", 648, 24)]
    [InlineData("scheme = 'bia'\nusers = 2\nresources = 1\norder = 4", 324, 4)]
    public void Frames_round_up_to_whole_blocks_and_every_stream_decodes(string system, int frames, int blocks)
    {
        SimulationPoint point =
            Run(Scenario.Parse($"{system}\ncode = 'LDPC-648'\ndetector = 'mpa'\nebn0 = 25\nframes = 1\nouter-iterations = 2"));
        Assert.Equal((frames, blocks, 324 * blocks, 0), (point.Frames, point.CodeBlocks, point.Bits, point.BitErrors));
    }

    [Fact]
    public void The_energy_per_information_bit_counts_the_bits_that_fill_the_last_frame()
    {
        SimulationPoint point = Run(Scma.With("scheme", "stc-gsm").With("users", 1).With("snr", 0).With("frames", 1));
        Assert.Equal(10 * Math.Log10(130 * 2 / 324.0), point.Ebn0Db, 1e-5);
    }

    [Fact]
    public void Outer_iterations_start_from_the_plain_receiver_and_remove_its_errors()
    {
        Scenario scenario = Scma.With("ebn0", 5.5).With("frames", 324 * 10);
        SimulationPoint plain = Run(scenario), iterated = Run(scenario.With("outer-iterations", 6).With("per-iteration", true));

        Assert.InRange(plain.Fer, 0.3, 1);
        Assert.Equal(plain.BitErrors, iterated.BitErrorsPerIteration![0]);
        Assert.Equal(iterated.BitErrors, iterated.BitErrorsPerIteration[^1]);
        Assert.InRange(iterated.BitErrors, 0, plain.BitErrors / 50);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Counts_depend_on_neither_threads_nor_resuming(int outerIterations)
    {
        Scenario scenario = Scma.With("ebn0", 5).With("outer-iterations", outerIterations).With("frames", 324 * 23);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("nmadetect-test-");
        try
        {
            SimulationPoint unbroken = Run(scenario.With("threads", 1));
            Run(scenario.With("out", folder.FullName).With("frames", 324 * 7));
            SimulationPoint resumed = Run(scenario.With("out", folder.FullName).With("threads", 3));

            Assert.NotEqual(0, unbroken.BitErrors);
            Assert.Equal(
                (unbroken.Frames, unbroken.BitErrors, unbroken.FrameErrors, unbroken.SquaredBitErrors),
                (resumed.Frames, resumed.BitErrors, resumed.FrameErrors, resumed.SquaredBitErrors));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static SimulationPoint Run(Scenario scenario) => Assert.Single(Simulator.Run(scenario));
}
