using System.Globalization;
using CsCheck;
using MathNet.Numerics.Distributions;
using NmaDetect.Benchmarks.Baselines;

namespace NmaDetect.Benchmarks.Tests.Baselines;

public sealed class FigureTests
{
    [Theory]
    [InlineData(34.27, 2.1, "34 ± 2")]
    [InlineData(34.27, 0.31, "34.3 ± 0.3")]
    [InlineData(34.27, 0.001, "34.3 ± 0.1")]
    [InlineData(416.2, 38.0, "420 ± 40")]
    [InlineData(6.93, 0.97, "7 ± 1")]
    [InlineData(0.3931, 0.024, "0.39 ± 0.02")]
    [InlineData(3.2, 14.0, "3 ± 14")]
    [InlineData(813.48, 0.0, "813")]
    [InlineData(813.48, null, "810")]
    public void The_spread_decides_the_digits(double value, double? spread, string expected) =>
        Assert.Equal(expected, new Figure(value, spread).ToString());

    [Fact]
    public void No_digit_is_shown_beyond_the_first_of_the_spread() =>
        Gen.Select(Gen.Double[-6, 9], Gen.Double[0.0001, 0.09]).Sample(
            (exponent, share) =>
            {
                double value = Math.Pow(10, exponent), spread = share * value;
                double shown = double.Parse(new Figure(value, spread).Digits, CultureInfo.InvariantCulture);
                double units = shown / Math.Pow(10, Math.Floor(Math.Log10(spread)));
                Assert.Equal(Math.Round(units), units, 1e-6);
                Assert.InRange(Math.Abs(shown - value), 0, Math.Max(0.55 * spread, 0.0051 * value));
            },
            seed: "0000000000aa");

    [Fact]
    public void Relative_spreads_add_in_squares()
    {
        Figure ratio = new Figure(100, 3) / new Figure(50, 2);
        Assert.Equal(2, ratio.Value);
        Assert.Equal(0.1, ratio.Spread!.Value, 1e-12);
        Assert.Null((new Figure(100, 3) / new Figure(50, null)).Spread);
    }

    [Fact]
    public void Normal_samples_give_their_mean_and_standard_deviation()
    {
        Figure normal = Figure.Of([.. Enumerable.Range(1, 999).Select(rank => Normal.InvCDF(100, 3, rank / 1000.0))]);
        Assert.Equal(100, normal.Value, 1e-9);
        Assert.Equal(3, normal.Spread!.Value, 0.01);
        Assert.Equal(new Figure(2, null), Figure.Of([2]));
        Assert.Equal("10.0 ± 0.3", Figure.GeometricMean([new(1, 0.02), new(100, 4)]).ToString());
    }

    [Theory]
    [InlineData(12, "99.9 ± 0.7")]
    [InlineData(24, "100 ± 40")]
    public void A_disturbed_round_in_five_is_passed_over_and_two_show_in_the_spread(int slowed, string expected)
    {
        double[] times = [.. Enumerable.Range(0, 60).Select(place => place < slowed ? 150 : 99 + (place % 12 / 8.0))];
        Assert.Equal(expected, Figure.Of(times).ToString());
    }
}
