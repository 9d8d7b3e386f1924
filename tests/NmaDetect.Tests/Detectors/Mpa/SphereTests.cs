using NmaDetect.Complexity;
using NmaDetect.Simulation.Files;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Mpa;

/// <summary>The MPA on spheres against <see cref="PlainDetectors"/>, at any SNR, whether or not the frames fit the model.</summary>
public class SphereTests
{
    // M, users on a resource, receive antennas.
    public static TheoryData<int, int, int> Shapes => new()
    {
        { 16, 3, 1 }, { 8, 4, 1 }, { 8, 4, 2 }, { 4, 6, 2 }, { 2, 12, 1 }, { 64, 2, 1 }, { 16, 3, 13 }, { 32, 2, 12 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Spheres_match_the_reference_from_a_low_snr_to_a_very_high_one(int codewords, int degree, int antennas) =>
        Assert.All([0, 15, 28, 55], snr =>
        {
            var random = new Random((codewords * degree) + antennas + snr);
            var frames = FramesOn(random, codewords, degree, antennas, snr);
            CheckBoth(snr % 2 == 0 ? frames : frames.WithPriors(3), new(random.Next(2, 7), IsLayered: random.Next(3) == 0));
        });

    [Theory]
    [InlineData(16, 3, 1, 25)]
    [InlineData(8, 4, 2, 15)]
    [InlineData(16, 3, 13, 5)]
    public void A_frame_that_does_not_fit_the_model_gets_a_wider_sphere(int codewords, int degree, int antennas, int snr)
    {
        var frames = FramesOn(new(snr), codewords, degree, antennas, snr);
        var plain = new PlainDetectors(5);
        CheckBoth(frames with { N0 = [frames.N0[0] / 30] }, plain);
        CheckBoth(frames with { Observations = [.. frames.Observations.Reverse()] }, plain);
        CheckBoth(frames.WithPriors(20), plain);
        CheckBoth(frames.WithPriors(300), plain);
    }

    [Theory]
    [InlineData(32, 2)]
    [InlineData(16, 3)]
    [InlineData(8, 5)]
    [InlineData(16, 4)]
    public void Many_antennas_that_see_the_same_gains_are_as_exact_as_one(int codewords, int degree)
    {
        // The terms then come from the Gram matrices, and the LLRs are still small enough to show any error in them.
        const int Antennas = 12;
        var one = FramesOn(new(degree), codewords, degree, 1, 16).Slice(0, 1);
        int transmit = one.Codebook.TransmitAntennas;
        var many = one with
        {
            Antennas = Antennas,
            Gains =
                [.. one.Gains.Chunk(transmit).SelectMany(row => Enumerable.Repeat(row, Antennas).SelectMany(copy => copy))],
            Observations = [.. one.Observations.SelectMany(sample => Enumerable.Repeat(sample, Antennas))],
            N0 = [Antennas * one.N0[0]],
        };
        var plain = new PlainDetectors(2);
        double[] reference = plain.Mpa(one);
        Assert.Contains(reference, llr => Math.Abs(llr) < 10);
        Check(reference, many, DetectorKind.Mpa, plain);
    }

    [Theory]
    [InlineData(1, 25)]
    [InlineData(13, 0)]
    public void Priors_that_are_nearly_certain_leave_the_extrinsic_llrs_exact(int antennas, int snr)
    {
        var frames = FramesOn(new(snr), 16, 3, antennas, snr);
        float[] priors =
            [.. frames.Sent.SelectMany(sent => Enumerable.Range(0, 4).Select(bit => ((sent >> (3 - bit)) & 1) == 0 ? 1e3f : -1e3f))];
        CheckBoth(frames with { Priors = priors }, new(6));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.7)]
    public void Damping_mixes_the_true_logarithms_at_a_high_snr(double damping) =>
        CheckBoth(FramesOn(new(5), 16, 3, 2, 25), new(4, Damping: damping));

    [Fact]
    public void A_frame_that_outgrows_the_sphere_of_auto_gets_the_llrs_of_mpa()
    {
        var frames = FramesOn(new(4), 16, 3, 1, 25).WithPriors(20);
        Assert.Equal(frames.Detect(DetectorKind.Mpa), frames.Detect(DetectorKind.Auto));
    }

    [Fact]
    public void Nothing_is_left_out_on_request()
    {
        var (frames, plain) = (FramesOn(new(6), 16, 3, 1, 45), new PlainDetectors(3));
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain, skips: false);
        long all = Count(frames, DetectorKind.Mpa, new() { SkipNegligible = false }).Flops;
        Assert.InRange(Count(frames, DetectorKind.Mpa, new()).Flops, 1, all / 10);
    }

