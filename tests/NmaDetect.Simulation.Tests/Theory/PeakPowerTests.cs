using System.Numerics;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Theory;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Theory;

public class PeakPowerTests
{
    /// <summary>Equal values add in phase at t = 0. The corner of 16-QAM has 1.8 times its mean power.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(16)]
    public void Spreading_over_d_subcarriers_gives_d(int degree)
    {
        PeakPower papr = PeakPower.Of(LinkOf($"scheme=sm users=1 order=16 degree={degree}").Codebook)!;

        Assert.Equal((degree, 16), (papr.Weight, papr.Subcarriers));
        Assert.Equal(degree, papr.Worst, 1e-5);
        Assert.Equal(degree, papr.Mean, 1e-5);
        Assert.Equal(1.8 * degree, papr.WorstOverLongRun, 1e-4);
    }

    /// <summary>Two tones give (|a| + |b|)² / (|a|² + |b|²) at any phases, so the peak lies between samples.</summary>
    [Fact]
    public void Two_tones_give_the_closed_form()
    {
        Codebook codebook = new(new(64, [[3, 40]]), 2, 1, 1, [new(1, 0), new(0, 0), new(1.2f, 1.6f), new(0, 3)]);
        PeakPower papr = PeakPower.Of(codebook)!;

        Assert.Equal(9 / 5.0, papr.Worst, 1e-6);
        Assert.Equal(((9 / 5.0) + 1) / 2, papr.Mean, 1e-6);
        Assert.Equal(9 / 7.0, papr.WorstOverLongRun, 1e-6);
    }

    [Fact]
    public void Any_values_give_the_peak_of_a_very_fine_grid()
    {
        const int Codewords = 4, Samples = 5000;
        int[] tones = [1, 2, 6, 11, 13];
        ComplexF[] values = new ComplexF[tones.Length * Codewords];
        new RandomStream(3).FillGaussian(values);
        double[] ratios = [.. Enumerable.Range(0, Codewords).Select(codeword =>
        {
            Complex[] own = [.. tones.Select((_, chip) => (Complex)values[(chip * Codewords) + codeword])];
            double peak = Enumerable.Range(0, Samples).Max(sample => own
                .Zip(tones, (value, tone) => value * Complex.FromPolarCoordinates(1, 2 * Math.PI * tone * sample / Samples))
                .Aggregate(Complex.Add).Magnitude);
            return peak * peak / own.Sum(value => value.Magnitude * value.Magnitude);
        })];
        PeakPower papr = PeakPower.Of(new(new(16, [tones]), Codewords, 1, 1, values))!;

        Assert.Equal(ratios.Max(), papr.Worst, 3e-4);
        Assert.Equal(ratios.Average(), papr.Mean, 3e-4);
    }

    [Fact]
    public void A_codebook_with_too_many_samples_is_passed_over() =>
        Assert.Null(PeakPower.Of(Codebooks.SpatialModulation(new(4096, [[.. Enumerable.Range(0, 4096)]]), 1, 2)));
}
