using System.Text.Json.Nodes;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class TheoryCommandTests : IDisposable
{
    private readonly CommandLine _cli = new();

    [Fact]
    public void Bound_prints_and_stores_the_bound_of_a_graph_file()
    {
        File.WriteAllLines(_cli.PathOf("graph.csv"), Enumerable.Range(0, 16).Select(resource => resource is 0 or 5 ? "1" : "0"));
        string output = _cli.Run("bound --scheme stc-gsm --graph ~/graph.csv --rx 4 --taps 2 --snr 10 --out ~/b").Succeeded().Output;

        Assert.Contains("1.2982e-5", output);
        Assert.Equal(1.2982e-5, (double)Results("b")["points"]![0]!["ber_bound"]!, 1e-9);
        Assert.Contains("single-user bound", File.ReadAllText(_cli.PathOf("b/ber.svg")));
    }

    [Fact]
    public void Simulate_draws_the_bound_and_bound_leaves_a_simulation_alone()
    {
        _cli.Run("simulate --detector mpa --ebn0 4,8 --frames 100 --bound --out ~/s").Succeeded();
        Assert.Contains("single-user bound", File.ReadAllText(_cli.PathOf("s/ber.svg")));

        _cli.Run("bound --out ~/s").Refused("simulation", "--fresh");
        Assert.Equal(100, (int)Results("s")["points"]![0]!["frames"]!);
    }

    [Fact]
    public void Capacity_equals_the_rate_at_the_threshold_that_it_reports()
    {
        const string Command = "capacity --scheme sm --rx 2 --samples 2000 --rate 3 --out ~/c";
        Assert.Contains("Rate 3, one subcarrier", _cli.Run($"{Command} --snr 0").Succeeded().Output);
        _cli.Run($"{Command} --snr {Results("c")["threshold"]!["snr_db"]}").Succeeded();
        Assert.Equal(3, (double)Results("c")["points"]![0]!["capacity"]!, 1e-3);
    }

    [Theory]
    [InlineData("bound", "seed")]
    [InlineData("capacity --samples 500", "errors")]
    public void Keys_of_a_simulation_get_a_warning_and_no_help(string command, string unused)
    {
        File.WriteAllText(_cli.PathOf("s.toml"), "frames = 10\nk-factor = 3");
        string output = _cli.Run($"{command} ~/s.toml --detector mpa --{unused} 3 --coherence 9 --snr 3 --out ~/t").Succeeded().Output;

        Assert.All(["frames", "detector", "coherence", unused], key => Assert.Contains($"Warning: {key} has no effect", output));
        Assert.Equal(4, output.Split("Warning").Length - 1);
        Assert.DoesNotContain("--detector", _cli.Run($"{command} --help").Succeeded().Output);
    }

    [Theory]
    [InlineData("bound --scheme alamouti --k-factor 3", "k-factor")]
    [InlineData("bound --scheme sbma --tx-correlation 0.5", "tx-correlation")]
    [InlineData("bound --scheme stbc-scma --user-power 0,0,0,0,0,3", "user-power")]
    [InlineData("bound --scheme stc-gsm --rx 1024 --rx-correlation 0.5 --tx-correlation 0.5", "limit")]
    [InlineData("bound --estimation-error 0.1", "estimation-error")]
    [InlineData("bound --scheme sbma --resources 5 --taps 2", "limit")]
    [InlineData("bound --scheme sm --users 256 --resources 128 --tx 16 --order 64", "limit")]
    [InlineData("simulate --bound --code ldpc-648", "without a code")]
    [InlineData("simulate --code ldpc-684", "ldpc-648")]
    [InlineData("capacity --scheme sm --rate 4", "4 bits")]
    [InlineData("capacity --scheme sm --samples 10000000", "limit")]
    [InlineData("capacity --scheme bia", "uplink")]
    public void What_cannot_be_worked_out_is_refused(string arguments, string cause) => _cli.Run($"{arguments} --out ~/r").Refused(cause);

    public void Dispose() => _cli.Dispose();

    private JsonNode Results(string folder) => JsonNode.Parse(File.ReadAllText(_cli.PathOf($"{folder}/results.json")))!;
}
