using System.Text.Json.Nodes;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class CodebookCommandTests : IDisposable
{
    private readonly CommandLine _cli = new();

    [Fact]
    public void A_schemes_codebook_keeps_its_energy_and_PAPR_through_a_file()
    {
        string built = _cli.Run("codebook --scheme stc-gsm --active-antennas 3 --tx 4 --users 2 --out ~/c.npz").Succeeded().Output;
        string read = _cli.Run("codebook ~/c.npz").Succeeded().Output;

        Assert.Contains("M = 32, T = 4, Z = 4", built, StringComparison.Ordinal);
        Assert.All([built, read], output => Assert.Matches(@"(?s)codeword: 4.0000.*worst 2 \(3.01 dB\).*N is 16 \(12.04 dB\)", output));
    }

    [Theory]
    [InlineData("codebook", "FILE, or --scheme")]
    [InlineData("codebook ~/c.npz --tx 2", "--tx does not apply")]
    [InlineData("codebook --scheme sm --lsb-first", "--lsb-first does not apply")]
    public void A_flag_without_effect_is_refused(string arguments, string reason) => _cli.Run(arguments).Refused(reason);

    [Fact]
    public void Signatures_give_the_errors_of_the_codebook_that_is_built_from_them()
    {
        File.WriteAllText(_cli.PathOf("s.csv"), "1,1j,-1,0,0,0\n1,0,0,1j,-1,0\n0,1,0,1j,0,-1\n0,0,1,0,1j,-1");
        _cli.Run("codebook ~/s.csv --order 16 --out ~/c.npy").Succeeded();
        const string Run = "simulate --snr 12 --frames 64 --errors 0";
        string fromPart = _cli.Run($"{Run} --codebook ~/s.csv --order 16 --out ~/a").Succeeded().Output;
        _cli.Run($"{Run} --codebook ~/c.npy --out ~/b").Succeeded();

        Assert.Contains("the signatures of 6 users on 4 resources", fromPart, StringComparison.Ordinal);
        Assert.InRange(BitErrors("a"), 1, 64 * 24 / 3);
        Assert.Equal(BitErrors("b"), BitErrors("a"));

        long BitErrors(string folder) =>
            JsonNode.Parse(File.ReadAllText(_cli.PathOf($"{folder}/results.json")))!["points"]![0]!["bit_errors"]!.GetValue<long>();
    }

    [Fact]
    public void A_mother_constellation_is_laid_on_the_scenarios_graph()
    {
        File.WriteAllText(_cli.PathOf("m.csv"), "1+1j,1-1j,-1+1j,-1-1j\n1+1j,-1-1j,1-1j,-1+1j");
        string output = _cli.Run("codebook ~/m.csv").Succeeded().Output;

        // Its nearest points differ by 2 in each of two dimensions, at an energy of 4. No two sums of the users may coincide.
        Assert.Matches(@"(?s)4 points in 2 dimensions.*load 150%.*within a user: .*\(1.4142 at unit.*all users: .*\(0\.[1-9]", output);
        Assert.Contains("load 200%", _cli.Run("codebook ~/m.csv --users 10 --resources 5").Succeeded().Output, StringComparison.Ordinal);
        _cli.Run("codebook ~/m.csv --degree 3").Refused("2 dimensions, but the graph gives user 0 3 of its 4 resources");
        _cli.Run("codebook ~/m.csv --order 8").Refused("order is 8, but the codebook file has 4");
    }

    public void Dispose() => _cli.Dispose();
}
