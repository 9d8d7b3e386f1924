using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public class BerEstimateTests
{
    [Fact]
    public void Independent_bits_get_the_textbook_interval()
    {
        // Newcombe, "Two-sided confidence intervals for the single proportion", method 4: 81 of 263.
        BerEstimate estimate = BerEstimate.Of(new() { Samples = 263, BitErrors = 81, SquaredBitErrors = 81 }, bitsPerSample: 1);

        Assert.Equal((0.2535, 0.3682), (Math.Round(estimate.Low, 4), Math.Round(estimate.High, 4)));
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(12, 200)]
    [InlineData(60, 20)]
    [InlineData(30, 4)]
    public void The_interval_holds_the_true_rate_when_errors_come_in_bursts(int longestBurst, int expectedBadFrames)
    {
        const int Frames = 2000, Bits = 120, Runs = 1000;
        Random random = new(longestBurst);
        double chance = (double)expectedBadFrames / Frames, truth = chance * (longestBurst + 1) / 2 / Bits;
        int covered = Enumerable.Range(0, Runs).Count(_ =>
        {
            Counts counts = new() { Samples = Frames };
            for (int frame = 0; frame < Frames; frame++)
            {
                counts.AddErrors(random.NextDouble() < chance ? random.Next(1, longestBurst + 1) : 0, 0);
            }

            BerEstimate estimate = BerEstimate.Of(counts, Bits);
            return estimate.Low <= truth && truth <= estimate.High;
        });

        Assert.InRange(covered, 930, 990);
    }

    [Fact]
    public void No_errors_give_an_upper_bound_of_three_over_the_frames()
    {
        BerEstimate estimate = BerEstimate.Of(new() { Samples = 1_000_000_000_000 }, bitsPerSample: 120);

        Assert.Equal((0, 0), (estimate.Ber, estimate.Low));
        Assert.Equal(3e-12, estimate.High, 1e-14);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(1, 12)]
    [InlineData(7, 12)]
    public void Extreme_counts_give_an_interval_within_0_and_1(long frames, long errors)
    {
        Counts counts = new() { Samples = frames, BitErrors = frames * errors, SquaredBitErrors = frames * errors * errors };
        BerEstimate estimate = BerEstimate.Of(counts, bitsPerSample: 12);

        Assert.InRange(estimate.Low, 0, estimate.Ber - 0.01);
        Assert.InRange(estimate.High, estimate.Ber, 1);
    }
}
