using NmaDetect.Cli.Reproduction.Claims;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation;

namespace NmaDetect.Cli.Tests.Reproduction.Claims;

public sealed class JudgeTests
{
    /// <summary>Lines of diversity 2 that lie 0, 2 and 6 dB to the right, and one that levels off at 1e-4.</summary>
    private static readonly Judge Lines = new(
        [.. Line("0", 0), .. Line("2", 2), .. Line("6", 6), .. Line("floor", 0, floor: 1e-4), .. Line("short", 0).Take(3)], "snr");

    [Fact]
    public void A_crossing_lies_on_the_line_between_logarithms()
    {
        FigurePoint[] points = [Point("", 2, 1e-2) with { Low = 1e-3, High = 1e-1 }, Point("", 6, 1e-6)];
        Assert.Equal("3.00 (2.25 to 3.75)", new CurveReading(points, "snr").Crossing(1e-3).ToString());
        Assert.Contains("ends at 1.0e-6", new CurveReading(points, "snr").Crossing(1e-7).Failure);
        Assert.Contains("starts below", new CurveReading(points, "snr").Crossing(0.1).Failure);

        FigurePoint[] steep = [points[0], Point("", 6, 0) with { High = 1e-4 }];
        Assert.Equal("4.00 (2.00 to 6.00)", new CurveReading(steep, "snr").Crossing(1e-3).ToString());
        Assert.NotNull(new CurveReading(steep, "snr").Crossing(1e-5).Failure);
        Assert.NotNull(new CurveReading([points[0], points[1] with { Warning = "?" }], "snr").Crossing(1e-3).Failure);
    }

    [Theory]
    [InlineData(nameof(Quantity.Gap), "6,2", 1e-3, 4)]
    [InlineData(nameof(Quantity.Gap), "6,0,2,0", 1e-3, 4)]
    [InlineData(nameof(Quantity.Ratio), "2,0", 10.0, 2.511886)]
    [InlineData(nameof(Quantity.Ratio), "6,0,2,0", 10.0, 6.309573)]
    [InlineData(nameof(Quantity.Value), "0", 10.0, 1e-3)]
    [InlineData(nameof(Quantity.Slope), "2", null, 2)]
    [InlineData(nameof(Quantity.Level), "short", null, 4)]
    public void A_quantity_has_its_closed_form(string quantity, string labels, double? at, double expected)
    {
        var answer = Lines.Ask(new(Enum.Parse<Quantity>(quantity), "", labels.Split(',')) { At = at });
        Assert.Equal(1, answer.Value / expected, 1e-6);
        Assert.InRange(expected, answer.Low, answer.High);
    }

    [Fact]
    public void Iterations_settle_once_they_stay_near_the_last()
    {
        double[] rates = [9, 1, 2, 1.15, 1.07, 1.01, 1];
        FigurePoint[] points = [.. rates.Select((rate, index) => Point("", 0, rate) with { X = index + 1, Errors = 100 })];
        Assert.Equal(new(5, 4, 6), new CurveReading(points, "iteration").Settling());
        Assert.NotNull(new CurveReading(points.Select(point => point with { Errors = 9 }), "iteration").Settling().Failure);
    }

    [Fact]
    public void The_interval_of_a_gap_holds_the_truth_in_95_of_100_runs()
    {
        var random = new Random(1);
        int held = Enumerable.Range(0, 1000).Count(_ =>
        {
            var judge = new Judge(Line("0", 0).Concat(Line("2", 2.7)).Select(point =>
            {
                double noise = Math.Pow(1.1, MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1 / 1.96));
                return Point(point.Label, point.SnrDb, point.Value * noise) with { Low = point.Low * noise, High = point.High * noise };
            }), "snr");
            return judge.Ask(new(Quantity.Gap, "", ["2", "0"]) { At = 2e-3 }) is { Low: <= 2.7, High: >= 2.7 };
        });
        Assert.InRange(held, 930, 970);
    }

    [Theory]
    [InlineData("2", 1e-3, 1.5, 2.5, "Reproduced")]
    [InlineData("2", 1e-3, 2.5, 3.5, "Differs")]
    [InlineData("2", 1e-3, 1.9, 2.9, "Cannot be told: an interval spans a limit")]
    [InlineData("floor", 1e-5, 5, double.PositiveInfinity, "Differs")]
    [InlineData("short", 1e-5, -1, 1, "Cannot be told: the curves do not show it")]
    [InlineData("absent", 1e-3, -1, 1, "Cannot be told: the curves do not show it")]
    public void A_verdict_needs_the_whole_interval_at_the_papers_ber(string label, double ber, double least, double most, string verdict) =>
        Assert.Equal(verdict, VerdictOn(Gap(label, ber) with { Least = least, Most = most }));

    [Fact]
    public void Every_stated_case_must_hold_and_every_choice_must_agree()
    {
        (ClaimCase right, ClaimCase wrong) = (Gap("2", 1e-3), Gap("6", 1e-3));
        Assert.Equal("Differs", VerdictOn(right, wrong));
        Assert.Equal("Reproduced", VerdictOn(right, wrong with { IsAside = true }));
        Assert.Equal("Differs", VerdictOn(wrong, right with { IsAside = true }));
        Assert.Contains("leaves open", VerdictOn(right, wrong with { Choice = "another graph" }));
        Assert.Equal("Differs", VerdictOn(wrong, wrong with { Choice = "another graph" }));
        Assert.Contains("leaves open", VerdictOn(wrong, Gap("0", 1e-3) with { Choice = "another graph" }));
        Assert.Contains("does not give its codebook", VerdictOn(right with { Unknown = "its codebook" }));
        Assert.Contains("--full", VerdictOn(right with { IsShallow = true }));
        Assert.Contains("--full", VerdictOn(right, right with { IsLeftOut = true }));
    }

    [Fact]
    public void Quick_mode_gives_a_gap_at_the_decade_that_its_curves_reach()
    {
        var finding = new Judge([.. Line("0", 0), .. Line("2", 2).Take(8)], "snr", isQuick: true).Weigh(new("", [Gap("2", 1e-5)]));
        Assert.Matches(@"^2.00 ± 0.\d\d dB at BER 1e-3$", Assert.Single(FindingText.LinesOf(finding)));
        Assert.Equal("it needs --full", finding.Reason);
    }

    private static ClaimCase Gap(string label, double ber) => new("", new(Quantity.Gap, "", [label, "0"]) { At = ber }, 1.5, 2.5);

    private static string VerdictOn(params ClaimCase[] cases) => FindingText.VerdictOf(Lines.Weigh(new("", cases)));

    private static FigurePoint Point(string label, double snr, double value) =>
        new(new ResultPoint { SnrDb = snr }, new(new(), Measures.Ber, "", label, "", false, ""), value);

    private static IEnumerable<FigurePoint> Line(string label, double shift, double floor = 0) =>
        from step in Enumerable.Range(0, 20)
        let value = floor + Math.Pow(10, -1 - (((2 * step) - shift) / 5))
        select Point(label, 2 * step, value) with { Low = value / 1.1, High = value * 1.1 };
}
