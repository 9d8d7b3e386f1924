using NmaDetect.Complexity;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Detectors.ContractTests;

namespace NmaDetect.Tests.Detectors;

/// <summary>A noise variance for each resource or antenna.</summary>
public class WhitenerTests
{
    /// <summary>It has no cycle, so the MPA is exact on it. Its last resource is empty.</summary>
    private static readonly FactorGraph s_tree = new(4, [[0], [0, 1], [1, 2], [1]]);

    public static TheoryData<DetectorKind, string> Kernels => Cases;

    [Theory]
    [InlineData(DetectorKind.Map, false, false)]
    [InlineData(DetectorKind.Map, true, true)]
    [InlineData(DetectorKind.Mpa, false, true)]
    [InlineData(DetectorKind.Mpa, true, false)]
    public void Llrs_are_those_of_an_exhaustive_search(DetectorKind kind, bool isPerAntenna, bool isShared)
    {
        var random = new Random(3);
        var clean = Frames.Random(RandomModels.Codebook(random, s_tree, 4, 2, 2), 3, n0: 0, count: 19);
        var frames = ColouredFrames.Of(clean, isPerAntenna, isShared, _ => Math.Pow(100, random.NextDouble()) / 3);
        double[] reference = frames.ExactExtrinsic();
        Assert.True(reference.Count(llr => Math.Abs(llr) < 20) > reference.Length / 2);
        foreach (var (lanes, detector) in ReferenceChecks.OnEveryLane(kind, clean, new()))
        {
            Tolerance.Golden(reference, frames.Detect(detector), lanes);
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Every_output_is_that_of_whitened_frames_and_nothing_is_allocated(DetectorKind kind, string model)
    {
        var frames = Uneven(model, count: 35, isPerAntenna: true);
        frames = frames with { Frames = frames.Frames.WithPriors(2) };
        using var detector = new Detector(kind, frames.Frames.Codebook, frames.Frames.Antennas);
        var (given, expected, got) = (frames.Frames, new Outputs(frames.Frames, detector), new Outputs(frames.Frames, detector));
        expected.Fill(frames.Whitened(), detector);

        long before = GC.GetAllocatedBytesForCurrentThread();
        detector.Detect(given.Gains, given.Observations, frames.Variances, given.Priors, got.Llr, got.Symbols, got.Posteriors, got.History);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        Tolerance.Golden(expected.Llr, got.Llr);
        Assert.Equal(expected.Symbols, got.Symbols);
        Assert.Equal(expected.History, got.History);
        Assert.Equal(expected.Posteriors, got.Posteriors, (left, right) => Math.Abs(left - right) < 0.01);
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Equal_variances_give_what_one_gives(DetectorKind kind, string model)
    {
        // At the lower one, the kernels hold the frames down to their largest sample.
        foreach (float n0 in new[] { 2, 1e-18f })
        {
            var frames = FramesOf(model, n0, count: 3);
            float[] same = [.. Enumerable.Repeat(n0, frames.Codebook.Graph.Resources)];
            float[] llr = new ColouredFrames(frames, same, IsPerAntenna: false).Detect(kind);
            Assert.All(frames.Detect(kind).Zip(llr), pair => Assert.Equal(pair.First, pair.Second, 1e-3 * (1 + Math.Abs(pair.First))));
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_frame_gets_the_same_llrs_alone_and_beside_extreme_ones(DetectorKind kind, string model)
    {
        var clean = FramesOf(model, 0, count: 18);
        int resources = clean.Codebook.Graph.Resources;
        var frames = ColouredFrames.Of(clean, false, false, i => i / resources % 5 != 1 ? 1 + (i % 7) : i % 2 == 0 ? 1e-30 : 1e30);
        using var detector = new Detector(kind, clean.Codebook, clean.Antennas);
        Assert.Equal(frames.Detect(detector), Enumerable.Range(0, clean.Count).SelectMany(frame => frames.Frame(frame).Detect(detector)));
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Llrs_are_finite_for_the_most_extreme_input(DetectorKind kind, string model)
    {
        var given = FramesOf(model, 1, count: 2);
        using var detector = new Detector(kind, given.Codebook, given.Antennas);
        float[] extremes = [float.Epsilon, 1e-30f, 1, 1e30f, float.MaxValue];
        foreach (var (gain, observation) in new[] { (1, 1), (1e37, 1e37), (1e-44, 1e37), (1e37, 0), (1e-40, 1e-40) })
        {
            var scaled = given with { Gains = Scaled(given.Gains, gain), Observations = Scaled(given.Observations, observation) };
            foreach (int perResource in new[] { 1, given.Antennas })
            {
                float[] n0 = new Random(1).GetItems(extremes, given.Count * given.Codebook.Graph.Resources * perResource);
                Assert.All(new ColouredFrames(scaled, n0, perResource > 1).Detect(detector), llr => Assert.True(float.IsFinite(llr)));
            }
        }
    }

    [Theory]
    [InlineData(DetectorKind.Auto)]
    [InlineData(DetectorKind.Mpa)]
    [InlineData(DetectorKind.MaxLog)]
    [InlineData(DetectorKind.MpaLiteral)]
    [InlineData(DetectorKind.Map)]
    [InlineData(DetectorKind.Ml)]
    public void A_noiseless_and_a_jammed_resource_leave_the_others_their_weight(DetectorKind kind)
    {
        foreach (var (codewords, antennas) in new[] { (4, 2), (8, 8) })
        {
            var clean = Frames.Random(RandomModels.Codebook(new(5), s_tree, codewords, 1, 1), antennas, n0: 0, count: 3);
            double[] variances = [1e-30, antennas / 2, 1e30, 1];

            // The reference must not take the rounding of the frames for evidence, as it would with 1e-30.
            var frames = ColouredFrames.Of(clean, isPerAntenna: false, isShared: true, resource => variances[resource]);
            bool sums = kind is not (DetectorKind.MaxLog or DetectorKind.Ml);
            double[] reference = (frames with { N0 = [1e-9f, .. frames.N0[1..]] }).ExactExtrinsic(sums);
            Assert.Contains(reference, llr => Math.Abs(llr) is > 0.5 and < 10);
            Tolerance.Golden(reference, frames.Detect(kind), $"M = {codewords}:");
        }
    }

    [Theory]
    [InlineData(4, 3)]
    [InlineData(16, 16)]
    public void A_user_that_a_noiseless_antenna_misses_keeps_the_evidence_of_the_others(int codewords, int antennas)
    {
        var clean = Frames.Random(RandomModels.Codebook(new(1), new(1, [[0], [0], [0]]), codewords, 1, 1), antennas, n0: 0, count: 1);
        clean.Gains[2 * antennas] = default;
        clean.Observations[0] = (ComplexF)(clean.Faded(0, 0, clean.Sent[0])[0] + clean.Faded(0, 1, clean.Sent[1])[0]);
        var frames = ColouredFrames.Of(clean, true, true, antenna => antenna switch { 0 => 1e-30, 1 => 1e30, _ => antennas / 4.0 });
        double[] reference = (frames with { N0 = [1e-9f, .. frames.N0[1..]] }).ExactExtrinsic();
        Assert.Contains(reference, llr => Math.Abs(llr) is > 0.1 and < 20);
        Tolerance.Golden(reference, frames.Detect(DetectorKind.Mpa));
        Tolerance.Golden(reference, frames.Detect(DetectorKind.Auto));
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Extreme_variances_count_as_merely_large_and_small_ones_do(DetectorKind kind, string model)
    {
        var clean = FramesOf(model, 0, count: 6);
        float[] Detect(double low, double high) => ColouredFrames
            .Of(clean, isPerAntenna: false, isShared: true, resource => resource switch { 0 => low, 1 => high, _ => clean.Antennas / 2.0 })
            .Detect(kind);
        float[] moderate = Detect(1e-4, 1e8), extreme = Detect(1e-30, 1e30);
        Assert.Contains(moderate, llr => Math.Abs(llr) is > 0.5f and < 10);
        Assert.All(moderate.Zip(extreme), pair => Assert.Equal(Math.Clamp(pair.First, -10, 10), Math.Clamp(pair.Second, -10, 10), 0.3));
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void The_size_of_the_codebook_does_not_matter(double size)
    {
        var frames = Uneven("scma", count: 2, isPerAntenna: true);
        var scaled = frames.Frames with { Codebook = frames.Frames.Codebook.Scaled(size), Gains = Scaled(frames.Frames.Gains, 1 / size) };
        Tolerance.Golden(frames.Detect(DetectorKind.Mpa), (frames with { Frames = scaled }).Detect(DetectorKind.Mpa));
    }

    [Fact]
    public void The_count_covers_the_whole_call_and_a_product_for_each_real_number()
    {
        var frames = Uneven("scma", count: 40, isPerAntenna: false);
        using var detector = new Detector(DetectorKind.MaxLog, frames.Frames.Codebook, 4, new() { Lanes = LaneKind.Counting });
        frames.Whitened().Detect(detector);
        var plain = detector.Operations!;
        frames.Detect(detector);

        long products = 2 * (frames.Frames.Gains.Length + frames.Frames.Observations.Length);
        Assert.Equal(40, detector.Operations!.Frames);
        Assert.Equal([new(DetectionPhase.Setup, "whitening", new(0, products, 0, 0, 0)), .. plain.Steps], detector.Operations.Steps);
    }

    [Theory]
    [InlineData(false, 5, 1f, "n0 has 5 entries; give 4 (N), or 4 for each of the 40 frame(s)")]
    [InlineData(true, 160, 1f, "n0 has 160 entries; give 16 (N × R), or 16 for each")]
    [InlineData(false, 160, 0f, "n0[159] is 0")]
    [InlineData(true, 640, float.NaN, "n0[639] is NaN")]
    [InlineData(true, 16, float.PositiveInfinity, "n0[15] is")]
    public void A_refused_call_writes_nothing(bool isPerAntenna, int length, float last, string message)
    {
        var frames = new ColouredFrames(FramesOf("scma", 1, count: 40), [.. Enumerable.Repeat(1f, length - 1), last], isPerAntenna);
        using var detector = new Detector(DetectorKind.Mpa, frames.Frames.Codebook, 4);
        var llr = new float[40 * detector.BitsPerFrame];
        var error = Assert.Throws<ArgumentException>(
            "n0", () => detector.Detect(frames.Frames.Gains, frames.Frames.Observations, frames.Variances, [], llr));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.All(llr, value => Assert.Equal(0, value));
    }

    [Fact]
    public void An_n0_without_a_type_of_its_own_is_still_a_span()
    {
        var frames = FramesOf("scma", 1, count: 2);
        using var detector = new Detector(DetectorKind.Mpa, frames.Codebook, 4);
        var llr = new float[2 * detector.BitsPerFrame];
        detector.Detect([], [], default, default, []);
        detector.Detect(frames.Gains, frames.Observations, new(frames.N0), default, llr);
        Assert.Equal(frames.Detect(detector), llr);
    }

    private static ColouredFrames Uneven(string model, int count, bool isPerAntenna)
    {
        var (clean, random) = (FramesOf(model, 0, count), new Random(4));
        return ColouredFrames.Of(clean, isPerAntenna, isShared: false, _ => clean.Antennas * Math.Pow(30, random.NextDouble()) / 8);
    }
}
