using System.Numerics;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class ExactSumTests
{
    [Fact]
    public void A_sum_is_exact_in_any_order_and_through_its_text()
    {
        Random random = new(1);
        for (int trial = 0; trial < 50; trial++)
        {
            double[] terms = [.. Enumerable.Range(0, 200).Select(_ => Math.ScaleB(1 + random.NextDouble(), random.Next(-390, 40)))];
            string text = TextOf(terms);
            random.Shuffle(terms);
            ExactSum restored = new(new long[ExactSum.Digits]);

            Assert.Equal(text, TextOf(terms));
            Assert.Equal(Exactly(terms), Exactly(text.Split(' ').Select(double.Parse)));
            Assert.True(restored.TryAdd(text));
            Assert.Equal(text, restored.ToString());
            Assert.Equal(1, restored.Value / terms.Sum(), 1e-14);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("1 x")]
    [InlineData("-1")]
    [InlineData("NaN")]
    [InlineData("1e300")]
    public void Text_that_is_no_sum_is_refused(string text) => Assert.False(new ExactSum(new long[ExactSum.Digits]).TryAdd(text));

    private static string TextOf(double[] terms)
    {
        ExactSum sum = new(new long[ExactSum.Digits]);
        foreach (double term in terms)
        {
            sum.Add(term);
        }

        sum.Carry();
        return sum.ToString();
    }

    private static BigInteger Exactly(IEnumerable<double> terms) =>
        terms.Aggregate(BigInteger.Zero, (sum, term) => sum + new BigInteger(Math.ScaleB(term, 500)));
}
