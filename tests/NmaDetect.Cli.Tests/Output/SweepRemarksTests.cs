using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Tests.Output;

public sealed class SweepRemarksTests : IDisposable
{
    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("--estimation-error 0.5", "gets no lower than")]
    [InlineData("--rx 8", "at the most")]
    [InlineData("--rx 64", "has no errors")]
    public void A_default_sweep_that_misses_the_waterfall_names_the_flag(string flags, string symptom) =>
        Assert.Matches($"misses the waterfall.*{symptom}.*--ebn0 auto", Simulate(flags));

    [Theory]
    [InlineData("")]
    [InlineData("--ber-floor 0.05")]
    [InlineData("--ebn0 -10")]
    public void Other_sweeps_get_no_warning(string flags) => Assert.DoesNotContain("Warning", Simulate(flags));

    [Fact]
    public void An_automatic_sweep_records_its_levels_and_draws_the_bound_over_them()
    {
        string output = Simulate("--snr AUTO --bound");
        ResultFiles results = ResultFiles.Read(_cli.PathOf("run"));

        Assert.Matches("(?s)noise +snr automatic.*The curve of auto ends at the budget", output);
        Assert.Equal(results.Numbers("snr_db"), results.Scenario["snr"]!.AsArray().GetValues<double>());
        Assert.Contains("single-user bound", File.ReadAllText(_cli.PathOf("run/ber.svg")));
    }

    private string Simulate(string flags) => _cli.Run($"simulate --frames 500 --out ~/run {flags}").Succeeded().Output;
}
