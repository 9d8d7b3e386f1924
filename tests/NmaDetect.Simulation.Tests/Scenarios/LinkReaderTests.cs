using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Scenarios;

public sealed class LinkReaderTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    public static TheoryData<string> Names => [.. LinkReader.Names];

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("scheme=scma", 12)]
    [InlineData("scheme=sm", 96)]
    [InlineData("scheme=sm tx=16 order=1", 96)]
    [InlineData("scheme=sm tx=1 users=256 resources=128 graph=random degree=3", 512)]
    [InlineData("scheme=stc-gsm", 120)]
    [InlineData("scheme=stc-gsm tx=2 order=8", 144)]
    [InlineData("scheme=stc-gsm tx=7", 144)]
    [InlineData("scheme=sstfs tx=4 order=4", 144)]
    [InlineData("scheme=sm-scma", 72)]
    [InlineData("scheme=gsm-scma", 576)]
    [InlineData("scheme=stbc-scma users=10 resources=5", 20)]
    [InlineData("scheme=bia", 48)]
    [InlineData("scheme=sbma", 72)]
    [InlineData("scheme=sbma users=10 resources=5", 200)]
    [InlineData("scheme=sbma superusers=2 order=4", 48)]
    [InlineData("scheme=alamouti", 2)]
    public void A_frame_carries_the_bits_of_its_paper(string keys, int bits) => Assert.Equal(bits, LinkOf(keys).BitsPerFrame);

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_scheme_is_free_of_errors_without_noise_and_not_with_a_poor_channel_estimate(string scheme)
    {
        string keys = $"scheme={scheme} users=3 resources=4 detector=mpa snr=70 frames=200 errors=0 threads=1";
        Assert.Equal(0, Simulator.Run(ScenarioOf(keys))[0].BitErrors);
        Assert.InRange(Simulator.Run(ScenarioOf($"{keys} estimation-error=3"))[0].Ber, 0.02, 0.5);
    }

    [Theory]
    [InlineData("scheme=sm order=5", "power of two")]
    [InlineData("scheme=sm degree=17", "more than the 16 resources")]
    [InlineData("scheme=sm channel=awgn", "same gain")]
    [InlineData("scheme=sm graph=colocated", "co-located")]
    [InlineData("scheme=scma users=7 codebook=competition", "generated")]
    [InlineData("scheme=sbma tx=4", "2 transmit antennas")]
    [InlineData("scheme=bia rx=2", "1 receive antenna")]
    [InlineData("scheme=bia channel=awgn", "modes")]
    [InlineData("scheme=sbma users=13 superusers=2", "3 to 13")]
    [InlineData("scheme=sbma distance=1,2", "each of the 6 users")]
    public void Nonsense_is_refused_with_its_cause(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => LinkOf(keys)).Message);

    [Fact]
    public void A_graph_file_gives_the_sizes_and_must_agree_with_those_given()
    {
        string path = Path.Combine(_folder.FullName, "graph.csv");
        File.WriteAllText(path, "1,1,0\n0,1,1\n");
        Scenario scenario = ScenarioOf("scheme=sm-scma").With("graph", path);
        FactorGraph graph = LinkOf(scenario).Codebook.Graph;
        Assert.Equal((3, 2, 4), (graph.Users, graph.Resources, graph.Edges));
        Assert.Contains("has 3", Assert.Throws<InputException>(() => LinkOf(scenario.With("users", 4))).Message);
    }

    [Fact]
    public void A_codebook_file_is_scaled_by_one_factor()
    {
        string path = Path.Combine(_folder.FullName, "two.cb");
        File.WriteAllText(path, "2 1 2\n1 0 -1 0\n0 3 0 -3\n");
        Codebook codebook = LinkOf(new Scenario().With("codebook", path)).Codebook;
        Assert.Equal(0.2, codebook.EnergyOf(0), 1e-6);
        Assert.Equal(1.8, codebook.EnergyOf(1), 1e-6);
    }

    [Fact]
    public void One_SCMA_user_alone_on_AWGN_has_the_error_rate_of_BPSK() =>
        AssertNear(0.0125008, Simulate("scheme=scma users=1 channel=awgn detector=mpa ebn0=4"), 0.08);

    [Fact]
    public void SSTFS_has_the_error_rate_of_STC_GSM()
    {
        const string Keys = "users=6 resources=4 tx=4 rx=2 detector=mpa iterations=8 snr=6";
        AssertNear(Simulate($"scheme=stc-gsm {Keys}").Ber, Simulate($"scheme=sstfs {Keys}"));
    }

    [Fact]
    public void On_a_downlink_the_users_of_a_resource_share_one_estimate_of_one_channel()
    {
        Link link = LinkOf("scheme=sm downlink=true estimation-error=0.1 rx=2");
        ReceivedBlock block = link.CreateBlock(2);
        block.Transmit(new int[2 * link.SymbolsPerFrame], 1, new());
        string[] gains = [.. block.GainsOf(1, 1).ToArray().Chunk(8).Select(matrix => string.Concat(matrix))];
        Assert.Equal(16, gains.Distinct().Count());
        Assert.Equal(16, gains.Select((matrix, edge) => (matrix, link.Codebook.Graph.ResourceOf(edge))).Distinct().Count());
    }

    [Fact]
    public void On_a_downlink_only_rotated_spreading_keeps_the_users_apart()
    {
        const string Keys =
            "scheme=sm tx=1 order=2 users=6 resources=4 rx=1 downlink=true detector=ml snr=60 frames=500 errors=0 threads=1";
        Assert.Equal(0, Simulator.Run(ScenarioOf(Keys))[0].BitErrors);
        Assert.InRange(Simulator.Run(ScenarioOf($"{Keys} spreading=real"))[0].Ber, 0.05, 0.5);
    }
}
