using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Tests.Cluster;

namespace NmaDetect.Simulation.Tests.Scenarios.EntryPoints;

public sealed class SimulatorTests : IDisposable
{
    /// <summary>Its points end by errors in the first block, by errors later on, and by frames within a block.</summary>
    private static readonly Scenario Sweep = Scenario.Parse("detector = 'mpa,maxlog'\nebn0 = [8, 16, 24]\nframes = 50_001\nerrors = 150");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void Counts_do_not_depend_on_the_threads(int threads) =>
        Assert.Equal(CountsOf(Sweep.With("threads", 1)), CountsOf(Sweep.With("threads", threads)));

    [Theory]
    [InlineData(2, "errors", 150)]
    [InlineData(5, "errors", 150)]
    [InlineData(3, "relative-width", 0.4)]
    [InlineData(3, "ber-floor", 3e-3)]
    public async Task Counts_do_not_depend_on_the_ranks(int size, string key, double value)
    {
        Scenario scenario = Sweep.With(key, value);

        Assert.All(
            await RunOnRanks(size, rank => scenario.With("threads", rank + 1)),
            points => Assert.Equal(CountsOf(scenario), Strip(points)));
    }

    [Fact]
    public async Task An_automatic_sweep_does_not_depend_on_the_ranks()
    {
        Scenario scenario = Sweep.With("ebn0", "auto").With("frames", 5000);
        SimulationPoint[] alone = CountsOf(scenario);

        Assert.All(await RunOnRanks(3, rank => scenario.With("threads", rank + 1)), points => Assert.Equal(alone, Strip(points)));
    }

    [Theory]
    [InlineData("rayleigh", "6,30")]
    [InlineData("awgn", "13")]
    public async Task Weighted_estimates_do_not_depend_on_threads_ranks_or_a_break_within_a_block(string channel, string levels)
    {
        Scenario scenario = Sweep.With("sampling", "importance").With("channel", channel).With("ebn0", levels).With("errors", 1500);
        Scenario saved = scenario.With("out", _folder.FullName);
        SimulationPoint[] alone = CountsOf(scenario.With("threads", 1));

        Assert.Equal(alone, CountsOf(scenario.With("threads", 3)));
        Assert.All(await RunOnRanks(2, rank => scenario.With("threads", rank + 1)), points => Assert.Equal(alone, Strip(points)));
        Assert.NotEqual(alone, CountsOf(saved.With("frames", 1501)));
        Assert.Equal(alone, CountsOf(saved));
    }

