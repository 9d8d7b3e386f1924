using System.Numerics;
using System.Runtime.InteropServices;
using NmaDetect.Complexity;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors;

/// <summary>What every detector promises, on a model that takes each of its kernels.</summary>
public class ContractTests
{
    private static readonly FactorGraph s_irregular = new(6, [[0, 1], [0, 2], [1, 2, 3], [3], [0, 4]]);

    private static readonly Dictionary<string, (Codebook Codebook, int Antennas)> s_models = new()
    {
        ["scma"] = (Codebooks.Competition(), 4),
        ["sm"] = (Codebooks.SpatialModulation(s_irregular, 4, 4), 19),
        ["sm, few antennas"] = (Codebooks.SpatialModulation(s_irregular, 2, 4), 3),
        ["sm, short cycles"] = (Codebooks.SpatialModulation(new(5, [[0, 1], [0, 1, 2], [1, 2], [3], [0, 3]]), 2, 2), 3),
        ["stc-gsm"] = (Codebooks.StcGsm(s_irregular, 6, 2), 16),
    };

    public static TheoryData<DetectorKind, string> Cases => new()
    {
        { DetectorKind.Auto, "scma" }, { DetectorKind.Auto, "sm" }, { DetectorKind.Auto, "sm, few antennas" },
        { DetectorKind.Mpa, "scma" }, { DetectorKind.Mpa, "sm" }, { DetectorKind.Mpa, "sm, few antennas" }, { DetectorKind.Mpa, "stc-gsm" },
        { DetectorKind.MaxLog, "scma" }, { DetectorKind.MaxLog, "sm" }, { DetectorKind.MpaLiteral, "scma" },
        { DetectorKind.Ml, "scma" }, { DetectorKind.Map, "scma" }, { DetectorKind.Pairwise, "stc-gsm" },
        { DetectorKind.Amp, "stc-gsm" }, { DetectorKind.Amp, "sm" }, { DetectorKind.Eamp, "sm" }, { DetectorKind.EampEp, "sm" },
        { DetectorKind.AmpPrinted, "stc-gsm" }, { DetectorKind.MapLocal, "scma" }, { DetectorKind.MapLocal, "sm, short cycles" },
        { DetectorKind.Ep, "scma" }, { DetectorKind.Ep, "stc-gsm" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_call_allocates_nothing(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 1).WithPriors(30);
        using var detector = new Detector(kind, frames.Codebook, frames.Antennas);
        var outputs = new Outputs(frames, detector);
        long before = GC.GetAllocatedBytesForCurrentThread();
        outputs.Fill(frames, detector);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Llrs_are_finite_at_any_snr_and_right_without_noise(DetectorKind kind, string model)
    {
        foreach (double n0 in new[] { 100, 1, 1e-3, 1e-6, 1e-12, 1e-20 })
        {
            var frames = FramesOf(model, n0);
            var llr = frames.Detect(kind);
            Assert.All(llr, value => Assert.True(float.IsFinite(value)));
            Assert.True(n0 > 1e-3 || frames.BitErrors(llr) == 0, $"{frames.BitErrors(llr)} errors at n0 = {n0}");
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Llrs_are_finite_for_the_most_extreme_input(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 1, 3);
        foreach (var (gain, observation, n0) in new[] { (1e37, 1e37, 1e-45f), (1e-44, 1e37, 1f), (1e37, 0, 3e38f), (1e-40, 1e-40, 1e-45f) })
        {
            var (gains, observations) = (Scaled(frames.Gains, gain), Scaled(frames.Observations, observation));
            var extreme = frames.WithPriors(5e37) with { Gains = gains, Observations = observations, N0 = [n0] };
            Assert.All(extreme.Detect(kind), value => Assert.True(float.IsFinite(value)));
            Assert.All((extreme with { Priors = [] }).Detect(kind), value => Assert.True(float.IsFinite(value)));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_common_scale_changes_nothing(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 1);
        var scaled = frames with { Gains = Scaled(frames.Gains, 1e-6), Observations = Scaled(frames.Observations, 1e-6), N0 = [1e-12f] };
        Tolerance.Golden(frames.Detect(kind), scaled.Detect(kind));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Zero_gains_return_the_prior(DetectorKind kind, string model)
    {
        foreach (var (n0, spread) in new[] { (1f, 3), (1e-20f, 3), (1f, 300) })
        {
            var frames = FramesOf(model, 1, 3).WithPriors(spread);
            var llr = (frames with { Gains = new ComplexF[frames.Gains.Length], N0 = [n0] }).Detect(kind);
            Assert.All(frames.Priors.Zip(llr), pair => Assert.Equal(pair.First, pair.Second, 1e-3 * spread));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_frame_gets_the_same_llrs_alone_and_in_any_batch(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 0.3);
        frames =
            frames with { N0 = [.. Enumerable.Range(0, frames.Count).Select(frame => frame % 5 == 0 ? 1e-3f : 0.2f + (0.1f * frame))] };
        using var detector = new Detector(kind, frames.Codebook, frames.Antennas);
        frames.WithPriors(5).Detect(detector);
        Assert.Equal(
            frames.Detect(detector), Enumerable.Range(0, frames.Count).SelectMany(frame => frames.Slice(frame, 1).Detect(detector)));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Spans_may_have_any_alignment_and_nothing_beyond_them_is_used(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 1);
        static Span<T> Fenced<T>(T[] values)
            where T : struct
        {
            float[] all = [float.NaN, .. MemoryMarshal.Cast<T, float>(values), .. Enumerable.Repeat(float.NaN, 16)];
            return MemoryMarshal.Cast<float, T>(all.AsSpan(1, all.Length - 17));
        }

        using var detector = new Detector(kind, frames.Codebook, frames.Antennas);
        var llr = new float[(frames.Count * detector.BitsPerFrame) + 2];
        detector.Detect(Fenced(frames.Gains), Fenced(frames.Observations), frames.N0[0], llr.AsSpan(1..^1));
        Assert.Equal([0, .. frames.Detect(detector), 0], llr);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Decisions_posteriors_and_llrs_tell_one_story(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 4);
        var (users, codewords) = (frames.Codebook.Graph.Users, frames.Codebook.Codewords);
        using var detector = new Detector(kind, frames.Codebook, frames.Antennas);
        var outputs = new Outputs(frames, detector);
        outputs.Fill(frames, detector);
        Assert.Equal(frames.Detect(detector), outputs.Llr);
        Assert.Equal(outputs.Symbols, outputs.History.Chunk(detector.Iterations * users).SelectMany(frame => frame[^users..]));
        Assert.All(outputs.Posteriors.Chunk(codewords), (posterior, index) =>
        {
            Assert.Equal(1, posterior.Sum(), 1e-4);
            Assert.Equal(posterior.Max(), posterior[outputs.Symbols[index]], 1e-5);
            float Side(float[] half) => kind is DetectorKind.MaxLog or DetectorKind.Ml ? half.Max() : half.Sum();
            double firstBit = Math.Log(Side(posterior[..(codewords / 2)]) / Side(posterior[(codewords / 2)..]));
            Tolerance.Golden([firstBit], [outputs.Llr[index * frames.Codebook.BitsPerCodeword]]);
        });
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_counting_lane_runs_the_same_algorithm(DetectorKind kind, string model)
    {
        var frames = FramesOf(model, 2, 2);
        using var counting = new Detector(kind, frames.Codebook, frames.Antennas, new() { Lanes = LaneKind.Counting });
        Tolerance.Golden(frames.Detect(counting), frames.Detect(kind));
        Assert.True(counting.Operations!.In(DetectionPhase.Iteration).Flops > 0);
    }

    internal static Frames FramesOf(string model, double n0, int count = 21) =>
        Frames.Random(s_models[model].Codebook, s_models[model].Antennas, n0, count);

    internal static ComplexF[] Scaled(ComplexF[] values, double factor) =>
        Array.ConvertAll(values, value => (ComplexF)((Complex)value * factor));
}
