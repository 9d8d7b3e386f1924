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

    public void Dispose() => _cli.Dispose();
}
