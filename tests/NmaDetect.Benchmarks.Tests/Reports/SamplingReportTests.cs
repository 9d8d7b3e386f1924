using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Reports;

namespace NmaDetect.Benchmarks.Tests.Reports;

public sealed class SamplingReportTests
{
    [Fact]
    public void A_curve_reaches_its_floor_within_a_tenth_and_a_plain_time_that_was_not_measured_says_so()
    {
        SamplingReport.Curve curve = SamplingReport.Measure("scma --users 2 --rx 2", floor: 1e-8, plainSeconds: 0.01);

        Assert.InRange(curve.Levels[0].Weighted.Ber, 0.08, 0.5);
        Assert.InRange(curve.Levels[^1].Weighted.Ber, 1e-10, 1e-8);
        Assert.All(curve.Levels, level => Assert.InRange(level.Side, 0, 0.1));
        Assert.False(curve.Levels[^1].IsMeasured);
        Assert.Contains("≈", SamplingReport.Describe([curve]).Split('\n')[^2], StringComparison.Ordinal);
    }

    [Fact]
    public void Nine_in_ten_intervals_hold_the_plain_rate()
    {
        Coverage row = Coverage.Measure("scma --detector mpa --users 4 --ebn0 18", seeds: 40, plainErrors: 10_000);

        Assert.Equal(40, row.Weighted.DistinctBy(point => point.Ber).Count());
        Assert.InRange(row.Covered, 0.9, 1);
        Assert.InRange(row.MeanBer / row.Plain.Ber, 0.96, 1.04);
        Assert.Equal(0, row.Marked);
        Assert.Contains($"The lowest coverage is {row.Covered:0%}", CoverageReport.Describe([row]), StringComparison.Ordinal);
    }
}
