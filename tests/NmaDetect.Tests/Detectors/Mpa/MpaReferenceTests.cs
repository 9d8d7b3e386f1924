using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Mpa;

/// <summary>Each way to update a resource against <see cref="PlainDetectors"/>, on random graphs and codebooks.</summary>
public class MpaReferenceTests
{
    // M, users on a resource, receive antennas: from likelihood tables to pair terms and spheres.
    public static TheoryData<int, int, int> Shapes => new()
    {
        { 2, 1, 1 }, { 2, 6, 2 }, { 4, 3, 1 }, { 4, 4, 5 }, { 16, 3, 2 },
        { 8, 3, 5 }, { 8, 4, 7 }, { 16, 3, 16 }, { 32, 2, 6 }, { 64, 2, 19 }, { 512, 1, 5 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Mpa_and_maxlog_match_the_reference(int codewords, int degree, int antennas) => Sample(codewords * degree, 4, random =>
    {
        var frames = RandomFrames(random, codewords, degree, antennas, degree + 2);
        var plain = new PlainDetectors(random.Next(1, 5), IsLayered: random.Next(2) == 0);
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
        Check((plain with { Sums = false }).Mpa(frames), frames, DetectorKind.MaxLog, plain);
    });

    [Theory]
    [InlineData(4, 3, 1)]
    [InlineData(8, 3, 6)]
    public void Damping_keeps_a_share_of_the_old_log_message(int codewords, int degree, int antennas) => Sample(degree, 4, random =>
    {
        var frames = RandomFrames(random, codewords, degree, antennas, 5, highestSnr: 5);
        var plain = new PlainDetectors(3, IsLayered: random.Next(2) == 0, Damping: 0.25);
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
    });

    [Fact]
    public void Literal_mpa_matches_the_reference() => Sample(3, 10, random =>
    {
        var frames = RandomFrames(random, 2 << random.Next(3), random.Next(1, 4), random.Next(1, 4), 5);
        var plain = new PlainDetectors(3);
        Check(plain.Mpa(frames), frames, DetectorKind.MpaLiteral, plain);
    });

    [Theory]
    [InlineData(4, 3, 1)]
    [InlineData(16, 2, 2)]
    [InlineData(8, 3, 6)]
    public void Mpa_stays_exact_when_priors_and_likelihoods_contradict(int codewords, int degree, int antennas) => Sample(6, 3, random =>
    {
        var frames = RandomFrames(random, codewords, degree, antennas, 5).WithPriors(60) with { N0 = [0.01f] };
        var plain = new PlainDetectors(4);
        Check(plain.Mpa(frames), frames, DetectorKind.Mpa, plain);
    });

    [Fact]
    public void Tables_too_large_for_a_block_give_way_to_spheres_even_for_small_codebooks()
    {
        var random = new Random(7);
        var graph = new FactorGraph(40, [.. Enumerable.Range(0, 5).Select(_ => Enumerable.Range(0, 40).ToArray())]);
        var frames = Frames.Random(RandomModels.Codebook(random, graph, 2, 2, 1), 1000, 20_000, 1);
        using var detector = new Detector(DetectorKind.Mpa, frames.Codebook, frames.Antennas, new() { Iterations = 2 });
        Assert.Contains("spheres", detector.Method);
        Tolerance.Golden(new PlainDetectors(2).Mpa(frames), frames.Detect(detector));
    }
}
