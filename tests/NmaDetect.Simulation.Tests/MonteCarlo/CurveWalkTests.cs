namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class CurveWalkTests : IDisposable
{
    private static readonly Scenario Automatic = Scenario.Parse("ebn0 = 'auto'\nframes = 8000\nerrors = 100");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_curve_runs_from_the_top_to_the_budget()
    {
        IReadOnlyList<SimulationPoint> points = Simulator.Run(Automatic);

        Assert.Equal(Enumerable.Range(0, points.Count).Select(index => 4.0 + (2 * index)), points.Select(point => point.Ebn0Db));
        Assert.InRange(points[0].Ber, 0.09, 0.2);
        Assert.InRange(points[1].Ber, 0.03, 0.1);
        Assert.Same(points[^1], Assert.Single(points, point => point.FrameErrors < 20));
    }

    [Fact]
    public void A_curve_ends_at_its_first_point_below_the_floor()
    {
        IReadOnlyList<SimulationPoint> points = Simulator.Run(Automatic.With("ber-floor", 5e-3));

        Assert.Same(points[^1], Assert.Single(points, point => point.Ber < 5e-3));
    }

    [Theory]
    [InlineData(0.1, 2e-3)]
    [InlineData(0.5, 0.2)]
    [InlineData(10, 0.5)]
    public void A_curve_ends_where_it_stops_falling(double estimationError, double floor)
    {
        IReadOnlyList<SimulationPoint> points = Simulator.Run(Automatic.With("estimation-error", estimationError));

        Assert.InRange(points.Count, 4, 20);
        Assert.InRange(points[^1].Ber, 0.7 * floor, 1.4 * floor);
    }

    [Fact]
    public void Each_detector_has_the_curve_that_it_has_alone()
    {
        IReadOnlyList<SimulationPoint> both = Simulator.Run(Automatic.With("detector", "ep,auto"));

        Assert.Equal(CountsOf(Simulator.Run(Automatic)), CountsOf(both.Where(point => point.Detector == "auto")));
        Assert.Equal(StopReason.Errors, both.Last(point => point.Detector == "ep").StoppedBy);
    }

    [Theory]
    [InlineData("frames", "700")]
    [InlineData("ber-floor", "0.01")]
    [InlineData("ebn0", "8,9")]
    public void An_extended_run_has_the_levels_and_counts_of_an_unbroken_one(string key, string smaller)
    {
        Scenario saved = Automatic.With("out", _folder.FullName);
        Simulator.Run(saved.With(key, smaller).With("threads", 3));

        Assert.Equal(CountsOf(Simulator.Run(Automatic.With("threads", 1))), CountsOf(Simulator.Run(saved)));
    }

    [Fact]
    public void A_run_that_is_cancelled_in_its_pilots_keeps_its_folder()
    {
        Scenario saved = Automatic.With("out", _folder.FullName).With("ber-floor", 0.01);
        IReadOnlyList<SimulationPoint> before = Simulator.Run(saved);

        Assert.Throws<OperationCanceledException>(() => Simulator.Run(saved, null, new CancellationToken(canceled: true)));
        Assert.Equal(before.Select(point => point.Seconds), Simulator.Run(saved).Select(point => point.Seconds));
    }

    [Fact]
    public void A_bound_covers_its_own_waterfall()
    {
        IReadOnlyList<BoundPoint> points = BoundCurve.Compute(Automatic).Points;

        Assert.True(points[0].BerBound >= 0.1 && points[1].BerBound < 0.1);
        Assert.Same(points[^1], Assert.Single(points, point => point.BerBound < 1e-9));
    }

    [Fact]
    public void What_has_no_curve_to_follow_asks_for_levels()
    {
        Action[] readers = [() => _ = new FrameSource(Automatic), () => FlopStudy.Compute(Automatic)];

        Assert.All(readers, read => Assert.Contains("Give levels", Assert.Throws<InputException>(read).Message, StringComparison.Ordinal));
    }

    private static (double, long, long)[] CountsOf(IEnumerable<SimulationPoint> points) =>
        [.. points.Select(point => (point.Ebn0Db, point.Frames, point.BitErrors))];
}
