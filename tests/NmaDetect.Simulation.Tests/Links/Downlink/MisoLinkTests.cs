using System.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Links.Downlink;

public class MisoLinkTests
{
    [Theory]
    [InlineData("scheme=sbma")]
    [InlineData("scheme=sbma users=10 resources=5 channel=multipath")]
    [InlineData("scheme=sbma users=7 superusers=3 order=4")]
    [InlineData("scheme=bia users=3 order=16 distance=1,2,1.5")]
    [InlineData("scheme=stbc-scma")]
    [InlineData("scheme=alamouti users=2 resources=3")]
    public void After_cancellation_the_full_received_signal_holds_the_own_streams_alone(string keys)
    {
        MisoLink link = (MisoLink)LinkOf(keys);
        (ReceivedBlock block, int[] symbols) = Send(link, frames: 1, n0: 0);
        (Codebook model, FactorGraph graph) = (link.Codebook, link.Codebook.Graph);
        Complex[] residue = [.. block.Observations.Select(value => (Complex)value)];
        for (int copy = 0; copy < link.Users * link.Bands; copy++)
        {
            int own = copy % (link.Precoder.Superusers * link.Bands) * graph.Users;
            for (int entry = 0; entry < 2 * graph.Edges; entry++)
            {
                (int edge, int row) = Math.DivRem(entry, 2);
                residue[(2 * ((copy * graph.Resources) + graph.ResourceOf(edge))) + row] -=
                    (Complex)block.Gains[(2 * copy * graph.Edges) + entry] * model.Codeword(edge, symbols[own + graph.UserOf(edge)])[0];
            }
        }

        Assert.All(residue, value => Assert.InRange(value.Magnitude, 0, 2e-6));
        Assert.InRange(block.Observations.Average(value => ((Complex)value).Magnitude), 0.1, 3);
    }

    [Theory]
    [InlineData("jmpa", 10, 6.8e-2)]
    [InlineData("jmpa", 15, 7.3e-3)]
    [InlineData("mpa", 10, 6.7e-2)]
    [InlineData("mpa", 15, 6.8e-3)]
    [InlineData("zf-mpa", 10, 2.3e-1)]
    [InlineData("zf-mpa", 15, 1.3e-1)]
    public void SBMA_has_the_error_rate_of_an_independent_implementation(string detector, int ebn0, double ber) =>
        AssertNear(ber, Simulate($"scheme=sbma detector={detector} ebn0={ebn0}"));

    [Theory]
    [InlineData("zf", 1, 10)]
    [InlineData("mmse", 1, 10)]
    [InlineData("ml", 1, 10)]
    [InlineData("zf", 10, 70)]
    public void Alamouti_has_the_error_rate_of_two_branch_diversity(string detector, int distance, int ebn0)
    {
        double miss = RayleighBer(10 / 2.0);
        AssertNear(miss * miss * (3 - (2 * miss)), Simulate($"scheme=alamouti detector={detector} distance={distance} ebn0={ebn0}"), 0.08);
    }

    // With one user both rows of H have unit variance, so zero forcing leaves one Rayleigh branch. A symbol has half the bit's energy.
    [Fact]
    public void Zero_forcing_for_one_BIA_user_has_the_error_rate_of_one_Rayleigh_branch() =>
        AssertNear(RayleighBer(10 / 2.0), Simulate("scheme=bia users=1 detector=zf ebn0=10"), 0.08);

    [Theory]
    [InlineData("scheme=bia order=4 ebn0=15", "zf,mmse,ml")]
    [InlineData("scheme=sbma ebn0=15", "zf-mpa,zf-mpa-weighted,jmpa")]
    public void Each_receiver_beats_the_one_before_on_the_same_frames(string keys, string detectors)
    {
        double[] rates =
            [.. Simulator.Run(ScenarioOf($"{keys} detector={detectors} frames=1000 errors=0 threads=1")).Select(point => point.Ber)];
        Assert.InRange(rates[1], 1.1 * rates[2], 0.9 * rates[0]);
    }

    [Fact]
    public void Alamouti_makes_weighted_zero_forcing_lossless()
    {
        Link link = LinkOf("scheme=stbc-scma");
        (ReceivedBlock block, _) = Send(link, frames: 20, n0: 1);
        Assert.All(
            Detect(link, block, "zf-mpa-weighted").Zip(Detect(link, block, "mpa")), pair => Assert.Equal(pair.Second, pair.First, 0.05));
    }

