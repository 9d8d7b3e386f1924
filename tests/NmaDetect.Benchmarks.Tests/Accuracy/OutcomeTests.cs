using NmaDetect.Benchmarks.Accuracy;
using NmaDetect.Benchmarks.Reports;

namespace NmaDetect.Benchmarks.Tests.Accuracy;

/// <summary>What follows from made-up counts.</summary>
public sealed class OutcomeTests
{
    [Theory]
    [InlineData(100, 100, 200, 50, "Holds")]
    [InlineData(110, 100, 200, 50, "Holds")]
    [InlineData(120, 100, 200, 50, "Fails")]
    [InlineData(1, 1, 2, 5, "TooFewErrors")]
    [InlineData(100, 100, 200, 1, "TooFewErrors")]
    [InlineData(104, 100, 100, 50, "Holds")]
    [InlineData(110, 100, 100, 50, "Fails")]
    [InlineData(1, 0, 0, 50, "Fails")]
    [InlineData(0, 0, 0, 50, "NoErrors")]
    public void A_finding_needs_the_whole_interval_on_one_side(int auto, int mpa, int noisier, int blocks, string finding) =>
        Assert.Equal(finding, $"{Of(auto, mpa, noisier, blocks).Finding}");

    [Fact]
    public void The_interval_of_a_ratio_covers_it_19_times_in_20()
    {
        // Errors come in bursts of up to 9. Both sides share most, and have as many of their own.
        Random random = new(1);
        int Bursts(double chance) => random.NextDouble() < chance ? random.Next(1, 10) : 0;
        int covered = Enumerable.Range(0, 1000).Count(_ =>
        {
            PairedErrors errors = new();
            for (int block = 0; block < 300; block++)
            {
                int shared = Bursts(0.5);
                errors.Add(shared + Bursts(0.1), shared + Bursts(0.1));
            }

            return errors.LogRatio(burst: 5) is { Low: <= 0, High: >= 0 };
        });
        Assert.InRange(covered, 930, 975);
    }

    [Fact]
    public void The_report_names_each_failure_and_ends_with_the_largest_loss()
    {
        string text = AutoReport.Describe(
        [
            new(new("sm", Conditions.Ideal), "pairwise", [Of(100, 100, 200, 50), Of(1, 1, 2, 5), Of(0, 0, 0, 5)]),
            new(new("scma", new() { N0Error = 10 }, Decoding.Once), "MPA", [Of(200, 100, 200, 5000), Of(0, 0, 0, 5)]),
        ]);
        Assert.Contains("Of 5 points, 1 hold, 1 fail, 1 have too few errors, and in 2 neither detector erred.", text);
        Assert.Contains("**Fails:** `scma`, n0 +10 dB, coded", text);
        Assert.EndsWith("with a verdict is +0.50 dB (+0.50 to +0.50): `scma`, n0 +10 dB, coded, at 3 dB.\n", text);
    }

    [Fact]
    public void Every_case_of_the_report_can_be_set_up() => Assert.All(
        AutoCases.All.DistinctBy(link => link.Flags), link => Assert.NotNull(new Simulation.FrameSource(link.Scenario).Codebook));

    /// <summary>The same errors in every block.</summary>
    private static Outcome Of(int auto, int mpa, int noisier, int blocks)
    {
        Outcome outcome = new(snr: 3) { Trials = 1000 * blocks, Events = mpa * blocks, SpeedUp = 1 };
        for (int block = 0; block < blocks; block++)
        {
            outcome.Errors.Add(auto, mpa);
            outcome.Noisier.Add(noisier, mpa);
        }

        return outcome;
    }
}