    [Theory]
    [InlineData(7, 10)]
    [InlineData(9, 40)]
    public void Codewords_that_share_a_point_are_summed_as_one(int points, int snr)
    {
        var random = new Random(points);
        var whole = RandomModels.Codebook(random, RandomModels.Graph(random, 5, 4), 16, 1, 1);
        ComplexF[] values = [.. whole.Values.ToArray().Chunk(16).SelectMany(
            (own, edge) => own.Select(_ => own[random.Next(points + (edge % 3))]))];
        var frames = Frames.Random(new(whole.Graph, 16, 1, 1, values), 1, N0(snr), 1).WithPriors(2);
        CheckBoth(frames, new(2));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Low_projection_codewords_keep_the_tolerance_at_50_db(bool skips)
    {
        string path = Frames.GoldenPath("mismatch/low-projection-50-db");
        using var file = FramesFile.Open(path);
        var block = file.Read();
        double[] reference = ArrayFile.LoadReal(path, "llr");
        int[] sent = new int[reference.Length / file.Codebook.BitsPerCodeword];
        var frames = new Frames(file.Codebook, file.ReceiveAntennas, [.. block.Gains], [.. block.Observations], [.. block.N0], [], sent);
        Check(reference, frames, DetectorKind.Mpa, new DetectorOptions { SkipNegligible = skips });
    }

    [Fact]
    public void Resources_that_the_pool_cannot_keep_are_searched_anew()
    {
        // Every resource is the same problem of three users, and 48 full tables of 64³ are more than the pool holds.
        const int Copies = 48;
        var random = new Random(8);
        var one = Frames.Random(RandomModels.Codebook(random, new(1, [[0], [0], [0]]), 64, 1, 1), 1, N0(14), 1).WithPriors(1);
        static T[] Repeat<T>(T[] items) => [.. Enumerable.Repeat(items, Copies).SelectMany(copy => copy)];
        var graph = new FactorGraph(Copies, [.. Enumerable.Range(0, 3 * Copies).Select(user => new[] { user / 3 })]);
        var all = new Frames(
            new(graph, 64, 1, 1, Repeat(one.Codebook.Values.ToArray())), 1, Repeat(one.Gains), Repeat(one.Observations), one.N0,
            Repeat(one.Priors), Repeat(one.Sent));
        using var detector = new Detector(DetectorKind.Mpa, all.Codebook, 1, new() { Iterations = 2, SkipNegligible = false });
        Tolerance.WithExtrinsic(Repeat(new PlainDetectors(1).Mpa(one)), all.Detect(detector), all.Priors);
        Assert.InRange(detector.WorkspaceBytes, 40e6, 64e6);
    }

    [Theory]
    [InlineData(1, 24)]
    [InlineData(4, 8)]
    [InlineData(16, 0)]
    public void A_higher_snr_costs_fewer_operations(int antennas, int snr)
    {
        long Operations(int at)
        {
            var frames = Frames.Random(Codebooks.SpatialModulation(Graphs.Distributed(12, 8), 4, 4), antennas, N0(at), 3);
            using var detector = new Detector(DetectorKind.Mpa, frames.Codebook, antennas, new() { Lanes = LaneKind.Counting });
            frames.Detect(detector);
            return detector.Operations!.In(DetectionPhase.Iteration).Flops;
        }

        Assert.InRange(Operations(snr + 10), 1, Operations(snr) / 2);
    }

    /// <summary>Two resources with the same users close the shortest cycles, and two more give some users a lighter one.</summary>
    private static Frames FramesOn(Random random, int codewords, int degree, int antennas, int snr)
    {
        var graph = new FactorGraph(
            5, [.. Enumerable.Range(0, degree).Select(int[] (user) => user == 0 ? [0, 1, 2] : [0, 1]), [2, 4]]);
        var codebook = RandomModels.Codebook(random, graph, codewords, random.Next(1, 4), antennas == 1 ? 1 : random.Next(1, 3));
        return Frames.Random(codebook, antennas, N0(snr), 2, random.Next());
    }

    private static void CheckBoth(Frames frames, PlainDetectors plain)
    {
        using (var detector = new Detector(DetectorKind.Mpa, frames.Codebook, frames.Antennas))
        {
            Assert.Contains("spheres", detector.Method);
        }

        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
        Check((plain with { Sums = false }).Mpa(frames), frames, DetectorKind.MaxLog, plain);
    }
}
