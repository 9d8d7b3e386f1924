using NmaDetect.Cli.Output;

namespace NmaDetect.Cli.Tests.Output;

public sealed class RatePointsTests
{
    private static readonly PlotPoint Narrow = new(0, 1e-3, 8e-4, 1.2e-3), Wide = new(1, 1e-6, 1e-8, 2e-4);

    [Fact]
    public void Only_wide_points_at_the_end_leave_the_line() =>
        Assert.Equal([true, true, false], RatePoints.WithRoughEnd([Wide, Narrow, Wide]).Select(point => point.IsJoined));

    [Fact]
    public void A_rough_point_under_the_floor_becomes_its_upper_bound_where_that_says_something()
    {
        static PlotPoint[] Drawn(PlotPoint last, double floor) =>
            [.. RatePoints.WithUpperBounds(RatePoints.WithRoughEnd([Narrow, last]), floor)];

        Assert.Equal([Narrow, Wide with { IsRough = true }], Drawn(Wide, 1e-7));
        Assert.Equal([Narrow, new(1, 2e-4, IsUpperBound: true) { IsRough = true }], Drawn(Wide, 1e-4));
        Assert.Equal([Narrow], Drawn(Wide with { High = 2e-3 }, 1e-4));
    }
}
