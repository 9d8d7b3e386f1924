using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Detectors.ContractTests;

namespace NmaDetect.Tests.Detectors.Common;

public class ExtrinsicMappingTests
{
    private static readonly DetectorOptions s_extrinsic = new() { Extrinsic = true };

    public static TheoryData<DetectorKind, string> Kernels => Cases;

    /// <summary>The graph has no cycle, so the MPA is exact. Half the large priors are wrong.</summary>
    [Theory]
    [InlineData(DetectorKind.Map, 4, 2, "exhaustive")]
    [InlineData(DetectorKind.Ml, 4, 2, "exhaustive")]
    [InlineData(DetectorKind.MpaLiteral, 4, 2, "MPA")]
    [InlineData(DetectorKind.Mpa, 4, 2, "tables")]
    [InlineData(DetectorKind.MaxLog, 4, 2, "tables")]
    [InlineData(DetectorKind.Mpa, 8, 24, "pair terms or spheres")]
    [InlineData(DetectorKind.MaxLog, 8, 24, "pair terms or spheres")]
    public void Priors_of_any_size_give_the_llrs_of_an_exhaustive_search(DetectorKind kind, int codewords, int antennas, string method)
    {
        var random = new Random(1);
        var codebook = RandomModels.Codebook(random, new(2, [[0], [0, 1], [0]]), codewords, 1, 1);
        double[] noise = [antennas, antennas / 10.0, antennas / 1000.0];
        var frames = ColouredFrames.Of(Frames.Random(codebook, antennas, n0: 0, count: 18), false, false, index => noise[index / 2 % 3]);
        frames = frames with { Frames = WithSomePriors(frames.Frames, [50, 1e4f, 1e20f, float.MaxValue]) };
        double[] reference = frames.ExactExtrinsic(sums: kind is not (DetectorKind.MaxLog or DetectorKind.Ml));
        Assert.True(reference.Count(llr => Math.Abs(llr) < 20) > reference.Length / 3);
        foreach (var (lanes, detector) in ReferenceChecks.OnEveryLane(kind, frames.Frames, s_extrinsic))
        {
            Assert.Contains(method, detector.Method, StringComparison.Ordinal);
            Tolerance.Golden(reference, frames.Detect(detector), lanes);
            Tolerance.Golden(reference, [.. Enumerable.Range(0, 18).SelectMany(frame => frames.Frame(frame).Detect(detector))], lanes);
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Only_the_llrs_change_and_by_their_priors(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 4, count: 17).WithPriors(3);
        foreach (var options in new DetectorOptions[] { new(), new() { EarlyStop = true, Damping = 0.2f, Schedule = Schedule.Layered } })
        {
            using var plain = new Detector(kind, frames.Codebook, frames.Antennas, options);
            using var extrinsic = new Detector(kind, frames.Codebook, frames.Antennas, options with { Extrinsic = true });
            var (expected, got) = (new Outputs(frames, plain), new Outputs(frames, extrinsic));
            expected.Fill(frames, plain);

            long before = GC.GetAllocatedBytesForCurrentThread();
            got.Fill(frames, extrinsic);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

            Assert.Equal(expected.Llr.Zip(frames.Priors, (llr, prior) => llr - prior), got.Llr, (a, b) => Math.Abs(a - b) < 0.002);
            Assert.Equal(expected.Symbols, got.Symbols);
            Assert.Equal(expected.Posteriors, got.Posteriors);
            Assert.Equal(expected.History, got.History);
            Assert.Equal(got.Llr[..plain.BitsPerFrame], frames.Slice(0, 1).Detect(extrinsic));
            Assert.Equal((frames with { Priors = [] }).Detect(plain), (frames with { Priors = [] }).Detect(extrinsic));
        }
    }

    /// <summary>On these frames a prior of 2000 is as good as certain, and a float can still take it off.</summary>
    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_known_bit_counts_as_a_sure_one(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 4, count: 6);
        var sure = WithSomePriors(frames, [2000]);
        float[] reference = [.. sure.Detect(kind).Zip(sure.Priors, (llr, prior) => llr - prior)];
        foreach (float size in new[] { 1e4f, 1e20f, float.MaxValue })
        {
            Tolerance.Golden(reference, WithSomePriors(frames, [size]).Detect(kind, s_extrinsic), $"With priors of {size},");
        }
    }

    /// <summary>Small priors, but for a third that take the given sizes in turn.</summary>
    private static Frames WithSomePriors(Frames frames, float[] sizes)
    {
        var random = new Random(6);
        float Prior(float small, int index) => random.Next(3) == 0 ? MathF.CopySign(sizes[index % sizes.Length], small) : small;
        return frames with { Priors = [.. frames.WithPriors(2).Priors.Select(Prior)] };
    }
}