    [Fact]
    public void A_user_of_a_shared_superuser_gets_its_own_streams_over_its_own_channel()
    {
        // Users 0 and 2 share superuser 0. User 2 is out of range, so the odd streams of that superuser give back their priors.
        Link link = LinkOf("scheme=sbma users=3 superusers=2 distance=1,1,1000");
        (ReceivedBlock block, int[] symbols) = Send(link, frames: 3 * link.FramesPerBlock / 2, n0: 1e-6);
        float[] priors = [.. symbols.Select((_, index) => index % 5 - 2f)], llr = new float[symbols.Length];
        using Receiver receiver = link.CreateReceiver("jmpa", new());
        int[] history = new int[symbols.Length * receiver.Iterations];
        receiver.Detect(block, 0, block.Frames, priors, llr, history);
        int[] last = [.. history.Chunk(24 * receiver.Iterations).SelectMany(frame => frame.TakeLast(24))];
        Assert.All(Enumerable.Range(0, symbols.Length), index =>
        {
            bool lost = index % 24 < 12 && index % 2 == 1;
            Assert.True(lost ? Math.Abs(llr[index] - priors[index]) < 1e-3 : (llr[index] < 0 ? 1 : 0) == symbols[index]);
            Assert.True(lost || last[index] == symbols[index]);
        });
    }

    [Theory]
    [InlineData("jmpa")]
    [InlineData("zf-mpa")]
    public void Sending_and_receiving_allocate_nothing(string detector)
    {
        Link link = LinkOf("scheme=sbma estimation-error=0.1");
        (ReceivedBlock block, int[] symbols) = Send(link, frames: 4, n0: 0.1);
        using Receiver receiver = link.CreateReceiver(detector, new());
        (float[] llr, RandomStream random) = (new float[symbols.Length], new());
        receiver.Detect(block, 0, 4, [], llr);
        long before = GC.GetAllocatedBytesForCurrentThread();
        block.Transmit(symbols, 0.1, random);
        receiver.Detect(block, 0, 4, [], llr);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_linear_filter_alone_is_refused_for_SCMA() =>
        Assert.Contains("zf-mpa", Assert.Throws<InputException>(() => LinkOf("scheme=sbma").CreateReceiver("mmse", new())).Message);

    [Fact]
    public void The_tables_have_the_values_of_the_paper()
    {
        Assert.Equal(
            ["bia 1 48/7 48/7 7", "stbc-scma 2 4 6 2", "sbma 1 48/7 72/7 7", "bia 2 48/7 48/7 7", "stbc-scma 4 4 6 2",
            "sbma 4 48/7 72/7 7"],
            Rows(new(Antennas: 2, Users: 6, Superusers: 6, Tones: 4, Streams: 6, TonesPerStream: 2)));
        Assert.Equal(["bia 2 6 6 4", "stbc-scma 4 4 6 2", "sbma 4 16/3 8 3"], Rows(new(2, 3, 2, 4, 6, 2))[3..]);
        Assert.Equal("sbma 6 9 27/2 256", Rows(new(3, 6, 6, 4, 6, 2))[5]);

        static string[] Rows(DownlinkSizes sizes) =>
            [.. sizes.Gains(2).Select(row => $"{row.Scheme} {row.Diversity} {row.Multiplexing} {row.Streams} {row.CoherenceSlots}")];
    }

    private static double RayleighBer(double snr) => (1 - Math.Sqrt(snr / (1 + snr))) / 2;

    private static (ReceivedBlock Block, int[] Symbols) Send(Link link, int frames, double n0)
    {
        (ReceivedBlock block, int[] symbols, RandomStream random) =
            (link.CreateBlock(frames), new int[frames * link.SymbolsPerFrame], new(5));
        random.FillBits(symbols, link.BitsPerSymbol);
        block.Transmit(symbols, n0, random);
        return (block, symbols);
    }

    private static float[] Detect(Link link, ReceivedBlock block, string detector)
    {
        using Receiver receiver = link.CreateReceiver(detector, new());
        float[] llr = new float[block.Frames * link.BitsPerFrame];
        receiver.Detect(block, 0, block.Frames, [], llr);
        return llr;
    }
}
