using NmaDetect.Complexity;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Mpa;

/// <summary>Low-projection codebooks, whose tables run over distinct points, against a reference that sums over all codewords.</summary>
public class TablePointsTests
{
    // M, the most points on an edge, users on a resource, receive antennas.
    [Theory]
    [InlineData(4, 2, 4, 1)]
    [InlineData(4, 3, 3, 2)]
    [InlineData(8, 1, 2, 1)]
    [InlineData(8, 3, 3, 5)]
    [InlineData(16, 4, 3, 1)]
    [InlineData(16, 8, 2, 9)]
    [InlineData(16, 9, 2, 2)]
    [InlineData(64, 5, 1, 3)]
    public void Mpa_and_maxlog_match_the_reference(int codewords, int points, int degree, int antennas) => Sample(points, 4, random =>
    {
        var graph = RandomModels.Graph(random, degree + 2, degree);
        int PointsOn(int edge) => edge % 2 == 0 ? points : random.Next(1, points + 1);
        var codebook = LowProjection.Random(random, graph, codewords, PointsOn, random.Next(1, 3), random.Next(1, 3));
        int count = Math.Pow(codewords, degree) > 500 ? 2 : 17;
        var frames = Frames.Random(codebook, antennas, antennas * N0(random.Next(-5, 50)), count, random.Next());
        frames = random.Next(2) == 0 ? frames : frames.WithPriors(random.Next(2) == 0 ? 3 : 40, random.Next());
        var plain = new PlainDetectors(random.Next(1, 5), IsLayered: random.Next(2) == 0, Damping: random.Next(3) == 0 ? 0.25 : 0);
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
        Check((plain with { Sums = false }).Mpa(frames), frames, DetectorKind.MaxLog, plain);
    });

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    public void A_product_codebook_matches_the_reference(double snr)
    {
        var frames = Frames.Random(LowProjection.Product(), 1, N0(snr), 2);
        var plain = new PlainDetectors(3);
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
    }

    [Fact]
    public void The_history_holds_the_decisions_of_fewer_iterations()
    {
        var codebook = LowProjection.Random(new(1), Codebooks.Competition().Graph, 8, _ => 3);
        var frames = Frames.Random(codebook, 1, 0.05, 19).WithPriors(1);
        Outputs After(int iterations)
        {
            using var detector = new Detector(DetectorKind.Mpa, codebook, 1, new() { Iterations = iterations });
            var outputs = new Outputs(frames, detector);
            outputs.Fill(frames, detector);
            return outputs;
        }

        Assert.Equal(After(2).Symbols, After(4).History.Chunk(4 * 6).SelectMany(frame => frame[6..12]));
    }

    [Theory]
    [InlineData(DetectorKind.Mpa)]
    [InlineData(DetectorKind.MaxLog)]
    [InlineData(DetectorKind.Auto)]
    public void Sixteen_codewords_on_four_points_cost_little_more_than_four_codewords(DetectorKind kind)
    {
        static double Operations(Codebook codebook, DetectorKind kind)
        {
            using var detector = new Detector(kind, codebook, 1, new() { Lanes = LaneKind.Counting });
            Frames.Random(codebook, 1, 0.01, 4).Detect(detector);
            return detector.Operations!.In(DetectionPhase.Iteration).Flops;
        }

        Assert.InRange(Operations(LowProjection.Product(), kind) / Operations(Codebooks.Competition(), kind), 1, 2);
    }
}
