using System.Numerics;
using CsCheck;

namespace NmaDetect.Tests.Model;

public sealed class ComplexFTests
{
    private static readonly Gen<ComplexF> Numbers =
        Gen.Select(Gen.Float[-100, 100], Gen.Float[-100, 100], (real, imaginary) => new ComplexF(real, imaginary))
            .Where(value => ComplexF.Abs(value) > 1e-6);

    [Fact]
    public void Arithmetic_agrees_with_double_precision() => Gen.Select(Numbers, Numbers, Gen.Float[0.5f, 9]).Sample(
        (left, right, factor) =>
        {
            (Complex first, Complex second) = (left, right);
            AssertNear(first + second, left + right);
            AssertNear(first - second, left - right);
            AssertNear(-first, -left);
            AssertNear(first * second, left * right);
            AssertNear(first / second, left / right);
            AssertNear(first * factor, left * factor);
            AssertNear(factor * first, factor * left);
            AssertNear(first / factor, left / factor);
            AssertNear(Complex.Conjugate(first), ComplexF.Conjugate(left));
            AssertNear(first.Magnitude, ComplexF.Abs(left) * ComplexF.One);
            AssertNear(first * Complex.Conjugate(first) * Complex.ImaginaryOne, ComplexF.AbsSquared(left) * ComplexF.ImaginaryOne);
        },
        seed: "00000complex", iter: 500, threads: 1);

    [Fact]
    public void An_operand_in_double_precision_gives_a_result_in_double_precision()
    {
        (ComplexF single, Complex wide) = (new(1, 2), new(0.1, 0));
        object[] results = [single * wide, wide * single, single * 0.1, 0.1 * single, single / 10.0, wide + single - wide];

        Assert.All(results[..^1], result => Assert.Equal(new Complex(0.1, 0.2), result));
        Assert.IsType<Complex>(results[^1]);
        Assert.IsType<ComplexF>(single * 2);
    }

    [Fact]
    public void Large_values_do_not_overflow_on_the_way()
    {
        ComplexF large = new(3e30f, 4e30f);
        AssertNear(1, large / large);
        Assert.Equal(5e30, ComplexF.Abs(large), 1e24);
    }

    [Fact]
    public void It_prints_its_two_parts_and_nothing_else() =>
        Assert.Equal("ComplexF { Real = 1, Imaginary = -2 }", new ComplexF(1, -2).ToString());

    [Fact]
    public void Spans_convert_both_ways()
    {
        (ComplexF[] single, Complex[] wide) = (new ComplexF[2], new Complex[2]);
        ComplexF.Narrow([new(0.1, -2), new(3, 1e-50)], single);
        ComplexF.Widen(single, wide);

        Assert.Equal([new(0.1f, -2), new(3, 0)], single);
        Assert.Equal([new(0.1f, -2), new(3, 0)], wide);
        Assert.Throws<ArgumentException>("destination", () => ComplexF.Narrow(wide, new ComplexF[3]));
        Assert.Throws<ArgumentException>("destination", () => ComplexF.Widen(single, new Complex[1]));
    }

    private static void AssertNear(Complex expected, ComplexF actual) =>
        Assert.InRange((expected - actual).Magnitude, 0, 1e-6 * expected.Magnitude);
}
