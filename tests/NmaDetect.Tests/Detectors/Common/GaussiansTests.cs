using System.Numerics;
using NmaDetect.Tests.Detectors.Amp;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors.Common;

/// <summary>The detectors that approximate messages by Gaussians, on extreme input.</summary>
public class GaussiansTests
{
    public static TheoryData<DetectorKind, string> Detectors => new()
    {
        { DetectorKind.Amp, "stc-gsm" }, { DetectorKind.Amp, "sm" }, { DetectorKind.Eamp, "sm" }, { DetectorKind.EampEp, "sm" },
        { DetectorKind.Ep, "stc-gsm" }, { DetectorKind.Ep, "sm" }, { DetectorKind.AmpPrinted, "stc-gsm" },
    };

    [Theory]
    [MemberData(nameof(Detectors))]
    public void With_no_noise_every_llr_is_finite_and_has_the_sign_of_its_bit(DetectorKind kind, string scheme)
    {
        var frames = Frames.Random(MainSetups.Codebook(scheme), 16, 1e-20, 8);
        Assert.All(Tolerance.Lanes, lanes =>
        {
            float[] llr = frames.Detect(kind, new() { Lanes = lanes });
            Assert.All(llr, value => Assert.InRange(Math.Abs(value), 20, float.MaxValue));
            Assert.Equal(0, frames.BitErrors(llr));
        });
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void The_scale_of_the_input_changes_nothing(DetectorKind kind, string scheme)
    {
        static ComplexF[] Small(ComplexF[] values) => Array.ConvertAll(values, value => (ComplexF)((Complex)value * 1e-6));
        var frames = Frames.Random(MainSetups.Codebook(scheme), 8, 1, 2);
        var small = frames with { Gains = Small(frames.Gains), Observations = Small(frames.Observations), N0 = [1e-12f] };
        var options = new DetectorOptions { Iterations = 4 };
        Tolerance.Golden(frames.Detect(kind, options), small.Detect(kind, options));
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void Zero_gains_return_the_prior(DetectorKind kind, string scheme) => Assert.All([1, 9], antennas =>
    {
        var frames = Frames.Random(MainSetups.Codebook(scheme), antennas, 1e-3, 2).WithPriors(30);
        float[] llr = (frames with { Gains = new ComplexF[frames.Gains.Length] }).Detect(kind);
        Assert.All(llr.Zip(frames.Priors), pair => Assert.Equal(pair.Second, pair.First, 1e-3));
    });

    [Theory]
    [InlineData(DetectorKind.Amp, 2)]
    [InlineData(DetectorKind.Amp, 1)]
    [InlineData(DetectorKind.AmpPrinted, 2)]
    [InlineData(DetectorKind.Eamp, 1)]
    [InlineData(DetectorKind.EampEp, 1)]
    [InlineData(DetectorKind.Ep, 2)]
    public void Wild_input_stays_finite_and_leaves_no_trace(DetectorKind kind, int slots) => Assert.All(Enumerable.Range(0, 30), seed =>
    {
        var random = new Random(seed);
        ComplexF[] Wild(ComplexF[] values, int decades) =>
            Array.ConvertAll(values,
                value => (ComplexF)((Complex)value * random.Next(3) * Math.Pow(10, random.Next(-decades, decades + 1))));
        var tame = Frames.Random(FactoredModel.Random(random, slots, 6).Codebook, random.Next(1, 10), 1, 2, seed);
        var wild = tame.WithPriors(Math.Pow(10, random.Next(-1, 4) * 10)) with
        {
            Gains = Wild(tame.Gains, 10 * random.Next(4)),
            Observations = Wild(tame.Observations, 10 * random.Next(4)),
            N0 = [(float)Math.Pow(10, random.Next(-44, 38))],
        };
        using var detector = new Detector(kind, tame.Codebook, tame.Antennas, new() { Iterations = 40 });
        float[] before = tame.Detect(detector);
        Assert.All(wild.Detect(detector), value => Assert.True(float.IsFinite(value)));
        Assert.Equal(before, tame.Detect(detector));
    });

    [Theory]
    [MemberData(nameof(Detectors))]
    public void An_iteration_decides_as_a_detector_that_ends_there(DetectorKind kind, string scheme) => Assert.All([2, 8], antennas =>
    {
        var frames = Frames.Random(MainSetups.Codebook(scheme), antennas, 0.7, 2);
        var (history, symbols, llr) = (new int[2 * 7 * 24], new int[2 * 24], new float[2 * 24 * frames.Codebook.BitsPerCodeword]);
        using var whole = new Detector(kind, frames.Codebook, antennas, new() { Iterations = 7 });
        whole.Detect(frames.Gains, frames.Observations, frames.N0, [], llr, symbolsPerIteration: history);
        Assert.Equal(frames.Detect(whole), llr);
        for (int iteration = 0; iteration < 7; iteration++)
        {
            using var shorter = new Detector(kind, frames.Codebook, antennas, new() { Iterations = iteration + 1 });
            shorter.Detect(frames.Gains, frames.Observations, frames.N0, [], llr, symbols);
            Assert.Equal(symbols, history.Chunk(24).Where((_, index) => index % 7 == iteration).SelectMany(row => row));
        }
    });
}