    [Fact]
    public async Task Ranks_with_different_scenarios_all_stop()
    {
        Exception error = await Assert.ThrowsAsync<JobFailedException>(() => RunOnRanks(3, rank => Sweep.With("seed", rank / 2)));

        Assert.StartsWith("On rank 2: The scenario or its files differ", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task An_error_on_any_rank_leaves_the_counts_so_far_to_carry_on_from(int failing)
    {
        Scenario saved = Sweep.With("out", _folder.FullName);
        long counted = 0;

        await Assert.ThrowsAsync<JobFailedException>(() => Task.WhenAll(ThreadRanks.Start(2, ranks =>
        {
            using SimulationRun run = new RunSetup(saved, ranks).Open(alwaysSave: false);
            return run.Run(_ => FailOn(ranks, run), CancellationToken.None);
        })));

        Assert.NotEqual(0, counted);
        Assert.Equal(counted, ResultFiles.Read(_folder.FullName).Numbers("frames").Sum());
        Assert.Equal(CountsOf(Sweep), CountsOf(saved));

        void FailOn(Ranks ranks, SimulationRun run)
        {
            if (ranks.Rank == failing)
            {
                counted = run.Points.Sum(point => point.Frames);
                throw new IOException("broken");
            }
        }
    }

    [Fact]
    public void A_table_that_is_open_during_a_run_gets_all_points_in_the_end()
    {
        string table = Path.Combine(_folder.FullName, ResultFiles.CsvName);
        using SimulationRun run = new RunSetup(Sweep.With("out", _folder.FullName), Ranks.Alone).Open(alwaysSave: false);
        using FileStream spreadsheet = File.OpenRead(table);

        Assert.True(run.Run(CloseAfterFirstPoint, CancellationToken.None));
        Assert.Equal(1 + run.Points.Count, File.ReadAllLines(table).Length);

        void CloseAfterFirstPoint(IReadOnlyList<PointState> states)
        {
            if (states.Any(state => state.StoppedBy != StopReason.Unfinished))
            {
                spreadsheet.Dispose();
            }
        }
    }

    [Fact]
    public void A_point_does_not_depend_on_the_other_points_or_detectors() =>
        Assert.Contains(Assert.Single(CountsOf(Sweep.With("ebn0", 16).With("detector", "maxlog"))), CountsOf(Sweep));

    [Fact]
    public void Another_seed_gives_other_counts() => Assert.NotEqual(CountsOf(Sweep), CountsOf(Sweep.With("seed", 2)));

    [Fact]
    public void All_detectors_see_the_same_frames()
    {
        IReadOnlyList<SimulationPoint> points = Simulator.Run(Sweep.With("detector", "mpa,mpa-literal").With("ebn0", 8));

        Assert.InRange(points[0].BitErrors, 300, 1000);
        Assert.Equal(points[0].BitErrors, points[1].BitErrors);
    }

    [Theory]
    [InlineData("frames", "700")]
    [InlineData("frames", "20_003")]
    [InlineData("errors", "20")]
    [InlineData("ebn0", "16")]
    [InlineData("detector", "maxlog")]
    [InlineData("relative-width", "1")]
    [InlineData("ber-floor", "0.01")]
    [InlineData("time-limit", "1e-9")]
    public void Extending_a_run_gives_the_counts_of_an_unbroken_one(string key, string smaller)
    {
        Scenario saved = Sweep.With("out", _folder.FullName);

        Assert.NotEqual(CountsOf(Sweep), CountsOf(saved.With(key, smaller)));
        Assert.Equal(CountsOf(Sweep), CountsOf(saved));
    }

    [Fact]
    public void A_run_that_is_cancelled_again_and_again_ends_with_the_counts_of_an_unbroken_one()
    {
        Scenario scenario = Sweep.With("per-iteration", true), saved = scenario.With("out", _folder.FullName);
        for (int attempt = 0; attempt < 4; attempt++)
        {
            using CancellationTokenSource source = new();
            Assert.Throws<OperationCanceledException>(() => Simulator.Run(saved.With("threads", 2), new Canceller(source), source.Token));
        }

        IReadOnlyList<SimulationPoint> unbroken = Simulator.Run(scenario), resumed = Simulator.Run(saved);
        Assert.Equal(Strip(unbroken), Strip(resumed));
        Assert.Equal(unbroken.Select(point => point.BitErrorsPerIteration), resumed.Select(point => point.BitErrorsPerIteration));
    }

    [Fact]
    public void Each_limit_ends_a_point_and_is_recorded()
    {
        Scenario endless = Sweep.With("detector", "mpa").With("ebn0", 16).With("errors", 0).With("frames", 1e12);

        Assert.Equal([StopReason.Errors, StopReason.Errors, StopReason.Frames], CountsOf(Sweep).Take(3).Select(point => point.StoppedBy));
        Assert.Equal(777, Simulator.Run(endless.With("frames", 777))[0].Frames);
        SimulationPoint timed = Simulator.Run(endless.With("time-limit", 0.05))[0];
        Assert.True(timed is { StoppedBy: StopReason.Time, Seconds: >= 0.05 });
        SimulationPoint narrow = Simulator.Run(endless.With("relative-width", 0.3))[0];
        Assert.Equal(StopReason.Width, narrow.StoppedBy);
        Assert.InRange((narrow.BerHigh - narrow.BerLow) / narrow.Ber, 0.28, 0.3);
        IReadOnlyList<SimulationPoint> floored = Simulator.Run(Sweep.With("detector", "mpa").With("ber-floor", 5e-3));
        Assert.Equal([StopReason.Errors, StopReason.Floor], floored.Select(point => point.StoppedBy));
    }

    [Fact]
    public void A_point_that_runs_out_of_time_below_the_floor_ends_its_curve()
    {
        Scenario clean = new Scenario().With("ebn0", "90,100").With("frames", 1e14).With("ber-floor", 1e-12).With("time-limit", 1e-9);

        Assert.Equal(StopReason.Time, Assert.Single(Simulator.Run(clean)).StoppedBy);
    }

    [Fact]
    public void The_point_below_the_floor_has_enough_errors_to_be_plotted()
    {
        // The single-user union bound is tight here, at 3.5e-4.
        Scenario scenario = new Scenario().With("scheme", "sm").With("snr", 4).With("ber-floor", 3e-3);
        SimulationPoint last = Assert.Single(Simulator.Run(scenario));

        Assert.Equal(StopReason.Floor, last.StoppedBy);
        Assert.InRange(last.FrameErrors, 10, 30);
        Assert.InRange(3.5e-4, last.BerLow, last.BerHigh);
    }

    [Fact]
    public void Errors_per_iteration_are_those_of_runs_with_fewer_iterations()
    {
        Scenario scenario = Sweep.With("detector", "maxlog").With("ebn0", 12).With("errors", 0).With("frames", 3000);

        Assert.Equal(
            Enumerable.Range(1, 4).Select(iterations => Simulator.Run(scenario.With("iterations", iterations))[0].BitErrors),
            Simulator.Run(scenario.With("iterations", 4).With("per-iteration", true))[0].BitErrorsPerIteration);
    }

    private static SimulationPoint[] CountsOf(Scenario scenario) => Strip(Simulator.Run(scenario));

    private static SimulationPoint[] Strip(IEnumerable<SimulationPoint> points) =>
        [.. points.Select(point => point with { Seconds = 0, DetectorSeconds = 0, BitErrorsPerIteration = null })];

    private static Task<IReadOnlyList<SimulationPoint>[]> RunOnRanks(int size, Func<int, Scenario> scenarioOf) =>
        Task.WhenAll(ThreadRanks.Start(size, ranks =>
        {
            using SimulationRun run = new RunSetup(scenarioOf(ranks.Rank), ranks).Open(alwaysSave: false);
            run.Run(_ => { }, CancellationToken.None);
            return run.Points;
        }));

    private sealed class Canceller(CancellationTokenSource source) : IProgress<SimulationPoint>
    {
        public void Report(SimulationPoint value) => source.Cancel();
    }
}
