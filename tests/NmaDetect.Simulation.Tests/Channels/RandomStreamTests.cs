using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Tests.Channels;

public class RandomStreamTests
{
    [Fact]
    public void Words_are_those_of_sixteen_scalar_generators_at_any_vector_width()
    {
        int[] drawn = new int[(16 * 9) + 5];
        Stream(7, -3, 11).FillBits(drawn, bits: 31);

        ScalarGenerators reference = new(7, -3, 11);
        Assert.Equal(drawn.Select((_, index) => (int)(reference.Next(index % 16) >> 1)), drawn);
    }

    [Fact]
    public void Gaussians_are_those_of_Box_and_Muller_in_double_precision()
    {
        ComplexF[] drawn = new ComplexF[16 * 2000];
        Stream(1, 2, 3).FillGaussian(drawn, variance: 0.25);

        ScalarGenerators reference = new(1, 2, 3);
        Span<float> parts = MemoryMarshal.Cast<ComplexF, float>(drawn.AsSpan());
        for (int pair = 0; pair < drawn.Length; pair++)
        {
            (int row, int lane) = Math.DivRem(pair, 16);
            (uint coarse, uint shared) = (reference.Next(lane), reference.Next(lane));
            double radius = 0.5 * Math.Sqrt(-Math.Log(((coarse >> 1) + (((shared & 255) + 0.5) / 256)) / Math.Pow(2, 31)));
            double angle = ((int)shared >> 8) * Math.PI / (1 << 24);
            Assert.Equal(radius * Math.Cos(angle) * (coarse % 2 == 1 ? -1 : 1), parts[(32 * row) + lane], 5e-6);
            Assert.Equal(radius * Math.Sin(angle), parts[(32 * row) + 16 + lane], 5e-6);
        }
    }

    [Fact]
    public void Gaussians_have_the_right_tails_and_the_right_deep_fades()
    {
        ComplexF[] drawn = new ComplexF[1 << 21];
        new RandomStream(5).FillGaussian(drawn, variance: 2);

        foreach (double threshold in new[] { -4, -2, -0.5, 0, 1, 3, 4 })
        {
            AssertCount(Normal.CDF(0, 1, threshold), value => value.Real < threshold);
            AssertCount(Normal.CDF(0, 1, threshold), value => value.Imaginary < threshold);
        }

        foreach (double power in new[] { 1e-4, 1e-2, 1, 16 })
        {
            AssertCount(1 - Math.Exp(-power / 2), value => (value.Real * value.Real) + (value.Imaginary * value.Imaginary) < power);
        }

        void AssertCount(double chance, Func<ComplexF, bool> holds) =>
            Assert.Equal(chance * drawn.Length, drawn.Count(holds), 4 * Math.Sqrt(chance * (1 - chance) * drawn.Length));
    }

    [Theory]
    [InlineData(2, 0, 0)]
    [InlineData(1, 1, 0)]
    [InlineData(1, 0, 1)]
    [InlineData(0, 1, 0)]
    public void Each_key_gives_unrelated_numbers(long seed, long point, long block)
    {
        ComplexF[] first = new ComplexF[10_000], second = new ComplexF[10_000];
        Stream(1, 0, 0).FillGaussian(first);
        Stream(seed, point, block).FillGaussian(second);

        Complex sum = first.Zip(second, (left, right) => left * Complex.Conjugate(right)).Aggregate(Complex.Add);
        Assert.InRange(sum.Magnitude, 0, 3 * Math.Sqrt(first.Length));
    }

    private static RandomStream Stream(long seed, long point, long block)
    {
        RandomStream stream = new();
        stream.Restart(seed, point, block);
        return stream;
    }

    /// <summary>The definition of the random numbers. Stored results carry on correctly only while the stream keeps to it.</summary>
    private sealed class ScalarGenerators(long seed, long point, long block)
    {
        private readonly uint[] _state = [.. Enumerable.Range(0, 64).Select(index =>
            (uint)(Mix(Mix(Mix(Mix((ulong)index / 2) ^ (ulong)seed) ^ (ulong)point) ^ (ulong)block) >> (32 * (index % 2))))];

        public uint Next(int lane)
        {
            (uint a, uint b, uint c, uint d) = (_state[lane], _state[16 + lane], _state[32 + lane], _state[48 + lane]);
            (_state[lane], _state[16 + lane]) = (a ^ b ^ d, a ^ b ^ c);
            (_state[32 + lane], _state[48 + lane]) = (a ^ c ^ (b << 9), uint.RotateLeft(b ^ d, 11));
            return uint.RotateLeft(a + d, 7) + a;
        }

        private static ulong Mix(ulong value)
        {
            ulong first = value + 0x9E3779B97F4A7C15;
            ulong second = (first ^ (first >> 30)) * 0xBF58476D1CE4E5B9, third = (second ^ (second >> 27)) * 0x94D049BB133111EB;
            return third ^ (third >> 31);
        }
    }
}
