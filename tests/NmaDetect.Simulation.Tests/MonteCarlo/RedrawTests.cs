using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class RedrawTests : IDisposable
{
    /// <summary>One bit a codeword, so that a lone user's union bound is its BER. Neighbouring subcarriers are 6 times worse.</summary>
    private static readonly Scenario Fixed = Scenario.Parse(
        "scheme = 'sm'\ngraph = 'random'\nusers = 1\nresources = 8\ntx = 1\norder = 2\nrx = 1\ntaps = 2\ndetector = 'mpa'\nsnr = 15");

    private static readonly Scenario Redrawn = Fixed.With("redraw", true);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Up to 4 users have subcarriers of their own.</summary>
    [Theory]
    [InlineData(1, 2, "plain", 15)]
    [InlineData(1, 2, "importance", 40)]
    [InlineData(1, 3, "importance", 40)]
    [InlineData(4, 2, "plain", 15)]
    [InlineData(4, 2, "importance", 40)]
    public void The_rate_is_the_mean_over_the_codes(int users, int degree, string sampling, double snr)
    {
        Scenario scenario = Redrawn.With("users", users).With("degree", degree).With("taps", degree).With("snr", snr);
        SimulationPoint point = Simulator.Run(scenario.With("sampling", sampling).With("errors", 0).With("relative-width", 0.25))[0];

        Assert.Equal(StopReason.Width, point.StoppedBy);
        Assert.Null(point.Warning);
        Assert.Equal(1, point.Ber / BoundCurve.Compute(scenario).Points[0].BerBound, 0.2);
    }

    [Fact]
    public void Users_that_interfere_have_the_mean_rate_of_fixed_codes()
    {
        static Scenario Crowded(Scenario scenario) => scenario.With("users", 6).With("resources", 4).With("errors", 0).With("threads", 1);
        double mean = Enumerable.Range(0, 30)
            .Average(seed => Simulator.Run(Crowded(Fixed).With("graph-seed", seed).With("seed", seed).With("frames", 2048))[0].Ber);

        Assert.Equal(1, Simulator.Run(Crowded(Redrawn).With("frames", 50_000))[0].Ber / mean, 0.15);
        Assert.Equal(1, Simulator.Run(Crowded(Redrawn).With("sampling", "importance").With("frames", 16384))[0].Ber / mean, 0.15);
    }

    /// <summary>The frames alone would give about ±3%. A downlink is redrawn by the block even for one user.</summary>
    [Fact]
    public void The_interval_includes_the_spread_between_codes()
    {
        const int Codes = 40;
        Scenario scenario = Redrawn.With("downlink", true).With("snr", 40).With("sampling", "importance").With("errors", 0);
        double[] rates = [.. Enumerable.Range(1, 7).Select(gap => 1 / Math.Pow(Math.Sin(Math.PI * gap / 8), 2))];
        double spread = Math.Sqrt((rates.Average(rate => rate * rate) / Math.Pow(rates.Average(), 2)) - 1);

        SimulationPoint point = Simulator.Run(scenario.With("frames", Codes * 1024))[0];

        Assert.Equal(1, Math.Log(point.Ber / point.BerLow) / (2.25 * spread / Math.Sqrt(Codes)), 0.3);
    }

    [Fact]
    public void A_point_waits_for_30_codes_and_is_marked_without_them()
    {
        Scenario scenario = Redrawn.With("users", 4).With("snr", 0).With("errors", 1);
        SimulationPoint cut = Simulator.Run(scenario.With("frames", 1))[0], whole = Simulator.Run(scenario)[0];

        Assert.Contains("fewer than 30 random codes", cut.Warning);
        Assert.Equal(cut.BitErrors * cut.BitErrors, cut.SquaredBitErrors);
        Assert.Equal((30 * cut.Frames, StopReason.Errors, null), (whole.Frames, whole.StoppedBy, whole.Warning));
    }

    [Theory]
    [InlineData(1, "plain")]
    [InlineData(1, "importance")]
    [InlineData(5, "plain")]
    [InlineData(5, "importance")]
    public void Counts_do_not_depend_on_threads_or_a_break(int users, string sampling)
    {
        Scenario scenario = Redrawn.With("users", users).With("sampling", sampling).With("errors", 0).With("frames", 3000);
        Scenario saved = scenario.With("out", _folder.FullName).With("threads", 3);
        Simulator.Run(saved.With("frames", 1500));

        SimulationPoint alone = Simulator.Run(scenario.With("threads", 1))[0], resumed = Simulator.Run(saved)[0];

        Assert.True(alone.BitErrors > 0);
        Assert.Equal(
            alone with { Seconds = 0, DetectorSeconds = 0, Weighted = null },
            resumed with { Seconds = 0, DetectorSeconds = 0, Weighted = null });
    }

    [Fact]
    public void Results_of_one_code_are_carried_on_only_with_redraw_off()
    {
        Scenario saved = Fixed.With("frames", 100).With("out", _folder.FullName);

        Assert.Equal(Simulator.Run(saved)[0].Seconds, Simulator.Run(saved.With("redraw", false))[0].Seconds);
        Assert.Contains("another scenario", Assert.Throws<InputException>(() => Simulator.Run(saved.With("redraw", true))).Message);
    }

    [Fact]
    public void The_header_says_that_codes_are_redrawn() =>
        Assert.EndsWith("random codes redrawn", new ScenarioReader(Redrawn).ReadPlan().Link.Description);

    [Theory]
    [InlineData("scheme = 'sm'", "Set graph to random")]
    [InlineData("scheme = 'scma'", "Set graph to random")]
    [InlineData("graph = 'random'\ncodebook = 'competition'", "a graph of its own")]
    [InlineData("graph = 'random'\ngraph-seed = 2", "graph-seed chooses one code")]
    [InlineData("graph = 'random'\nscheme = 'sbma'", "2 x 1 downlinks")]
    public void A_scenario_without_codes_to_redraw_is_refused(string keys, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Simulator.Run(Scenario.Parse($"redraw = true\n{keys}"))).Message);

    [Fact]
    public void What_works_on_one_code_refuses_it() => Assert.All(
        new Func<object>[] { () => new FrameSource(Redrawn), () => CapacityCurve.Compute(Redrawn), () => FlopStudy.Compute(Redrawn) },
        call => Assert.Contains("Leave out redraw", Assert.Throws<InputException>(call).Message));
}
