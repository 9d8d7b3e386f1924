using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Tests.Accuracy;

/// <summary>A few seeded frames of each condition of the auto report: auto must keep the errors of mpa, and add no floor.</summary>
public sealed class ConditionsTests
{
    private const string FewAntennas = "sm --users 12 --resources 8 --rx 2", HeavyLoad = "sm --users 12 --resources 8 --rx 5";
    private const string LightLoad = "sm --users 12 --resources 8 --rx 8", Downlink = "scma --order 16 --rx 8 --downlink true";

    private static readonly Dictionary<string, Conditions> s_conditions = new()
    {
        ["ideal"] = Conditions.Ideal,
        ["estimation error"] = new() { EstimationError = 0.3 },
        ["small estimation error"] = new() { EstimationError = 0.1 },
        ["n0 too low"] = new() { N0Error = -10 },
        ["n0 a little high"] = new() { N0Error = 3 },
        ["n0 too high"] = new() { N0Error = 10 },
        ["silent user"] = new() { SilentUsers = 1 },
        ["some correlation"] = new() { Correlation = 0.5 },
        ["correlation"] = new() { Correlation = 0.99 },
        ["correlation, n0 too high"] = new() { Correlation = 0.9, N0Error = 10 },
        ["line of sight"] = new() { LineOfSight = 10 },
        ["near-far"] = new() { NearFar = 40 },
        ["all"] = new() { Correlation = 0.5, LineOfSight = 1, NearFar = 10, SilentUsers = 1, EstimationError = 0.1, N0Error = -3 },
    };

    [Theory]
    [InlineData(FewAntennas, "small estimation error", 12)]
    [InlineData(FewAntennas, "n0 too low", 10)]
    [InlineData(HeavyLoad, "ideal", 4)]
    [InlineData(HeavyLoad, "estimation error", 6)]
    [InlineData(HeavyLoad, "near-far", 2)]
    [InlineData(LightLoad, "n0 too low", 1)]
    [InlineData(LightLoad, "n0 too high", 3)]
    [InlineData(LightLoad, "silent user", 1)]
    [InlineData(LightLoad, "correlation", 8)]
    [InlineData(LightLoad, "correlation, n0 too high", 6)]
    [InlineData(LightLoad, "line of sight", 7)]
    [InlineData(LightLoad, "all", 2)]
    [InlineData(Downlink, "ideal", 12)]
    [InlineData("sm --users 192 --resources 128 --rx 8", "small estimation error", 1, 16)]
    public void Auto_keeps_the_bit_errors_of_mpa(string flags, string conditions, double snr, int frames = 256)
    {
        using PairedRun run = Start(flags, conditions, Decoding.None);
        PairedErrors slope = run.Compare(snr, frames).Errors, floor = run.Compare(snr + 14, frames).Errors;
        Assert.True(slope.Reference >= 50, $"mpa made only {slope.Reference} errors.");
        Assert.InRange(slope.Candidate, 0, Outcome.AllowedRatio * slope.Reference);
        Assert.InRange(floor.Candidate, 0, Outcome.AllowedRatio * floor.Reference);
    }

    [Theory]
    [InlineData(Downlink, "ideal", 8.5, true)]
    [InlineData(LightLoad, "ideal", -4.25, true)]
    [InlineData(LightLoad, "n0 a little high", -2.25, false)]
    [InlineData(LightLoad, "some correlation", -2.75, false)]
    [InlineData(HeavyLoad, "ideal", -0.75, false)]
    public void Auto_keeps_the_block_errors_of_mpa(string flags, string conditions, double snr, bool iterates)
    {
        using PairedRun run = Start(flags, conditions, iterates ? Decoding.OuterIterations : Decoding.Once);
        PairedErrors errors = run.Compare(snr, frames: 1600).Errors;
        Assert.True(errors.Reference > 0);
        Assert.InRange(errors.Candidate, 0, (Outcome.AllowedRatio * errors.Reference) + 1);
    }

    [Fact]
    public void Auto_loses_no_blocks_to_an_estimation_error_on_a_downlink()
    {
        using PairedRun run = Start(Downlink, "small estimation error", Decoding.Once);
        Assert.Equal(0, run.Compare(snr: 20, frames: 1600).Errors.Candidate);
    }

    [Fact]
    public void On_a_large_graph_auto_has_the_errors_of_eight_iterations()
    {
        Scenario scenario = Workload.ScenarioOf("scma --users 24 --resources 16 --channel awgn --snr 12 --errors 0 --frames 4096");
        Assert.Equal(
            Simulator.Run(scenario.With("detector", "mpa").With("iterations", 8)).Single().BitErrors,
            Simulator.Run(scenario).Single().BitErrors);
    }

    private static PairedRun Start(string flags, string conditions, Decoding decoding) =>
        new(new AutoCase(flags, s_conditions[conditions], decoding).Scenario, s_conditions[conditions]);
}
