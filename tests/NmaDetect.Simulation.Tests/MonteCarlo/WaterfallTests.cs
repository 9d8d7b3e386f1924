using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class WaterfallTests
{
    [Theory]
    [InlineData(5.1, 0.5, 0.25)]
    [InlineData(-37.3, 1.2, 0.5)]
    [InlineData(-8.5, 2.4, 1)]
    [InlineData(4.5, 5, 2)]
    [InlineData(71, 10, 4)]
    public void The_grid_is_round_and_starts_just_above_the_top(double top, double decibelsPerDecade, double step)
    {
        Waterfall waterfall = Waterfall.Find(position => Math.Min(0.5, 0.1 * Math.Pow(10, (top - position) / decibelsPerDecade)));

        Assert.Equal(step, waterfall.Step);
        Assert.Equal(Math.Floor(top / step) * step, waterfall.First);
        Assert.All(waterfall.Positions, position => Assert.Equal(0, position % step));
        Assert.InRange(waterfall.Positions.Count(position => position <= top + (6 * decibelsPerDecade)), 8, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.004)]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void A_curve_that_never_falls_gets_a_grid_from_few_pilots(double ber)
    {
        List<double> asked = [];
        Waterfall waterfall = Waterfall.Find(position =>
        {
            asked.Add(position);
            return ber;
        });

        Assert.InRange(asked.Count, 1, 60);
        Assert.Distinct(asked);
        Assert.InRange(waterfall.Positions.Count(), 2, RunLimits.SweepPoints);
    }

    [Fact]
    public void A_shelf_between_strong_and_weak_users_is_not_taken_for_a_floor()
    {
        static double User(double position) => 0.5 / (1 + Math.Pow(10, position / 4));

        Assert.InRange(Waterfall.Find(position => (User(position) + User(position - 30)) / 2).Knee, 39, 41);
    }
}
