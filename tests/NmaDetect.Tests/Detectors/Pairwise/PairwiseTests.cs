using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.ReferenceChecks;

namespace NmaDetect.Tests.Detectors.Pairwise;

/// <summary>The pairwise detector against <see cref="PlainDetectors"/>, and where it holds and fails.</summary>
public class PairwiseTests
{
    private static readonly FactorGraph s_graph = Graphs.Distributed(12, 8);

    [Fact]
    public void Pairwise_matches_the_reference() => Sample(5, 20, random =>
    {
        var frames = RandomFrames(random, 2 << random.Next(5), random.Next(1, 6), random.Next(8, 18), 7, highestSnr: 20);
        var plain = new PlainDetectors(random.Next(1, 5), IsLayered: random.Next(2) == 0, Damping: 0.3);
        Check(plain.Pairwise(frames), frames, DetectorKind.Pairwise, plain, skips: false);
    });

    [Fact]
    [Trait("Category", "MonteCarlo")]
    public void Pairwise_at_triple_load_errs_about_as_often_as_a_user_alone()
    {
        int Errors(FactorGraph graph, DetectorKind kind, double snr)
        {
            var frames = Frames.Random(Codebooks.StcGsm(graph, 6, 2), 16, N0(snr), 150);
            return frames.BitErrors(frames.Detect(kind));
        }

        var alone = new FactorGraph(48, [.. Enumerable.Range(0, 24).Select(user => new[] { 2 * user, (2 * user) + 1 })]);
        Assert.InRange(Errors(Graphs.Distributed(24, 8), DetectorKind.Pairwise, -6), 1, Errors(alone, DetectorKind.Mpa, -6.5));
    }

    [Fact]
    [Trait("Category", "MonteCarlo")]
    public void Pairwise_warns_and_stays_finite_where_it_fails()
    {
        var frames = Frames.Random(Codebooks.SpatialModulation(s_graph, 4, 4), 1, 1e-9, 20);
        using var pairwise = new Detector(DetectorKind.Pairwise, frames.Codebook, 1, new() { Iterations = 1000, Damping = 0 });
        Assert.NotNull(pairwise.Warning);
        Assert.All(frames.Detect(pairwise), llr => Assert.True(float.IsFinite(llr)));
    }
}
